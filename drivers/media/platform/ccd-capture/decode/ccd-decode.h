/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The decoder: bus words in, pixels out.
 *
 * It touches plain memory only, and builds unchanged in user space against
 * tools/userspace/include.
 */

#ifndef CCD_DECODE_H
#define CCD_DECODE_H

#include <linux/types.h>

#define CCD_SAMPLE_BITS		10
#define CCD_SAMPLE_MASK		0x3ff
#define CCD_MAX_SHIFT		6
#define CCD_MAX_WIDTH		16384

/**
 * struct ccd_raster - How the bus's samples lie in memory
 * @width: samples in a line, at most CCD_MAX_WIDTH
 * @height: lines
 * @stride: bytes from one line to the next, a whole number of words
 * @shift: position of a sample in its little-endian 16-bit word
 * @packed: instead, a little-endian 32-bit word holds three samples, the first
 *	in bits 9:0, and each line starts on a new word
 *
 * Bits that hold no sample are ignored.
 */
struct ccd_raster {
	unsigned int width;
	unsigned int height;
	unsigned int stride;
	unsigned int shift;
	bool packed;
};

/**
 * struct ccd_coding - What the front end did to the samples
 * @invert: the bits that it flipped
 * @gray: it Gray-coded them before that
 * @differential: before that, it subtracted the last sample but one
 * @continuous: the raster holds every clock, so sums carry from line to line
 * @reference: first column of the pair that a differential code sends whole
 */
struct ccd_coding {
	u16 invert;
	bool gray;
	bool differential;
	bool continuous;
	unsigned int reference;
};

/**
 * enum ccd_depth - How a pixel is stored
 * @CCD_DEPTH_8: the top eight bits
 * @CCD_DEPTH_10: 0...1023 in a little-endian 16-bit word
 * @CCD_DEPTH_10_PACKED: four pixels in five bytes, as V4L2_PIX_FMT_Y10P
 * @CCD_DEPTH_16: scaled to 0...65535 in a little-endian 16-bit word
 * @CCD_NUM_DEPTHS: the number of depths
 */
enum ccd_depth {
	CCD_DEPTH_8,
	CCD_DEPTH_10,
	CCD_DEPTH_10_PACKED,
	CCD_DEPTH_16,
	CCD_NUM_DEPTHS
};

/**
 * struct ccd_picture - The part of the raster that is wanted, and in what form
 * @left: first column
 * @top: first line
 * @width: pixels in a line
 * @height: lines
 * @stride: bytes from one line to the next, even for depths of 16-bit words
 * @depth: how a pixel is stored
 */
struct ccd_picture {
	unsigned int left;
	unsigned int top;
	unsigned int width;
	unsigned int height;
	unsigned int stride;
	enum ccd_depth depth;
};

/**
 * struct ccd_lines - A run of a raster's lines
 * @first: the first of them
 * @count: their number
 */
struct ccd_lines {
	unsigned int first;
	unsigned int count;
};

struct ccd_stages;

/**
 * struct ccd_decoder - A decoder, too large for a kernel stack
 * @raster: the input
 * @coding: its code
 * @picture: the output
 * @simd: the CPU's vector routines; clear it to take the portable ones
 * @last: the two samples decoded last, the earlier one in the low half
 * @table: what the ten bits on the pins mean, before any sum
 * @words: the current line of a packed raster, one sample a word
 * @pixels: the current line's samples that do not go straight to the output
 */
struct ccd_decoder {
	struct ccd_raster raster;
	struct ccd_coding coding;
	struct ccd_picture picture;
	const struct ccd_stages *simd;
	u32 last;
	u16 table[CCD_SAMPLE_MASK + 1];
	__le16 words[CCD_MAX_WIDTH + 2];
	__le16 pixels[CCD_MAX_WIDTH];
};

static inline bool ccd_depth_has_words(enum ccd_depth depth)
{
	return depth == CCD_DEPTH_10 || depth == CCD_DEPTH_16;
}

unsigned int ccd_raster_line_bytes(unsigned int width, bool packed);
unsigned int ccd_picture_line_bytes(unsigned int width, enum ccd_depth depth);

int ccd_decoder_init(struct ccd_decoder *dec, const struct ccd_raster *raster,
		     const struct ccd_coding *coding,
		     const struct ccd_picture *picture);
struct ccd_lines ccd_decoder_lines(const struct ccd_decoder *dec);
void ccd_decode(struct ccd_decoder *dec, void *picture, const void *raster);

#endif /* CCD_DECODE_H */
