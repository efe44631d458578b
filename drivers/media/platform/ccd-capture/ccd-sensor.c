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
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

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

/**
 * struct ccd_raw_timing - How a raw sensor states its frame rate
 * @hz: the pixel rate
 * @line: clocks in a line
 * @lines: lines in the raster
 * @vblank: the control of the other lines
 */
struct ccd_raw_timing {
	u32 hz;
	u64 line;
	u64 lines;
	struct v4l2_ctrl *vblank;
};

static int ccd_sensor_raw_timing(const struct ccd_sensor *sensor,
				 const struct ccd_source *source,
				 struct ccd_raw_timing *raw)
{
	struct v4l2_ctrl *rate = v4l2_ctrl_find(sensor->sd->ctrl_handler,
						V4L2_CID_PIXEL_RATE);
	s32 hblank = ccd_sensor_control(sensor, V4L2_CID_HBLANK, -1);
	s64 hz;

	raw->vblank = v4l2_ctrl_find(sensor->sd->ctrl_handler, V4L2_CID_VBLANK);
	if (!rate || hblank < 0 || !raw->vblank)
		return -ENOIOCTLCMD;

	hz = v4l2_ctrl_g_ctrl_int64(rate);
	if (hz <= 0 || hz > U32_MAX)
		return -ERANGE;

	raw->hz = hz;
	raw->line = source->width + hblank;
	raw->lines = source->height;

	return 0;
}

static int ccd_raw_interval(const struct ccd_raw_timing *raw, s32 vblank,
			    struct v4l2_fract *interval)
{
	u64 clocks = raw->line * (raw->lines + vblank);
	u32 common, hz, rest;

	div_u64_rem(clocks, raw->hz, &rest);
	common = gcd(raw->hz, rest);
	clocks = div_u64(clocks, common);
	hz = raw->hz / common;

	/* A frame of minutes may have no exact fraction that fits. */
	while (clocks > U32_MAX) {
		clocks >>= 1;
		hz >>= 1;
	}

	*interval = (struct v4l2_fract) { clocks, hz };

	return hz ? 0 : -ERANGE;
}

static int ccd_sensor_raw_interval(const struct ccd_sensor *sensor,
				   const struct ccd_source *source,
				   struct v4l2_fract *interval)
{
	struct ccd_raw_timing raw;
	int ret;

	ret = ccd_sensor_raw_timing(sensor, source, &raw);
	if (ret)
		return ret;

	return ccd_raw_interval(&raw, v4l2_ctrl_g_ctrl(raw.vblank), interval);
}

/* For a raw sensor this takes no state lock, which is held while a sensor starts. */
int ccd_sensor_interval(const struct ccd_sensor *sensor,
			const struct ccd_source *source,
			struct v4l2_fract *interval)
{
	struct v4l2_subdev_frame_interval fi = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = sensor->pad,
	};
	int ret;

	if (!v4l2_subdev_has_op(sensor->sd, pad, get_frame_interval))
		return ccd_sensor_raw_interval(sensor, source, interval);

	ret = v4l2_subdev_call_state_active(sensor->sd, pad, get_frame_interval,
					    &fi);
	if (ret)
		return ret;

	*interval = fi.interval;

	return interval->denominator ? 0 : -EINVAL;
}

/* Whether it is a raw sensor whose frame can be made longer and shorter. */
static bool ccd_sensor_is_adjustable(const struct ccd_sensor *sensor,
				     const struct ccd_source *source,
				     struct ccd_raw_timing *raw)
{
	return !v4l2_subdev_has_op(sensor->sd, pad, get_frame_interval) &&
	       !ccd_sensor_raw_timing(sensor, source, raw) &&
	       !(raw->vblank->flags & V4L2_CTRL_FLAG_READ_ONLY) &&
	       raw->vblank->minimum < raw->vblank->maximum;
}

/* Fails if the interval is fixed. */
int ccd_sensor_interval_range(const struct ccd_sensor *sensor,
			      const struct ccd_source *source,
			      struct v4l2_fract *least, struct v4l2_fract *most)
{
	struct ccd_raw_timing raw;
	int ret;

	if (!ccd_sensor_is_adjustable(sensor, source, &raw))
		return -ENOIOCTLCMD;

	ret = ccd_raw_interval(&raw, raw.vblank->minimum, least);
	if (ret)
		return ret;

	return ccd_raw_interval(&raw, raw.vblank->maximum, most);
}

/* Come as near to @interval as the sensor can. With a 0 in it, take the default. */
int ccd_sensor_set_interval(const struct ccd_sensor *sensor,
			    const struct ccd_source *source,
			    const struct v4l2_fract *interval)
{
	struct ccd_raw_timing raw;
	u64 lines;

	if (!ccd_sensor_is_adjustable(sensor, source, &raw))
		return 0;

	if (!interval->numerator || !interval->denominator)
		return v4l2_ctrl_s_ctrl(raw.vblank, raw.vblank->default_value);

	lines = DIV64_U64_ROUND_CLOSEST((u64)interval->numerator * raw.hz,
					interval->denominator * raw.line);

	/* The control has narrower limits, and keeps to them itself. */
	return v4l2_ctrl_s_ctrl(raw.vblank,
				clamp_t(u64, lines, raw.lines, S32_MAX) - raw.lines);
}

/* The frame time that the sensor is set to, or 0 if it does not say. */
u64 ccd_sensor_interval_ns(const struct ccd_sensor *sensor, const struct ccd_source *source)
{
	struct v4l2_fract interval;

	if (ccd_sensor_interval(sensor, source, &interval))
		return 0;

	return mul_u64_u32_div(interval.numerator, NSEC_PER_SEC, interval.denominator);
}

/* The times that the sensor's controls give at present. */
struct ccd_timing ccd_sensor_timing(const struct ccd_sensor *sensor,
				    const struct ccd_source *source)
{
	unsigned int lines = source->height - source->picture.top;
	struct ccd_timing timing = { .interval = ccd_sensor_interval_ns(sensor, source) };
	struct ccd_raw_timing raw;

	if (!ccd_sensor_raw_timing(sensor, source, &raw)) {
		timing.line_ps = mul_u64_u64_div_u64(raw.line, PSEC_PER_SEC, raw.hz);
		timing.readout = mul_u64_u32_div(raw.line * lines, NSEC_PER_SEC,
						 raw.hz);
	}

	timing.triggered = ccd_sensor_control(sensor, V4L2_CID_HD493XX_TRIGGER_MODE,
					      V4L2_HD493XX_TRIGGER_FREE_RUNNING);

	return timing;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_sensor_timing);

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
