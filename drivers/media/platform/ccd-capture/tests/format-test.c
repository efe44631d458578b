// SPDX-License-Identifier: GPL-2.0-only
/*
 * KUnit tests of pixel formats and crop rectangles.
 */

#include <kunit/test.h>

#include "../ccd-format.h"

#define RECT(...)	((struct v4l2_rect){ __VA_ARGS__ })

static const struct ccd_source colour = { 101, 50, CCD_FILTER_RGGB, { 11, 4, 64, 40 } };
static const struct ccd_source mono = { 101, 50, CCD_FILTER_NONE, { 11, 5, 64, 40 } };

static void expect_rect(struct kunit *test, struct v4l2_rect expected,
			struct v4l2_rect got)
{
	KUNIT_EXPECT_MEMEQ(test, &expected, &got, sizeof(got));
}

static void expect_crop(struct kunit *test, const struct ccd_source *source,
			struct v4l2_rect wanted, struct v4l2_rect expected)
{
	KUNIT_EXPECT_EQ(test, 0, ccd_crop_select(source, &wanted, 0));
	expect_rect(test, expected, wanted);
}

/* The colour of a pixel, from the name of the order at the raster's corner. */
static char colour_at(const char *order, unsigned int x, unsigned int y)
{
	return order[y % 2 * 2 + x % 2];
}

static void bayer_order_follows_picture(struct kunit *test)
{
	static const struct {
		char name[5];
		u32 fourcc[CCD_NUM_DEPTHS];
	} orders[] = {
		[CCD_FILTER_RGGB] = { "RGGB", {
			V4L2_PIX_FMT_SRGGB8, V4L2_PIX_FMT_SRGGB10,
			V4L2_PIX_FMT_SRGGB10P, V4L2_PIX_FMT_SRGGB16 } },
		[CCD_FILTER_GRBG] = { "GRBG", {
			V4L2_PIX_FMT_SGRBG8, V4L2_PIX_FMT_SGRBG10,
			V4L2_PIX_FMT_SGRBG10P, V4L2_PIX_FMT_SGRBG16 } },
		[CCD_FILTER_GBRG] = { "GBRG", {
			V4L2_PIX_FMT_SGBRG8, V4L2_PIX_FMT_SGBRG10,
			V4L2_PIX_FMT_SGBRG10P, V4L2_PIX_FMT_SGBRG16 } },
		[CCD_FILTER_BGGR] = { "BGGR", {
			V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SBGGR10,
			V4L2_PIX_FMT_SBGGR10P, V4L2_PIX_FMT_SBGGR16 } },
	};

	for (unsigned int i = 0; i < 4 * 4 * 4; i++) {
		unsigned int x = 6 + i % 2, y = 2 + i / 2 % 2, offered = i / 16;
		struct ccd_source source = { 20, 20, i / 4 % 4, { x, y, 8, 8 } };
		const char *corner = orders[source.filter].name;
		const char *name = orders[offered].name;
		bool true_order = name[0] == colour_at(corner, x, y) &&
				  name[1] == colour_at(corner, x + 1, y);

		for (int depth = 0; depth < CCD_NUM_DEPTHS; depth++)
			KUNIT_EXPECT_EQ(test, true_order ? depth : -EINVAL,
					ccd_format_depth(&source,
							 orders[offered].fourcc[depth]));
	}

	KUNIT_EXPECT_EQ(test, -EINVAL, ccd_format_depth(&colour, V4L2_PIX_FMT_GREY));
}

static void lines_are_tight(struct kunit *test)
{
	static const u32 expected[CCD_NUM_DEPTHS][2] = {
		[CCD_DEPTH_8] = { V4L2_PIX_FMT_GREY, 13 },
		[CCD_DEPTH_10] = { V4L2_PIX_FMT_Y10, 26 },
		[CCD_DEPTH_10_PACKED] = { V4L2_PIX_FMT_Y10P, 20 },
		[CCD_DEPTH_16] = { V4L2_PIX_FMT_Y16, 26 },
	};
	struct v4l2_pix_format pix;

	for (unsigned int depth = 0; depth < CCD_NUM_DEPTHS; depth++) {
		ccd_format_fill(&mono, &RECT(1, 1, 13, 3), depth, 0, &pix);
		KUNIT_EXPECT_EQ(test, expected[depth][0], pix.pixelformat);
		KUNIT_EXPECT_EQ(test, expected[depth][1], pix.bytesperline);
		KUNIT_EXPECT_EQ(test, expected[depth][1] * 3, pix.sizeimage);
	}
}

static void padding_is_given_on_request(struct kunit *test)
{
	static const u32 strides[][3] = {
		{ CCD_DEPTH_8, 12, 13 }, { CCD_DEPTH_8, 15, 15 },
		{ CCD_DEPTH_16, 27, 28 }, { CCD_DEPTH_16, 4122, 4122 },
		{ CCD_DEPTH_16, 4123, 26 }, { CCD_DEPTH_10, U32_MAX, 26 },
	};
	struct v4l2_pix_format pix;

	for (unsigned int i = 0; i < ARRAY_SIZE(strides); i++) {
		ccd_format_fill(&mono, &RECT(1, 1, 13, 3), strides[i][0],
				strides[i][1], &pix);
		KUNIT_EXPECT_EQ(test, strides[i][2], pix.bytesperline);
		KUNIT_EXPECT_EQ(test, strides[i][2] * 3, pix.sizeimage);
	}
}

static void stride_left_over_is_no_request(struct kunit *test)
{
	struct v4l2_pix_format now, pix;

	ccd_format_fill(&mono, &mono.picture, CCD_DEPTH_10, 0, &now);
	pix = now;
	pix.pixelformat = V4L2_PIX_FMT_GREY;
	KUNIT_EXPECT_EQ(test, 0, ccd_format_wanted_stride(&pix, &now, CCD_DEPTH_10, 64));

	pix = (struct v4l2_pix_format){ 64, 40, V4L2_PIX_FMT_GREY, .bytesperline = 128 };
	KUNIT_EXPECT_EQ(test, 128, ccd_format_wanted_stride(&pix, &now, CCD_DEPTH_10, 64));

	ccd_format_fill(&mono, &mono.picture, CCD_DEPTH_10, 256, &now);
	pix = now;
	pix.pixelformat = V4L2_PIX_FMT_Y16;
	KUNIT_EXPECT_EQ(test, 256, ccd_format_wanted_stride(&pix, &now, CCD_DEPTH_10, 64));
	pix.width = 640;
	KUNIT_EXPECT_EQ(test, 0, ccd_format_wanted_stride(&pix, &now, CCD_DEPTH_10, 64));
}

static void crop_keeps_bayer_cells(struct kunit *test)
{
	expect_rect(test, RECT(1, 0, 100, 50), ccd_crop_bounds(&colour));
	expect_crop(test, &colour, colour.picture, colour.picture);
	expect_crop(test, &colour, RECT(12, 5, 9, 7), RECT(11, 4, 9, 7));
	expect_crop(test, &colour, RECT(0, 0, 0, 0), RECT(1, 0, 2, 2));
	expect_crop(test, &colour, RECT(99, 49, 5, 5), RECT(95, 44, 5, 5));

	expect_rect(test, RECT(0, 0, 101, 50), ccd_crop_bounds(&mono));
	expect_crop(test, &mono, RECT(12, 5, 1, 1), RECT(12, 5, 1, 1));
}

static void crop_survives_extremes(struct kunit *test)
{
	expect_crop(test, &colour, RECT(S32_MIN, S32_MIN, U32_MAX, U32_MAX),
		    RECT(1, 0, 100, 50));
	expect_crop(test, &colour, RECT(S32_MAX, S32_MAX, 4, 4), RECT(97, 46, 4, 4));
	expect_crop(test, &mono, RECT(-1, S32_MAX, 0x80000000, 0), RECT(0, 49, 101, 1));
}

static void crop_obeys_flags(struct kunit *test)
{
	const u32 ge = V4L2_SEL_FLAG_GE, le = V4L2_SEL_FLAG_LE;
	const struct {
		u32 flags;
		struct v4l2_rect wanted;
		struct v4l2_rect expected;	/* empty for -ERANGE */
	} cases[] = {
		{ ge, { 12, 5, 10, 10 }, { 11, 4, 11, 11 } },
		{ le, { 12, 5, 10, 10 }, { 13, 6, 9, 9 } },
		{ ge | le, { 12, 5, 10, 10 } },
		{ ge | le, { 11, 4, 9, 7 }, { 11, 4, 9, 7 } },
		{ ge, { 11, 4, 1, 1 }, { 11, 4, 2, 2 } },
		{ le, { 11, 4, 1, 1 } },
		{ le, { 12, 4, 2, 2 } },
		{ ge, { 0, 0, 10, 10 } },
		{ ge, { 99, 40, 3, 4 } },
		{ le, { 99, 40, 30, 40 }, { 99, 40, 2, 10 } },
		{ le, { S32_MIN, S32_MIN, U32_MAX, U32_MAX }, { 1, 0, 100, 50 } },
		{ ge, { 1, 0, U32_MAX, U32_MAX } },
		{ le, { S32_MAX, S32_MAX, U32_MAX, U32_MAX } },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct v4l2_rect r = cases[i].wanted;
		bool possible = cases[i].expected.width;
		int ret = ccd_crop_select(&colour, &r, cases[i].flags);

		KUNIT_EXPECT_EQ_MSG(test, possible ? 0 : -ERANGE, ret, "case %u", i);
		if (!ret)
			expect_rect(test, cases[i].expected, r);
	}
}

static void colour_width_of_four_is_listed(struct kunit *test)
{
	struct ccd_source source = { 900, 600, CCD_FILTER_RGGB, { 11, 4, 782, 582 } };
	const struct v4l2_rect r = { 11, 4, 780, 582 };

	expect_rect(test, r, ccd_crop_aligned(&source));
	expect_rect(test, r, ccd_crop_for_size(&source, &source.picture, 780, 582));
	expect_rect(test, source.picture, ccd_crop_for_size(&source, &source.picture, 640, 480));
	expect_rect(test, source.picture, ccd_crop_for_size(&source, &r, 782, 582));

	expect_rect(test, colour.picture, ccd_crop_aligned(&colour));
	source.filter = CCD_FILTER_NONE;
	expect_rect(test, source.picture, ccd_crop_aligned(&source));
}

static void size_picks_crop_or_picture(struct kunit *test)
{
	const struct v4l2_rect crop = { 21, 8, 16, 10 };

	expect_rect(test, crop, ccd_crop_for_size(&colour, &crop, 16, 10));
	expect_rect(test, crop, ccd_crop_for_size(&colour, &crop, 20, 20));
	expect_rect(test, crop, ccd_crop_for_size(&colour, &crop, 0, 400));
	expect_rect(test, colour.picture, ccd_crop_for_size(&colour, &crop, 64, 40));
	expect_rect(test, colour.picture,
		    ccd_crop_for_size(&colour, &crop, U32_MAX, U32_MAX));
}

static struct kunit_case format_cases[] = {
	KUNIT_CASE(bayer_order_follows_picture),
	KUNIT_CASE(lines_are_tight),
	KUNIT_CASE(padding_is_given_on_request),
	KUNIT_CASE(stride_left_over_is_no_request),
	KUNIT_CASE(crop_keeps_bayer_cells),
	KUNIT_CASE(crop_survives_extremes),
	KUNIT_CASE(crop_obeys_flags),
	KUNIT_CASE(colour_width_of_four_is_listed),
	KUNIT_CASE(size_picks_crop_or_picture),
	{ }
};

static struct kunit_suite format_suite = {
	.name = "ccd-format",
	.test_cases = format_cases,
};

kunit_test_suite(format_suite);
