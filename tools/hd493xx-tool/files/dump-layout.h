/* SPDX-License-Identifier: GPL-2.0-only */
/* How the samples lie in the bytes of a dump. */

#ifndef DUMP_LAYOUT_H
#define DUMP_LAYOUT_H

#include "ccd-decode.h"

/* The first four have one sample in each word, beside spare bits. */
enum layout {
	LAYOUT_LE16,
	LAYOUT_BE16,
	LAYOUT_LE32,
	LAYOUT_BE32,
	LAYOUT_8BIT,
	LAYOUT_MIPI10,
	LAYOUT_PACKED,
	NUM_LAYOUTS
};

/**
 * struct pixel_format - One of V4L2's formats
 * @fourcc: its name
 * @layout: its layout
 * @shift: the position of the sample in a word
 * @color_filter: "none", or the colours of the first two by two pixels
 */
struct pixel_format {
	char fourcc[5];
	enum layout layout;
	unsigned int shift;
	const char *color_filter;
};

extern const char *const layout_names[NUM_LAYOUTS];

static inline bool layout_has_spare_bits(enum layout layout)
{
	return layout <= LAYOUT_BE32;
}

/* The word at @p, in a layout with spare bits. */
static inline u32 layout_word(enum layout layout, const u8 *p)
{
	switch (layout) {
	case LAYOUT_LE16:
		return p[0] | p[1] << 8;
	case LAYOUT_BE16:
		return p[1] | p[0] << 8;
	case LAYOUT_BE32:
		return p[3] | p[2] << 8 | p[1] << 16 | (u32)p[0] << 24;
	default:
		return p[0] | p[1] << 8 | p[2] << 16 | (u32)p[3] << 24;
	}
}

unsigned int layout_word_bytes(enum layout layout);
unsigned int layout_max_shift(enum layout layout);
unsigned int layout_line_bytes(enum layout layout, unsigned int width);
unsigned int layout_samples(enum layout layout, unsigned int bytes);
u16 layout_sample(enum layout layout, unsigned int shift, const u8 *line, unsigned int x);
struct pixel_format pixel_format_find(const char *fourcc);

#endif /* DUMP_LAYOUT_H */
