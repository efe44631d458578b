// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the bridge asks of its sensor.
 *
 * Only get_fmt and a way to start streaming are required. Without the rest, the
 * whole raster is picture, in plain binary.
 */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gcd.h>
#include <linux/hd493xx.h>

#include <media/v4l2-ctrls.h>
#include <media/v4l2-rect.h>

#include "ccd-sensor.h"

static int ccd_sensor_selection(const struct ccd_sensor *sensor, u32 target,
				struct v4l2_rect *r)
{
	struct v4l2_subdev_selection sel = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = sensor->pad,
		.target = target,
	};
	int ret;

	ret = v4l2_subdev_call_state_active(sensor->sd, pad, get_selection, &sel);
	*r = sel.r;

	return ret;
}

/*
 * Selections are in the pixel array's coordinates. They say where the picture
 * is in the raster only if the sensor neither scales nor crops into it.
 */
static struct v4l2_rect ccd_sensor_picture(const struct ccd_sensor *sensor,
					   u32 width, u32 height)
{
	struct v4l2_rect raster = { .width = width, .height = height };
	struct v4l2_rect crop, picture;

	if (ccd_sensor_selection(sensor, V4L2_SEL_TGT_CROP, &crop) ||
	    ccd_sensor_selection(sensor, V4L2_SEL_TGT_CROP_DEFAULT, &picture) ||
	    !v4l2_rect_same_size(&crop, &raster) ||
	    !v4l2_rect_enclosed(&picture, &crop) ||
	    !picture.width || !picture.height)
		return raster;

	picture.left -= crop.left;
	picture.top -= crop.top;

	return picture;
}

int ccd_sensor_source(const struct ccd_sensor *sensor, struct ccd_source *source)
{
	struct v4l2_subdev_format fmt = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = sensor->pad,
	};
	int filter, ret;

	ret = v4l2_subdev_call_state_active(sensor->sd, pad, get_fmt, &fmt);
	if (ret) {
		dev_err(sensor->dev, "%s gives no format: %pe\n",
			sensor->sd->name, ERR_PTR(ret));
		return ret;
	}

	filter = ccd_format_filter(fmt.format.code);
	if (filter < 0) {
		dev_err(sensor->dev,
			"%s sends bus format %#x, not 10-bit Bayer or greyscale\n",
			sensor->sd->name, fmt.format.code);
		return filter;
	}

	source->width = fmt.format.width;
	source->height = fmt.format.height;
	source->filter = filter;
	source->picture = ccd_sensor_picture(sensor, source->width,
					     source->height);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_sensor_source);

static s32 ccd_sensor_control(const struct ccd_sensor *sensor, u32 id,
			      s32 if_absent)
{
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(sensor->sd->ctrl_handler, id);

	return ctrl ? v4l2_ctrl_g_ctrl(ctrl) : if_absent;
}

/* A raw sensor states its frame rate by its pixel rate and its blanking. */
static int ccd_sensor_raw_interval(const struct ccd_sensor *sensor,
				   struct v4l2_fract *interval)
{
	struct v4l2_ctrl *rate = v4l2_ctrl_find(sensor->sd->ctrl_handler,
						V4L2_CID_PIXEL_RATE);
	s32 hblank = ccd_sensor_control(sensor, V4L2_CID_HBLANK, -1);
	s32 vblank = ccd_sensor_control(sensor, V4L2_CID_VBLANK, -1);
	struct ccd_source source;
	u64 clocks, hz;
	u32 common;

	if (!rate || hblank < 0 || vblank < 0 || ccd_sensor_source(sensor, &source))
		return -ENOIOCTLCMD;

	clocks = (u64)(source.width + hblank) * (source.height + vblank);
	hz = v4l2_ctrl_g_ctrl_int64(rate);
	if (!hz || hz > U32_MAX || clocks > U32_MAX)
		return -ERANGE;

	common = gcd(clocks, hz);
	*interval = (struct v4l2_fract) { (u32)clocks / common, (u32)hz / common };

	return 0;
}

int ccd_sensor_interval(const struct ccd_sensor *sensor,
			struct v4l2_fract *interval)
{
	struct v4l2_subdev_frame_interval fi = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = sensor->pad,
	};
	int ret;

	ret = v4l2_subdev_call_state_active(sensor->sd, pad, get_frame_interval,
					    &fi);
	if (ret == -ENOIOCTLCMD)
		return ccd_sensor_raw_interval(sensor, interval);
	if (ret)
		return ret;

	*interval = fi.interval;

	return interval->denominator ? 0 : -EINVAL;
}

/* Holds for as long as the sensor streams, since it grabs these controls. */
struct ccd_coding ccd_sensor_coding(const struct ccd_sensor *sensor)
{
	struct ccd_coding coding = { };
	s32 code;

	/* A test pattern is there to show the pins as they are. */
	if (ccd_sensor_control(sensor, V4L2_CID_TEST_PATTERN, 0))
		return coding;

	code = ccd_sensor_control(sensor, V4L2_CID_HD493XX_OUTPUT_CODE,
				  V4L2_HD493XX_CODE_BINARY);
	coding.gray = code & V4L2_HD493XX_CODE_GRAY;
	coding.differential = code & V4L2_HD493XX_CODE_DIFF_BINARY;
	coding.continuous = !ccd_sensor_control(sensor, V4L2_CID_HBLANK, 1);
	coding.reference =
		ccd_sensor_control(sensor, V4L2_CID_HD493XX_REFERENCE_COLUMN, 0);

	if (ccd_sensor_control(sensor, V4L2_CID_HD493XX_INVERT_MSB, 0))
		coding.invert |= V4L2_HD493XX_MSB_MASK;
	if (ccd_sensor_control(sensor, V4L2_CID_HD493XX_INVERT_LSBS, 0))
		coding.invert |= V4L2_HD493XX_LSBS_MASK;

	return coding;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_sensor_coding);

unsigned int ccd_sensor_skip_frames(const struct ccd_sensor *sensor)
{
	u32 frames;

	if (v4l2_subdev_call(sensor->sd, sensor, g_skip_frames, &frames))
		return 0;

	return frames;
}

int ccd_sensor_start(const struct ccd_sensor *sensor)
{
	return v4l2_subdev_enable_streams(sensor->sd, sensor->pad, BIT_ULL(0));
}

void ccd_sensor_stop(const struct ccd_sensor *sensor)
{
	int ret = v4l2_subdev_disable_streams(sensor->sd, sensor->pad, BIT_ULL(0));

	if (ret)
		dev_err(sensor->dev, "%s does not stop: %pe\n",
			sensor->sd->name, ERR_PTR(ret));
}
