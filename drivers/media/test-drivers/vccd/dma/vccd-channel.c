// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the plain DMA channel, as its client sees it.
 *
 * It is an ideal engine, and stands for no real one: a transfer is ready from the
 * moment that it is issued. The cookie helpers and virt-dma are private to
 * drivers/dma, so it keeps its own cookies and lists.
 */

#include <linux/dma-mapping.h>
#include <linux/of_dma.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "vccd-queue.h"

static struct vccd_channel *to_vccd_channel(struct dma_chan *chan)
{
	return container_of(chan, struct vccd_channel, chan);
}

static dma_cookie_t vccd_channel_submit(struct dma_async_tx_descriptor *tx)
{
	struct vccd_transfer *transfer = container_of(tx, struct vccd_transfer, tx);
	struct vccd_channel *channel = to_vccd_channel(tx->chan);
	unsigned long flags;
	dma_cookie_t cookie;

	spin_lock_irqsave(&channel->lock, flags);
	cookie = channel->chan.cookie == INT_MAX ? DMA_MIN_COOKIE : channel->chan.cookie + 1;
	channel->chan.cookie = cookie;
	tx->cookie = cookie;
	list_move_tail(&transfer->node, &channel->submitted);
	spin_unlock_irqrestore(&channel->lock, flags);

	return cookie;
}

static struct dma_async_tx_descriptor *
vccd_channel_refuse(struct vccd_channel *channel, const char *reason)
{
	vccd_tally_misuse(channel->vccd, reason);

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
vccd_channel_prepare(struct vccd_channel *channel, struct vccd_transfer *transfer,
		     enum dma_transfer_direction direction, unsigned long tx_flags)
{
	const char *flaw = direction == DMA_DEV_TO_MEM ? NULL : "it is not to memory";
	unsigned long flags;

	for (unsigned int i = 0; i < transfer->num_blocks && !flaw; i++) {
		const struct vccd_block *block = &transfer->blocks[i];

		flaw = vccd_block_flaw(&channel->vccd->board, block);
		transfer->result.residue += block->size * block->rows;
	}

	if (flaw) {
		kfree(transfer);
		return vccd_channel_refuse(channel, flaw);
	}

	dma_async_tx_descriptor_init(&transfer->tx, &channel->chan);
	transfer->tx.flags = tx_flags;
	transfer->tx.tx_submit = vccd_channel_submit;

	spin_lock_irqsave(&channel->lock, flags);
	list_add_tail(&transfer->node, &channel->prepared);
	spin_unlock_irqrestore(&channel->lock, flags);

	return &transfer->tx;
}

static struct dma_async_tx_descriptor *
vccd_channel_prep_slave_sg(struct dma_chan *chan, struct scatterlist *sgl,
			   unsigned int sg_len, enum dma_transfer_direction direction,
			   unsigned long flags, void *context)
{
	struct vccd_channel *channel = to_vccd_channel(chan);
	struct vccd_transfer *transfer;
	struct scatterlist *sg;
	unsigned int i;

	if (!sg_len)
		return vccd_channel_refuse(channel, "it has no segments");

	transfer = vccd_transfer_alloc(sg_len);
	if (!transfer)
		return NULL;

	for_each_sg(sgl, sg, sg_len, i)
		transfer->blocks[i] = (struct vccd_block){
			.address = sg_dma_address(sg),
			.size = sg_dma_len(sg),
			.rows = 1,
		};

	return vccd_channel_prepare(channel, transfer, direction, flags);
}

static struct dma_async_tx_descriptor *
vccd_channel_prep_interleaved(struct dma_chan *chan, struct dma_interleaved_template *xt,
			      unsigned long flags)
{
	struct vccd_channel *channel = to_vccd_channel(chan);
	struct vccd_transfer *transfer;

	if (xt->frame_size != 1)
		return vccd_channel_refuse(channel, "a row has more than one chunk");
	if (!xt->dst_inc)
		return vccd_channel_refuse(channel, "its address does not advance");

	transfer = vccd_transfer_alloc(1);
	if (!transfer)
		return NULL;

	transfer->blocks[0] = (struct vccd_block){
		.address = xt->dst_start,
		.size = xt->sgl[0].size,
		.stride = xt->sgl[0].size + dmaengine_get_dst_icg(xt, &xt->sgl[0]),
		.rows = xt->numf,
	};

	return vccd_channel_prepare(channel, transfer, xt->dir, flags);
}

static void vccd_channel_issue_pending(struct dma_chan *chan)
{
	struct vccd_channel *channel = to_vccd_channel(chan);
	struct vccd_transfer *transfer;
	unsigned long flags;

	spin_lock_irqsave(&channel->lock, flags);
	list_for_each_entry(transfer, &channel->submitted, node)
		transfer->issued = vccd_tally_arming(channel->vccd);
	list_splice_tail_init(&channel->submitted, &channel->issued);

	if (!channel->filling)
		vccd_thread_kick(channel->vccd);
	spin_unlock_irqrestore(&channel->lock, flags);
}

/* No byte is written after this returns, but a callback may still be running. */
static int vccd_channel_terminate_all(struct dma_chan *chan)
{
	struct vccd_channel *channel = to_vccd_channel(chan);
	struct vccd_transfer *transfer, *next;
	unsigned long flags;
	LIST_HEAD(dropped);

	spin_lock_irqsave(&channel->lock, flags);
	list_splice_init(&channel->prepared, &dropped);
	list_splice_init(&channel->submitted, &dropped);
	list_splice_init(&channel->issued, &dropped);
	list_splice_init(&channel->done, &dropped);
	channel->filling = false;
	vccd_tally_termination(channel->vccd);
	spin_unlock_irqrestore(&channel->lock, flags);

	list_for_each_entry_safe(transfer, next, &dropped, node)
		kfree(transfer);

	return 0;
}

static void vccd_channel_synchronize(struct dma_chan *chan)
{
	flush_work(&to_vccd_channel(chan)->callbacks);
}

static void vccd_channel_free_chan_resources(struct dma_chan *chan)
{
	vccd_channel_terminate_all(chan);
	vccd_channel_synchronize(chan);
}

static enum dma_status vccd_channel_tx_status(struct dma_chan *chan, dma_cookie_t cookie,
					      struct dma_tx_state *state)
{
	struct vccd_channel *channel = to_vccd_channel(chan);
	struct vccd_transfer *running;
	enum dma_status status;
	unsigned long flags;
	u32 residue = 0;

	spin_lock_irqsave(&channel->lock, flags);
	status = dma_async_is_complete(cookie, chan->completed_cookie, chan->cookie);
	running = vccd_first_transfer(&channel->issued);
	if (channel->style != VCCD_ROWS_ONLY && status != DMA_COMPLETE && running)
		residue = running->result.residue;
	dma_set_tx_state(state, chan->completed_cookie, chan->cookie, residue);
	spin_unlock_irqrestore(&channel->lock, flags);

	return status;
}

/* There is one source, and nothing to configure. */
static int vccd_channel_config(struct dma_chan *chan, struct dma_slave_config *config)
{
	return 0;
}

static void vccd_channel_announce_style(struct vccd_channel *channel)
{
	struct dma_device *device = &channel->device;

	if (channel->style != VCCD_ROWS_ONLY) {
		device->device_prep_slave_sg = vccd_channel_prep_slave_sg;
		device->residue_granularity = DMA_RESIDUE_GRANULARITY_SEGMENT;
	}

	if (channel->style != VCCD_LISTS_ONLY) {
		device->device_prep_interleaved_dma = vccd_channel_prep_interleaved;
		dma_cap_set(DMA_INTERLEAVE, device->cap_mask);
	}
}

static void vccd_channel_unregister(void *node)
{
	of_dma_controller_free(node);
}

int vccd_channel_publish(struct vccd_channel *channel)
{
	struct dma_device *device = &channel->device;
	struct device *dev = channel->vccd->dev;
	int ret;

	device->dev = dev;
	device->directions = BIT(DMA_DEV_TO_MEM);
	device->src_addr_widths = BIT(channel->vccd->board.word_bytes);
	device->dst_addr_widths = device->src_addr_widths;
	device->device_config = vccd_channel_config;
	device->device_free_chan_resources = vccd_channel_free_chan_resources;
	device->device_issue_pending = vccd_channel_issue_pending;
	device->device_terminate_all = vccd_channel_terminate_all;
	device->device_synchronize = vccd_channel_synchronize;
	device->device_tx_status = vccd_channel_tx_status;
	dma_cap_set(DMA_SLAVE, device->cap_mask);
	dma_cap_set(DMA_PRIVATE, device->cap_mask);
	dma_set_max_seg_size(dev, UINT_MAX);
	vccd_channel_announce_style(channel);

	channel->chan.device = device;
	channel->chan.cookie = DMA_MIN_COOKIE;
	channel->chan.completed_cookie = DMA_MIN_COOKIE;
	INIT_LIST_HEAD(&device->channels);
	list_add_tail(&channel->chan.device_node, &device->channels);

	ret = dmaenginem_async_device_register(device);
	if (ret)
		return ret;

	ret = of_dma_controller_register(dev->of_node, of_dma_xlate_by_chan_id, device);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vccd_channel_unregister, dev->of_node);
}

int vccd_channel_init(struct vccd *vccd)
{
	vccd->channel = devm_kzalloc(vccd->dev, sizeof(*vccd->channel), GFP_KERNEL);
	if (!vccd->channel)
		return -ENOMEM;

	vccd->channel->vccd = vccd;
	vccd->channel->style = vccd->board.dma_style;

	return vccd_queue_init(vccd->channel);
}
