// SPDX-License-Identifier: GPL-2.0-only
/*
 * The buffer queue, and the order in which sensor and stream start and stop.
 *
 * A sensor can take many frames to start. Only the queue's lock is held meanwhile,
 * so that other programs can open the node and use the controls.
 */

#include <linux/align.h>
#include <linux/cleanup.h>
#include <linux/poll.h>

#include <media/ccd-compat.h>
#include <media/v4l2-ctrls.h>

#include "ccd-capture.h"
#include "ccd-dmabuf.h"

/*
 * Format and crop cannot change once the queue has buffers, but a change that
 * began before then may still be under way. Taking the bridge's lock waits for it.
 */
static unsigned int ccd_queue_image_size(struct ccd_video *video)
{
	guard(mutex)(&video->ccd->lock);

	return video->format.sizeimage;
}

static int ccd_queue_setup(struct vb2_queue *queue, unsigned int *num_buffers,
			   unsigned int *num_planes, unsigned int sizes[],
			   struct device *alloc_devs[])
{
	struct ccd_video *video = vb2_get_drv_priv(queue);
	unsigned int size = ccd_queue_image_size(video);

	/* Unlike an ioctl, read() and poll() do not check this under the lock. */
	if (!video_is_registered(&video->vdev))
		return -ENODEV;

	if (*num_planes)
		return *num_planes == 1 && sizes[0] >= size ? 0 : -EINVAL;

	*num_planes = 1;
	sizes[0] = size;

	return 0;
}

static int ccd_buf_prepare(struct vb2_buffer *vb)
{
	struct ccd_video *video = vb2_get_drv_priv(vb->vb2_queue);
	unsigned long address = (unsigned long)vb2_plane_vaddr(vb, 0);
	unsigned int size = ccd_queue_image_size(video);

	if (!address || vb2_plane_size(vb, 0) < size)
		return -EINVAL;

	if (ccd_depth_has_words(video->depth) && !IS_ALIGNED(address, sizeof(u16)))
		return -EINVAL;

	vb2_set_plane_payload(vb, 0, size);

	return 0;
}

static void ccd_buf_queue(struct vb2_buffer *vb)
{
	struct ccd_video *video = vb2_get_drv_priv(vb->vb2_queue);

	ccd_stream_add_buffer(&video->ccd->stream,
			      container_of(vb, struct ccd_buffer, vb.vb2_buf));
}

static int ccd_queue_prepare_decoder(struct ccd_video *video)
{
	struct ccd_capture *ccd = video->ccd;
	struct ccd_coding coding = ccd_sensor_coding(&ccd->sensor);
	struct ccd_picture picture = {
		.left = video->crop.left,
		.top = video->crop.top,
		.width = video->crop.width,
		.height = video->crop.height,
		.stride = video->format.bytesperline,
		.depth = video->depth,
	};
	int ret;

	ret = ccd_decoder_init(ccd->stream.decoder, &video->raster, &coding,
			       &picture);
	if (ret)
		dev_err(ccd->dev,
			"the reference pair at column %u lies outside the raster\n",
			coding.reference);

	return ret;
}

/* The sensor goes first: only then are its code and its bad frames known. */
static int ccd_queue_run(struct ccd_video *video)
{
	struct ccd_capture *ccd = video->ccd;
	int ret;

	ccd_stream_listen(&ccd->stream, &ccd->sensor, &video->source);

	ret = ccd_sensor_start(&ccd->sensor);
	if (ret)
		goto err_stop_stream;

	ret = ccd_queue_prepare_decoder(video);
	if (ret)
		goto err_stop_sensor;

	ret = ccd_stream_start(&ccd->stream);
	if (ret)
		goto err_stop_sensor;

	video->running = true;

	return 0;

err_stop_sensor:
	ccd_sensor_stop(&ccd->sensor);
err_stop_stream:
	ccd_stream_stop(&ccd->stream);

	return ret;
}

/* Stop the stream and the sensor, if they run. The buffers stay queued. */
void ccd_queue_suspend(struct ccd_video *video)
{
	if (!video->running)
		return;

	ccd_stream_stop(&video->ccd->stream);
	ccd_sensor_stop(&video->ccd->sensor);
	video->running = false;
}

void ccd_queue_resume(struct ccd_video *video)
{
	struct vb2_queue *queue = &video->queue;
	int ret;

	if (video->running || !vb2_start_streaming_called(queue) || queue->error)
		return;

	ret = ccd_queue_run(video);
	if (ret) {
		dev_err(video->ccd->dev, "cannot resume the stream: %pe\n",
			ERR_PTR(ret));
		vb2_queue_error(queue);
	}
}

static int ccd_start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct ccd_video *video = vb2_get_drv_priv(queue);
	struct ccd_stream *stream = &video->ccd->stream;
	int ret;

	/* This compares formats: see ccd_queue_image_size(). */
	mutex_lock(&video->ccd->lock);
	ret = video_device_pipeline_start(&video->vdev, &video->pipe);
	mutex_unlock(&video->ccd->lock);
	if (ret)
		goto err_return_buffers;

	ret = ccd_stream_alloc(stream, &video->vdev, &video->raster);
	if (ret)
		goto err_stop_pipeline;

	ret = ccd_queue_run(video);
	if (ret)
		goto err_free_stream;

	return 0;

err_free_stream:
	ccd_stream_free(stream);
err_stop_pipeline:
	video_device_pipeline_stop(&video->vdev);
err_return_buffers:
	ccd_stream_return_buffers(stream, VB2_BUF_STATE_QUEUED);

	return ret;
}

static void ccd_stop_streaming(struct vb2_queue *queue)
{
	struct ccd_video *video = vb2_get_drv_priv(queue);
	struct ccd_stream *stream = &video->ccd->stream;

	ccd_queue_suspend(video);
	ccd_stream_free(stream);
	video_device_pipeline_stop(&video->vdev);
	ccd_stream_return_buffers(stream, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops ccd_queue_ops = {
	.queue_setup = ccd_queue_setup,
	.buf_prepare = ccd_buf_prepare,
	.buf_queue = ccd_buf_queue,
	.start_streaming = ccd_start_streaming,
	.stop_streaming = ccd_stop_streaming,
	CCD_VB2_WAIT_OPS
};

int ccd_queue_init(struct ccd_video *video)
{
	struct vb2_queue *queue = &video->queue;

	ccd_dmabuf_init_mem_ops(&video->mem_ops);

	queue->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	queue->io_modes = VB2_MMAP | VB2_USERPTR | VB2_DMABUF | VB2_READ;
	queue->dev = video->ccd->dev;
	queue->lock = &video->ccd->queue_lock;
	queue->ops = &ccd_queue_ops;
	queue->mem_ops = &video->mem_ops;
	queue->drv_priv = video;
	queue->buf_struct_size = sizeof(struct ccd_buffer);
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC |
				 V4L2_BUF_FLAG_TSTAMP_SRC_EOF;
	queue->min_reqbufs_allocation = CCD_MIN_BUFFERS;

	return vb2_queue_init(queue);
}

/* A file that waits only for events has no need of the queue's lock. */
__poll_t ccd_queue_poll(struct file *file, poll_table *wait)
{
	struct ccd_video *video = video_drvdata(file);

	if (poll_requested_events(wait) & (EPOLLIN | EPOLLRDNORM))
		return vb2_fop_poll(file, wait);

	/* epoll can ask for frames later, but joins wait queues only now. */
	poll_wait(file, &video->queue.done_wq, wait);

	return v4l2_ctrl_poll(file, wait);
}

/* After a read() that it has refused, the core leaves the buffers without an owner. */
static bool ccd_queue_goes_with(struct vb2_queue *queue, struct file *file)
{
	const void *owner = READ_ONCE(queue->owner);

	return owner ? owner == file->private_data : vb2_is_busy(queue);
}

/* Stop the stream and free the buffers, if they belong to @file, which is closing. */
void ccd_queue_release(struct ccd_video *video, struct file *file)
{
	struct vb2_queue *queue = &video->queue;

	/* A closing file cannot become the owner, so the others need not wait. */
	if (!ccd_queue_goes_with(queue, file))
		return;

	guard(mutex)(queue->lock);

	if (ccd_queue_goes_with(queue, file)) {
		vb2_queue_release(queue);
		queue->owner = NULL;
	}
}
