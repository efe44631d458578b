/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The DMA channel, and what its engine and the logic in front of it can do.
 */

#ifndef CCD_DMA_H
#define CCD_DMA_H

#include <linux/dmaengine.h>

#include "decode/ccd-decode.h"

/**
 * struct ccd_dma - The channel, and how the logic in front of it lays samples out
 * @dev: the bridge
 * @chan: the channel
 * @shift: see struct ccd_raster
 * @packed: see struct ccd_raster
 * @line_align: each line is padded to a multiple of this many bytes
 * @spare: bytes that a transfer has room for after the raster; 0 unless the
 *	logic ends each transfer itself
 * @max_segment: the most bytes that the engine takes in one piece
 * @axi_dma: the engine is a Xilinx AXI DMA
 */
struct ccd_dma {
	struct device *dev;
	struct dma_chan *chan;
	u32 shift;
	bool packed;
	u32 line_align;
	u32 spare;
	u32 max_segment;
	bool axi_dma;
};

int devm_ccd_dma_init(struct device *dev, struct ccd_dma *dma);
int ccd_dma_layout(const struct ccd_dma *dma, unsigned int width,
		   unsigned int height, struct ccd_raster *raster);
void ccd_dma_abort(const struct ccd_dma *dma, dma_addr_t scratch);

#endif /* CCD_DMA_H */
