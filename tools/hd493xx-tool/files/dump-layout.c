// SPDX-License-Identifier: GPL-2.0-only
/* How the samples lie in the bytes of a dump. */

#include <linux/math.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "files/dump-layout.h"

const char *const layout_names[NUM_LAYOUTS] = {
	[LAYOUT_LE16] = "le16",
	[LAYOUT_BE16] = "be16",
	[LAYOUT_LE32] = "le32",
	[LAYOUT_BE32] = "be32",
	[LAYOUT_8BIT] = "8bit",
	[LAYOUT_MIPI10] = "mipi10",
	[LAYOUT_PACKED] = "packed",
};

/* A line is a whole number of groups, each of so many samples in so many bytes. */
static const struct {
	unsigned int samples, bytes;
} groups[NUM_LAYOUTS] = {
	[LAYOUT_LE16] = { 1, 2 },
	[LAYOUT_BE16] = { 1, 2 },
	[LAYOUT_LE32] = { 1, 4 },
	[LAYOUT_BE32] = { 1, 4 },
	[LAYOUT_8BIT] = { 1, 1 },
	[LAYOUT_MIPI10] = { 4, 5 },
	[LAYOUT_PACKED] = { 3, 4 },
};

/* What a line's length with its padding must be a multiple of. */
unsigned int layout_word_bytes(enum layout layout)
{
	return layout == LAYOUT_MIPI10 ? 1 : groups[layout].bytes;
}

unsigned int layout_max_shift(enum layout layout)
{
	return layout_has_spare_bits(layout) ? 8 * groups[layout].bytes - CCD_SAMPLE_BITS : 0;
}

unsigned int layout_line_bytes(enum layout layout, unsigned int width)
{
	return DIV_ROUND_UP(width, groups[layout].samples) * groups[layout].bytes;
}

/* How many samples so many @bytes hold. */
unsigned int layout_samples(enum layout layout, unsigned int bytes)
{
	return bytes / groups[layout].bytes * groups[layout].samples;
}

u16 layout_sample(enum layout layout, unsigned int shift, const u8 *line, unsigned int x)
{
	switch (layout) {
	case LAYOUT_8BIT:
		return line[x] << 2;
	case LAYOUT_MIPI10:
		line += x / 4 * 5;
		return line[x % 4] << 2 | (line[4] >> x % 4 * 2 & 3);
	case LAYOUT_PACKED:
		return layout_word(LAYOUT_LE32, line + x / 3 * 4) >> x % 3 * CCD_SAMPLE_BITS &
		       CCD_SAMPLE_MASK;
	default:
		return layout_word(layout, line + x * groups[layout].bytes) >> shift &
		       CCD_SAMPLE_MASK;
	}
}

/* The format called @fourcc, with or without the space that ends "Y10 ". */
struct pixel_format pixel_format_find(const char *fourcc)
{
	static const struct pixel_format depths[] = {
		{ .layout = LAYOUT_8BIT },
		{ .layout = LAYOUT_LE16 },
		{ .layout = LAYOUT_MIPI10 },
		{ .layout = LAYOUT_LE16, .shift = CCD_MAX_SHIFT },
	};
	static const struct {
		const char *name;
		u32 formats[ARRAY_SIZE(depths)];
	} filters[] = {
		{ "none", { V4L2_PIX_FMT_GREY, V4L2_PIX_FMT_Y10,
			    V4L2_PIX_FMT_Y10P, V4L2_PIX_FMT_Y16 } },
		{ "rggb", { V4L2_PIX_FMT_SRGGB8, V4L2_PIX_FMT_SRGGB10,
			    V4L2_PIX_FMT_SRGGB10P, V4L2_PIX_FMT_SRGGB16 } },
		{ "grbg", { V4L2_PIX_FMT_SGRBG8, V4L2_PIX_FMT_SGRBG10,
			    V4L2_PIX_FMT_SGRBG10P, V4L2_PIX_FMT_SGRBG16 } },
		{ "gbrg", { V4L2_PIX_FMT_SGBRG8, V4L2_PIX_FMT_SGBRG10,
			    V4L2_PIX_FMT_SGBRG10P, V4L2_PIX_FMT_SGBRG16 } },
		{ "bggr", { V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SBGGR10,
			    V4L2_PIX_FMT_SBGGR10P, V4L2_PIX_FMT_SBGGR16 } },
	};
	char padded[6], *list = NULL;

	snprintf(padded, sizeof(padded), "%-4.5s", fourcc);

	for (size_t i = 0; i < ARRAY_SIZE(filters) * ARRAY_SIZE(depths); i++) {
		size_t filter = i / ARRAY_SIZE(depths), depth = i % ARRAY_SIZE(depths);
		struct pixel_format format = depths[depth];

		for (unsigned int n = 0; n < 4; n++)
			format.fourcc[n] = filters[filter].formats[depth] >> 8 * n;
		format.color_filter = filters[filter].name;

		if (!strcmp(padded, format.fourcc)) {
			free(list);
			return format;
		}
		append(&list, "%s%.*s", i ? ", " : "", (int)strcspn(format.fourcc, " "),
		       format.fourcc);
	}

	die_usage("--pixel-format: \"%s\" is not one of %s", fourcc, list);
}
