/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The DMA channel, and the memory that it writes rasters to.
 */

#ifndef CCD_DMA_H
#define CCD_DMA_H

#include <linux/dmaengine.h>
#include <linux/scatterlist.h>

#include "decode/ccd-decode.h"

/**
 * struct ccd_dma - The channel, and how the logic in front of it lays samples out
 * @dev: the bridge
 * @chan: the channel
 * @shift: see struct ccd_raster
 * @packed: see struct ccd_raster
 * @line_align: each line is padded to a multiple of this many bytes
 * @spare: bytes that a transfer has room for after the raster
 */
struct ccd_dma {
	struct device *dev;
	struct dma_chan *chan;
	u32 shift;
	bool packed;
	u32 line_align;
	u32 spare;
};

/**
 * struct ccd_transfer - Memory for one raster
 * @dma: the channel
 * @raster: its layout
 * @data: the CPU's address, cached
 * @address: the engine's address
 * @segments: the same, in pieces that the engine accepts
 * @marker: a value that the engine will not write
 */
struct ccd_transfer {
	const struct ccd_dma *dma;
	struct ccd_raster raster;
	void *data;
	dma_addr_t address;
	struct sg_table segments;
	u64 marker;
};

enum ccd_outcome {
	CCD_TRANSFER_GOOD,
	CCD_TRANSFER_SHORT,
	CCD_TRANSFER_LONG,
	CCD_TRANSFER_FAILED,
	CCD_TRANSFER_REFUSED,
};

int devm_ccd_dma_init(struct device *dev, struct ccd_dma *dma);
int ccd_dma_layout(const struct ccd_dma *dma, unsigned int width,
		   unsigned int height, struct ccd_raster *raster);

int ccd_transfer_alloc(struct ccd_transfer *xfer, const struct ccd_dma *dma,
		       const struct ccd_raster *raster);
void ccd_transfer_free(struct ccd_transfer *xfer);

int ccd_transfer_submit(struct ccd_transfer *xfer,
			dma_async_tx_callback_result done, void *arg);
enum ccd_outcome ccd_transfer_outcome(const struct ccd_transfer *xfer,
				      const struct dmaengine_result *result);

void ccd_transfer_begin_read(const struct ccd_transfer *xfer);
void ccd_transfer_end_read(const struct ccd_transfer *xfer);

#endif /* CCD_DMA_H */
