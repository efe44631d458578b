// SPDX-License-Identifier: GPL-2.0-only
/* The picture formats, and the writers of the simple ones. */

#include <endian.h>
#include <png.h>
#include <stdlib.h>
#include <strings.h>

#include "common/util.h"
#include "files/image.h"
#include "files/output.h"

/* Sensor noise hardly compresses: a higher level costs time for nothing. */
#define PNG_DEFLATE_LEVEL	3

static const __le16 *image_line(const struct image *image, unsigned int y)
{
	return image->pixels + (size_t)y * image->width;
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
		const __le16 *pixels = image_line(image, y);

		for (unsigned int x = 0; x < image->width; x++)
			line[x] = htobe16(le16toh(pixels[x]));
		fwrite(line, sizeof(*line), image->width, file);
	}

	free(line);
}

static void png_failed(png_structp png, png_const_charp message)
{
	output_check();
	die("cannot write the PNG file: %s", message);
}

static void png_write(FILE *file, const struct image *image)
{
	png_color_8 significant = { .gray = CCD_SAMPLE_BITS };
	png_structp png;
	png_infop info;

	png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed, NULL);
	info = allocated(png_create_info_struct(png));

	png_init_io(png, file);
	png_set_compression_level(png, PNG_DEFLATE_LEVEL);
	png_set_IHDR(png, info, image->width, image->height, 16, PNG_COLOR_TYPE_GRAY,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
		     PNG_FILTER_TYPE_DEFAULT);
	png_set_sBIT(png, info, &significant);
	png_write_info(png, info);
	png_set_swap(png);

	for (unsigned int y = 0; y < image->height; y++)
		png_write_row(png, (png_const_bytep)image_line(image, y));

	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
}

/* The format called @name, or NULL. */
const struct image_format *image_format(const char *name)
{
	static const struct image_format formats[] = {
		{ "raw", CCD_DEPTH_10, .many = true, .write = raw_write },
		{ "pgm", CCD_DEPTH_10, .many = true, .write = pgm_write },
		{ "png", CCD_DEPTH_16, .write = png_write },
		{ "dng", CCD_DEPTH_10, .colors = true, .write = dng_write },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (!strcasecmp(name, formats[i].name))
			return &formats[i];

	return NULL;
}
