/* SPDX-License-Identifier: GPL-2.0-only */
/* Picture files. */

#ifndef IMAGE_H
#define IMAGE_H

#include <stdio.h>

#include "ccd-decode.h"

/**
 * struct image - A decoded picture
 * @width: pixels in a line
 * @height: lines
 * @pixels: the lines, without padding, at the depth that the format asks for
 * @color_filter: "none", or the colours of the first two by two pixels: "rggb"
 * @black_level: the value of black, in LSB
 */
struct image {
	unsigned int width;
	unsigned int height;
	__le16 *pixels;
	const char *color_filter;
	unsigned int black_level;
};

/**
 * struct image_format - A kind of picture file
 * @name: its name, and the extension of its files
 * @depth: how it wants the pixels
 * @many: a file can hold one picture after another
 * @colors: it records the colour filter and the black level
 * @write: write a picture; the caller looks at the stream for errors
 */
struct image_format {
	const char *name;
	enum ccd_depth depth;
	bool many;
	bool colors;
	void (*write)(FILE *file, const struct image *image);
};

const struct image_format *image_format(const char *name);

void dng_write(FILE *file, const struct image *image);

#endif /* IMAGE_H */
