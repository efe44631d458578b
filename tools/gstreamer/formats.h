/* SPDX-License-Identifier: GPL-2.0-only */
/* GStreamer's names for raw frames. */

#ifndef FORMATS_H
#define FORMATS_H

#include <gst/gst.h>

#include "ccd-decode.h"

/* Bayer orders, named for a corner. Bit 0 moves it one column, bit 1 one line. */
enum filter {
	FILTER_RGGB,
	FILTER_GRBG,
	FILTER_GBRG,
	FILTER_BGGR,
	FILTER_NONE,
	NUM_FILTERS
};

#define ALL_FILTERS	((1 << NUM_FILTERS) - 1)
#define BAYER_FILTERS	((1 << FILTER_NONE) - 1)

/**
 * struct format - What fixed caps say
 * @filter: the colours at the frame's corner
 * @depth: how a pixel is stored
 * @width: pixels in a line
 * @height: lines
 */
struct format {
	enum filter filter;
	enum ccd_depth depth;
	int width;
	int height;
};

GstCaps *format_caps(GstPadDirection pad, unsigned int filters);
unsigned int format_filters(const GstStructure *structure);
bool format_parse(const GstCaps *caps, struct format *format);
unsigned int format_stride(const struct format *format);

#endif /* FORMATS_H */
