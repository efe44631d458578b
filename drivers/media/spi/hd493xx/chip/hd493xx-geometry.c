// SPDX-License-Identifier: GPL-2.0-only
/* What follows from a board's geometry. */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "hd493xx-geometry.h"

/* Of the samples from OBP's column on: REJ03F0109, figures 4 and 10 */
#define HD493XX_FIRST_REFERENCE		2
#define HD493XX_FIRST_CLAMP_SAMPLE	4
#define HD493XX_LAST_CLAMP_SAMPLE	11
#define HD493XX_NUM_REFERENCE_TIMINGS	4

/* Whether @area, which is left, top, width and height, is inside and not empty. */
bool hd493xx_area_fits(const u32 *area, const struct v4l2_rect *raster)
{
	return area[2] && (u64)area[0] + area[2] <= raster->width &&
	       area[3] && (u64)area[1] + area[3] <= raster->height;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_area_fits);

/* The code for the whole raster, from the colour order at the picture's corner. */
u32 hd493xx_bus_code(enum hd493xx_color_filter filter,
		     const struct v4l2_rect *picture)
{
	static const u32 bayer_codes[] = {
		[HD493XX_RGGB] = MEDIA_BUS_FMT_SRGGB10_1X10,
		[HD493XX_GRBG] = MEDIA_BUS_FMT_SGRBG10_1X10,
		[HD493XX_GBRG] = MEDIA_BUS_FMT_SGBRG10_1X10,
		[HD493XX_BGGR] = MEDIA_BUS_FMT_SBGGR10_1X10,
	};

	if (filter == HD493XX_MONOCHROME)
		return MEDIA_BUS_FMT_Y10_1X10;

	return bayer_codes[filter ^ (picture->left & 1) ^ (picture->top & 1) << 1];
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_bus_code);

/* The first of the two columns that a differential code sends whole. */
u32 hd493xx_reference_column(const struct hd493xx_geometry *geometry,
			     unsigned int timing)
{
	return geometry->reference_obp_column + HD493XX_FIRST_REFERENCE + timing;
}

/*
 * The mask of the reference timings with which the picture can be decoded.
 * Decoding runs forward only, so an unbroken run of samples must lead from a
 * reference pair to every pixel: from its own line, or from the line above if
 * the raster holds every clock.
 */
u8 hd493xx_reference_timings(const struct hd493xx_board *board,
			     const struct hd493xx_geometry *geometry)
{
	bool from_above = geometry->raster.width == board->line_length &&
			  geometry->picture.top > 0;
	u8 timings = 0;

	for (unsigned int i = 0; i < HD493XX_NUM_REFERENCE_TIMINGS; i++) {
		u32 column = hd493xx_reference_column(geometry, i);

		if (column + 2 <= geometry->raster.width &&
		    (from_above || column <= geometry->picture.left))
			timings |= BIT(i);
	}

	return timings;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_reference_timings);

/* Whether the clamp would take part of the picture for black. */
bool hd493xx_clamps_on_picture(const struct hd493xx_board *board,
			       const struct hd493xx_geometry *geometry)
{
	const struct v4l2_rect *picture = &geometry->picture;

	for (u32 i = HD493XX_FIRST_CLAMP_SAMPLE; i <= HD493XX_LAST_CLAMP_SAMPLE; i++) {
		u32 column = (geometry->obp_column + i) % board->line_length;

		if (column >= picture->left && column < picture->left + picture->width)
			return true;
	}

	return false;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_clamps_on_picture);

s64 hd493xx_lines_to_ns(const struct hd493xx_board *board, u32 lines)
{
	return mul_u64_u32_div((u64)lines * board->line_length, NSEC_PER_SEC, board->pixel_rate);
}

/* Allows for a pixel clock that is 500 ppm off the system's, and for VD's latency. */
static s64 hd493xx_margin_ns(s64 since_vd_ns)
{
	return (since_vd_ns >> 11) + 10 * NSEC_PER_USEC;
}

/* A time from VD that is sure to come before the one that is given. */
s64 hd493xx_before(s64 since_vd_ns)
{
	return since_vd_ns - hd493xx_margin_ns(since_vd_ns);
}

/* The time from VD to the start of the raster's @line, in the shortest frame. */
s64 hd493xx_vd_to_line_ns(const struct hd493xx_board *board,
			  const struct hd493xx_geometry *geometry, u32 line)
{
	return hd493xx_lines_to_ns(board, (line + board->frame_length - geometry->vd_line) %
					  board->frame_length);
}

/* So many @lines from the raster's line @first, less a margin at each end. */
static struct hd493xx_window
hd493xx_window(const struct hd493xx_board *board,
	       const struct hd493xx_geometry *geometry, u32 first, u32 lines)
{
	s64 start = hd493xx_vd_to_line_ns(board, geometry, first);
	s64 end = hd493xx_before(start + hd493xx_lines_to_ns(board, lines));

	start += hd493xx_margin_ns(start);

	return (struct hd493xx_window) { .offset_ns = start, .length_ns = end - start };
}

/* Every line outside the picture area. */
struct hd493xx_window
hd493xx_blanking_window(const struct hd493xx_board *board,
			const struct hd493xx_geometry *geometry)
{
	const struct v4l2_rect *picture = &geometry->picture;

	return hd493xx_window(board, geometry, picture->top + picture->height,
			      board->frame_length - picture->height);
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_blanking_window);

struct hd493xx_window
hd493xx_picture_window(const struct hd493xx_board *board,
		       const struct hd493xx_geometry *geometry)
{
	return hd493xx_window(board, geometry, geometry->picture.top, geometry->picture.height);
}

/* When a calibration may begin: early enough to end in the picture, if it can. */
struct hd493xx_window
hd493xx_calibration_window(const struct hd493xx_board *board,
			   const struct hd493xx_geometry *geometry)
{
	s64 calibration_ns = (s64)hd493xx_calibration_us(board) * NSEC_PER_USEC;
	struct hd493xx_window window = hd493xx_picture_window(board, geometry);

	window.length_ns = max(window.length_ns - calibration_ns, window.length_ns >> 1);

	return window;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_calibration_window);
