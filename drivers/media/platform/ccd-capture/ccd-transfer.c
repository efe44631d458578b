// SPDX-License-Identifier: GPL-2.0-only
/*
 * The memory that the DMA channel writes a raster to.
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
#include <linux/random.h>
#include <linux/unaligned.h>

#include "ccd-transfer.h"

/* The widest data bus of any known engine, in bytes */
#define CCD_SEGMENT_ALIGN	128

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
 * Use as few pieces as the engine allows: AXI DMA has only 512 descriptors. The
 * last piece is a long one, because a transfer whose last piece holds nothing but
 * spare room would never be complete.
 */
static int ccd_transfer_split(struct ccd_transfer *xfer)
{
	size_t limit = xfer->dma->max_segment;
	size_t align = rounddown_pow_of_two(min_t(size_t, limit, CCD_SEGMENT_ALIGN));
	size_t piece = ALIGN_DOWN(limit, align);
	size_t size = ccd_transfer_size(xfer);
	size_t last = size > limit ? ALIGN(size - limit, align) : 0;
	unsigned int pieces = last ? DIV_ROUND_UP(last, piece) + 1 : 1;
	struct scatterlist *sg;
	size_t offset = 0;
	unsigned int i;
	int ret;

	ret = sg_alloc_table(&xfer->segments, pieces, GFP_KERNEL);
	if (ret)
		return ret;

	for_each_sgtable_sg(&xfer->segments, sg, i) {
		size_t end = offset < last ? min(offset + piece, last) : size;

		sg_dma_address(sg) = xfer->address + offset;
		sg_dma_len(sg) = end - offset;
		offset = end;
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

	dma_sync_single_for_device(ccd_transfer_dev(xfer), xfer->address,
				   ccd_transfer_size(xfer), DMA_BIDIRECTIONAL);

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

	ccd_marker_put(xfer, 0);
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

/* Whether the engine has written the first samples. It may still be running. */
bool ccd_transfer_has_begun(const struct ccd_transfer *xfer)
{
	return !ccd_marker_found(xfer, 0);
}

/* Likewise, whether it is known to have written past the raster. */
bool ccd_transfer_has_overrun(const struct ccd_transfer *xfer)
{
	return xfer->dma->spare &&
	       !ccd_marker_found(xfer, ccd_raster_bytes(&xfer->raster));
}

/* Judge a transfer that the engine has finished. Does not sleep. */
enum ccd_outcome ccd_transfer_outcome(const struct ccd_transfer *xfer,
				      const struct dmaengine_result *result)
{
	/*
	 * An overrun goes before all else. An engine may report it as an error, or
	 * have a residue because a short frame and the next have shared the pieces.
	 */
	if (ccd_transfer_has_overrun(xfer))
		return CCD_TRANSFER_LONG;

	if (result->result != DMA_TRANS_NOERROR)
		return CCD_TRANSFER_FAILED;

	if (result->residue > xfer->dma->spare ||
	    ccd_marker_found(xfer, ccd_last_samples(&xfer->raster)))
		return CCD_TRANSFER_SHORT;

	return CCD_TRANSFER_GOOD;
}

/* Decode a good transfer, with cache maintenance for only the lines that are read. */
void ccd_transfer_decode(const struct ccd_transfer *xfer,
			 struct ccd_decoder *decoder, void *picture)
{
	struct ccd_lines lines = ccd_decoder_lines(decoder);
	size_t offset = lines.first * xfer->raster.stride;
	size_t size = lines.count * xfer->raster.stride;
	struct device *dev = ccd_transfer_dev(xfer);

	dma_sync_single_range_for_cpu(dev, xfer->address, offset, size,
				      DMA_BIDIRECTIONAL);

	ccd_decode(decoder, picture, xfer->data);

	/*
	 * A CPU that reads ahead can fetch these lines again at any time, so the call
	 * above is what discards them, and reading has left nothing to write back.
	 * Other CPUs may discard them only here.
	 */
	if (!IS_ENABLED(CONFIG_ARM64) && !IS_ENABLED(CONFIG_CPU_V7))
		dma_sync_single_range_for_device(dev, xfer->address, offset, size,
						 DMA_BIDIRECTIONAL);
}
