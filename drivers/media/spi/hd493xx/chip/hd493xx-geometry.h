/* SPDX-License-Identifier: GPL-2.0-only */
/* Where things are in the CCD's frame, and when. */

#ifndef HD493XX_GEOMETRY_H
#define HD493XX_GEOMETRY_H

#include <linux/types.h>
#include <linux/videodev2.h>

#include "hd493xx-chip.h"

/**
 * struct hd493xx_geometry - Places, counted from the raster's first sample
 * @raster: what the receiver captures
 * @picture: the picture area
 * @obp_column: the first sample after OBP's leading edge
 * @reference_obp_column: the same for the reference pair, which may see it elsewhere
 * @vd_line: the line at whose start VD's interrupt comes
 * @code: the media bus code, with the colour order at the raster's corner
 */
struct hd493xx_geometry {
	struct v4l2_rect raster;
	struct v4l2_rect picture;
	u32 obp_column;
	u32 reference_obp_column;
	u32 vd_line;
	u32 code;
};

/**
 * struct hd493xx_window - A stretch of time that comes once in every frame
 * @offset_ns: from VD to its start
 * @length_ns: from its start to its end; negative if there is no room for it
 */
struct hd493xx_window {
	s64 offset_ns;
	s64 length_ns;
};

/* Bit 0 of a Bayer order says that red is in odd columns, bit 1 in odd lines. */
enum hd493xx_color_filter {
	HD493XX_RGGB,
	HD493XX_GRBG,
	HD493XX_GBRG,
	HD493XX_BGGR,
	HD493XX_MONOCHROME,
};

bool hd493xx_area_fits(const u32 *area, const struct v4l2_rect *raster);
u32 hd493xx_bus_code(enum hd493xx_color_filter filter,
		     const struct v4l2_rect *picture);
u32 hd493xx_reference_column(const struct hd493xx_geometry *geometry,
			     unsigned int timing);
u8 hd493xx_reference_timings(const struct hd493xx_board *board,
			     const struct hd493xx_geometry *geometry);
bool hd493xx_clamps_on_picture(const struct hd493xx_board *board,
			       const struct hd493xx_geometry *geometry);

s64 hd493xx_lines_to_ns(const struct hd493xx_board *board, u32 lines);
s64 hd493xx_before(s64 since_vd_ns);
s64 hd493xx_vd_to_line_ns(const struct hd493xx_board *board,
			  const struct hd493xx_geometry *geometry, u32 line);
struct hd493xx_window
hd493xx_blanking_window(const struct hd493xx_board *board,
			const struct hd493xx_geometry *geometry);
struct hd493xx_window
hd493xx_picture_window(const struct hd493xx_board *board,
		       const struct hd493xx_geometry *geometry);
struct hd493xx_window
hd493xx_calibration_window(const struct hd493xx_board *board,
			   const struct hd493xx_geometry *geometry);

#endif /* HD493XX_GEOMETRY_H */
