// SPDX-License-Identifier: GPL-2.0-only
/* PNG files: pictures to look at, and samples for other programs to measure. */

#include <endian.h>
#include <linux/minmax.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>

#include "common/util.h"
#include "files/image.h"
#include "files/output.h"

/* Sensor noise hardly compresses: a higher level costs time for nothing. */
#define PNG_DEFLATE_LEVEL	3

#define WHITE			0xffff

/* A mean of up to four samples keeps two more bits. */
#define LEVELS			(4 * CCD_SAMPLE_MASK + 1)

/**
 * struct writer - A file that is being written
 * @png: libpng's state
 * @info: and its header
 * @line: the next line, in big-endian words
 */
struct writer {
	png_structp png;
	png_infop info;
	__be16 *line;
};

static void png_failed(png_structp png, png_const_charp message)
{
	output_check();
	die("cannot write the PNG file: %s", message);
}

static struct writer begin(FILE *file, const struct image *image, bool color)
{
	struct writer w;

	w.png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed, NULL);
	w.info = allocated(png_create_info_struct(w.png));
	w.line = xcalloc(image->width, (color ? NUM_COLORS : 1) * sizeof(*w.line));

	png_init_io(w.png, file);
	png_set_compression_level(w.png, PNG_DEFLATE_LEVEL);
	png_set_IHDR(w.png, w.info, image->width, image->height, 16,
		     color ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
		     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);

	return w;
}

static void finish(struct writer *w)
{
	png_write_end(w->png, w->info);
	png_destroy_write_struct(&w->png, &w->info);
	free(w->line);
}

/* Write each sample as its entry in @tones. */
static void write_gray(struct writer *w, const struct image *image, const u16 *tones)
{
	png_write_info(w->png, w->info);

	for (unsigned int y = 0; y < image->height; y++) {
		for (unsigned int x = 0; x < image->width; x++)
			w->line[x] = htobe16(tones[image_sample(image, x, y)]);
		png_write_row(w->png, (png_const_bytep)w->line);
	}

	finish(w);
}

/* The samples as they are, 0 to 1023 in 16 bits. */
void png_write_samples(FILE *file, const struct image *image)
{
	struct writer w = begin(file, image, false);
	u16 tones[CCD_SAMPLE_MASK + 1];

	for (unsigned int sample = 0; sample <= CCD_SAMPLE_MASK; sample++)
		tones[sample] = sample;
	write_gray(&w, image, tones);
}

/* As V4L2's 16-bit formats do it: the top bits are repeated below. */
static u32 widen(unsigned int sample)
{
	return sample << 6 | sample >> 4;
}

static void write_monochrome(FILE *file, const struct image *image)
{
	png_color_8 significant = { .gray = CCD_SAMPLE_BITS };
	const u32 black = widen(image->black_level);
	struct writer w = begin(file, image, false);
	u16 tones[CCD_SAMPLE_MASK + 1];

	for (unsigned int sample = 0; sample <= CCD_SAMPLE_MASK; sample++)
		tones[sample] = (max(widen(sample), black) - black) * WHITE / (WHITE - black);

	png_set_sBIT(w.png, w.info, &significant);
	write_gray(&w, image, tones);
}

/* From light to what a display expects: IEC 61966-2-1. */
static double srgb(double light)
{
	return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

/* The least gain becomes 1, so that a highlight that clips stays white. */
static void fill_tones(u16 (*tones)[LEVELS], const struct image *image)
{
	const double *gains = image->gains;
	double least = fmin(gains[RED], fmin(gains[GREEN], gains[BLUE]));

	for (unsigned int level = 0; level < LEVELS; level++) {
		double light = (level / 4.0 - image->black_level) /
			       (CCD_SAMPLE_MASK - image->black_level) / least;

		for (enum color c = 0; c < NUM_COLORS; c++) {
			double share = clamp(light * gains[c], 0, 1);

			tones[c][level] = lround(WHITE * (image->linear ? share : srgb(share)));
		}
	}
}

/* A pixel has its own colour, and for each other the mean of its neighbours. */
static void interpolate(const struct image *image, const enum color *cell, unsigned int x,
			unsigned int y, unsigned int *levels)
{
	unsigned int sum[NUM_COLORS] = { }, count[NUM_COLORS] = { };
	const enum color own = cell[y % 2 * 2 + x % 2];

	for (unsigned int j = y ? y - 1 : 0; j <= y + 1 && j < image->height; j++) {
		for (unsigned int i = x ? x - 1 : 0; i <= x + 1 && i < image->width; i++) {
			sum[cell[j % 2 * 2 + i % 2]] += image_sample(image, i, j);
			count[cell[j % 2 * 2 + i % 2]]++;
		}
	}

	/* A picture of one line or column lacks a colour. */
	for (enum color c = 0; c < NUM_COLORS; c++)
		levels[c] = c != own && count[c] ? 4 * sum[c] / count[c] :
						   4 * image_sample(image, x, y);
}

static void write_color(FILE *file, const struct image *image)
{
	struct writer w = begin(file, image, true);
	u16 tones[NUM_COLORS][LEVELS];
	enum color cell[4];

	for (size_t i = 0; i < ARRAY_SIZE(cell); i++)
		cell[i] = image_color(image, i % 2, i / 2);
	fill_tones(tones, image);

	if (!image->linear)
		png_set_sRGB(w.png, w.info, PNG_sRGB_INTENT_PERCEPTUAL);
	png_write_info(w.png, w.info);

	for (unsigned int y = 0; y < image->height; y++) {
		for (unsigned int x = 0; x < image->width; x++) {
			unsigned int levels[NUM_COLORS];

			interpolate(image, cell, x, y, levels);
			for (enum color c = 0; c < NUM_COLORS; c++)
				w.line[NUM_COLORS * x + c] = htobe16(tones[c][levels[c]]);
		}
		png_write_row(w.png, (png_const_bytep)w.line);
	}

	finish(&w);
}

void png_write_picture(FILE *file, const struct image *image)
{
	if (image_has_colors(image))
		write_color(file, image);
	else
		write_monochrome(file, image);
}
