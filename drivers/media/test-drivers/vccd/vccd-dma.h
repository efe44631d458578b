/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the DMA channel. */

#ifndef VCCD_DMA_H
#define VCCD_DMA_H

#include <linux/dmaengine.h>
#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "vccd.h"

/* Rows of memory. A scatterlist's entry is a block of one row. */
struct vccd_block {
	dma_addr_t address;
	size_t size;
	size_t stride;
	size_t rows;
};

struct vccd_transfer {
	struct dma_async_tx_descriptor tx;
	struct list_head node;
	struct dmaengine_result result;
	u64 issued;		/* the first line that began after the issue */

	/* Where the next byte goes */
	unsigned int block;
	size_t row;
	size_t offset;

	unsigned int num_blocks;
	struct vccd_block blocks[] __counted_by(num_blocks);
};

struct vccd_dma {
	struct vccd *vccd;
	enum vccd_dma_style style;
	struct dma_device device;
	struct dma_chan chan;
	struct work_struct callbacks;

	/* Guards all below and the cookies; taken before the board's lock. */
	spinlock_t lock;
	struct list_head prepared;
	struct list_head submitted;
	struct list_head issued;
	struct list_head finished;	/* but without an interrupt so far */
	struct list_head done;
	unsigned int batch;		/* transfers until the next interrupt */
	bool filling;
	bool halted;
};

static inline struct vccd_transfer *vccd_first_transfer(struct list_head *list)
{
	return list_first_entry_or_null(list, struct vccd_transfer, node);
}

/* vccd-dma.c */
int vccd_dma_init(struct vccd *vccd);
int vccd_dma_register(struct vccd_dma *dma);

/* vccd-engine.c */
void vccd_dma_start_batch(struct vccd_dma *dma);
void vccd_dma_run_callbacks(struct work_struct *work);
u64 vccd_dma_ready_since(struct vccd_dma *dma);
bool vccd_dma_begin(struct vccd_dma *dma, u64 line);
bool vccd_dma_write(struct vccd_dma *dma, const void *const *lines, unsigned int count);
void vccd_dma_end(struct vccd_dma *dma, bool failed);

#endif /* VCCD_DMA_H */
