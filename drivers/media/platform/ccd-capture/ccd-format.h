/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pixel formats and crop rectangles.
 */

#ifndef CCD_FORMAT_H
#define CCD_FORMAT_H

#include <linux/videodev2.h>

#include "decode/ccd-decode.h"

/* Bayer orders, named for a corner. Bit 0 moves it one column, bit 1 one line. */
enum ccd_filter {
	CCD_FILTER_RGGB,
	CCD_FILTER_GRBG,
	CCD_FILTER_GBRG,
	CCD_FILTER_BGGR,
	CCD_FILTER_NONE,
	CCD_NUM_FILTERS
};

/**
 * struct ccd_source - What a sensor sends
 * @width: samples in a line of the raster
 * @height: lines
 * @filter: the colours at the raster's corner
 * @picture: the area that sees light
 */
struct ccd_source {
	unsigned int width;
	unsigned int height;
	enum ccd_filter filter;
	struct v4l2_rect picture;
};

int ccd_format_filter(u32 mbus_code);
u32 ccd_format_fourcc(const struct ccd_source *source, enum ccd_depth depth);
int ccd_format_depth(const struct ccd_source *source, u32 fourcc);
void ccd_format_fill(const struct ccd_source *source,
		     const struct v4l2_rect *crop, enum ccd_depth depth,
		     u32 stride, struct v4l2_pix_format *pix);
u32 ccd_format_wanted_stride(const struct v4l2_pix_format *pix,
			     const struct v4l2_pix_format *now,
			     enum ccd_depth depth_now, u32 width);

struct v4l2_rect ccd_crop_bounds(const struct ccd_source *source);
int ccd_crop_select(const struct ccd_source *source, struct v4l2_rect *r,
		    u32 flags);
struct v4l2_rect ccd_crop_aligned(const struct ccd_source *source);
struct v4l2_rect ccd_crop_for_size(const struct ccd_source *source,
				   const struct v4l2_rect *crop, u32 width,
				   u32 height);

#endif /* CCD_FORMAT_H */
