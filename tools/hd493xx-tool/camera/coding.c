// SPDX-License-Identifier: GPL-2.0-only
/* The output codes, for rasters in the program's own memory. */

#include <endian.h>
#include <linux/hd493xx.h>
#include <stdlib.h>

#include "camera/coding.h"
#include "common/util.h"

const char *const output_code_names[NUM_OUTPUT_CODES] = {
	[V4L2_HD493XX_CODE_BINARY] = "binary",
	[V4L2_HD493XX_CODE_GRAY] = "gray",
	[V4L2_HD493XX_CODE_DIFF_BINARY] = "diff-binary",
	[V4L2_HD493XX_CODE_DIFF_GRAY] = "diff-gray",
};

void coding_select(struct ccd_coding *coding, unsigned int output_code)
{
	coding->gray = output_code & V4L2_HD493XX_CODE_GRAY;
	coding->differential = output_code & V4L2_HD493XX_CODE_DIFF_BINARY;
}

/* Turn samples into the words on the pins. It undoes the decoder exactly. */
void coding_encode(const struct ccd_coding *coding, u16 *raster,
		   unsigned int width, unsigned int height)
{
	u16 earlier = 0, last = 0;

	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int x = 0; x < width; x++, raster++) {
			u16 word = *raster;

			if (x == coding->reference || (!x && !coding->continuous)) {
				earlier = 0;
				last = 0;
			}

			if (coding->differential)
				word = (word - earlier) & CCD_SAMPLE_MASK;
			if (coding->gray)
				word ^= word >> 1;

			earlier = last;
			last = *raster;
			*raster = word ^ coding->invert;
		}
	}
}

/* Turn the words on the pins into samples. */
void coding_decode(const struct ccd_coding *coding, u16 *raster,
		   unsigned int width, unsigned int height)
{
	const unsigned int stride = width * sizeof(*raster);
	const struct ccd_raster in = { width, height, stride };
	const struct ccd_picture out = { 0, 0, width, height, stride, CCD_DEPTH_10 };
	struct ccd_decoder *decoder = xcalloc(1, sizeof(*decoder));
	size_t n = (size_t)width * height;
	__le16 *words = xcalloc(n, sizeof(*words));

	if (ccd_decoder_init(decoder, &in, coding, &out))
		die("cannot decode %ux%u samples with the reference pair at column %u",
		    width, height, coding->reference);

	for (size_t i = 0; i < n; i++)
		words[i] = htole16(raster[i]);
	ccd_decode(decoder, raster, words);
	for (size_t i = 0; i < n; i++)
		raster[i] = le16toh(raster[i]);

	free(words);
	free(decoder);
}
