/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bridge: a sensor on a parallel bus, a DMA channel, and a video node.
 */

#ifndef CCD_CAPTURE_H
#define CCD_CAPTURE_H

#include <linux/mutex.h>

#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/videobuf2-v4l2.h>

#include "ccd-format.h"
#include "ccd-sensor.h"
#include "ccd-stream.h"

#define CCD_NAME	"ccd-capture"
#define CCD_MIN_BUFFERS	2

/**
 * struct ccd_capture - The bridge, which lives until its last node is closed
 * @dev: the platform device
 * @queue_lock: serialises the buffer queue, starting and stopping
 * @lock: serialises the other file operations, and binding
 * @v4l2_dev: the V4L2 device, which counts the references
 * @mdev: the media device, registered while a sensor is bound
 * @notifier: waits for the sensor
 * @sensor: the bound sensor
 * @video: the video node, NULL while no sensor is bound
 * @stream: moves frames while the video node streams
 */
struct ccd_capture {
	struct device *dev;
	struct mutex queue_lock;	/* taken before @lock */
	struct mutex lock;	/* taken before any of the sensor's */
	struct v4l2_device v4l2_dev;
	struct media_device mdev;
	struct v4l2_async_notifier notifier;
	struct ccd_sensor sensor;
	struct ccd_video *video;
	struct ccd_stream stream;
};

/**
 * struct ccd_video - A video node, which may stay open after its sensor has gone
 * @ccd: the bridge
 * @vdev: the node
 * @pad: its sink pad
 * @pipe: the pipeline from the sensor to it
 * @queue: its buffers
 * @mem_ops: how their memory is handled
 * @source: what the sensor sends
 * @raster: how that lies in memory
 * @crop: the part that is delivered
 * @depth: how its pixels are stored
 * @format: the same for programs, with the stride
 * @running: sensor and stream are on; not so in system sleep
 */
struct ccd_video {
	struct ccd_capture *ccd;
	struct video_device vdev;
	struct media_pad pad;
	struct media_pipeline pipe;
	struct vb2_queue queue;
	struct vb2_mem_ops mem_ops;
	struct ccd_source source;
	struct ccd_raster raster;
	struct v4l2_rect crop;
	enum ccd_depth depth;
	struct v4l2_pix_format format;
	bool running;
};

int ccd_video_register(struct ccd_capture *ccd);
void ccd_video_unregister(struct ccd_capture *ccd);

int ccd_queue_init(struct ccd_video *video);
__poll_t ccd_queue_poll(struct file *file, poll_table *wait);
void ccd_queue_release(struct ccd_video *video, struct file *file);
void ccd_queue_suspend(struct ccd_video *video);
void ccd_queue_resume(struct ccd_video *video);

#endif /* CCD_CAPTURE_H */
