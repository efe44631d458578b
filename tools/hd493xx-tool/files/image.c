// SPDX-License-Identifier: GPL-2.0-only
/* The picture formats, and the writers of the simple ones. */

#include <linux/minmax.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/util.h"
#include "files/image.h"

/* Full scale in eight bits. */
#define CLIPPED_LSB	1020

bool image_has_colors(const struct image *image)
{
	return strcmp(image->color_filter, "none");
}

/* The colour of a pixel of a picture that has colours. */
enum color image_color(const struct image *image, unsigned int x, unsigned int y)
{
	static const char letters[] = { [RED] = 'r', [GREEN] = 'g', [BLUE] = 'b', '\0' };

	return strchr(letters, image->color_filter[y % 2 * 2 + x % 2]) - letters;
}

/* Set the gains so that the cells of two by two pixels that do not clip average to grey. */
void image_balance(struct image *image)
{
	s64 light[NUM_COLORS] = { };

	for (unsigned int y = 0; y + 1 < image->height; y += 2) {
		for (unsigned int x = 0; x + 1 < image->width; x += 2) {
			bool clips = false;
			int cell[4];

			for (unsigned int i = 0; i < ARRAY_SIZE(cell); i++) {
				cell[i] = image_sample(image, x + i % 2, y + i / 2);
				clips |= cell[i] >= CLIPPED_LSB;
			}

			for (unsigned int i = 0; !clips && i < ARRAY_SIZE(cell); i++)
				light[image_color(image, i % 2, i / 2)] +=
					cell[i] - (int)image->black_level;
		}
	}

	for (enum color c = RED; c <= BLUE; c += BLUE - RED)
		image->gains[c] = light[c] > 0 && light[GREEN] > 0 ?
				  clamp(light[GREEN] / 2.0 / light[c], MIN_GAIN, MAX_GAIN) : 1;
}

static void raw_write(FILE *file, const struct image *image)
{
	fwrite(image->pixels, image->width * sizeof(*image->pixels), image->height, file);
}

static void pgm_write(FILE *file, const struct image *image)
{
	u16 *line = xcalloc(image->width, sizeof(*line));

	fprintf(file, "P5\n%u %u\n%u\n", image->width, image->height, CCD_SAMPLE_MASK);

	for (unsigned int y = 0; y < image->height; y++) {
		for (unsigned int x = 0; x < image->width; x++)
			line[x] = htobe16(image_sample(image, x, y));
		fwrite(line, sizeof(*line), image->width, file);
	}

	free(line);
}

/* The format called @name, or NULL. */
const struct image_format *image_format(const char *name)
{
	static const struct image_format formats[] = {
		{ "raw", .many = true, .write = raw_write },
		{ "pgm", .many = true, .write = pgm_write },
		{ "png", .colors = true, .write = png_write_picture },
		{ "dng", .colors = true, .raw_colors = true, .write = dng_write },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (!strcasecmp(name, formats[i].name))
			return &formats[i];

	return NULL;
}
