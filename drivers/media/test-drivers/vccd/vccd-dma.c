// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the DMA channel.
 *
 * It shows a client what one of three real drivers would: xilinx_dma.c for AXI
 * DMA and for VDMA, or dma-axi-dmac.c. The CPU does the copying, so the device
 * must be coherent and not behind an IOMMU.
 */

#include <linux/bottom_half.h>
#include <linux/cleanup.h>
#include <linux/dma-direct.h>
#include <linux/dmaengine.h>
#include <linux/highmem.h>
#include <linux/list.h>
#include <linux/minmax.h>
#include <linux/of_dma.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "vccd.h"
#include "vccd-dma.h"

#define VCCD_AXI_DMA_SEGMENTS	512
#define VCCD_AXI_DMAC_SEGMENTS	31
#define VCCD_VDMA_MAX_ROWS	8191
#define VCCD_VDMA_MAX_STRIDE	65535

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

static struct vccd_dma *to_vccd_dma(struct dma_chan *chan)
{
	return container_of(chan, struct vccd_dma, chan);
}

static struct vccd_transfer *vccd_first(struct list_head *list)
{
	return list_first_entry_or_null(list, struct vccd_transfer, node);
}

/* AXI DMA runs all that is pending as one batch, with one interrupt at its end. */
static void vccd_dma_start_batch(struct vccd_dma *dma)
{
	size_t pending = list_count_nodes(&dma->issued);

	dma->batch = dma->style == VCCD_AXI_DMA ? pending : !!pending;
}

static void vccd_dma_finish(struct vccd_dma *dma, bool failed)
{
	struct vccd_transfer *transfer = vccd_first(&dma->issued);

	if (dma->style == VCCD_VDMA)
		transfer->result.residue = 0;

	/* AXI DMAC knows of no errors. The others halt until the next submit. */
	if (failed && dma->style != VCCD_AXI_DMAC) {
		transfer->result.result = DMA_TRANS_READ_FAILED;
		dma->halted = true;
	}

	scoped_guard(raw_spinlock, &dma->vccd->lock)
		dma->vccd->dma_transfers++;

	list_move_tail(&transfer->node, &dma->finished);
	if (--dma->batch && !dma->halted)
		return;

	dma->chan.completed_cookie = transfer->tx.cookie;
	list_splice_tail_init(&dma->finished, &dma->done);
	queue_work(system_bh_wq, &dma->callbacks);
	vccd_dma_start_batch(dma);
}

static void vccd_dma_run_callbacks(struct work_struct *work)
{
	struct vccd_dma *dma = container_of(work, struct vccd_dma, callbacks);
	struct vccd_transfer *transfer;

	for (;;) {
		scoped_guard(spinlock_irqsave, &dma->lock) {
			transfer = vccd_first(&dma->done);
			if (!transfer)
				return;

			list_del(&transfer->node);
		}

		if (transfer->tx.callback_result)
			transfer->tx.callback_result(transfer->tx.callback_param,
						     &transfer->result);
		else if (transfer->tx.callback)
			transfer->tx.callback(transfer->tx.callback_param);

		kfree(transfer);
	}
}

/* The line from which a transfer has been waiting, or VCCD_NEVER. */
u64 vccd_dma_ready_since(struct vccd_dma *dma)
{
	struct vccd_transfer *transfer;

	guard(spinlock_irqsave)(&dma->lock);
	transfer = vccd_first(&dma->issued);

	return transfer && !dma->halted ? transfer->issued : VCCD_NEVER;
}

/* A raster begins at @line. Returns whether a transfer takes it. */
bool vccd_dma_begin(struct vccd_dma *dma, u64 line)
{
	struct vccd_transfer *transfer;

	guard(spinlock_irqsave)(&dma->lock);
	transfer = vccd_first(&dma->issued);
	dma->filling = transfer && !dma->halted && transfer->issued <= line;

	return dma->filling;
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

/* To the other engines a raster is a run of bytes; what is over spills on. */
static void vccd_dma_pour(struct vccd_dma *dma, const void *bytes, size_t left)
{
	while (left && dma->filling) {
		struct vccd_transfer *transfer = vccd_first(&dma->issued);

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
	struct vccd_transfer *transfer = vccd_first(&dma->issued);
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
bool vccd_dma_write_line(struct vccd_dma *dma, const void *bytes)
{
	size_t size = dma->vccd->board.line_bytes;
	bool filling;

	local_bh_disable();
	scoped_guard(spinlock_irqsave, &dma->lock) {
		if (dma->style != VCCD_VDMA)
			vccd_dma_pour(dma, bytes, size);
		else if (dma->filling)
			vccd_vdma_place(dma, bytes, size);

		filling = dma->filling;
	}
	local_bh_enable();

	return filling;
}

void vccd_dma_end(struct vccd_dma *dma, bool failed)
{
	local_bh_disable();
	scoped_guard(spinlock_irqsave, &dma->lock) {
		if (dma->filling)
			vccd_dma_finish(dma, failed);

		dma->filling = false;
	}
	local_bh_enable();
}

static dma_cookie_t vccd_dma_submit(struct dma_async_tx_descriptor *tx)
{
	struct vccd_transfer *transfer = container_of(tx, struct vccd_transfer, tx);
	struct vccd_dma *dma = to_vccd_dma(tx->chan);
	struct dma_chan *chan = tx->chan;

	guard(spinlock_irqsave)(&dma->lock);

	chan->cookie = chan->cookie == INT_MAX ? DMA_MIN_COOKIE : chan->cookie + 1;
	tx->cookie = chan->cookie;
	list_move_tail(&transfer->node, &dma->submitted);
	dma->halted = false;

	return tx->cookie;
}

static struct dma_async_tx_descriptor *vccd_dma_refuse(struct vccd_dma *dma,
						       const char *reason)
{
	struct vccd *vccd = dma->vccd;

	dev_info_ratelimited(vccd->dev, "transfer refused: %s\n", reason);
	guard(raw_spinlock_irqsave)(&vccd->lock);
	vccd_break_rule(vccd, VCCD_RULE_DMA_USAGE);

	return NULL;
}

static struct vccd_transfer *vccd_transfer_alloc(unsigned int num_blocks)
{
	struct vccd_transfer *transfer;

	transfer = kzalloc(struct_size(transfer, blocks, num_blocks), GFP_NOWAIT);
	if (transfer)
		transfer->num_blocks = num_blocks;

	return transfer;
}

/* The real Xilinx driver takes a misaligned buffer, and its engine garbles it. */
static const char *vccd_block_flaw(const struct vccd_board *board,
				   const struct vccd_block *block)
{
	if (!block->size || !block->rows)
		return "it is empty";
	if (!IS_ALIGNED(block->address | block->stride, board->align_bytes))
		return "an address is not aligned to the bus";
	if (!IS_ALIGNED(block->size, board->word_bytes))
		return "a length is not a whole number of words";

	return NULL;
}

static struct dma_async_tx_descriptor *
vccd_dma_prepare(struct vccd_dma *dma, struct vccd_transfer *transfer,
		 enum dma_transfer_direction direction, unsigned long flags)
{
	const char *flaw = direction == DMA_DEV_TO_MEM ? NULL : "it is not to memory";

	for (unsigned int i = 0; i < transfer->num_blocks && !flaw; i++) {
		const struct vccd_block *block = &transfer->blocks[i];

		flaw = vccd_block_flaw(&dma->vccd->board, block);
		transfer->result.residue += block->size * block->rows;
	}

	if (flaw) {
		kfree(transfer);
		return vccd_dma_refuse(dma, flaw);
	}

	dma_async_tx_descriptor_init(&transfer->tx, &dma->chan);
	transfer->tx.flags = flags;
	transfer->tx.tx_submit = vccd_dma_submit;

	guard(spinlock_irqsave)(&dma->lock);
	list_add_tail(&transfer->node, &dma->prepared);

	return &transfer->tx;
}

static struct dma_async_tx_descriptor *
vccd_dma_prep_slave_sg(struct dma_chan *chan, struct scatterlist *sgl,
		       unsigned int sg_len, enum dma_transfer_direction direction,
		       unsigned long flags, void *context)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *transfer;
	struct scatterlist *sg;
	unsigned int i;

	if (!sg_len || (dma->style == VCCD_AXI_DMA && sg_len > VCCD_AXI_DMA_SEGMENTS))
		return vccd_dma_refuse(dma, "it has no or too many segments");

	transfer = vccd_transfer_alloc(sg_len);
	if (!transfer)
		return NULL;

	for_each_sg(sgl, sg, sg_len, i)
		transfer->blocks[i] = (struct vccd_block){
			.address = sg_dma_address(sg),
			.size = sg_dma_len(sg),
			.rows = 1,
		};

	return vccd_dma_prepare(dma, transfer, direction, flags);
}

static struct dma_async_tx_descriptor *
vccd_dma_prep_interleaved(struct dma_chan *chan, struct dma_interleaved_template *xt,
			  unsigned long flags)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *transfer;
	size_t stride;

	if (xt->frame_size != 1)
		return vccd_dma_refuse(dma, "a row has more than one chunk");

	if (dma->style == VCCD_VDMA) {
		stride = xt->sgl[0].size + xt->sgl[0].icg;
		if (xt->numf > VCCD_VDMA_MAX_ROWS || stride > VCCD_VDMA_MAX_STRIDE)
			return vccd_dma_refuse(dma, "its rows are too many or too long");
	} else {
		stride = xt->sgl[0].size + dmaengine_get_dst_icg(xt, &xt->sgl[0]);
		if (!xt->dst_inc)
			return vccd_dma_refuse(dma, "its address does not advance");
	}

	transfer = vccd_transfer_alloc(1);
	if (!transfer)
		return NULL;

	transfer->blocks[0] = (struct vccd_block){
		.address = xt->dst_start,
		.size = xt->sgl[0].size,
		.stride = stride,
		.rows = xt->numf,
	};

	return vccd_dma_prepare(dma, transfer, xt->dir, flags);
}

/* Tell the board of an issue, and return the next line to begin. */
static u64 vccd_note_issue(struct vccd *vccd)
{
	u64 line;

	guard(raw_spinlock)(&vccd->lock);
	line = vccd_line(vccd, ktime_get()) + 1;

	if (!vccd->capturing) {
		vccd->capturing = true;
		vccd->first_frame = DIV_ROUND_UP_ULL(line, vccd->board.frame_length);
		if (vccd->now.calibration == VCCD_UNCALIBRATED)
			vccd_break_rule(vccd, VCCD_RULE_UNCALIBRATED);
	}

	return line;
}

static void vccd_dma_issue_pending(struct dma_chan *chan)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *transfer;

	guard(spinlock_irqsave)(&dma->lock);

	list_for_each_entry(transfer, &dma->submitted, node)
		transfer->issued = vccd_note_issue(dma->vccd);
	list_splice_tail_init(&dma->submitted, &dma->issued);

	if (!dma->batch)
		vccd_dma_start_batch(dma);
	if (!dma->filling)
		vccd_stream_kick(dma->vccd);
}

/* No byte is written after this returns, but a callback may still be running. */
static int vccd_dma_terminate_all(struct dma_chan *chan)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *transfer, *next;
	LIST_HEAD(dropped);

	scoped_guard(spinlock_irqsave, &dma->lock) {
		list_splice_init(&dma->prepared, &dropped);
		list_splice_init(&dma->submitted, &dropped);
		list_splice_init(&dma->issued, &dropped);
		list_splice_init(&dma->finished, &dropped);
		list_splice_init(&dma->done, &dropped);
		dma->batch = 0;
		dma->filling = false;
		dma->halted = false;

		scoped_guard(raw_spinlock, &dma->vccd->lock)
			dma->vccd->capturing = false;
	}

	list_for_each_entry_safe(transfer, next, &dropped, node)
		kfree(transfer);

	vccd_stream_kick(dma->vccd);

	return 0;
}

static void vccd_dma_synchronize(struct dma_chan *chan)
{
	flush_work(&to_vccd_dma(chan)->callbacks);
}

static void vccd_dma_free_chan_resources(struct dma_chan *chan)
{
	vccd_dma_terminate_all(chan);
	vccd_dma_synchronize(chan);
}

static enum dma_status vccd_dma_tx_status(struct dma_chan *chan, dma_cookie_t cookie,
					  struct dma_tx_state *state)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *running;
	enum dma_status status;
	u32 residue = 0;

	guard(spinlock_irqsave)(&dma->lock);

	status = dma_async_is_complete(cookie, chan->completed_cookie, chan->cookie);
	running = vccd_first(&dma->issued);
	if (dma->style == VCCD_AXI_DMA && status != DMA_COMPLETE && running)
		residue = running->result.residue;

	dma_set_tx_state(state, chan->completed_cookie, chan->cookie, residue);

	return status;
}

static int vccd_dma_config(struct dma_chan *chan, struct dma_slave_config *config)
{
	return 0;
}

/* VDMA really does not announce DMA_INTERLEAVE, nor AXI DMAC its residue. */
static void vccd_dma_announce_style(struct vccd_dma *dma)
{
	struct dma_device *device = &dma->device;

	if (dma->style != VCCD_VDMA)
		device->device_prep_slave_sg = vccd_dma_prep_slave_sg;
	if (dma->style != VCCD_AXI_DMA)
		device->device_prep_interleaved_dma = vccd_dma_prep_interleaved;

	if (dma->style == VCCD_AXI_DMA)
		device->residue_granularity = DMA_RESIDUE_GRANULARITY_SEGMENT;

	if (dma->style == VCCD_AXI_DMAC) {
		dma_cap_set(DMA_INTERLEAVE, device->cap_mask);
		dma_set_max_seg_size(device->dev, UINT_MAX);
		device->max_sg_burst = VCCD_AXI_DMAC_SEGMENTS;
		device->src_addr_widths = BIT(dma->vccd->board.word_bytes);
		device->dst_addr_widths = device->src_addr_widths;
	} else {
		device->device_config = vccd_dma_config;
	}
}

static void vccd_dma_unregister(void *node)
{
	of_dma_controller_free(node);
}

int vccd_dma_register(struct vccd_dma *dma)
{
	struct dma_device *device = &dma->device;
	struct device *dev = dma->vccd->dev;
	int ret;

	device->dev = dev;
	device->directions = BIT(DMA_DEV_TO_MEM);
	device->device_free_chan_resources = vccd_dma_free_chan_resources;
	device->device_issue_pending = vccd_dma_issue_pending;
	device->device_terminate_all = vccd_dma_terminate_all;
	device->device_synchronize = vccd_dma_synchronize;
	device->device_tx_status = vccd_dma_tx_status;
	dma_cap_set(DMA_SLAVE, device->cap_mask);
	dma_cap_set(DMA_PRIVATE, device->cap_mask);
	vccd_dma_announce_style(dma);

	dma->chan.device = device;
	dma->chan.cookie = DMA_MIN_COOKIE;
	dma->chan.completed_cookie = DMA_MIN_COOKIE;
	INIT_LIST_HEAD(&device->channels);
	list_add_tail(&dma->chan.device_node, &device->channels);

	ret = dmaenginem_async_device_register(device);
	if (ret)
		return ret;

	ret = of_dma_controller_register(dev->of_node, of_dma_xlate_by_chan_id, device);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vccd_dma_unregister, dev->of_node);
}

int vccd_dma_init(struct vccd *vccd)
{
	struct vccd_dma *dma = devm_kzalloc(vccd->dev, sizeof(*dma), GFP_KERNEL);

	if (!dma)
		return -ENOMEM;

	dma->vccd = vccd;
	dma->style = vccd->board.dma_style;
	spin_lock_init(&dma->lock);
	INIT_WORK(&dma->callbacks, vccd_dma_run_callbacks);
	INIT_LIST_HEAD(&dma->prepared);
	INIT_LIST_HEAD(&dma->submitted);
	INIT_LIST_HEAD(&dma->issued);
	INIT_LIST_HEAD(&dma->finished);
	INIT_LIST_HEAD(&dma->done);
	vccd->dma = dma;

	return 0;
}
