// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the DMA channel, as its client sees it.
 *
 * It behaves like one of three real drivers: xilinx_dma.c for AXI DMA and for
 * VDMA, or dma-axi-dmac.c. The cookie helpers and virt-dma are private to
 * drivers/dma, so it keeps its own cookies and lists.
 */

#include <linux/dma-mapping.h>
#include <linux/of_dma.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "vccd-dma.h"

#define VCCD_AXI_DMA_SEGMENTS	512
#define VCCD_AXI_DMAC_SEGMENTS	31
#define VCCD_VDMA_MAX_ROWS	8191
#define VCCD_VDMA_MAX_STRIDE	65535

static struct vccd_dma *to_vccd_dma(struct dma_chan *chan)
{
	return container_of(chan, struct vccd_dma, chan);
}

static dma_cookie_t vccd_dma_submit(struct dma_async_tx_descriptor *tx)
{
	struct vccd_transfer *transfer = container_of(tx, struct vccd_transfer, tx);
	struct vccd_dma *dma = to_vccd_dma(tx->chan);
	unsigned long flags;
	dma_cookie_t cookie;

	spin_lock_irqsave(&dma->lock, flags);
	cookie = dma->chan.cookie == INT_MAX ? DMA_MIN_COOKIE : dma->chan.cookie + 1;
	dma->chan.cookie = cookie;
	tx->cookie = cookie;
	list_move_tail(&transfer->node, &dma->submitted);
	dma->halted = false;
	spin_unlock_irqrestore(&dma->lock, flags);

	return cookie;
}

static struct dma_async_tx_descriptor *vccd_dma_refuse(struct vccd_dma *dma,
						       const char *reason)
{
	struct vccd *vccd = dma->vccd;
	unsigned long flags;

	dev_info_ratelimited(vccd->dev, "transfer refused: %s\n", reason);
	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd_break_rule(vccd, VCCD_RULE_DMA_USAGE);
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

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
		 enum dma_transfer_direction direction, unsigned long tx_flags)
{
	const char *flaw = direction == DMA_DEV_TO_MEM ? NULL : "it is not to memory";
	unsigned long flags;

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
	transfer->tx.flags = tx_flags;
	transfer->tx.tx_submit = vccd_dma_submit;

	spin_lock_irqsave(&dma->lock, flags);
	list_add_tail(&transfer->node, &dma->prepared);
	spin_unlock_irqrestore(&dma->lock, flags);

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
	unsigned long flags;
	u64 line;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	line = vccd_line(vccd, ktime_get()) + 1;
	if (!vccd->capturing) {
		vccd->capturing = true;
		vccd->first_frame = DIV_ROUND_UP_ULL(line, vccd->board.frame_length);
		if (vccd->now.calibration == VCCD_UNCALIBRATED)
			vccd_break_rule(vccd, VCCD_RULE_UNCALIBRATED);
	}
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return line;
}

static void vccd_dma_issue_pending(struct dma_chan *chan)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *transfer;
	unsigned long flags;

	spin_lock_irqsave(&dma->lock, flags);
	list_for_each_entry(transfer, &dma->submitted, node)
		transfer->issued = vccd_note_issue(dma->vccd);
	list_splice_tail_init(&dma->submitted, &dma->issued);

	if (!dma->batch)
		vccd_dma_start_batch(dma);
	if (!dma->filling)
		vccd_stream_kick(dma->vccd);
	spin_unlock_irqrestore(&dma->lock, flags);
}

static void vccd_note_termination(struct vccd *vccd)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd->capturing = false;
	raw_spin_unlock_irqrestore(&vccd->lock, flags);
}

/* No byte is written after this returns, but a callback may still be running. */
static int vccd_dma_terminate_all(struct dma_chan *chan)
{
	struct vccd_dma *dma = to_vccd_dma(chan);
	struct vccd_transfer *transfer, *next;
	unsigned long flags;
	LIST_HEAD(dropped);

	spin_lock_irqsave(&dma->lock, flags);
	list_splice_init(&dma->prepared, &dropped);
	list_splice_init(&dma->submitted, &dropped);
	list_splice_init(&dma->issued, &dropped);
	list_splice_init(&dma->finished, &dropped);
	list_splice_init(&dma->done, &dropped);
	dma->batch = 0;
	dma->filling = false;
	dma->halted = false;
	vccd_note_termination(dma->vccd);
	spin_unlock_irqrestore(&dma->lock, flags);

	list_for_each_entry_safe(transfer, next, &dropped, node)
		kfree(transfer);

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
	unsigned long flags;
	u32 residue = 0;

	spin_lock_irqsave(&dma->lock, flags);
	status = dma_async_is_complete(cookie, chan->completed_cookie, chan->cookie);
	running = vccd_first_transfer(&dma->issued);
	if (dma->style == VCCD_AXI_DMA && status != DMA_COMPLETE && running)
		residue = running->result.residue;
	dma_set_tx_state(state, chan->completed_cookie, chan->cookie, residue);
	spin_unlock_irqrestore(&dma->lock, flags);

	return status;
}

/* The Xilinx driver accepts any configuration, and uses none of it. */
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
