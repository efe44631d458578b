// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DMA channel, and what its engine and the logic in front of it can do.
 */

#include <linux/align.h>
#include <linux/bits.h>
#include <linux/device.h>
#include <linux/dma-mapping.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "ccd-dma.h"

#define CCD_MIN_WIDTH		8	/* room for the marker in any layout */
#define CCD_MAX_HEIGHT		16384
#define CCD_MAX_RASTER_BYTES	SZ_64M
#define CCD_MAX_LINE_ALIGN	SZ_4K
#define CCD_MIN_SPARE		64

/* The range of xlnx,sg-length-width, and its default */
#define AXI_DMA_MIN_LENGTH_BITS	8
#define AXI_DMA_MAX_LENGTH_BITS	26
#define AXI_DMA_LENGTH_BITS	23

/* Leaves @value alone if the property is absent. */
static int ccd_dma_property(struct device *dev, const char *name, u32 min,
			    u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_read_u32(dev, name, value) ||
	    *value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s: must be %u to %u\n",
				     name, min, max);

	return 0;
}

static int ccd_dma_parse(struct device *dev, struct ccd_dma *dma)
{
	int ret;

	ret = ccd_dma_property(dev, "sample-shift", 0, CCD_MAX_SHIFT, &dma->shift);
	if (ret)
		return ret;

	dma->packed = device_property_read_bool(dev, "packed-samples");
	if (dma->packed && dma->shift)
		return dev_err_probe(dev, -EINVAL,
				     "sample-shift: must be 0 with packed-samples\n");

	dma->line_align = 1;
	ret = ccd_dma_property(dev, "line-align-bytes", 1, CCD_MAX_LINE_ALIGN,
			       &dma->line_align);
	if (ret)
		return ret;

	if (!is_power_of_2(dma->line_align))
		return dev_err_probe(dev, -EINVAL,
				     "line-align-bytes: must be a power of two\n");

	return 0;
}

/* A device that states no limit has none: the core's 64 KiB is only a guess. */
static u32 ccd_dma_max_segment(const struct ccd_dma *dma)
{
	struct device *engine = dma->chan->device->dev;
	u32 bits;

	if (engine->dma_parms && engine->dma_parms->max_segment_size)
		return dma_get_max_seg_size(engine);

	if (!dma->axi_dma)
		return U32_MAX;

	/* In Linux 6.12 xilinx_dma has a limit, but does not state it. */
	if (device_property_read_u32(engine, "xlnx,sg-length-width", &bits) ||
	    bits < AXI_DMA_MIN_LENGTH_BITS || bits > AXI_DMA_MAX_LENGTH_BITS)
		bits = AXI_DMA_LENGTH_BITS;

	return GENMASK(bits - 1, 0);
}

static void ccd_dma_release(void *chan)
{
	dma_release_channel(chan);
}

int devm_ccd_dma_init(struct device *dev, struct ccd_dma *dma)
{
	struct dma_device *engine;
	int ret;

	dma->dev = dev;

	ret = ccd_dma_parse(dev, dma);
	if (ret)
		return ret;

	dma->chan = dma_request_chan(dev, "rx");
	if (IS_ERR(dma->chan))
		return dev_err_probe(dev, PTR_ERR(dma->chan),
				     "dmas: no channel named \"rx\"\n");

	ret = devm_add_action_or_reset(dev, ccd_dma_release, dma->chan);
	if (ret)
		return ret;

	/* Xilinx VDMA claims DMA_SLAVE and not DMA_INTERLEAVE: go by the methods. */
	engine = dma->chan->device;
	if (!engine->device_prep_slave_sg && !engine->device_prep_interleaved_dma)
		return dev_err_probe(dev, -EINVAL,
				     "dmas: %s does neither scatter-gather nor interleaved transfers\n",
				     dma_chan_name(dma->chan));

	/* It reports a frame when the next begins, and puts that in the same place. */
	if (device_is_compatible(engine->dev, "xlnx,axi-vdma-1.00.a"))
		dev_warn(dev,
			 "dmas: Xilinx VDMA loses frames, and can tear them unseen: use AXI DMA\n");

	dma->axi_dma = device_is_compatible(engine->dev, "xlnx,axi-dma-1.00.a");
	dma->max_segment = ccd_dma_max_segment(dma);

	/*
	 * Room to spare is safe only if the logic ends each transfer itself. AXI DMA
	 * cannot work otherwise, whatever the device tree says.
	 */
	if (dma->axi_dma || (engine->device_prep_slave_sg &&
			     device_property_read_bool(dev, "frame-end-signal")))
		dma->spare = max(dma->line_align, CCD_MIN_SPARE);

	dev_dbg(dev, "%s: segments of up to %u bytes, %u to spare\n",
		dma_chan_name(dma->chan), dma->max_segment, dma->spare);

	return 0;
}

/* Work out how a raster lies in memory, or refuse it. */
int ccd_dma_layout(const struct ccd_dma *dma, unsigned int width,
		   unsigned int height, struct ccd_raster *raster)
{
	*raster = (struct ccd_raster) {
		.width = width,
		.height = height,
		.stride = ALIGN(ccd_raster_line_bytes(width, dma->packed),
				dma->line_align),
		.shift = dma->shift,
		.packed = dma->packed,
	};

	if (width >= CCD_MIN_WIDTH && width <= CCD_MAX_WIDTH &&
	    height && height <= CCD_MAX_HEIGHT &&
	    raster->stride * height <= CCD_MAX_RASTER_BYTES)
		return 0;

	dev_err(dma->dev,
		"cannot capture a raster of %ux%u: the limits are %u to %u samples a line, %u lines and %u MiB\n",
		width, height, CCD_MIN_WIDTH, CCD_MAX_WIDTH, CCD_MAX_HEIGHT,
		CCD_MAX_RASTER_BYTES / SZ_1M);

	return -EINVAL;
}

/*
 * To terminate a channel, xilinx_dma spins for up to a second until the running
 * transfer has ended, and only then resets the engine. That transfer may be
 * waiting for a frame that never comes. A channel that holds a cyclic transfer is
 * reset at once, so give it one that is not issued.
 */
static void ccd_dma_skip_halt(const struct ccd_dma *dma, dma_addr_t scratch)
{
	struct dma_async_tx_descriptor *desc;

	/* A callback that outlasts the reset would put the descriptors out of order. */
	dmaengine_synchronize(dma->chan);

	desc = dmaengine_prep_dma_cyclic(dma->chan, scratch, CCD_MIN_SPARE,
					 CCD_MIN_SPARE, DMA_DEV_TO_MEM, 0);
	if (!desc || dma_submit_error(dmaengine_submit(desc)))
		dev_dbg(dma->dev, "no cyclic transfer: waiting for the engine to halt\n");
}

/**
 * ccd_dma_abort() - End the channel's transfers now, and reset the engine
 * @dma: the channel
 * @scratch: the address of one of those transfers, which may be written to
 *
 * Afterwards no callback runs, and the logic waits for the next raster.
 */
void ccd_dma_abort(const struct ccd_dma *dma, dma_addr_t scratch)
{
	if (dma->axi_dma)
		ccd_dma_skip_halt(dma, scratch);

	dmaengine_terminate_sync(dma->chan);
}
