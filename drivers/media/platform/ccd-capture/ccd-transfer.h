/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The memory that the DMA channel writes a raster to.
 */

#ifndef CCD_TRANSFER_H
#define CCD_TRANSFER_H

#include <linux/scatterlist.h>

#include "ccd-dma.h"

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

int ccd_transfer_alloc(struct ccd_transfer *xfer, const struct ccd_dma *dma,
		       const struct ccd_raster *raster);
void ccd_transfer_free(struct ccd_transfer *xfer);

int ccd_transfer_submit(struct ccd_transfer *xfer,
			dma_async_tx_callback_result done, void *arg);
bool ccd_transfer_has_begun(const struct ccd_transfer *xfer);
bool ccd_transfer_has_overrun(const struct ccd_transfer *xfer);
enum ccd_outcome ccd_transfer_outcome(const struct ccd_transfer *xfer,
				      const struct dmaengine_result *result);

void ccd_transfer_decode(const struct ccd_transfer *xfer,
			 struct ccd_decoder *decoder, void *picture);

#endif /* CCD_TRANSFER_H */
