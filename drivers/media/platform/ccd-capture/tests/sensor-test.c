// SPDX-License-Identifier: GPL-2.0-only
/*
 * KUnit tests of what the bridge makes of a sensor that is not an HD493xx.
 */

#include <kunit/test.h>

#include <media/v4l2-ctrls.h>

#include "../ccd-sensor.h"

/**
 * struct plain_sensor - A sensor that sends 640x480
 * @sd: the subdevice
 * @sensor: the bridge's view of it
 * @code: its bus format
 * @crop: the part of its pixel array that it reads; empty if it does not say
 */
struct plain_sensor {
	struct v4l2_subdev sd;
	struct ccd_sensor sensor;
	u32 code;
	struct v4l2_rect crop;
};

static int plain_get_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			 struct v4l2_subdev_format *fmt)
{
	fmt->format.width = 640;
	fmt->format.height = 480;
	fmt->format.code = container_of(sd, struct plain_sensor, sd)->code;

	return 0;
}

static int plain_get_selection(struct v4l2_subdev *sd,
			       struct v4l2_subdev_state *state,
			       struct v4l2_subdev_selection *sel)
{
	struct v4l2_rect crop = container_of(sd, struct plain_sensor, sd)->crop;
	struct v4l2_rect picture = { 108, 54, 600, 400 };

	sel->r = sel->target == V4L2_SEL_TGT_CROP ? crop : picture;

	return crop.width ? 0 : -EINVAL;
}

static const struct v4l2_subdev_pad_ops plain_pad_ops = {
	.get_fmt = plain_get_fmt,
	.get_selection = plain_get_selection,
};

static const struct v4l2_subdev_ops plain_ops = {
	.pad = &plain_pad_ops,
};

static int plain_init(struct kunit *test)
{
	struct plain_sensor *plain = kunit_kzalloc(test, sizeof(*plain), GFP_KERNEL);

	if (!plain)
		return -ENOMEM;

	v4l2_subdev_init(&plain->sd, &plain_ops);
	plain->sensor.sd = &plain->sd;
	plain->code = MEDIA_BUS_FMT_SGBRG10_1X10;
	test->priv = plain;

	return 0;
}

static void expect_picture(struct kunit *test, struct v4l2_rect crop,
			   struct v4l2_rect picture)
{
	struct plain_sensor *plain = test->priv;
	struct ccd_source source;

	plain->crop = crop;
	KUNIT_ASSERT_EQ(test, 0, ccd_sensor_source(&plain->sensor, &source));
	KUNIT_EXPECT_EQ(test, CCD_FILTER_GBRG, source.filter);
	KUNIT_EXPECT_MEMEQ(test, &picture, &source.picture, sizeof(picture));
}

static void picture_is_found_or_whole(struct kunit *test)
{
	const struct v4l2_rect whole = { 0, 0, 640, 480 };

	expect_picture(test, (struct v4l2_rect){ 100, 50, 640, 480 },
		       (struct v4l2_rect){ 8, 4, 600, 400 });
	/* No selections; binning; a window that cuts into the picture. */
	expect_picture(test, (struct v4l2_rect){ }, whole);
	expect_picture(test, (struct v4l2_rect){ 0, 0, 1280, 960 }, whole);
	expect_picture(test, (struct v4l2_rect){ 200, 50, 640, 480 }, whole);
}

static void other_buses_are_refused(struct kunit *test)
{
	struct plain_sensor *plain = test->priv;
	struct ccd_source source;

	plain->code = MEDIA_BUS_FMT_YUYV8_2X8;
	KUNIT_EXPECT_EQ(test, -EINVAL, ccd_sensor_source(&plain->sensor, &source));
}

static void expect_binary(struct kunit *test)
{
	struct plain_sensor *plain = test->priv;
	struct ccd_coding coding = ccd_sensor_coding(&plain->sensor);

	KUNIT_EXPECT_FALSE(test, coding.gray || coding.differential || coding.invert);
}

static void without_our_controls_it_is_binary(struct kunit *test)
{
	struct plain_sensor *plain = test->priv;
	struct v4l2_ctrl_handler handler;

	expect_binary(test);

	v4l2_ctrl_handler_init(&handler, 1);
	KUNIT_EXPECT_NOT_NULL(test, v4l2_ctrl_new_std(&handler, NULL,
						      V4L2_CID_HBLANK, 0, 9, 1, 0));
	plain->sd.ctrl_handler = &handler;
	expect_binary(test);
	v4l2_ctrl_handler_free(&handler);
}

/* Lines of 1000 clocks at 20,000,003 Hz, and 72,000,000 of them in a frame */
static void a_frame_can_last_an_hour(struct kunit *test)
{
	const struct ccd_source source = { 640, 480, .picture.top = 80 };
	struct plain_sensor *plain = test->priv;
	struct v4l2_ctrl_handler handler;
	struct ccd_timing timing;

	v4l2_ctrl_handler_init(&handler, 3);
	v4l2_ctrl_new_std(&handler, NULL, V4L2_CID_PIXEL_RATE, 1, S32_MAX, 1, 20000003);
	v4l2_ctrl_new_std(&handler, NULL, V4L2_CID_HBLANK, 0, S32_MAX, 1, 360);
	v4l2_ctrl_new_std(&handler, NULL, V4L2_CID_VBLANK, 0, S32_MAX, 1, 72000000 - 480);
	plain->sd.ctrl_handler = &handler;

	timing = ccd_sensor_timing(&plain->sensor, &source);
	KUNIT_EXPECT_EQ(test, 3600, DIV_ROUND_CLOSEST_ULL(timing.interval, NSEC_PER_SEC));
	KUNIT_EXPECT_EQ(test, 19999997, timing.readout);
	v4l2_ctrl_handler_free(&handler);
}

static struct kunit_case sensor_cases[] = {
	KUNIT_CASE(picture_is_found_or_whole),
	KUNIT_CASE(other_buses_are_refused),
	KUNIT_CASE(without_our_controls_it_is_binary),
	KUNIT_CASE(a_frame_can_last_an_hour),
	{ }
};

static struct kunit_suite sensor_suite = {
	.name = "ccd-sensor",
	.init = plain_init,
	.test_cases = sensor_cases,
};

kunit_test_suite(sensor_suite);
