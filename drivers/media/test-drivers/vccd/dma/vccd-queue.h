/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the plain channel's queue of transfers. */

#ifndef VCCD_QUEUE_H
#define VCCD_QUEUE_H

#include <linux/dmaengine.h>
#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../picture/vccd-raster.h"
#include "vccd-dma.h"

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

struct vccd_channel {
	struct vccd *vccd;
	enum vccd_dma_style style;
	struct dma_device device;
	struct dma_chan chan;
	struct work_struct callbacks;
	struct vccd_raster raster;	/* only the thread touches it */

	/* Guards all below and the cookies; taken before the board's lock. */
	spinlock_t lock;
	struct list_head prepared;
	struct list_head submitted;
	struct list_head issued;
	struct list_head done;
	bool filling;
};

static inline struct vccd_transfer *vccd_first_transfer(struct list_head *list)
{
	return list_first_entry_or_null(list, struct vccd_transfer, node);
}

int vccd_queue_init(struct vccd_channel *channel);

#endif /* VCCD_QUEUE_H */
