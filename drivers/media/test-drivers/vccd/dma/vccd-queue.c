// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the plain channel's queue, whose transfers the thread fills. */

#include <linux/bottom_half.h>
#include <linux/dma-direct.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "vccd-queue.h"

/* Rendered in one go, at most */
#define VCCD_SLICE_SAMPLES	32768
/* Copied in one go: under lockdep the channel's lock costs more than a line. */
#define VCCD_BURST_LINES	16

static void vccd_queue_finish(struct vccd_channel *channel, bool failed)
{
	struct vccd_transfer *transfer = vccd_first_transfer(&channel->issued);

	if (channel->style == VCCD_ROWS_ONLY)
		transfer->result.residue = 0;
	if (failed && channel->style != VCCD_LISTS_AND_ROWS)
		transfer->result.result = DMA_TRANS_READ_FAILED;

	vccd_tally_count(channel->vccd, &channel->vccd->dma_transfers);
	channel->chan.completed_cookie = transfer->tx.cookie;
	list_move_tail(&transfer->node, &channel->done);
	queue_work(system_bh_wq, &channel->callbacks);
}

static void vccd_queue_run_callbacks(struct work_struct *work)
{
	struct vccd_channel *channel = container_of(work, struct vccd_channel, callbacks);
	struct vccd_transfer *transfer;
	unsigned long flags;

	spin_lock_irqsave(&channel->lock, flags);
	while ((transfer = vccd_first_transfer(&channel->done))) {
		list_del(&transfer->node);
		spin_unlock_irqrestore(&channel->lock, flags);

		if (transfer->tx.callback_result)
			transfer->tx.callback_result(transfer->tx.callback_param,
						     &transfer->result);
		else if (transfer->tx.callback)
			transfer->tx.callback(transfer->tx.callback_param);

		kfree(transfer);
		spin_lock_irqsave(&channel->lock, flags);
	}
	spin_unlock_irqrestore(&channel->lock, flags);
}

static u64 vccd_waiting_since(struct vccd_channel *channel)
{
	struct vccd_transfer *transfer = vccd_first_transfer(&channel->issued);

	return transfer ? transfer->issued : VCCD_NEVER;
}

/* The line from which a transfer has been waiting, or VCCD_NEVER. */
static u64 vccd_queue_ready_since(struct vccd_channel *channel)
{
	unsigned long flags;
	u64 line;

	spin_lock_irqsave(&channel->lock, flags);
	line = vccd_waiting_since(channel);
	spin_unlock_irqrestore(&channel->lock, flags);

	return line;
}

/* A raster begins at @line. Returns whether a transfer takes it. */
static bool vccd_queue_begin(struct vccd_channel *channel, u64 line)
{
	unsigned long flags;
	bool taken;

	spin_lock_irqsave(&channel->lock, flags);
	taken = vccd_waiting_since(channel) <= line;
	channel->filling = taken;
	spin_unlock_irqrestore(&channel->lock, flags);

	return taken;
}

static void vccd_end_row(struct vccd_transfer *transfer)
{
	transfer->offset = 0;
	if (++transfer->row == transfer->blocks[transfer->block].rows) {
		transfer->row = 0;
		transfer->block++;
	}
}

/* Copy up to the end of the row, and return how much that was. */
static size_t vccd_copy(struct vccd_channel *channel, struct vccd_transfer *transfer,
			const void *bytes, size_t count)
{
	const struct vccd_block *block = &transfer->blocks[transfer->block];
	phys_addr_t phys = dma_to_phys(channel->vccd->dev, block->address +
				       transfer->row * block->stride + transfer->offset);

	count = min(count, block->size - transfer->offset);
	vccd_memory_write(phys, bytes, count);

	transfer->result.residue -= count;
	transfer->offset += count;
	if (transfer->offset == block->size)
		vccd_end_row(transfer);

	return count;
}

static bool vccd_is_full(const struct vccd_transfer *transfer)
{
	return transfer->block == transfer->num_blocks;
}

/* As a rule a raster is a run of bytes; what is over spills on. */
static void vccd_queue_pour(struct vccd_channel *channel, const void *bytes, size_t left)
{
	while (left && channel->filling) {
		struct vccd_transfer *transfer = vccd_first_transfer(&channel->issued);

		if (vccd_is_full(transfer)) {
			vccd_queue_finish(channel, false);
			channel->filling = !list_empty(&channel->issued);
		} else {
			size_t count = vccd_copy(channel, transfer, bytes, left);

			bytes += count;
			left -= count;
		}
	}
}

/* With rows only, each line has a row of its own, and what is over is dropped. */
static void vccd_queue_place(struct vccd_channel *channel, const void *bytes, size_t size)
{
	struct vccd_transfer *transfer = vccd_first_transfer(&channel->issued);

	if (vccd_is_full(transfer))
		return;

	vccd_copy(channel, transfer, bytes, size);
	if (transfer->offset)
		vccd_end_row(transfer);
}

/*
 * Returns false once nothing takes the raster any more. Callbacks that fall due
 * run when bottom halves are enabled again, as they would after an interrupt.
 */
static bool vccd_queue_write(struct vccd_channel *channel, const void *const *lines,
			     unsigned int count)
{
	size_t size = channel->vccd->board.line_bytes;
	unsigned long flags;
	bool filling;

	local_bh_disable();
	spin_lock_irqsave(&channel->lock, flags);
	for (unsigned int i = 0; i < count && channel->filling; i++) {
		if (channel->style == VCCD_ROWS_ONLY)
			vccd_queue_place(channel, lines[i], size);
		else
			vccd_queue_pour(channel, lines[i], size);
	}
	filling = channel->filling;
	spin_unlock_irqrestore(&channel->lock, flags);
	local_bh_enable();

	return filling;
}

static void vccd_queue_end(struct vccd_channel *channel, bool failed)
{
	unsigned long flags;

	local_bh_disable();
	spin_lock_irqsave(&channel->lock, flags);
	if (channel->filling)
		vccd_queue_finish(channel, failed);
	channel->filling = false;
	spin_unlock_irqrestore(&channel->lock, flags);
	local_bh_enable();
}

/* Slices halve towards the end, so that a transfer ends soon after its last line. */
static u32 vccd_slice_rows(const struct vccd_board *board, u32 rows_left)
{
	return min(DIV_ROUND_UP(VCCD_SLICE_SAMPLES, board->width), DIV_ROUND_UP(rows_left, 2));
}

/* Between rasters. Returns the line to wait for, which may have passed. */
static u64 vccd_queue_idle(struct vccd_channel *channel, u64 now)
{
	const struct vccd_board *board = &channel->vccd->board;
	struct vccd_raster *raster = &channel->raster;
	u64 start = vccd_queue_ready_since(channel);

	if (start != VCCD_NEVER)
		start = vccd_raster_choose(raster, start, now);

	while (!vccd_analog_run(&raster->analog, min(start, now)))
		cond_resched();

	if (start == VCCD_NEVER)
		return VCCD_NEVER;
	if (start >= now)
		return start + vccd_slice_rows(board, board->height / 2);

	/* The board's logic starts a transfer from VD. */
	if (raster->analog.state.knob[VCCD_VD_STOP] || !vccd_queue_begin(channel, start)) {
		vccd_analog_step(&raster->analog);
		return 0;
	}

	/* A transfer that fails ends there. */
	vccd_raster_begin(raster, true);
	if (raster->fails)
		raster->rows_left /= 2;

	return 0;
}

/* Within a raster. Returns the line to wait for, which may have passed. */
static u64 vccd_queue_capture(struct vccd_channel *channel, u64 now)
{
	struct vccd_raster *raster = &channel->raster;

	while (raster->analog.line < now) {
		u32 count = min_t(u64, now - raster->analog.line, raster->rows_left);
		const void *lines[VCCD_BURST_LINES];

		count = min(count, VCCD_BURST_LINES);
		for (u32 i = 0; i < count; i++) {
			lines[i] = vccd_raster_line(raster);
			if (!lines[i])
				count = i;
			cond_resched();
		}

		if (!vccd_queue_write(channel, lines, count)) {
			raster->rows_left = 0;
			return 0;
		}

		if (!raster->rows_left) {
			if (raster->overlong)
				vccd_queue_write(channel, &lines[count - 1], 1);
			vccd_queue_end(channel, raster->fails);
			return 0;
		}
	}

	return now + vccd_slice_rows(&channel->vccd->board, raster->rows_left);
}

static u64 vccd_queue_follow(void *data)
{
	struct vccd_channel *channel = data;
	struct vccd *vccd = channel->vccd;
	unsigned long flags;
	u64 line;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	line = vccd_line(vccd, ktime_get());
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	if (channel->raster.rows_left)
		line = vccd_queue_capture(channel, line);
	else
		line = vccd_queue_idle(channel, line);

	return line == VCCD_NEVER ? VCCD_NEVER : line * vccd->board.line_length;
}

int vccd_queue_init(struct vccd_channel *channel)
{
	int ret;

	spin_lock_init(&channel->lock);
	INIT_WORK(&channel->callbacks, vccd_queue_run_callbacks);
	INIT_LIST_HEAD(&channel->prepared);
	INIT_LIST_HEAD(&channel->submitted);
	INIT_LIST_HEAD(&channel->issued);
	INIT_LIST_HEAD(&channel->done);

	ret = vccd_raster_init(&channel->raster, channel->vccd);
	if (ret)
		return ret;

	return vccd_thread_start(channel->vccd, vccd_queue_follow, channel);
}
