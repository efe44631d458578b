// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DMA channel, and the memory that it writes rasters to.
 *
 * Many engines cannot tell that a transfer fell short. So before each one the
 * CPU puts a marker where the last samples belong, and looks whether it is gone
 * afterwards. Where transfers have room to spare, a second marker after the
 * raster must still be there. That is why the memory is mapped both ways.
 */

#include <linux/align.h>
#include <linux/device.h>
#include <linux/dma-mapping.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/random.h>
#include <linux/sizes.h>
#include <linux/unaligned.h>

#include "ccd-dma.h"

#define CCD_MIN_WIDTH		8	/* room for the marker in any layout */
#define CCD_MAX_HEIGHT		16384
#define CCD_MAX_RASTER_BYTES	SZ_64M
#define CCD_MAX_LINE_ALIGN	SZ_4K
#define CCD_MIN_SPARE		64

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

	/* Room to spare is safe only if the logic ends each transfer itself. */
	if (engine->device_prep_slave_sg &&
	    device_property_read_bool(dev, "frame-end-signal"))
		dma->spare = max(dma->line_align, CCD_MIN_SPARE);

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

static struct device *ccd_transfer_dev(const struct ccd_transfer *xfer)
{
	return dmaengine_get_dma_device(xfer->dma->chan);
}

static size_t ccd_raster_bytes(const struct ccd_raster *raster)
{
	return raster->stride * raster->height;
}

static size_t ccd_transfer_size(const struct ccd_transfer *xfer)
{
	return ccd_raster_bytes(&xfer->raster) + xfer->dma->spare;
}

/*
 * Split a raster only for an engine that states a limit. Xilinx AXI DMA states
 * none, and pieces of the default 64 KiB would use up its 512 descriptors.
 */
static int ccd_transfer_split(struct ccd_transfer *xfer)
{
	struct device *dev = ccd_transfer_dev(xfer);
	size_t size = ccd_transfer_size(xfer);
	size_t piece = size;
	struct scatterlist *sg;
	unsigned int i;
	int ret;

	if (dev->dma_parms && dev->dma_parms->max_segment_size &&
	    dma_get_max_seg_size(dev) < size)
		piece = rounddown_pow_of_two(dma_get_max_seg_size(dev));

	ret = sg_alloc_table(&xfer->segments, DIV_ROUND_UP(size, piece),
			     GFP_KERNEL);
	if (ret)
		return ret;

	for_each_sgtable_sg(&xfer->segments, sg, i) {
		sg_dma_address(sg) = xfer->address + i * piece;
		sg_dma_len(sg) = min(piece, size - i * piece);
	}

	return 0;
}

int ccd_transfer_alloc(struct ccd_transfer *xfer, const struct ccd_dma *dma,
		       const struct ccd_raster *raster)
{
	int ret;

	*xfer = (struct ccd_transfer) {
		.dma = dma,
		.raster = *raster,
		.marker = get_random_u64(),
	};

	xfer->data = dma_alloc_noncoherent(ccd_transfer_dev(xfer),
					   ccd_transfer_size(xfer),
					   &xfer->address, DMA_BIDIRECTIONAL,
					   GFP_KERNEL | __GFP_NOWARN);
	if (!xfer->data) {
		dev_err(dma->dev,
			"no %zu contiguous bytes for a raster: is the CMA area too small?\n",
			ccd_transfer_size(xfer));
		return -ENOMEM;
	}

	ccd_transfer_end_read(xfer);

	ret = ccd_transfer_split(xfer);
	if (ret)
		ccd_transfer_free(xfer);

	return ret;
}

/* Does nothing if @xfer has no memory. */
void ccd_transfer_free(struct ccd_transfer *xfer)
{
	if (!xfer->data)
		return;

	sg_free_table(&xfer->segments);
	dma_free_noncoherent(ccd_transfer_dev(xfer), ccd_transfer_size(xfer),
			     xfer->data, xfer->address, DMA_BIDIRECTIONAL);
	xfer->data = NULL;
}

static u64 *ccd_marker_fetch(const struct ccd_transfer *xfer, size_t offset)
{
	dma_sync_single_range_for_cpu(ccd_transfer_dev(xfer), xfer->address,
				      offset, sizeof(xfer->marker),
				      DMA_BIDIRECTIONAL);

	return xfer->data + offset;
}

static void ccd_marker_put(const struct ccd_transfer *xfer, size_t offset)
{
	put_unaligned(xfer->marker, ccd_marker_fetch(xfer, offset));
	dma_sync_single_range_for_device(ccd_transfer_dev(xfer), xfer->address,
					 offset, sizeof(xfer->marker),
					 DMA_BIDIRECTIONAL);
}

static bool ccd_marker_found(const struct ccd_transfer *xfer, size_t offset)
{
	return get_unaligned(ccd_marker_fetch(xfer, offset)) == xfer->marker;
}

/* Where the last samples lie, before the last line's padding. */
static size_t ccd_last_samples(const struct ccd_raster *r)
{
	return r->stride * (r->height - 1) +
	       ccd_raster_line_bytes(r->width, r->packed) - sizeof(u64);
}

static struct dma_async_tx_descriptor *
ccd_transfer_prepare(const struct ccd_transfer *xfer)
{
	DEFINE_RAW_FLEX(struct dma_interleaved_template, xt, sgl, 1);
	unsigned long flags = DMA_PREP_INTERRUPT | DMA_CTRL_ACK;
	struct dma_chan *chan = xfer->dma->chan;

	if (chan->device->device_prep_slave_sg)
		return dmaengine_prep_slave_sg(chan, xfer->segments.sgl,
					       xfer->segments.nents,
					       DMA_DEV_TO_MEM, flags);

	xt->dir = DMA_DEV_TO_MEM;
	xt->dst_start = xfer->address;
	xt->dst_inc = true;
	xt->dst_sgl = true;
	xt->numf = xfer->raster.height;
	xt->frame_size = 1;
	xt->sgl[0].size = xfer->raster.stride;

	return dmaengine_prep_interleaved_dma(chan, xt, flags);
}

/* Hand @xfer to the engine. Does not sleep. */
int ccd_transfer_submit(struct ccd_transfer *xfer,
			dma_async_tx_callback_result done, void *arg)
{
	struct dma_async_tx_descriptor *desc;
	int ret;

	ccd_marker_put(xfer, ccd_last_samples(&xfer->raster));
	if (xfer->dma->spare)
		ccd_marker_put(xfer, ccd_raster_bytes(&xfer->raster));

	desc = ccd_transfer_prepare(xfer);
	if (!desc)
		return -EIO;

	desc->callback_result = done;
	desc->callback_param = arg;

	ret = dma_submit_error(dmaengine_submit(desc));
	if (ret)
		return ret;

	dma_async_issue_pending(xfer->dma->chan);

	return 0;
}

/* Judge a transfer that the engine has finished. Does not sleep. */
enum ccd_outcome ccd_transfer_outcome(const struct ccd_transfer *xfer,
				      const struct dmaengine_result *result)
{
	if (result->result != DMA_TRANS_NOERROR)
		return CCD_TRANSFER_FAILED;

	if (result->residue > xfer->dma->spare ||
	    ccd_marker_found(xfer, ccd_last_samples(&xfer->raster)))
		return CCD_TRANSFER_SHORT;

	if (xfer->dma->spare &&
	    !ccd_marker_found(xfer, ccd_raster_bytes(&xfer->raster)))
		return CCD_TRANSFER_LONG;

	return CCD_TRANSFER_GOOD;
}

void ccd_transfer_begin_read(const struct ccd_transfer *xfer)
{
	dma_sync_single_for_cpu(ccd_transfer_dev(xfer), xfer->address,
				ccd_transfer_size(xfer), DMA_BIDIRECTIONAL);
}

void ccd_transfer_end_read(const struct ccd_transfer *xfer)
{
	dma_sync_single_for_device(ccd_transfer_dev(xfer), xfer->address,
				   ccd_transfer_size(xfer), DMA_BIDIRECTIONAL);
}
