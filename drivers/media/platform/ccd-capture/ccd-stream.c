// SPDX-License-Identifier: GPL-2.0-only
/*
 * The way of a frame from the DMA channel to a buffer.
 *
 * The engine fills the bridge's own rasters, whatever the program does. Its
 * callback replaces each at once, and a worker decodes the full one into a
 * buffer, or drops it if there is none. A buffer thus gets a whole frame or
 * nothing.
 */

#include <linux/device.h>
#include <linux/dma-buf.h>
#include <linux/jiffies.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include <media/v4l2-event.h>

#include "ccd-stream.h"

/*
 * One transfer runs and one waits. More would do harm: Xilinx AXI DMA starts
 * all that wait as one batch, and interrupts only at the end of it.
 */
#define CCD_IN_FLIGHT		2

/* The watchdog's period is the sum of these. */
#define CCD_PATIENCE_MS		500
#define CCD_PATIENCE_FRAMES	2

static void ccd_stream_done(void *arg, const struct dmaengine_result *result);

static int ccd_stream_submit(struct ccd_stream *stream)
{
	struct list_head *from = &stream->idle;
	struct ccd_slot *slot;

	lockdep_assert_held(&stream->lock);

	/* If the decoder falls behind, the oldest frame gives way. */
	if (list_empty(from))
		from = &stream->full;

	slot = list_first_entry(from, struct ccd_slot, list);
	list_move_tail(&slot->list, &stream->active);

	return ccd_transfer_submit(&slot->xfer, ccd_stream_done, slot);
}

/*
 * After a bad transfer the engine may have halted, or be out of step with the
 * frames. Only a restart is sure to mend both.
 */
static void ccd_stream_fault(struct ccd_stream *stream, enum ccd_outcome outcome)
{
	lockdep_assert_held(&stream->lock);

	stream->outcome = outcome;
	stream->armed = false;
	queue_work(stream->wq, &stream->restart);
}

static void ccd_stream_accept(struct ccd_stream *stream, struct ccd_slot *slot)
{
	s64 sequence;

	lockdep_assert_held(&stream->lock);

	stream->outcome = CCD_TRANSFER_GOOD;
	stream->stalled = false;
	mod_delayed_work(stream->wq, &stream->watchdog, stream->patience);

	slot->timestamp = ktime_get_ns();
	sequence = ccd_counter_frame_end(&stream->counter, slot->timestamp);
	if (sequence < 0) {
		list_move_tail(&slot->list, &stream->idle);
	} else {
		slot->sequence = sequence;
		list_move_tail(&slot->list, &stream->full);
		queue_work(stream->wq, &stream->deliver);
	}

	if (ccd_stream_submit(stream))
		ccd_stream_fault(stream, CCD_TRANSFER_REFUSED);
}

static void ccd_stream_done(void *arg, const struct dmaengine_result *result)
{
	struct ccd_slot *slot = arg;
	struct ccd_stream *stream = slot->stream;
	enum ccd_outcome outcome;
	unsigned long flags;

	spin_lock_irqsave(&stream->lock, flags);

	if (stream->armed) {
		outcome = ccd_transfer_outcome(&slot->xfer, result);
		if (outcome == CCD_TRANSFER_GOOD) {
			ccd_stream_accept(stream, slot);
		} else {
			ccd_counter_spoil(&stream->counter);
			ccd_stream_fault(stream, outcome);
		}
	}

	spin_unlock_irqrestore(&stream->lock, flags);
}

static int ccd_stream_arm(struct ccd_stream *stream)
{
	int ret = 0;

	spin_lock_irq(&stream->lock);

	if (stream->running) {
		for (unsigned int i = 0; i < CCD_IN_FLIGHT && !ret; i++)
			ret = ccd_stream_submit(stream);

		if (ret)
			stream->outcome = CCD_TRANSFER_REFUSED;
		else
			stream->armed = true;
	}

	spin_unlock_irq(&stream->lock);

	return ret;
}

static void ccd_stream_disarm(struct ccd_stream *stream)
{
	spin_lock_irq(&stream->lock);
	stream->armed = false;
	spin_unlock_irq(&stream->lock);

	dmaengine_terminate_sync(stream->dma.chan);

	spin_lock_irq(&stream->lock);
	list_splice_init(&stream->active, &stream->idle);
	spin_unlock_irq(&stream->lock);
}

/* If the engine refuses again, the watchdog takes it from there. */
static void ccd_stream_restart(struct work_struct *work)
{
	struct ccd_stream *stream = container_of(work, struct ccd_stream, restart);

	ccd_stream_disarm(stream);
	ccd_stream_arm(stream);
}

static const char *ccd_stream_diagnosis(const struct ccd_stream *stream)
{
	switch (stream->outcome) {
	case CCD_TRANSFER_SHORT:
		return "transfers end early: is the raster's size or layout wrong?";
	case CCD_TRANSFER_LONG:
		return "frames are too long: is the raster's size or layout wrong?";
	case CCD_TRANSFER_FAILED:
		return "the DMA engine reports errors";
	case CCD_TRANSFER_REFUSED:
		return "the DMA engine refuses the raster's size or alignment";
	default:
		if (stream->synced)
			return "VD runs but no data comes: has the pixel clock or DMA stopped?";
		return "has the pixel clock or VD stopped?";
	}
}

/*
 * An engine may halt on an error without a callback, so the first expiry
 * restarts it. The second ends the stream.
 */
static void ccd_stream_watchdog(struct work_struct *work)
{
	struct ccd_stream *stream =
		container_of(work, struct ccd_stream, watchdog.work);
	bool expired, give_up;

	spin_lock_irq(&stream->lock);

	/* A frame may have come since the timer fired. */
	expired = stream->running && !delayed_work_pending(&stream->watchdog);
	give_up = expired && stream->stalled;

	if (give_up) {
		stream->running = false;
		stream->armed = false;
	} else if (expired) {
		stream->stalled = true;
		stream->synced = false;
		ccd_stream_fault(stream, stream->outcome);
		queue_delayed_work(stream->wq, &stream->watchdog, stream->patience);
	}

	spin_unlock_irq(&stream->lock);

	if (!give_up)
		return;

	dev_err(stream->dma.dev, "no frame for %u ms: %s\n",
		jiffies_to_msecs(2 * stream->patience),
		ccd_stream_diagnosis(stream));
	ccd_stream_disarm(stream);
	vb2_queue_error(stream->vdev->queue);
}

static int ccd_stream_decode(struct ccd_stream *stream, struct vb2_buffer *vb,
			     const struct ccd_transfer *xfer)
{
	struct dma_buf *dbuf = vb->planes[0].dbuf;

	/* An imported buffer may be bound for a device that sees no CPU cache. */
	if (dbuf) {
		int ret = dma_buf_begin_cpu_access(dbuf, DMA_TO_DEVICE);

		if (ret)
			return ret;
	}

	ccd_transfer_begin_read(xfer);
	ccd_decode(stream->decoder, vb2_plane_vaddr(vb, 0), xfer->data);
	ccd_transfer_end_read(xfer);

	return dbuf ? dma_buf_end_cpu_access(dbuf, DMA_TO_DEVICE) : 0;
}

static struct ccd_buffer *ccd_stream_take_buffer(struct ccd_stream *stream)
{
	struct ccd_buffer *buf;

	spin_lock_irq(&stream->lock);
	buf = list_first_entry_or_null(&stream->buffers, struct ccd_buffer, list);
	if (buf)
		list_del(&buf->list);
	spin_unlock_irq(&stream->lock);

	return buf;
}

static void ccd_stream_deliver_slot(struct ccd_stream *stream,
				    const struct ccd_slot *slot)
{
	struct ccd_buffer *buf = ccd_stream_take_buffer(stream);
	int ret;

	if (!buf)
		return;

	buf->vb.sequence = slot->sequence;
	buf->vb.field = V4L2_FIELD_NONE;
	buf->vb.vb2_buf.timestamp = slot->timestamp;

	ret = ccd_stream_decode(stream, &buf->vb.vb2_buf, &slot->xfer);
	vb2_buffer_done(&buf->vb.vb2_buf,
			ret ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
}

/* One frame a run, so that a slow decoder cannot starve the other works. */
static void ccd_stream_deliver(struct work_struct *work)
{
	struct ccd_stream *stream = container_of(work, struct ccd_stream, deliver);
	struct ccd_slot *slot;

	spin_lock_irq(&stream->lock);
	slot = list_first_entry_or_null(&stream->full, struct ccd_slot, list);
	if (slot)
		list_del(&slot->list);
	spin_unlock_irq(&stream->lock);

	if (!slot)
		return;

	ccd_stream_deliver_slot(stream, slot);

	spin_lock_irq(&stream->lock);
	list_add_tail(&slot->list, &stream->idle);
	if (stream->running && !list_empty(&stream->full))
		queue_work(stream->wq, work);
	spin_unlock_irq(&stream->lock);
}

/* The sensor has seen the start of a frame. Any context. */
void ccd_stream_frame_sync(struct ccd_stream *stream, u32 sensor_sequence)
{
	struct v4l2_event event = { .type = V4L2_EVENT_FRAME_SYNC };
	unsigned long flags;
	s64 sequence = -1;

	spin_lock_irqsave(&stream->lock, flags);

	if (stream->running) {
		stream->synced = true;
		sequence = ccd_counter_frame_start(&stream->counter, ktime_get_ns(),
						   sensor_sequence);
	}

	if (sequence >= 0) {
		event.u.frame_sync.frame_sequence = sequence;
		v4l2_event_queue(stream->vdev, &event);
	}

	spin_unlock_irqrestore(&stream->lock, flags);
}

/**
 * ccd_stream_start() - Start the channel, or start it again after a sleep
 * @stream: a stream with memory and a prepared decoder
 * @interval: the frame time in ns, or 0 if it is unknown
 * @skip: how many frames to throw away first
 *
 * Return: 0, or a negative error code if the engine refuses the transfers.
 */
int ccd_stream_start(struct ccd_stream *stream, u64 interval, unsigned int skip)
{
	int ret;

	stream->patience = msecs_to_jiffies(CCD_PATIENCE_MS) +
			   nsecs_to_jiffies(CCD_PATIENCE_FRAMES * interval);

	spin_lock_irq(&stream->lock);
	ccd_counter_start(&stream->counter, interval, skip);
	stream->outcome = CCD_TRANSFER_GOOD;
	stream->stalled = false;
	stream->running = true;
	spin_unlock_irq(&stream->lock);

	ret = ccd_stream_arm(stream);
	if (ret) {
		dev_err(stream->dma.dev, "%s\n", ccd_stream_diagnosis(stream));
		ccd_stream_stop(stream);
		return ret;
	}

	queue_delayed_work(stream->wq, &stream->watchdog, stream->patience);

	return 0;
}

/* Afterwards nothing touches the rasters or the buffers, which stay queued. */
void ccd_stream_stop(struct ccd_stream *stream)
{
	spin_lock_irq(&stream->lock);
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

void ccd_stream_add_buffer(struct ccd_stream *stream, struct ccd_buffer *buf)
{
	spin_lock_irq(&stream->lock);
	list_add_tail(&buf->list, &stream->buffers);
	spin_unlock_irq(&stream->lock);
}

void ccd_stream_return_buffers(struct ccd_stream *stream,
			       enum vb2_buffer_state state)
{
	struct ccd_buffer *buf;

	while ((buf = ccd_stream_take_buffer(stream)))
		vb2_buffer_done(&buf->vb.vb2_buf, state);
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
