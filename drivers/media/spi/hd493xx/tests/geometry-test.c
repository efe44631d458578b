// SPDX-License-Identifier: GPL-2.0-only
/* What follows from a board's geometry, worked out for the ICX204. */

#include <kunit/test.h>
#include <linux/media-bus-format.h>

#include "../chip/hd493xx-geometry.h"

#define LINE_NS		63400

static const struct hd493xx_board icx204 = {
	.pixel_rate = 20000000,
	.line_length = 1268,
	.frame_length = 790,
};

static const struct hd493xx_geometry every_clock = {
	.raster = { 0, 0, 1268, 790 },
	.picture = { 200, 14, 1024, 768 },
	.obp_column = 1229,
	.reference_obp_column = 1229,
};

static bool fits(u32 left, u32 top, u32 width, u32 height)
{
	const u32 area[] = { left, top, width, height };

	return hd493xx_area_fits(area, &every_clock.raster);
}

static void areas_must_fit(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, fits(0, 0, 1268, 790));
	KUNIT_EXPECT_TRUE(test, fits(1267, 789, 1, 1));
	KUNIT_EXPECT_FALSE(test, fits(1, 0, 1268, 790));
	KUNIT_EXPECT_FALSE(test, fits(0, 1, 1268, 790));
	KUNIT_EXPECT_FALSE(test, fits(0, 0, 0, 790));
	KUNIT_EXPECT_FALSE(test, fits(0, 0, 1268, 0));
	KUNIT_EXPECT_FALSE(test, fits(U32_MAX, 0, 2, 2));
	KUNIT_EXPECT_FALSE(test, fits(0, 2, 2, U32_MAX));
}

static u32 code_at(enum hd493xx_color_filter filter, int left, int top)
{
	return hd493xx_bus_code(filter, &(struct v4l2_rect) { left, top, 2, 2 });
}

static void the_bayer_order_moves_to_the_corner(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, code_at(HD493XX_RGGB, 200, 14), MEDIA_BUS_FMT_SRGGB10_1X10);
	KUNIT_EXPECT_EQ(test, code_at(HD493XX_RGGB, 201, 14), MEDIA_BUS_FMT_SGRBG10_1X10);
	KUNIT_EXPECT_EQ(test, code_at(HD493XX_RGGB, 200, 15), MEDIA_BUS_FMT_SGBRG10_1X10);
	KUNIT_EXPECT_EQ(test, code_at(HD493XX_RGGB, 201, 15), MEDIA_BUS_FMT_SBGGR10_1X10);
	KUNIT_EXPECT_EQ(test, code_at(HD493XX_GBRG, 1, 0), MEDIA_BUS_FMT_SBGGR10_1X10);
	KUNIT_EXPECT_EQ(test, code_at(HD493XX_MONOCHROME, 1, 1), MEDIA_BUS_FMT_Y10_1X10);
}

static void decoding_runs_forward_only(struct kunit *test)
{
	struct hd493xx_geometry geometry = every_clock;

	KUNIT_EXPECT_EQ(test, hd493xx_reference_timings(&icx204, &geometry), 0xf);

	/* The last timing's pair would be columns 1267 and 1268. */
	geometry.reference_obp_column = 1262;
	KUNIT_EXPECT_EQ(test, hd493xx_reference_timings(&icx204, &geometry), 0x7);

	/* No line above the picture */
	geometry = every_clock;
	geometry.picture.top = 0;
	KUNIT_EXPECT_EQ(test, hd493xx_reference_timings(&icx204, &geometry), 0);

	/* Blanking left out */
	geometry = every_clock;
	geometry.raster.width = 1267;
	KUNIT_EXPECT_EQ(test, hd493xx_reference_timings(&icx204, &geometry), 0);
	geometry.reference_obp_column = 197;
	KUNIT_EXPECT_EQ(test, hd493xx_reference_timings(&icx204, &geometry), 0x3);
}

static bool clamps_on_picture(u32 obp_column, int picture_left)
{
	struct hd493xx_geometry geometry = every_clock;

	geometry.obp_column = obp_column;
	geometry.picture.left = picture_left;

	return hd493xx_clamps_on_picture(&icx204, &geometry);
}

static void the_clamp_must_see_black(struct kunit *test)
{
	KUNIT_EXPECT_FALSE(test, clamps_on_picture(188, 200));
	KUNIT_EXPECT_TRUE(test, clamps_on_picture(189, 200));
	KUNIT_EXPECT_TRUE(test, clamps_on_picture(1219, 200));
	KUNIT_EXPECT_FALSE(test, clamps_on_picture(1220, 200));
	KUNIT_EXPECT_FALSE(test, clamps_on_picture(1256, 0));
	KUNIT_EXPECT_TRUE(test, clamps_on_picture(1257, 0));
}

/* The window must lie within these lines after VD, and miss less than one at each end. */
static void expect_lines(struct kunit *test, struct hd493xx_window window,
			 s64 first, s64 end)
{
	KUNIT_EXPECT_GT(test, window.offset_ns, first * LINE_NS);
	KUNIT_EXPECT_LT(test, window.offset_ns, (first + 1) * LINE_NS);
	KUNIT_EXPECT_LT(test, window.offset_ns + window.length_ns, end * LINE_NS);
	KUNIT_EXPECT_GT(test, window.offset_ns + window.length_ns, (end - 1) * LINE_NS);
}

static void windows_follow_vd(struct kunit *test)
{
	struct hd493xx_geometry geometry = every_clock;

	expect_lines(test, hd493xx_blanking_window(&icx204, &geometry), 782, 804);
	/* A calibration takes 31.5 lines. */
	expect_lines(test, hd493xx_calibration_window(&icx204, &geometry), 14, 750);

	geometry.vd_line = 785;
	expect_lines(test, hd493xx_blanking_window(&icx204, &geometry), 787, 809);
	geometry.vd_line = 400;
	expect_lines(test, hd493xx_blanking_window(&icx204, &geometry), 382, 404);
}

/* The margin for the clocks' drift grows with the time from VD, not with the frame. */
static void a_long_frame_keeps_its_picture(struct kunit *test)
{
	struct hd493xx_board board = icx204;

	board.frame_length = 65535;
	expect_lines(test, hd493xx_calibration_window(&board, &every_clock), 14, 750);
}

static struct kunit_case hd493xx_geometry_cases[] = {
	KUNIT_CASE(areas_must_fit),
	KUNIT_CASE(the_bayer_order_moves_to_the_corner),
	KUNIT_CASE(decoding_runs_forward_only),
	KUNIT_CASE(the_clamp_must_see_black),
	KUNIT_CASE(windows_follow_vd),
	KUNIT_CASE(a_long_frame_keeps_its_picture),
	{ }
};

static struct kunit_suite hd493xx_geometry_suite = {
	.name = "hd493xx-geometry",
	.test_cases = hd493xx_geometry_cases,
};

kunit_test_suite(hd493xx_geometry_suite);
