// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the DMA engine, which fills transfers and completes them.
 *
 * The CPU does the copying, so the device must be coherent and not behind an
 * IOMMU.
 */

#include <linux/bottom_half.h>
#include <linux/dma-direct.h>
#include <linux/highmem.h>
#include <linux/minmax.h>
#include <linux/slab.h>

#include "vccd-dma.h"

/* AXI DMA runs all that is pending as one batch, with one interrupt at its end. */
void vccd_dma_start_batch(struct vccd_dma *dma)
{
	size_t pending = list_count_nodes(&dma->issued);

	dma->batch = dma->style == VCCD_AXI_DMA ? pending : !!pending;
}

static void vccd_dma_finish(struct vccd_dma *dma, bool failed)
{
	struct vccd_transfer *transfer = vccd_first_transfer(&dma->issued);
	unsigned long flags;

	if (dma->style == VCCD_VDMA)
		transfer->result.residue = 0;

	/* AXI DMAC knows of no errors. The others halt until the next submit. */
	if (failed && dma->style != VCCD_AXI_DMAC) {
		transfer->result.result = DMA_TRANS_READ_FAILED;
		dma->halted = true;
	}

	raw_spin_lock_irqsave(&dma->vccd->lock, flags);
	dma->vccd->dma_transfers++;
	raw_spin_unlock_irqrestore(&dma->vccd->lock, flags);

	list_move_tail(&transfer->node, &dma->finished);
	if (--dma->batch && !dma->halted)
		return;

	dma->chan.completed_cookie = transfer->tx.cookie;
	list_splice_tail_init(&dma->finished, &dma->done);
	queue_work(system_bh_wq, &dma->callbacks);
	vccd_dma_start_batch(dma);
}

void vccd_dma_run_callbacks(struct work_struct *work)
{
	struct vccd_dma *dma = container_of(work, struct vccd_dma, callbacks);
	struct vccd_transfer *transfer;
	unsigned long flags;

	spin_lock_irqsave(&dma->lock, flags);
	while ((transfer = vccd_first_transfer(&dma->done))) {
		list_del(&transfer->node);
		spin_unlock_irqrestore(&dma->lock, flags);

		if (transfer->tx.callback_result)
			transfer->tx.callback_result(transfer->tx.callback_param,
						     &transfer->result);
		else if (transfer->tx.callback)
			transfer->tx.callback(transfer->tx.callback_param);

		kfree(transfer);
		spin_lock_irqsave(&dma->lock, flags);
	}
	spin_unlock_irqrestore(&dma->lock, flags);
}

static u64 vccd_waiting_since(struct vccd_dma *dma)
{
	struct vccd_transfer *transfer = vccd_first_transfer(&dma->issued);

	return transfer && !dma->halted ? transfer->issued : VCCD_NEVER;
}

/* The line from which a transfer has been waiting, or VCCD_NEVER. */
u64 vccd_dma_ready_since(struct vccd_dma *dma)
{
	unsigned long flags;
	u64 line;

	spin_lock_irqsave(&dma->lock, flags);
	line = vccd_waiting_since(dma);
	spin_unlock_irqrestore(&dma->lock, flags);

	return line;
}

/* A raster begins at @line. Returns whether a transfer takes it. */
bool vccd_dma_begin(struct vccd_dma *dma, u64 line)
{
	unsigned long flags;
	bool taken;

	spin_lock_irqsave(&dma->lock, flags);
	taken = vccd_waiting_since(dma) <= line;
	dma->filling = taken;
	spin_unlock_irqrestore(&dma->lock, flags);

	return taken;
}

static void vccd_next_row(struct vccd_transfer *transfer)
{
	transfer->offset = 0;
	if (++transfer->row == transfer->blocks[transfer->block].rows) {
		transfer->row = 0;
		transfer->block++;
	}
}

/* Copy up to the end of the row or of the page, and return how much that was. */
static size_t vccd_copy(struct vccd_dma *dma, struct vccd_transfer *transfer,
			const void *bytes, size_t count)
{
	const struct vccd_block *block = &transfer->blocks[transfer->block];
	phys_addr_t phys = dma_to_phys(dma->vccd->dev, block->address +
				       transfer->row * block->stride + transfer->offset);
	size_t in_page = offset_in_page(phys);

	count = min3(count, block->size - transfer->offset, (size_t)PAGE_SIZE - in_page);
	memcpy_to_page(pfn_to_page(PHYS_PFN(phys)), in_page, bytes, count);

	transfer->result.residue -= count;
	transfer->offset += count;
	if (transfer->offset == block->size)
		vccd_next_row(transfer);

	return count;
}

static bool vccd_is_full(const struct vccd_transfer *transfer)
{
	return transfer->block == transfer->num_blocks;
}

/* To AXI DMA and AXI DMAC a raster is a run of bytes; what is over spills on. */
static void vccd_dma_pour(struct vccd_dma *dma, const void *bytes, size_t left)
{
	while (left && dma->filling) {
		struct vccd_transfer *transfer = vccd_first_transfer(&dma->issued);

		if (vccd_is_full(transfer)) {
			vccd_dma_finish(dma, false);
			dma->filling = !list_empty(&dma->issued);
		} else {
			size_t count = vccd_copy(dma, transfer, bytes, left);

			bytes += count;
			left -= count;
		}
	}
}

/* VDMA puts each line in a row of its own, and drops what is over. */
static void vccd_vdma_place(struct vccd_dma *dma, const void *bytes, size_t size)
{
	struct vccd_transfer *transfer = vccd_first_transfer(&dma->issued);
	size_t done = 0;

	if (vccd_is_full(transfer))
		return;

	do {
		done += vccd_copy(dma, transfer, bytes + done, size - done);
	} while (done < size && transfer->offset);

	if (transfer->offset)
		vccd_next_row(transfer);
}

/*
 * Returns false once nothing takes the raster any more. Callbacks that fall due
 * run when bottom halves are enabled again, as they would after an interrupt.
 */
bool vccd_dma_write(struct vccd_dma *dma, const void *const *lines, unsigned int count)
{
	size_t size = dma->vccd->board.line_bytes;
	unsigned long flags;
	bool filling;

	local_bh_disable();
	spin_lock_irqsave(&dma->lock, flags);
	for (unsigned int i = 0; i < count && dma->filling; i++) {
		if (dma->style == VCCD_VDMA)
			vccd_vdma_place(dma, lines[i], size);
		else
			vccd_dma_pour(dma, lines[i], size);
	}
	filling = dma->filling;
	spin_unlock_irqrestore(&dma->lock, flags);
	local_bh_enable();

	return filling;
}

void vccd_dma_end(struct vccd_dma *dma, bool failed)
{
	unsigned long flags;

	local_bh_disable();
	spin_lock_irqsave(&dma->lock, flags);
	if (dma->filling)
		vccd_dma_finish(dma, failed);
	dma->filling = false;
	spin_unlock_irqrestore(&dma->lock, flags);
	local_bh_enable();
}
