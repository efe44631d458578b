/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The way of a frame from the DMA channel to a buffer.
 */

#ifndef CCD_STREAM_H
#define CCD_STREAM_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <media/v4l2-dev.h>
#include <media/videobuf2-v4l2.h>

#include "ccd-counter.h"
#include "ccd-health.h"
#include "ccd-sensor.h"
#include "ccd-transfer.h"

/* Two with the engine, one with the decoder, and one to absorb its delays. */
#define CCD_SLOTS	4

struct ccd_buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head list;
};

/**
 * struct ccd_slot - A raster on its way
 * @stream: the stream
 * @list: its place in one of the stream's lists, unless it is being decoded
 * @xfer: its memory
 * @sequence: the number of the frame that it holds
 * @timestamp: when that was complete
 */
struct ccd_slot {
	struct ccd_stream *stream;
	struct list_head list;
	struct ccd_transfer xfer;
	u32 sequence;
	u64 timestamp;
};

/**
 * struct ccd_stream - The state of capture
 * @dma: the channel
 * @wq: runs the three works, one at a time
 * @deliver: decodes full slots
 * @restart: restarts the channel after a bad transfer
 * @watchdog: notices that no good frame comes
 * @vdev: the node that is streaming
 * @sensor: its sensor
 * @source: what that sends
 * @decoder: the decoder
 * @slots: the rasters
 * @lock: protects the members below
 * @listening: the sensor's events are passed on
 * @told: the sensor says in those when its frame time changes
 * @ended: the sensor has said that no more frames will come
 * @running: the works may run, and frames are expected
 * @armed: the channel is in order, and its callbacks count
 * @waiting_since: when the watchdog began to wait, in jiffies
 * @longest: the longest frame time in ns that has been in force since then
 * @health: what has gone wrong lately
 * @counter: numbers the frames
 * @idle: empty slots
 * @active: slots that the engine has
 * @full: slots that wait for the decoder, oldest first
 * @buffers: the program's empty buffers
 */
struct ccd_stream {
	struct ccd_dma dma;
	struct workqueue_struct *wq;
	struct work_struct deliver;
	struct work_struct restart;
	struct delayed_work watchdog;
	struct video_device *vdev;
	const struct ccd_sensor *sensor;
	const struct ccd_source *source;
	struct ccd_decoder *decoder;
	struct ccd_slot slots[CCD_SLOTS];

	spinlock_t lock;	/* taken in hard interrupts */
	bool listening;
	bool told;
	bool ended;
	bool running;
	bool armed;
	unsigned long waiting_since;
	u64 longest;
	struct ccd_health health;
	struct ccd_counter counter;
	struct list_head idle;
	struct list_head active;
	struct list_head full;
	struct list_head buffers;
};

int devm_ccd_stream_init(struct device *dev, struct ccd_stream *stream);

int ccd_stream_alloc(struct ccd_stream *stream, struct video_device *vdev,
		     const struct ccd_raster *raster);
void ccd_stream_free(struct ccd_stream *stream);

void ccd_stream_listen(struct ccd_stream *stream, const struct ccd_sensor *sensor,
		       const struct ccd_source *source);
int ccd_stream_start(struct ccd_stream *stream);
void ccd_stream_stop(struct ccd_stream *stream);

void ccd_stream_add_buffer(struct ccd_stream *stream, struct ccd_buffer *buf);
void ccd_stream_fill_buffer(struct ccd_stream *stream, const struct ccd_slot *slot);
void ccd_stream_return_buffers(struct ccd_stream *stream,
			       enum vb2_buffer_state state);

void ccd_stream_frame_sync(struct ccd_stream *stream, u32 sensor_sequence);
void ccd_stream_settings(struct ccd_stream *stream, const struct v4l2_event *event);
void ccd_stream_sensor_ended(struct ccd_stream *stream, const struct v4l2_event *event);

#endif /* CCD_STREAM_H */
