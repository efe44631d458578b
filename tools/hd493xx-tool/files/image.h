/* SPDX-License-Identifier: GPL-2.0-only */
/* Picture files. */

#ifndef IMAGE_H
#define IMAGE_H

#include <endian.h>
#include <stdio.h>

#include "ccd-decode.h"

/* The limits of a white balance. */
#define MIN_GAIN	0.0625
#define MAX_GAIN	16.0

enum color {
	RED,
	GREEN,
	BLUE,
	NUM_COLORS
};

/**
 * struct image - A decoded picture
 * @width: pixels in a line
 * @height: lines
 * @pixels: the lines, without padding, from 0 to 1023
 * @color_filter: "none", or the colours of the first two by two pixels: "rggb"
 * @black_level: the value of black, in LSB
 * @gains: the white balance: what each colour must be multiplied by
 * @linear: a colour picture is to stay in proportion to the light
 */
struct image {
	unsigned int width;
	unsigned int height;
	__le16 *pixels;
	const char *color_filter;
	unsigned int black_level;
	double gains[NUM_COLORS];
	bool linear;
};

/**
 * struct image_format - A kind of picture file
 * @name: its name, and the extension of its files
 * @many: a file can hold one picture after another
 * @colors: it uses the colour filter, the black level and the white balance
 * @raw_colors: it leaves them to a raw converter
 * @write: write a picture; the caller looks at the stream for errors
 */
struct image_format {
	const char *name;
	bool many;
	bool colors;
	bool raw_colors;
	void (*write)(FILE *file, const struct image *image);
};

static inline u16 image_sample(const struct image *image, unsigned int x, unsigned int y)
{
	return le16toh(image->pixels[(size_t)y * image->width + x]);
}

const struct image_format *image_format(const char *name);
bool image_has_colors(const struct image *image);
enum color image_color(const struct image *image, unsigned int x, unsigned int y);
void image_balance(struct image *image);

void dng_write(FILE *file, const struct image *image);
void png_write_picture(FILE *file, const struct image *image);
void png_write_samples(FILE *file, const struct image *image);

#endif /* IMAGE_H */
