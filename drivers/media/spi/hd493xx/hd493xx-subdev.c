// SPDX-License-Identifier: GPL-2.0-only
/*
 * The subdevice's operations. The board's timing generator fixes the format and
 * the crop, so a request for others is answered with these. As with any raw
 * sensor, the frame rate follows from the pixel rate and the blanking.
 */

#include <linux/math.h>

#include <media/v4l2-event.h>

#include "hd493xx.h"

#define HD493XX_QUEUED_EVENTS	8

static struct v4l2_mbus_framefmt hd493xx_format(const struct hd493xx_geometry *geometry)
{
	return (struct v4l2_mbus_framefmt) {
		.width = geometry->raster.width,
		.height = geometry->raster.height,
		.code = geometry->code,
		.field = V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_RAW,
		.ycbcr_enc = V4L2_YCBCR_ENC_601,
		.quantization = V4L2_QUANTIZATION_FULL_RANGE,
		.xfer_func = V4L2_XFER_FUNC_NONE,
	};
}

int hd493xx_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	const struct hd493xx_geometry *geometry = &to_hd493xx(sd)->geometry;

	*v4l2_subdev_state_get_crop(state, 0) = geometry->raster;
	*v4l2_subdev_state_get_format(state, 0) = hd493xx_format(geometry);

	return 0;
}

static int hd493xx_enum_mbus_code(struct v4l2_subdev *sd,
				  struct v4l2_subdev_state *state,
				  struct v4l2_subdev_mbus_code_enum *code)
{
	if (code->index)
		return -EINVAL;

	code->code = to_hd493xx(sd)->geometry.code;

	return 0;
}

static int hd493xx_enum_frame_size(struct v4l2_subdev *sd,
				   struct v4l2_subdev_state *state,
				   struct v4l2_subdev_frame_size_enum *size)
{
	const struct hd493xx_geometry *geometry = &to_hd493xx(sd)->geometry;

	if (size->index || size->code != geometry->code)
		return -EINVAL;

	size->min_width = geometry->raster.width;
	size->max_width = geometry->raster.width;
	size->min_height = geometry->raster.height;
	size->max_height = geometry->raster.height;

	return 0;
}

/* Some receivers try a format on a blank state of their own, which the helpers cannot take. */
static int hd493xx_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			   struct v4l2_subdev_format *format)
{
	format->format = hd493xx_format(&to_hd493xx(sd)->geometry);

	return 0;
}

static int hd493xx_get_selection(struct v4l2_subdev *sd,
				 struct v4l2_subdev_state *state,
				 struct v4l2_subdev_selection *selection)
{
	const struct hd493xx_geometry *geometry = &to_hd493xx(sd)->geometry;

	switch (selection->target) {
	case V4L2_SEL_TGT_CROP:
		selection->r = *v4l2_subdev_state_get_crop(state, 0);
		return 0;
	case V4L2_SEL_TGT_NATIVE_SIZE:
	case V4L2_SEL_TGT_CROP_BOUNDS:
		selection->r = geometry->raster;
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		selection->r = geometry->picture;
		return 0;
	default:
		return -EINVAL;
	}
}

static int hd493xx_set_selection(struct v4l2_subdev *sd,
				 struct v4l2_subdev_state *state,
				 struct v4l2_subdev_selection *selection)
{
	if (selection->target != V4L2_SEL_TGT_CROP)
		return -EINVAL;

	selection->r = to_hd493xx(sd)->geometry.raster;

	return 0;
}

static int hd493xx_get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
				   struct v4l2_mbus_config *config)
{
	config->type = V4L2_MBUS_PARALLEL;
	config->bus.parallel = to_hd493xx(sd)->bus;

	return 0;
}

/*
 * The core's helpers for .enable_streams need a media device, which some receivers
 * lack, and hold the state's lock for all of stream-on. They fall back on this.
 */
static int hd493xx_s_stream(struct v4l2_subdev *sd, int enable)
{
	if (enable)
		return hd493xx_stream_on(to_hd493xx(sd));

	hd493xx_stream_off(to_hd493xx(sd));

	return 0;
}

static int hd493xx_g_skip_frames(struct v4l2_subdev *sd, u32 *frames)
{
	*frames = hd493xx_skip_frames(to_hd493xx(sd));

	return 0;
}

static int hd493xx_log_status(struct v4l2_subdev *sd)
{
	struct hd493xx *afe = to_hd493xx(sd);
	int code = v4l2_ctrl_g_ctrl(afe->ctrls[HD493XX_GAIN]);
	int mdb = hd493xx_gain_mdb(&afe->board, code);

	dev_info(afe->dev, "%s at %u Hz\n", afe->board.chip->name, afe->board.pixel_rate);
	dev_info(afe->dev, "gain: code %d, %s%d.%03d dB\n", code, mdb < 0 ? "-" : "",
		 abs(mdb) / 1000, abs(mdb) % 1000);
	hd493xx_log_registers(afe);

	return v4l2_ctrl_subdev_log_status(sd);
}

static int hd493xx_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
				   struct v4l2_event_subscription *subscription)
{
	switch (subscription->type) {
	case V4L2_EVENT_FRAME_SYNC:
	case V4L2_EVENT_HD493XX_SETTINGS:
	case V4L2_EVENT_EOS:
		if (!to_hd493xx(sd)->vd.irq)
			return -EINVAL;
		return v4l2_event_subscribe(fh, subscription, HD493XX_QUEUED_EVENTS, NULL);
	default:
		return v4l2_ctrl_subdev_subscribe_event(sd, fh, subscription);
	}
}

static const struct v4l2_subdev_core_ops hd493xx_core_ops = {
	.log_status = hd493xx_log_status,
	.subscribe_event = hd493xx_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};

static const struct v4l2_subdev_video_ops hd493xx_video_ops = {
	.s_stream = hd493xx_s_stream,
};

static const struct v4l2_subdev_sensor_ops hd493xx_sensor_ops = {
	.g_skip_frames = hd493xx_g_skip_frames,
};

static const struct v4l2_subdev_pad_ops hd493xx_pad_ops = {
	.enum_mbus_code = hd493xx_enum_mbus_code,
	.enum_frame_size = hd493xx_enum_frame_size,
	.get_fmt = v4l2_subdev_get_fmt,
	.set_fmt = hd493xx_set_fmt,
	.get_selection = hd493xx_get_selection,
	.set_selection = hd493xx_set_selection,
	.get_mbus_config = hd493xx_get_mbus_config,
};

const struct v4l2_subdev_ops hd493xx_subdev_ops = {
	.core = &hd493xx_core_ops,
	.video = &hd493xx_video_ops,
	.sensor = &hd493xx_sensor_ops,
	.pad = &hd493xx_pad_ops,
};
