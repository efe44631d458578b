// SPDX-License-Identifier: GPL-2.0-only
/*
 * The way of a frame from the DMA channel to a buffer.
 *
 * The engine fills the bridge's own rasters, whatever the program does. Its
 * callback replaces each at once, and a worker decodes the full one into a
 * buffer, or drops it if there is none. A buffer thus gets a whole frame or
 * nothing.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/hd493xx.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include <media/v4l2-event.h>

#include "ccd-stream.h"

/*
 * One transfer runs and one waits. More would do harm: Xilinx AXI DMA starts
 * all that wait as one batch, and interrupts only at the end of it.
 */
#define CCD_IN_FLIGHT		2

/* The watchdog's patience is the sum of these. */
#define CCD_PATIENCE_MS		500
#define CCD_PATIENCE_FRAMES	2

/* In a long frame it looks this often whether the frame time has changed. */
#define CCD_WATCHDOG_STEP	((unsigned long)HZ)

static void ccd_stream_done(void *arg, const struct dmaengine_result *result);

/* How long a frame of @interval ns may be waited for, in jiffies. */
static unsigned long ccd_stream_patience(u64 interval)
{
	return msecs_to_jiffies(CCD_PATIENCE_MS) +
	       nsecs_to_jiffies(CCD_PATIENCE_FRAMES * interval);
}

static void ccd_stream_watch(struct ccd_stream *stream, unsigned long delay)
{
	mod_delayed_work(stream->wq, &stream->watchdog, min(delay, CCD_WATCHDOG_STEP));
}

static void ccd_stream_feed_watchdog(struct ccd_stream *stream)
{
	lockdep_assert_held(&stream->lock);

	stream->waiting_since = jiffies;
	stream->longest = stream->counter.timing.interval;
	ccd_stream_watch(stream, ccd_stream_patience(stream->longest));
}

/* The transfer that the engine is filling or will fill next, if it has any. */
static struct ccd_transfer *ccd_stream_running(struct ccd_stream *stream)
{
	if (list_empty(&stream->active))
		return NULL;

	return &list_first_entry(&stream->active, struct ccd_slot, list)->xfer;
}

static int ccd_stream_submit(struct ccd_stream *stream)
{
	struct list_head *from = &stream->idle;
	struct ccd_slot *slot;

	lockdep_assert_held(&stream->lock);

	/* If the decoder falls behind, the oldest frame gives way. */
	if (list_empty(from)) {
		ccd_health_decoder_late(&stream->health);
		from = &stream->full;
	}

	slot = list_first_entry(from, struct ccd_slot, list);
	list_move_tail(&slot->list, &stream->active);

	return ccd_transfer_submit(&slot->xfer, ccd_stream_done, slot);
}

static void ccd_stream_request_restart(struct ccd_stream *stream)
{
	lockdep_assert_held(&stream->lock);

	stream->armed = false;
	queue_work(stream->wq, &stream->restart);
}

static void ccd_stream_accept(struct ccd_stream *stream, struct ccd_slot *slot)
{
	s64 expected = stream->counter.last + 1;
	s64 sequence;

	lockdep_assert_held(&stream->lock);

	slot->timestamp = ktime_get_ns();
	sequence = ccd_counter_frame_end(&stream->counter, slot->timestamp);
	ccd_health_good_frame(&stream->health, sequence > expected);
	ccd_stream_feed_watchdog(stream);

	if (sequence < 0) {
		dev_dbg(stream->dma.dev, "skipping a frame that the sensor calls unfit\n");
		list_move_tail(&slot->list, &stream->idle);
		return;
	}

	slot->sequence = sequence;
	list_move_tail(&slot->list, &stream->full);
	queue_work(stream->wq, &stream->deliver);
}

static void ccd_stream_finish(struct ccd_stream *stream, struct ccd_slot *slot,
			      enum ccd_outcome outcome)
{
	lockdep_assert_held(&stream->lock);

	ccd_health_transfer(&stream->health, outcome);

	if (outcome == CCD_TRANSFER_GOOD) {
		ccd_stream_accept(stream, slot);
	} else {
		ccd_counter_spoil(&stream->counter);
		if (stream->counter.timing.triggered)
			ccd_health_check_bad_run(&stream->health);

		/*
		 * A transfer that the logic ended early is only a lost frame. After
		 * any other fault the engine may have halted, or be out of step.
		 */
		if (outcome != CCD_TRANSFER_SHORT || !stream->dma.spare) {
			ccd_stream_request_restart(stream);
			return;
		}

		list_move_tail(&slot->list, &stream->idle);
	}

	if (ccd_stream_submit(stream)) {
		ccd_health_transfer(&stream->health, CCD_TRANSFER_REFUSED);
		ccd_stream_request_restart(stream);
	}
}

static void ccd_stream_done(void *arg, const struct dmaengine_result *result)
{
	struct ccd_slot *slot = arg;
	struct ccd_stream *stream = slot->stream;
	unsigned long flags;

	spin_lock_irqsave(&stream->lock, flags);

	if (stream->armed)
		ccd_stream_finish(stream, slot,
				  ccd_transfer_outcome(&slot->xfer, result));

	spin_unlock_irqrestore(&stream->lock, flags);
}

static int ccd_stream_arm(struct ccd_stream *stream)
{
	lockdep_assert_held(&stream->lock);

	for (unsigned int i = 0; i < CCD_IN_FLIGHT; i++) {
		int ret = ccd_stream_submit(stream);

		if (ret) {
			ccd_health_transfer(&stream->health, CCD_TRANSFER_REFUSED);
			return ret;
		}
	}

	ccd_health_armed(&stream->health);
	stream->armed = true;

	return 0;
}

static void ccd_stream_disarm(struct ccd_stream *stream)
{
	struct ccd_transfer *running;

	spin_lock_irq(&stream->lock);
	stream->armed = false;
	running = ccd_stream_running(stream);
	spin_unlock_irq(&stream->lock);

	if (!running)
		return;

	ccd_dma_abort(&stream->dma, running->address);

	spin_lock_irq(&stream->lock);
	list_splice_init(&stream->active, &stream->idle);
	spin_unlock_irq(&stream->lock);
}

/* If the engine refuses again, the watchdog takes it from there. */
static void ccd_stream_restart(struct work_struct *work)
{
	struct ccd_stream *stream = container_of(work, struct ccd_stream, restart);

	dev_dbg(stream->dma.dev, "restarting the channel\n");
	ccd_stream_disarm(stream);

	spin_lock_irq(&stream->lock);
	if (stream->running)
		ccd_stream_arm(stream);
	spin_unlock_irq(&stream->lock);
}

/* In scatter-gather mode, AXI DMA may have no interrupt for a frame that is too long. */
static bool ccd_stream_mend_overrun(struct ccd_stream *stream)
{
	if (!stream->armed || !ccd_transfer_has_overrun(ccd_stream_running(stream)))
		return false;

	ccd_health_transfer(&stream->health, CCD_TRANSFER_LONG);
	ccd_stream_request_restart(stream);

	return true;
}

/*
 * Whether the stream is beyond hope, if the sensor's controls now ask for frames of
 * @interval. An engine may halt on an error without a callback, so the first
 * time-out only restarts it.
 */
static bool ccd_stream_has_failed(struct ccd_stream *stream, u64 interval)
{
	unsigned long patience = ccd_stream_patience(max(interval, stream->longest));
	unsigned long waited = jiffies - stream->waiting_since;

	lockdep_assert_held(&stream->lock);

	if (stream->ended)
		return true;

	if (waited < patience) {
		ccd_stream_watch(stream, patience - waited);
		return false;
	}

	/* Waiting for a trigger is no fault. The next frame's event wakes the watchdog. */
	if (stream->counter.timing.triggered &&
	    (!ccd_health_frame_owed(&stream->health) || ccd_stream_mend_overrun(stream)))
		return false;

	if (ccd_health_time_out(&stream->health, patience))
		return true;

	ccd_stream_request_restart(stream);
	stream->waiting_since = jiffies;
	ccd_stream_watch(stream, patience);

	return false;
}

static void ccd_stream_watchdog(struct work_struct *work)
{
	struct ccd_stream *stream =
		container_of(work, struct ccd_stream, watchdog.work);
	struct ccd_timing asked = ccd_sensor_timing(stream->sensor, stream->source);

	scoped_guard(spinlock_irq, &stream->lock) {
		if (!stream->running || !ccd_stream_has_failed(stream, asked.interval))
			return;

		stream->running = false;
		stream->armed = false;
	}

	ccd_stream_disarm(stream);
	vb2_queue_error(stream->vdev->queue);
}

/* If the sensor does not tell of a new frame time, only its controls show that. */
static void ccd_stream_follow_interval(struct ccd_stream *stream)
{
	u64 interval = ccd_sensor_interval_ns(stream->sensor, stream->source);

	spin_lock_irq(&stream->lock);
	ccd_counter_follow(&stream->counter, interval);
	stream->longest = max(stream->longest, interval);
	spin_unlock_irq(&stream->lock);
}

/* One frame a run, so that a slow decoder cannot starve the other works. */
static void ccd_stream_deliver(struct work_struct *work)
{
	struct ccd_stream *stream = container_of(work, struct ccd_stream, deliver);
	struct ccd_slot *slot;
	bool told;

	spin_lock_irq(&stream->lock);
	told = stream->told;
	slot = list_first_entry_or_null(&stream->full, struct ccd_slot, list);
	if (slot)
		list_del(&slot->list);
	spin_unlock_irq(&stream->lock);

	if (!slot)
		return;

	ccd_stream_fill_buffer(stream, slot);

	spin_lock_irq(&stream->lock);
	list_add_tail(&slot->list, &stream->idle);
	if (stream->running && !list_empty(&stream->full))
		queue_work(stream->wq, work);
	spin_unlock_irq(&stream->lock);

	if (!told)
		ccd_stream_follow_interval(stream);
}

/*
 * AXI DMA has no callback for an error. The sensor's events show that, or an overrun,
 * much sooner than the watchdog would.
 */
static void ccd_stream_check_progress(struct ccd_stream *stream)
{
	if (!ccd_health_frame_overdue(&stream->health) || ccd_stream_mend_overrun(stream))
		return;

	if (ccd_health_engine_stuck(&stream->health))
		ccd_stream_request_restart(stream);
}

static void ccd_stream_announce(struct ccd_stream *stream, u32 sensor_sequence)
{
	struct v4l2_event event = { .type = V4L2_EVENT_FRAME_SYNC };
	struct ccd_counter *counter = &stream->counter;

	/* Frames that passed before the engine was ready are not lost ones. */
	if (sensor_sequence && stream->armed && ccd_counter_is_blank(counter) &&
	    !ccd_transfer_has_begun(ccd_stream_running(stream))) {
		dev_dbg(stream->dma.dev, "starting with the sensor's frame %u\n",
			sensor_sequence);
		ccd_counter_begin_at(counter, sensor_sequence);
	}

	event.u.frame_sync.frame_sequence =
		ccd_counter_frame_start(counter, ktime_get_ns(), sensor_sequence);
	v4l2_event_queue(stream->vdev, &event);
}

/* The sensor has seen the start of a frame. Any context. */
void ccd_stream_frame_sync(struct ccd_stream *stream, u32 sensor_sequence)
{
	unsigned long flags;

	spin_lock_irqsave(&stream->lock, flags);

	if (stream->running) {
		ccd_stream_announce(stream, sensor_sequence);
		if (stream->counter.timing.triggered &&
		    !ccd_health_frame_owed(&stream->health))
			ccd_stream_feed_watchdog(stream);
		ccd_health_frame_sync(&stream->health);
	}

	if (stream->armed)
		ccd_stream_check_progress(stream);

	spin_unlock_irqrestore(&stream->lock, flags);
}

/* The sensor says from which frame its settings hold. Any context. */
void ccd_stream_settings(struct ccd_stream *stream, const struct v4l2_event *event)
{
	struct v4l2_event copy = *event;
	struct v4l2_event_hd493xx_settings *settings = (void *)copy.u.data;
	struct ccd_timing *timing = &stream->counter.timing;
	unsigned long flags;
	u64 lines;

	spin_lock_irqsave(&stream->lock, flags);

	if (stream->listening) {
		stream->told = true;
		lines = (u64)stream->source->height + settings->vertical_blanking;
		timing->interval = mul_u64_u64_div_u64(lines, timing->line_ps, PSEC_PER_NSEC);
		stream->longest = max(stream->longest, timing->interval);

		settings->frame_sequence =
			ccd_counter_translate(&stream->counter, settings->frame_sequence);
		v4l2_event_queue(stream->vdev, &copy);
	}

	spin_unlock_irqrestore(&stream->lock, flags);
}

/* The sensor will send no more frames, and has logged why. Any context. */
void ccd_stream_sensor_ended(struct ccd_stream *stream, const struct v4l2_event *event)
{
	unsigned long flags;

	spin_lock_irqsave(&stream->lock, flags);

	if (stream->listening) {
		dev_dbg(stream->dma.dev, "the sensor has ended the stream\n");
		v4l2_event_queue(stream->vdev, event);
		stream->ended = true;
		if (stream->running)
			ccd_stream_watch(stream, 0);
	}

	spin_unlock_irqrestore(&stream->lock, flags);
}

/* Get ready for the events of a sensor that is about to start, until the stream stops. */
void ccd_stream_listen(struct ccd_stream *stream, const struct ccd_sensor *sensor,
		       const struct ccd_source *source)
{
	struct ccd_timing timing = ccd_sensor_timing(sensor, source);

	spin_lock_irq(&stream->lock);
	stream->sensor = sensor;
	stream->source = source;
	ccd_counter_start(&stream->counter, ktime_get_ns());
	stream->counter.timing = timing;
	stream->told = false;
	stream->ended = false;
	stream->listening = true;
	spin_unlock_irq(&stream->lock);
}

/**
 * ccd_stream_start() - Start the channel, or start it again after a sleep
 * @stream: a stream with memory and a prepared decoder, whose sensor has started
 *
 * Return: 0, or a negative error code if the engine refuses the transfers. The
 * stream must be stopped in either case.
 */
int ccd_stream_start(struct ccd_stream *stream)
{
	/* The trigger's mode is fixed only now. */
	bool triggered = ccd_sensor_timing(stream->sensor, stream->source).triggered;
	unsigned int skip = ccd_sensor_skip_frames(stream->sensor);
	int ret;

	dev_dbg(stream->dma.dev, "starting %s, with %u frames to skip\n",
		triggered ? "triggered" : "free-running", skip);

	/* The reset empties the logic's FIFO of what came while the sensor started. */
	dmaengine_terminate_sync(stream->dma.chan);

	spin_lock_irq(&stream->lock);
	stream->counter.timing.triggered = triggered;
	stream->counter.skip = skip;
	ccd_health_start(&stream->health, &stream->slots[0].xfer);
	stream->running = true;
	ccd_stream_feed_watchdog(stream);
	ret = ccd_stream_arm(stream);
	if (ret)
		ccd_health_report_refusal(&stream->health);
	spin_unlock_irq(&stream->lock);

	return ret;
}

/* Afterwards nothing touches the rasters or the buffers, which stay queued. */
void ccd_stream_stop(struct ccd_stream *stream)
{
	spin_lock_irq(&stream->lock);
	stream->listening = false;
	stream->running = false;
	stream->armed = false;
	spin_unlock_irq(&stream->lock);

	cancel_delayed_work_sync(&stream->watchdog);
	cancel_work_sync(&stream->restart);
	cancel_work_sync(&stream->deliver);
	ccd_stream_disarm(stream);

	spin_lock_irq(&stream->lock);
	list_splice_init(&stream->full, &stream->idle);
	spin_unlock_irq(&stream->lock);
}

/* Get all the memory that a stream needs, and count its frames from 0. */
int ccd_stream_alloc(struct ccd_stream *stream, struct video_device *vdev,
		     const struct ccd_raster *raster)
{
	stream->vdev = vdev;
	ccd_counter_reset(&stream->counter);
	INIT_LIST_HEAD(&stream->idle);

	stream->decoder = kvmalloc(sizeof(*stream->decoder), GFP_KERNEL);
	if (!stream->decoder)
		return -ENOMEM;

	for (unsigned int i = 0; i < CCD_SLOTS; i++) {
		struct ccd_slot *slot = &stream->slots[i];
		int ret = ccd_transfer_alloc(&slot->xfer, &stream->dma, raster);

		if (ret) {
			ccd_stream_free(stream);
			return ret;
		}

		slot->stream = stream;
		list_add_tail(&slot->list, &stream->idle);
	}

	return 0;
}

void ccd_stream_free(struct ccd_stream *stream)
{
	for (unsigned int i = 0; i < CCD_SLOTS; i++)
		ccd_transfer_free(&stream->slots[i].xfer);

	kvfree(stream->decoder);
}

static void ccd_stream_destroy_wq(void *wq)
{
	destroy_workqueue(wq);
}

int devm_ccd_stream_init(struct device *dev, struct ccd_stream *stream)
{
	int ret;

	spin_lock_init(&stream->lock);
	INIT_LIST_HEAD(&stream->active);
	INIT_LIST_HEAD(&stream->full);
	INIT_LIST_HEAD(&stream->buffers);
	INIT_WORK(&stream->deliver, ccd_stream_deliver);
	INIT_WORK(&stream->restart, ccd_stream_restart);
	INIT_DELAYED_WORK(&stream->watchdog, ccd_stream_watchdog);

	ret = devm_ccd_dma_init(dev, &stream->dma);
	if (ret)
		return ret;

	stream->wq = alloc_ordered_workqueue("%s", WQ_HIGHPRI, dev_name(dev));
	if (!stream->wq)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, ccd_stream_destroy_wq, stream->wq);
}
