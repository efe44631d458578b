// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the SPI controller, and the chip's shift register. */

#include <linux/bitrev.h>
#include <linux/delay.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/swab.h>

#include "../generator/vccd-generator-port.h"
#include "vccd-chip.h"

/* Faster than any of the chips, so that their limit can be broken. */
#define VCCD_SPI_MAX_HZ		50000000
#define VCCD_SPI_MIN_HZ		1000

/* From CS falling to CS rising. The SPI core serialises all access. */
struct vccd_frame {
	struct vccd *vccd;
	u32 shifted;		/* the latest bit is bit 0 */
	u32 bits;
	u32 fastest_sck;
	ktime_t first_time;	/* of its first bit */
	u64 first_line;
	enum vccd_place first_place;
	bool failed;
	struct vccd_port generator;
};

static void vccd_frame_latch(struct vccd_frame *frame, ktime_t time)
{
	struct vccd *vccd = frame->vccd;
	const struct vccd_board *board = &vccd->board;
	/* The same bits with the earliest as bit 0 */
	u32 word = bitrev32(frame->shifted) >> (32 - frame->bits);
	u16 value = word;
	u8 address;

	if (!vccd_has_tg(board)) {
		address = word & (BIT(board->map->address_bits) - 1);
	} else if (board->wire_order == VCCD_HIGH_BYTE_FIRST) {
		address = word >> 16;
		value = swab16(value);
	} else if (board->wire_order == VCCD_LOW_BYTE_FIRST) {
		address = word >> 16;
	} else if (board->wire_order == VCCD_ADDRESS_LSB_FIRST) {
		address = word;
		value = word >> 8;
	} else {
		address = frame->shifted >> 16;
		value = swab16(frame->shifted);
	}

	vccd_chip_write(vccd, address, value, time);
}

/* The reason why the chip does not take the frame, or VCCD_RULES if it does. */
static enum vccd_rule vccd_frame_flaw(const struct vccd_frame *frame,
				      const struct spi_device *spi)
{
	const struct vccd *vccd = frame->vccd;
	const struct vccd_board *board = &vccd->board;
	s64 recovery_ns = 6 * (NSEC_PER_SEC / board->clock_rate);
	bool tg = vccd_has_tg(board);

	if (!vccd_powered(vccd))
		return VCCD_RULE_UNPOWERED;
	if (ktime_sub(frame->first_time, vccd->alive_since) <= recovery_ns)
		return VCCD_RULE_IN_RESET;

	/* SDATA is latched on the rising edge; no datasheet shows the idle level. */
	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		return VCCD_RULE_SPI_MODE;

	/* REJ03F0097, notes to figure 8 */
	if (frame->bits != (tg ? 24 : 16))
		return VCCD_RULE_FRAME_LENGTH;
	if (tg && !vccd->clock_on)
		return VCCD_RULE_NO_CLOCK;
	if (frame->fastest_sck > board->model->max_sck ||
	    (tg && 2 * frame->fastest_sck >= board->clock_rate))
		return VCCD_RULE_SCK_RATE;

	return VCCD_RULES;
}

/* With a slow SCK, the whole picture can pass between two ends in blanking. */
static bool vccd_frame_meets_picture(const struct vccd_frame *frame, ktime_t time)
{
	const struct vccd *vccd = frame->vccd;

	if (frame->first_place == VCCD_IN_BLANKING)
		return vccd_line(vccd, time) >=
		       vccd_next_row(vccd, frame->first_line, vccd->board.picture.top);

	return frame->first_place == VCCD_IN_PICTURE ||
	       vccd_place(vccd, time) == VCCD_IN_PICTURE;
}

static void vccd_frame_end(struct vccd_frame *frame, const struct spi_device *spi,
			   ktime_t time)
{
	struct vccd *vccd = frame->vccd;
	bool disturbs = vccd_frame_meets_picture(frame, time);

	/* The chip discards a cut frame, and the driver is not to blame. */
	if (!frame->failed) {
		enum vccd_rule flaw = vccd_frame_flaw(frame, spi);

		if (flaw == VCCD_RULES)
			vccd_frame_latch(frame, time);
		else
			vccd_break_rule(vccd, flaw);
	}

	if (disturbs)
		vccd_chip_disturb(vccd, time);
}

static void vccd_spi_set_cs(struct spi_device *spi, bool high)
{
	struct vccd_frame *frame = spi_controller_get_devdata(spi->controller);
	struct vccd *vccd = frame->vccd;
	u32 delay_us = READ_ONCE(vccd->now.knob[VCCD_SPI_DELAY]);
	unsigned long flags;

	if (!high && delay_us)
		usleep_range(delay_us, delay_us + 1);

	frame->generator.bytes = 0;
	if (!high || !frame->bits)
		return;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd_frame_end(frame, spi, ktime_get());
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	*frame = (struct vccd_frame){ .vccd = vccd };
}

static void vccd_frame_begin_transfer(struct vccd_frame *frame)
{
	struct vccd *vccd = frame->vccd;
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd->spi_transfers++;
	if (!frame->bits) {
		frame->first_time = ktime_get();
		frame->first_line = vccd_line(vccd, frame->first_time);
		frame->first_place = vccd_place(vccd, frame->first_time);
	}
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	if (!vccd_fault_strikes(vccd, VCCD_SPI_SKIP))
		frame->failed = vccd_fault_strikes(vccd, VCCD_SPI_FAIL);
}

static int vccd_spi_transfer_one(struct spi_controller *host,
				 struct spi_device *spi, struct spi_transfer *xfer)
{
	struct vccd_frame *frame = spi_controller_get_devdata(host);
	unsigned int bits = xfer->len * BITS_PER_BYTE;
	const u8 *tx = xfer->tx_buf;

	if (spi_get_chipselect(spi, 0) == VCCD_PORT_CHIP_SELECT)
		return vccd_port_transfer(frame->vccd, &frame->generator, spi, xfer);

	vccd_frame_begin_transfer(frame);
	if (frame->failed)
		bits /= 2;

	for (unsigned int i = 0; i < bits; i++) {
		bool sdata = tx && tx[i / BITS_PER_BYTE] & 0x80 >> i % BITS_PER_BYTE;

		frame->shifted = frame->shifted << 1 | sdata;
	}
	frame->bits += bits;
	frame->fastest_sck = max(frame->fastest_sck, xfer->speed_hz);

	/* The chips have no output to read. */
	if (xfer->rx_buf)
		memset(xfer->rx_buf, 0, xfer->len);

	xfer->effective_speed_hz = xfer->speed_hz;
	fsleep(DIV_ROUND_UP_ULL((u64)bits * USEC_PER_SEC, xfer->speed_hz));

	return frame->failed ? -EIO : 0;
}

static void vccd_spi_put_node(void *node)
{
	fwnode_handle_put(node);
}

int vccd_spi_init(struct vccd *vccd)
{
	struct device *dev = vccd->dev;
	struct spi_controller *host;
	struct fwnode_handle *node;
	struct vccd_frame *frame;
	int ret;

	node = device_get_named_child_node(dev, "spi");
	if (!node)
		return dev_err_probe(dev, -EINVAL, "the spi node is missing\n");

	ret = devm_add_action_or_reset(dev, vccd_spi_put_node, node);
	if (ret)
		return ret;

	host = devm_spi_alloc_host(dev, sizeof(*frame));
	if (!host)
		return -ENOMEM;

	frame = spi_controller_get_devdata(host);
	frame->vccd = vccd;

	/* Like most SoCs' controllers, it cannot send the LSB first. */
	host->mode_bits = SPI_CPOL | SPI_CPHA;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->min_speed_hz = VCCD_SPI_MIN_HZ;
	host->max_speed_hz = VCCD_SPI_MAX_HZ;
	host->num_chipselect = vccd->board.generator ? 2 : 1;
	host->set_cs = vccd_spi_set_cs;
	host->transfer_one = vccd_spi_transfer_one;
	device_set_node(&host->dev, node);

	return devm_spi_register_controller(dev, host);
}
