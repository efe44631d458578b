// SPDX-License-Identifier: GPL-2.0-only
/* Digital Negative files: one uncompressed raw picture, with no preview. */

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <tiffio.h>
#include <unistd.h>

#include "common/util.h"
#include "files/image.h"

#define ILLUMINANT_D65		21
#define PHOTOMETRIC_LINEAR_RAW	34892

static __printf(2, 0) void tiff_failed(const char *module, const char *fmt, va_list args)
{
	char message[256];
	int cause = errno;

	vsnprintf(message, sizeof(message), fmt, args);
	die("cannot write the DNG file: %s", cause ? strerror(cause) : message);
}

/*
 * DNG requires a colour matrix, and the CCD's is not known here. That of sRGB
 * (from XYZ, IEC 61966-2-1) makes a converter take the filters as its primaries.
 */
static void describe_colors(TIFF *tiff, const struct image *image)
{
	static const float matrix[] = {
		3.2406, -1.5372, -0.4986,
		-0.9689, 1.8758, 0.0415,
		0.0557, -0.2040, 1.0570,
	};
	static const u16 repeat[] = { 2, 2 };
	const float neutral[] = { 1 / image->gains[RED], 1, 1 / image->gains[BLUE] };
	u8 pattern[4];

	for (size_t i = 0; i < ARRAY_SIZE(pattern); i++)
		pattern[i] = image_color(image, i % 2, i / 2);

	TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_CFA);
	TIFFSetField(tiff, TIFFTAG_CFAREPEATPATTERNDIM, repeat);
	TIFFSetField(tiff, TIFFTAG_CFAPATTERN, (int)ARRAY_SIZE(pattern), pattern);
	TIFFSetField(tiff, TIFFTAG_COLORMATRIX1, (int)ARRAY_SIZE(matrix), matrix);
	TIFFSetField(tiff, TIFFTAG_CALIBRATIONILLUMINANT1, ILLUMINANT_D65);
	TIFFSetField(tiff, TIFFTAG_ASSHOTNEUTRAL, (int)ARRAY_SIZE(neutral), neutral);
}

static void describe(TIFF *tiff, const struct image *image)
{
	static const u8 version[] = { 1, 1, 0, 0 };
	const float black = image->black_level;
	const u32 white = CCD_SAMPLE_MASK;

	TIFFSetField(tiff, TIFFTAG_DNGVERSION, version);
	TIFFSetField(tiff, TIFFTAG_MAKE, "Renesas");
	TIFFSetField(tiff, TIFFTAG_MODEL, "HD493xx");
	TIFFSetField(tiff, TIFFTAG_UNIQUECAMERAMODEL, "Renesas HD493xx");
	TIFFSetField(tiff, TIFFTAG_SOFTWARE, PROGRAM);
	TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, 0);
	TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, image->width);
	TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, image->height);
	TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, image->height);
	TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 16);
	TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 1);
	TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
	TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_NONE);
	TIFFSetField(tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
	TIFFSetField(tiff, TIFFTAG_BLACKLEVEL, 1, &black);
	TIFFSetField(tiff, TIFFTAG_WHITELEVEL, 1, &white);

	if (image_has_colors(image))
		describe_colors(tiff, image);
	else
		TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_LINEAR_RAW);
}

void dng_write(FILE *file, const struct image *image)
{
	size_t size = (size_t)image->width * image->height * sizeof(*image->pixels);
	TIFF *tiff;

	/* libtiff goes back to the start to complete the header. */
	if (lseek(fileno(file), 0, SEEK_CUR) || fcntl(fileno(file), F_GETFL) & O_APPEND)
		die("a DNG file cannot be written to a pipe or a terminal, or be appended");

	errno = 0;
	TIFFSetErrorHandler(tiff_failed);

	/* The file is little-endian, so the pixels go in as they are. */
	tiff = TIFFFdOpen(dup(fileno(file)), "DNG", "wl");
	describe(tiff, image);
	TIFFWriteRawStrip(tiff, 0, image->pixels, size);
	TIFFClose(tiff);
}
