/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the DMA channel, as the rest of the board sees it. */

#ifndef VCCD_DMA_H
#define VCCD_DMA_H

#include <linux/types.h>

struct vccd;
struct vccd_dma;

int vccd_dma_init(struct vccd *vccd);
int vccd_dma_register(struct vccd_dma *dma);

u64 vccd_dma_ready_since(struct vccd_dma *dma);
bool vccd_dma_begin(struct vccd_dma *dma, u64 line);
bool vccd_dma_write_line(struct vccd_dma *dma, const void *bytes);
void vccd_dma_end(struct vccd_dma *dma, bool failed);

#endif /* VCCD_DMA_H */
