// SPDX-License-Identifier: GPL-2.0-only
/*
 * The video node.
 *
 * It is the only node that a program needs: it follows the sensor's format and
 * shows the sensor's controls.
 */

#include <linux/cleanup.h>
#include <linux/hd493xx.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <media/v4l2-ctrls.h>
#include <media/v4l2-event.h>
#include <media/v4l2-fh.h>
#include <media/v4l2-ioctl.h>
#include <media/v4l2-rect.h>

#include "ccd-capture.h"

static bool ccd_source_equal(const struct ccd_source *a,
			     const struct ccd_source *b)
{
	return a->width == b->width && a->height == b->height &&
	       a->filter == b->filter && v4l2_rect_equal(&a->picture, &b->picture);
}

static void ccd_video_set_crop(struct ccd_video *video,
			       const struct v4l2_rect *crop)
{
	video->crop = *crop;
	ccd_format_fill(&video->source, crop, video->depth, 0, &video->format);
}

/* If the sensor has a new format, take that, and crop to its picture. */
static int ccd_video_follow_sensor(struct ccd_video *video)
{
	struct ccd_capture *ccd = video->ccd;
	struct ccd_source source;
	struct ccd_raster raster;
	int ret;

	ret = ccd_sensor_source(&ccd->sensor, &source);
	if (ret)
		return ret;

	ret = ccd_dma_layout(&ccd->stream.dma, source.width, source.height,
			     &raster);
	if (ret || ccd_source_equal(&source, &video->source))
		return ret;

	video->source = source;
	video->raster = raster;
	ccd_video_set_crop(video, &source.picture);

	return 0;
}

static int ccd_link_validate(struct media_link *link)
{
	struct ccd_video *video = container_of(link->sink, struct ccd_video, pad);
	struct ccd_source source;

	if (ccd_sensor_source(&video->ccd->sensor, &source) ||
	    !ccd_source_equal(&source, &video->source)) {
		dev_err(video->ccd->dev,
			"the sensor's format has changed: open %s again\n",
			video_device_node_name(&video->vdev));
		return -EPIPE;
	}

	return 0;
}

static const struct media_entity_operations ccd_entity_ops = {
	.link_validate = ccd_link_validate,
};

static int ccd_querycap(struct file *file, void *priv,
			struct v4l2_capability *cap)
{
	strscpy(cap->driver, CCD_NAME);
	strscpy(cap->card, CCD_NAME);

	return 0;
}

static int ccd_enum_input(struct file *file, void *priv, struct v4l2_input *input)
{
	struct ccd_video *video = video_drvdata(file);

	if (input->index)
		return -EINVAL;

	input->type = V4L2_INPUT_TYPE_CAMERA;
	strscpy(input->name, video->ccd->sensor.sd->name);

	return 0;
}

static int ccd_g_input(struct file *file, void *priv, unsigned int *index)
{
	*index = 0;

	return 0;
}

static int ccd_s_input(struct file *file, void *priv, unsigned int index)
{
	return index ? -EINVAL : 0;
}

static int ccd_enum_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *f)
{
	struct ccd_video *video = video_drvdata(file);

	if (f->index >= CCD_NUM_DEPTHS)
		return -EINVAL;

	f->pixelformat = ccd_format_fourcc(&video->source, f->index);

	return 0;
}

static int ccd_g_fmt(struct file *file, void *priv, struct v4l2_format *f)
{
	struct ccd_video *video = video_drvdata(file);

	f->fmt.pix = video->format;

	return 0;
}

static void ccd_video_negotiate(const struct ccd_video *video,
				struct v4l2_pix_format *pix,
				struct v4l2_rect *crop, enum ccd_depth *depth)
{
	int wanted = ccd_format_depth(&video->source, pix->pixelformat);
	u32 stride;

	*crop = ccd_crop_for_size(&video->source, &video->crop, pix->width,
				  pix->height);
	stride = ccd_format_wanted_stride(pix, &video->format, video->depth,
					  crop->width);
	*depth = wanted < 0 ? video->depth : wanted;
	ccd_format_fill(&video->source, crop, *depth, stride, pix);
}

static int ccd_try_fmt(struct file *file, void *priv, struct v4l2_format *f)
{
	struct v4l2_rect crop;
	enum ccd_depth depth;

	ccd_video_negotiate(video_drvdata(file), &f->fmt.pix, &crop, &depth);

	return 0;
}

static int ccd_s_fmt(struct file *file, void *priv, struct v4l2_format *f)
{
	struct ccd_video *video = video_drvdata(file);

	if (vb2_is_busy(&video->queue))
		return -EBUSY;

	ccd_video_negotiate(video, &f->fmt.pix, &video->crop, &video->depth);
	video->format = f->fmt.pix;

	return 0;
}

static int ccd_g_selection(struct file *file, void *priv,
			   struct v4l2_selection *sel)
{
	struct ccd_video *video = video_drvdata(file);

	if (sel->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	switch (sel->target) {
	case V4L2_SEL_TGT_CROP:
		sel->r = video->crop;
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		sel->r = video->source.picture;
		return 0;
	case V4L2_SEL_TGT_CROP_BOUNDS:
		sel->r = ccd_crop_bounds(&video->source);
		return 0;
	default:
		return -EINVAL;
	}
}

static int ccd_s_selection(struct file *file, void *priv,
			   struct v4l2_selection *sel)
{
	struct ccd_video *video = video_drvdata(file);
	struct v4l2_rect crop = sel->r;
	int ret;

	if (sel->type != V4L2_BUF_TYPE_VIDEO_CAPTURE ||
	    sel->target != V4L2_SEL_TGT_CROP)
		return -EINVAL;

	ret = ccd_crop_select(&video->source, &crop, sel->flags);
	if (ret)
		return ret;

	if (!v4l2_rect_equal(&crop, &video->crop)) {
		if (vb2_is_busy(&video->queue))
			return -EBUSY;

		ccd_video_set_crop(video, &crop);
	}

	sel->r = crop;

	return 0;
}

/*
 * The sizes that VIDIOC_S_FMT gives whatever the crop is. GStreamer reads the
 * list, and only then resets the crop. Only the format that bayer2rgb is most used
 * with lists a second, since V4L2 leaves open how a crop and several sizes combine.
 */
static int ccd_enum_framesizes(struct file *file, void *priv,
			       struct v4l2_frmsizeenum *size)
{
	struct ccd_video *video = video_drvdata(file);
	const struct ccd_source *source = &video->source;
	int depth = ccd_format_depth(source, size->pixel_format);
	struct v4l2_rect r = ccd_crop_aligned(source);

	if (depth < 0)
		return -EINVAL;

	if (!size->index)
		r = source->picture;
	else if (size->index > 1 || depth != CCD_DEPTH_8 || r.width == source->picture.width)
		return -EINVAL;

	size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
	size->discrete.width = r.width;
	size->discrete.height = r.height;

	return 0;
}

static int ccd_enum_frameintervals(struct file *file, void *priv,
				   struct v4l2_frmivalenum *ival)
{
	struct ccd_video *video = video_drvdata(file);
	struct v4l2_rect crop = ccd_crop_for_size(&video->source, &video->crop,
						  ival->width, ival->height);

	if (ival->index || ccd_format_depth(&video->source, ival->pixel_format) < 0 ||
	    crop.width != ival->width || crop.height != ival->height)
		return -EINVAL;

	/* The step is a line, but GStreamer would list every one of millions. */
	if (!ccd_sensor_interval_range(&video->ccd->sensor, &video->source,
				       &ival->stepwise.min, &ival->stepwise.max)) {
		ival->type = V4L2_FRMIVAL_TYPE_CONTINUOUS;
		ival->stepwise.step = (struct v4l2_fract){ 1, 1 };
		return 0;
	}

	ival->type = V4L2_FRMIVAL_TYPE_DISCRETE;

	return ccd_sensor_interval(&video->ccd->sensor, &video->source,
				   &ival->discrete);
}

static int ccd_g_parm(struct file *file, void *priv, struct v4l2_streamparm *parm)
{
	struct v4l2_captureparm *capture = &parm->parm.capture;
	struct ccd_video *video = video_drvdata(file);

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	*capture = (struct v4l2_captureparm){ .readbuffers = CCD_MIN_BUFFERS };
	if (!ccd_sensor_interval(&video->ccd->sensor, &video->source,
				 &capture->timeperframe))
		capture->capability = V4L2_CAP_TIMEPERFRAME;

	return 0;
}

static int ccd_s_parm(struct file *file, void *priv, struct v4l2_streamparm *parm)
{
	struct ccd_video *video = video_drvdata(file);
	int ret;

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	ret = ccd_sensor_set_interval(&video->ccd->sensor, &video->source,
				      &parm->parm.capture.timeperframe);
	if (ret)
		return ret;

	return ccd_g_parm(file, priv, parm);
}

/* All the controls are the sensor's, and it may have more to tell. */
static int ccd_log_status(struct file *file, void *priv)
{
	struct ccd_video *video = video_drvdata(file);
	int ret;

	ret = v4l2_subdev_call(video->ccd->sensor.sd, core, log_status);

	return ret == -ENOIOCTLCMD ? v4l2_ctrl_log_status(file, priv) : ret;
}

static int ccd_subscribe_event(struct v4l2_fh *fh,
			       const struct v4l2_event_subscription *sub)
{
	struct ccd_video *video = video_get_drvdata(fh->vdev);
	struct v4l2_event_subscription copy = *sub;
	int ret;

	if (sub->type != V4L2_EVENT_FRAME_SYNC && sub->type != V4L2_EVENT_EOS &&
	    sub->type != V4L2_EVENT_HD493XX_SETTINGS)
		return v4l2_ctrl_subscribe_event(fh, sub);

	/* Only the sensor knows whether it sends these. */
	ret = v4l2_subdev_call(video->ccd->sensor.sd, core, subscribe_event, fh,
			       &copy);

	return ret == -ENOIOCTLCMD ? -EINVAL : ret;
}

static const struct v4l2_ioctl_ops ccd_ioctl_ops = {
	.vidioc_querycap = ccd_querycap,
	.vidioc_enum_input = ccd_enum_input,
	.vidioc_g_input = ccd_g_input,
	.vidioc_s_input = ccd_s_input,

	.vidioc_enum_fmt_vid_cap = ccd_enum_fmt,
	.vidioc_g_fmt_vid_cap = ccd_g_fmt,
	.vidioc_try_fmt_vid_cap = ccd_try_fmt,
	.vidioc_s_fmt_vid_cap = ccd_s_fmt,
	.vidioc_g_selection = ccd_g_selection,
	.vidioc_s_selection = ccd_s_selection,
	.vidioc_enum_framesizes = ccd_enum_framesizes,
	.vidioc_enum_frameintervals = ccd_enum_frameintervals,
	.vidioc_g_parm = ccd_g_parm,
	.vidioc_s_parm = ccd_s_parm,

	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_remove_bufs = vb2_ioctl_remove_bufs,
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,

	.vidioc_log_status = ccd_log_status,
	.vidioc_subscribe_event = ccd_subscribe_event,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,
};

/* Files come and go under the lock, for ccd_video_unregister() to walk them. */
static int ccd_open(struct file *file)
{
	struct ccd_video *video = video_drvdata(file);
	int ret = -ENODEV;

	if (mutex_lock_interruptible(&video->ccd->lock))
		return -ERESTARTSYS;

	if (video_is_registered(&video->vdev))
		ret = vb2_is_busy(&video->queue) ? 0 : ccd_video_follow_sensor(video);
	if (!ret)
		ret = v4l2_fh_open(file);

	mutex_unlock(&video->ccd->lock);

	return ret;
}

static int ccd_close(struct file *file)
{
	struct ccd_video *video = video_drvdata(file);

	ccd_queue_release(video, file);

	guard(mutex)(&video->ccd->lock);

	return v4l2_fh_release(file);
}

static const struct v4l2_file_operations ccd_fops = {
	.owner = THIS_MODULE,
	.open = ccd_open,
	.release = ccd_close,
	.unlocked_ioctl = video_ioctl2,
	.read = vb2_fop_read,
	.poll = ccd_queue_poll,
	.mmap = vb2_fop_mmap,
};

static void ccd_video_release(struct video_device *vdev)
{
	media_entity_cleanup(&vdev->entity);
	kfree(video_get_drvdata(vdev));
}

static int ccd_video_init(struct ccd_video *video, struct ccd_capture *ccd)
{
	struct video_device *vdev = &video->vdev;
	int ret;

	video->ccd = ccd;
	video->depth = CCD_DEPTH_10;
	video->pad.flags = MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT;

	strscpy(vdev->name, CCD_NAME);
	vdev->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING |
			    V4L2_CAP_READWRITE;
	vdev->v4l2_dev = &ccd->v4l2_dev;
	vdev->ctrl_handler = ccd->sensor.sd->ctrl_handler;
	vdev->queue = &video->queue;
	vdev->lock = &ccd->lock;
	vdev->fops = &ccd_fops;
	vdev->ioctl_ops = &ccd_ioctl_ops;
	vdev->release = ccd_video_release;
	vdev->entity.ops = &ccd_entity_ops;
	video_set_drvdata(vdev, video);

	ret = ccd_video_follow_sensor(video);
	if (ret)
		return ret;

	ret = ccd_queue_init(video);
	if (ret)
		return ret;

	return media_entity_pads_init(&vdev->entity, 1, &video->pad);
}

/* Call with the bridge's lock held, and ccd_video_unregister() even on failure. */
int ccd_video_register(struct ccd_capture *ccd)
{
	struct ccd_video *video __free(kfree) = kzalloc(sizeof(*video), GFP_KERNEL);
	int ret;

	if (!video)
		return -ENOMEM;

	ret = ccd_video_init(video, ccd);
	if (ret)
		return ret;

	ret = video_register_device(&video->vdev, VFL_TYPE_VIDEO, -1);
	if (ret)
		return ret;

	ccd->video = no_free_ptr(video);

	return media_create_pad_link(&ccd->sensor.sd->entity, ccd->sensor.pad,
				     &ccd->video->vdev.entity, 0,
				     MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
}

/* Stop streaming, and cut every tie between open files and the sensor. */
void ccd_video_unregister(struct ccd_capture *ccd)
{
	struct ccd_video *video = ccd->video;
	struct v4l2_fh *fh;

	if (!video)
		return;

	get_device(&video->vdev.dev);
	vb2_video_unregister_device(&video->vdev);

	scoped_guard(mutex, &ccd->lock) {
		/* Closing a file would otherwise touch the sensor's controls. */
		list_for_each_entry(fh, &video->vdev.fh_list, list)
			v4l2_event_unsubscribe_all(fh);

		ccd->video = NULL;
	}

	put_device(&video->vdev.dev);
}
