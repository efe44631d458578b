// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: its physical facts, from the device tree. */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "vccd.h"

#define VCCD_MAX_LENGTH		65535
#define VCCD_MAX_SAMPLES	SZ_64M

/* Keeps the first error, so that a caller checks once. */
struct vccd_reader {
	struct device *dev;
	int error;
};

static void vccd_refuse(struct vccd_reader *reader, const char *name)
{
	if (!reader->error)
		reader->error = dev_err_probe(reader->dev, -EINVAL,
					      "%s is missing or invalid\n", name);
}

/* A property that is absent reads as @value. */
static u32 vccd_read_optional(struct vccd_reader *reader, const char *name,
			      u32 min, u32 max, u32 value)
{
	device_property_read_u32(reader->dev, name, &value);
	if (value < min || value > max)
		vccd_refuse(reader, name);

	return value;
}

/* A property that is absent reads 0, so a @min above that requires it. */
static u32 vccd_read_number(struct vccd_reader *reader, const char *name,
			    u32 min, u32 max)
{
	return vccd_read_optional(reader, name, min, max, 0);
}

/* The first choice is the default. */
static unsigned int vccd_read_choice(struct vccd_reader *reader,
				     const char *name,
				     const char *const *choices, size_t count)
{
	int index;

	if (!device_property_present(reader->dev, name))
		return 0;

	index = device_property_match_property_string(reader->dev, name,
						      choices, count);
	if (index >= 0)
		return index;

	vccd_refuse(reader, name);
	return 0;
}

static struct vccd_area vccd_read_area(struct vccd_reader *reader,
				       const char *name,
				       const struct vccd_board *board)
{
	u32 cells[4] = {};

	device_property_read_u32_array(reader->dev, name, cells, 4);
	if (!cells[2] || (u64)cells[0] + cells[2] > board->width ||
	    !cells[3] || (u64)cells[1] + cells[3] > board->height)
		vccd_refuse(reader, name);

	return (struct vccd_area){ cells[0], cells[1], cells[2], cells[3] };
}

static void vccd_read_chip(struct vccd_reader *reader, struct vccd_board *board)
{
	static const char *const orders[] = {
		[VCCD_HIGH_BYTE_FIRST] = "high-byte-first",
		[VCCD_LOW_BYTE_FIRST] = "low-byte-first",
		[VCCD_ADDRESS_LSB_FIRST] = "address-lsb-first",
		[VCCD_ADDRESS_MSB_FIRST] = "address-msb-first",
	};
	const char *name = "";

	device_property_read_string(reader->dev, "linux,chip", &name);
	board->model = vccd_find_model(name);
	if (!board->model) {
		vccd_refuse(reader, "linux,chip");
		return;
	}

	board->map = device_property_read_bool(reader->dev, "linux,cds-only") ?
		     board->model->cds_only_map : board->model->map;
	if (!board->map) {
		vccd_refuse(reader, "linux,cds-only");
		return;
	}

	board->wire_order = vccd_read_choice(reader, "linux,wire-order", orders,
					     ARRAY_SIZE(orders));
	board->clock_rate = vccd_read_number(reader, "clock-frequency",
					     1000000, 200000000);
	if (vccd_is_hd49323(board))
		return;

	board->c3_pf = vccd_read_number(reader, "linux,c3-picofarads", 1000, U32_MAX);
	board->c4_pf = vccd_read_number(reader, "linux,c4-picofarads", 1, U32_MAX);
}

static void vccd_read_ccd(struct vccd_reader *reader, struct vccd_board *board)
{
	static const char *const filters[] = {
		"none", "rggb", "grbg", "gbrg", "bggr",
	};
	unsigned int filter;
	u32 size[2] = {};

	board->line_length = vccd_read_number(reader, "linux,line-length",
					      16, VCCD_MAX_LENGTH);
	board->frame_length = vccd_read_number(reader, "linux,frame-length",
					       2, VCCD_MAX_LENGTH);

	device_property_read_u32_array(reader->dev, "linux,raster-size", size, 2);
	board->width = size[0];
	board->height = size[1];
	if (board->width < 2 || board->width > board->line_length ||
	    board->height < 2 || board->height > board->frame_length ||
	    board->width * board->height > VCCD_MAX_SAMPLES)
		vccd_refuse(reader, "linux,raster-size");

	board->picture = vccd_read_area(reader, "linux,picture-area", board);
	board->black = vccd_read_area(reader, "linux,optical-black-area", board);
	board->obp_column = vccd_read_number(reader, "linux,obp-column",
					     0, board->line_length - 1);
	board->reference_obp_column = vccd_read_optional(reader, "linux,reference-obp-column",
							 0, board->line_length - 1,
							 board->obp_column);
	board->vd_row = vccd_read_number(reader, "linux,vd-line",
					 0, board->frame_length - 1);

	filter = vccd_read_choice(reader, "linux,color-filter", filters,
				  ARRAY_SIZE(filters));
	board->color_filter = filter ? filters[filter] : NULL;
}

static void vccd_read_wiring(struct device *dev, struct vccd_board *board)
{
	board->adc_input = device_property_read_bool(dev, "linux,adc-input");
	board->external_bias = device_property_read_bool(dev, "linux,external-bias");
	board->sp_inverted = device_property_read_bool(dev, "linux,sp-inverted");
	board->obp_active_high = device_property_read_bool(dev, "linux,obp-active-high");
	board->obp_falling_edge = device_property_read_bool(dev, "linux,obp-falling-edge");
	board->pre_blanking = device_property_read_bool(dev, "linux,pre-blanking");
	board->pulled_inactive = device_property_read_bool(dev, "linux,pulled-inactive");
	board->clock_always_on = device_property_read_bool(dev, "linux,clock-always-on");
}

static void vccd_read_generator(struct vccd_reader *reader, struct vccd_board *board)
{
	board->generator = device_property_read_bool(reader->dev, "linux,timing-generator");
	board->generator_absent = device_property_read_bool(reader->dev, "linux,tg-absent");
	if (!board->generator || reader->error)
		return;

	/* A chip has one TG, and a raster must end before the next VD. */
	if (vccd_has_tg(board) || vccd_raster_delay(board) + board->height > board->frame_length)
		vccd_refuse(reader, "linux,timing-generator");
}

static void vccd_read_bus(struct vccd_reader *reader, struct vccd_board *board)
{
	static const char *const styles[] = {
		[VCCD_LISTS_AND_ROWS] = "axi-dmac",
		[VCCD_LISTS_ONLY] = "axi-dma",
		[VCCD_ROWS_ONLY] = "vdma",
	};
	u32 align, words;

	board->dma_style = vccd_read_choice(reader, "linux,dma-style", styles,
					    ARRAY_SIZE(styles));
	board->packed = device_property_read_bool(reader->dev, "linux,packed-samples");
	board->sample_shift = vccd_read_number(reader, "linux,sample-shift",
					       0, board->packed ? 0 : 6);
	align = vccd_read_number(reader, "linux,line-align-bytes", 0, SZ_4K);
	if (align && !is_power_of_2(align))
		vccd_refuse(reader, "linux,line-align-bytes");

	words = board->packed ? DIV_ROUND_UP(board->width, 3) : board->width;
	board->word_bytes = board->packed ? 4 : 2;
	board->align_bytes = max(align, board->word_bytes);
	board->line_bytes = round_up(words * board->word_bytes, board->align_bytes);
}

static void vccd_read_engine(struct vccd_reader *reader, struct vccd_board *board)
{
	static const char *const engines[] = {
		[VCCD_PLAIN_CHANNEL] = "none",
		[VCCD_XILINX_DMA] = "axi-dma",
		[VCCD_XILINX_DMA_SG] = "axi-dma-sg",
		[VCCD_XILINX_VDMA] = "vdma",
		[VCCD_ADI_DMAC] = "axi-dmac",
	};

	board->engine = vccd_read_choice(reader, "linux,dma-engine", engines,
					 ARRAY_SIZE(engines));
	board->length_bits = vccd_read_optional(reader, "linux,dma-length-bits", 8, 26, 23);
	board->frame_stores = vccd_read_optional(reader, "linux,frame-stores",
						 1, VCCD_MAX_FRAME_STORES, 3);
	board->fifo_samples = vccd_read_optional(reader, "linux,fifo-samples",
						 VCCD_MIN_FIFO_SAMPLES,
						 VCCD_MAX_FIFO_SAMPLES, 4096);
	board->irq_latency_us = vccd_read_optional(reader, "linux,dma-irq-latency-us",
						   0, VCCD_MAX_LATENCY_US, 100);

	/* The lines' alignment is the width of the engine's bus. */
	if (board->engine != VCCD_PLAIN_CHANNEL &&
	    (board->align_bytes < 4 || board->align_bytes > VCCD_MAX_BEAT_BYTES))
		vccd_refuse(reader, "linux,line-align-bytes");
}

int vccd_board_read(struct device *dev, struct vccd_board *board)
{
	struct vccd_reader reader = { .dev = dev };

	vccd_read_chip(&reader, board);
	vccd_read_ccd(&reader, board);
	vccd_read_wiring(dev, board);
	vccd_read_generator(&reader, board);
	vccd_read_bus(&reader, board);
	vccd_read_engine(&reader, board);

	return reader.error;
}
