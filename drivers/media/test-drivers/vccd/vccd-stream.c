// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the thread that follows the TG and feeds the DMA channel. */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "vccd-dma.h"
#include "vccd-render.h"

/* Rendered in one go. The last slice is what delays a transfer's end. */
#define VCCD_SLICE_SAMPLES	32768
/* Handed to the DMA engine in one go: under lockdep its lock costs more than a line. */
#define VCCD_BURST_LINES	16
/* With a longer backlog the thread skips frames, or it would never sleep. */
#define VCCD_BACKLOG_FRAMES	2
#define VCCD_MIN_SLEEP_NS	(20 * NSEC_PER_USEC)

struct vccd_stream {
	struct vccd *vccd;
	struct vccd_analog analog;
	struct vccd_render *render;

	/* The raster being captured */
	u32 rows_left;
	bool flip;
	bool overlong;
	bool fails;
};

static u64 vccd_stream_now(struct vccd *vccd)
{
	unsigned long flags;
	u64 line;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	line = vccd_line(vccd, ktime_get());
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return line;
}

static u32 vccd_slice_rows(const struct vccd_board *board, u32 rows_left)
{
	return min(DIV_ROUND_UP(VCCD_SLICE_SAMPLES, board->width), rows_left);
}

static void vccd_stream_begin(struct vccd_stream *stream)
{
	struct vccd *vccd = stream->vccd;

	stream->rows_left = vccd->board.height;
	/* The place to flip is the one that was set when the raster began. */
	stream->flip = stream->analog.state.knob[VCCD_FLIP] &&
		       vccd_fault_strikes(vccd, VCCD_FLIP);
	stream->overlong = vccd_fault_strikes(vccd, VCCD_DMA_LONG);
	stream->fails = vccd_fault_strikes(vccd, VCCD_DMA_ERROR);
	if (stream->fails || vccd_fault_strikes(vccd, VCCD_DMA_SHORT))
		stream->rows_left /= 2;
}

/* Between rasters. Returns the line to wait for, which may have passed. */
static u64 vccd_stream_idle(struct vccd_stream *stream, u64 now)
{
	struct vccd_analog *analog = &stream->analog;
	struct vccd *vccd = stream->vccd;
	const struct vccd_board *board = &vccd->board;
	u64 start = vccd_dma_ready_since(vccd->dma);

	if (start == VCCD_NEVER) {
		vccd_analog_run(analog, now);
		return VCCD_NEVER;
	}

	start = roundup_u64(max(start, analog->line), board->frame_length);
	if (start + VCCD_BACKLOG_FRAMES * board->frame_length < now)
		start = roundup_u64(now, board->frame_length);

	vccd_analog_run(analog, min(start, now));
	if (start >= now)
		return start + vccd_slice_rows(board, board->height / 2);

	/* The board's logic starts a transfer from VD. */
	if (!analog->state.knob[VCCD_VD_STOP] && vccd_dma_begin(vccd->dma, start))
		vccd_stream_begin(stream);
	else
		vccd_analog_step(analog);

	return now;
}

/* Within a raster. Returns the line to wait for, which may have passed. */
static u64 vccd_stream_capture(struct vccd_stream *stream, u64 now)
{
	struct vccd_analog *analog = &stream->analog;
	struct vccd_dma *dma = stream->vccd->dma;

	while (analog->line < now) {
		u32 count = min_t(u64, now - analog->line, stream->rows_left);
		const void *lines[VCCD_BURST_LINES];

		count = min(count, VCCD_BURST_LINES);
		for (u32 i = 0; i < count; i++) {
			lines[i] = vccd_render_line(stream->render, analog, stream->flip);
			cond_resched();
		}

		stream->rows_left -= count;
		if (!vccd_dma_write(dma, lines, count)) {
			stream->rows_left = 0;
			return now;
		}

		if (!stream->rows_left) {
			if (stream->overlong)
				vccd_dma_write(dma, &lines[count - 1], 1);
			vccd_dma_end(dma, stream->fails);
			return now;
		}
	}

	return now + vccd_slice_rows(&stream->vccd->board, stream->rows_left);
}

/* Sleep until the TG has reached @line, or until a kick. */
static void vccd_stream_wait(struct vccd *vccd, u64 line)
{
	ktime_t until = KTIME_MAX;
	unsigned long flags;
	bool reached;
	ktime_t time;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	time = ktime_get();
	reached = line <= vccd_line(vccd, time);
	if (line != VCCD_NEVER)
		until = vccd_time_of(vccd, line * vccd->board.line_length);
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	if (reached)
		return;

	/* The moment may have passed, while the TG waits for a late VD. */
	until = max(until, ktime_add_ns(time, VCCD_MIN_SLEEP_NS));

	set_current_state(TASK_IDLE);
	if (!xchg(&vccd->kicked, 0) && !kthread_should_stop())
		schedule_hrtimeout(until == KTIME_MAX ? NULL : &until, HRTIMER_MODE_ABS);
	__set_current_state(TASK_RUNNING);
}

static int vccd_stream_thread(void *data)
{
	struct vccd_stream *stream = data;

	while (!kthread_should_stop()) {
		u64 now = vccd_stream_now(stream->vccd);

		vccd_stream_wait(stream->vccd, stream->rows_left ?
				 vccd_stream_capture(stream, now) :
				 vccd_stream_idle(stream, now));
	}

	return 0;
}

void vccd_stream_kick(struct vccd *vccd)
{
	WRITE_ONCE(vccd->kicked, 1);
	wake_up_process(vccd->thread);
}

static void vccd_stream_stop(void *thread)
{
	kthread_stop(thread);
}

int vccd_stream_init(struct vccd *vccd)
{
	struct vccd_stream *stream;

	stream = devm_kzalloc(vccd->dev, sizeof(*stream), GFP_KERNEL);
	if (!stream)
		return -ENOMEM;

	stream->vccd = vccd;
	vccd_analog_init(&stream->analog, vccd);
	stream->render = vccd_render_create(vccd);
	if (IS_ERR(stream->render))
		return PTR_ERR(stream->render);

	vccd->thread = kthread_run(vccd_stream_thread, stream, "%s", dev_name(vccd->dev));
	if (IS_ERR(vccd->thread))
		return PTR_ERR(vccd->thread);

	/* Hardware waits for no program, but it must not delay a driver's thread. */
	sched_set_fifo_low(vccd->thread);

	return devm_add_action_or_reset(vccd->dev, vccd_stream_stop, vccd->thread);
}
