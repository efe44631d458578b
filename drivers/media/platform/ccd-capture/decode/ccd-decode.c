// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder: which samples of a raster are needed, and in what order.
 *
 * A line goes through up to three stages: unpack, decode and store. The first
 * and the last are skipped where the data has the right form already, and what
 * passes between them stays in the CPU's cache, so the raster is read once and
 * the picture written once.
 */

#include <asm/byteorder.h>
#include <kunit/visibility.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "ccd-fpu.h"
#include "ccd-stages.h"

/* Holding the FPU may keep other tasks off the CPU: bound the work done. */
#define CCD_BATCH_SAMPLES	CCD_MAX_WIDTH

/**
 * ccd_raster_line_bytes() - The least stride of a raster
 * @width: samples in a line
 * @packed: three samples share a 32-bit word
 *
 * Return: the size in bytes of a line with no padding.
 */
unsigned int ccd_raster_line_bytes(unsigned int width, bool packed)
{
	if (packed)
		return DIV_ROUND_UP(width, CCD_SAMPLES_PER_WORD) * sizeof(u32);

	return width * sizeof(u16);
}

/**
 * ccd_picture_line_bytes() - The least stride of a picture
 * @width: pixels in a line
 * @depth: how they are stored
 *
 * Return: the size in bytes of a line with no padding.
 */
unsigned int ccd_picture_line_bytes(unsigned int width, enum ccd_depth depth)
{
	switch (depth) {
	case CCD_DEPTH_8:
		return width;
	case CCD_DEPTH_10_PACKED:
		return DIV_ROUND_UP(width, CCD_GROUP_PIXELS) * CCD_GROUP_BYTES;
	default:
		return width * sizeof(u16);
	}
}

static bool ccd_raster_valid(const struct ccd_raster *r)
{
	return r->width <= CCD_MAX_WIDTH &&
	       r->shift <= (r->packed ? 0 : CCD_MAX_SHIFT) &&
	       r->stride >= ccd_raster_line_bytes(r->width, r->packed) &&
	       r->stride % ccd_raster_line_bytes(1, r->packed) == 0;
}

static bool ccd_span_valid(unsigned int start, unsigned int length,
			   unsigned int limit)
{
	return length && length <= limit && start <= limit - length;
}

static bool ccd_picture_valid(const struct ccd_picture *p,
			      const struct ccd_raster *r)
{
	return p->depth < CCD_NUM_DEPTHS &&
	       ccd_span_valid(p->left, p->width, r->width) &&
	       ccd_span_valid(p->top, p->height, r->height) &&
	       p->stride >= ccd_picture_line_bytes(p->width, p->depth) &&
	       !(ccd_depth_has_words(p->depth) && p->stride % sizeof(u16));
}

static bool ccd_coding_valid(const struct ccd_coding *c,
			     const struct ccd_raster *r)
{
	return c->invert <= CCD_SAMPLE_MASK &&
	       (!c->differential || ccd_span_valid(c->reference, 2, r->width));
}

/**
 * ccd_decoder_init() - Prepare a decoder
 * @dec: the decoder
 * @raster: the input
 * @coding: its code
 * @picture: the output
 *
 * Return: 0, or -EINVAL if a value is out of range, or if the picture or the
 * reference pair does not lie inside the raster.
 */
int ccd_decoder_init(struct ccd_decoder *dec, const struct ccd_raster *raster,
		     const struct ccd_coding *coding,
		     const struct ccd_picture *picture)
{
	if (!ccd_raster_valid(raster) || !ccd_coding_valid(coding, raster) ||
	    !ccd_picture_valid(picture, raster))
		return -EINVAL;

	dec->raster = *raster;
	dec->coding = *coding;
	dec->picture = *picture;
	dec->simd = ccd_simd_stages();

	for (unsigned int value = 0; value <= CCD_SAMPLE_MASK; value++) {
		unsigned int code = coding->gray ? value ^ value >> 1 : value;

		dec->table[code ^ coding->invert] = value;
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_decoder_init);

static const struct ccd_stages *ccd_stages(const struct ccd_decoder *dec,
					   unsigned int run)
{
	if (dec->simd && run >= CCD_SIMD_MIN_RUN)
		return dec->simd;

	return &ccd_stages_portable;
}

/* Line @y of the raster, one sample a word. */
static const __le16 *ccd_fetch_line(struct ccd_decoder *dec, const void *raster,
				    unsigned int y)
{
	const void *line = raster + (size_t)y * dec->raster.stride;
	unsigned int n;

	if (!dec->raster.packed)
		return line;

	n = DIV_ROUND_UP(dec->raster.width, CCD_SAMPLES_PER_WORD);
	ccd_stages(dec, n)->unpack(dec->words, line, n);

	return dec->words;
}

/* Carry the sums through columns @from to @to - 1, if there are any. */
static __always_inline void ccd_sum(struct ccd_decoder *dec, __le16 *out,
				    const __le16 *line, unsigned int from,
				    unsigned int to)
{
	unsigned int n = to - from;
	u32 earlier;

	if (to <= from)
		return;

	ccd_stages(dec, n)->decode(dec, out, line + from, n);

	earlier = n > 1 ? le16_to_cpu(out[n - 2]) : dec->last >> 16;
	dec->last = earlier | (u32)le16_to_cpu(out[n - 1]) << 16;
}

/* The same for columns outside the picture. */
static __always_inline void ccd_skip(struct ccd_decoder *dec,
				     const __le16 *line, unsigned int from,
				     unsigned int to)
{
	ccd_sum(dec, dec->pixels + from, line, from, to);
}

/* Whether the picture has columns whose sums begin in the line before. */
static bool ccd_sums_wrap(const struct ccd_decoder *dec)
{
	return dec->coding.differential && dec->coding.continuous &&
	       dec->picture.left < dec->coding.reference;
}

/**
 * ccd_decoder_lines() - The lines of the raster that ccd_decode() reads
 * @dec: the decoder
 *
 * Return: the picture's lines, and the one above if its sums reach into them.
 */
struct ccd_lines ccd_decoder_lines(const struct ccd_decoder *dec)
{
	unsigned int above = dec->picture.top && ccd_sums_wrap(dec);

	return (struct ccd_lines) {
		.first = dec->picture.top - above,
		.count = dec->picture.height + above,
	};
}
EXPORT_SYMBOL_IF_KUNIT(ccd_decoder_lines);

/*
 * The reference pair cuts a line in two. The columns before it go on from the
 * end of the line before, if the raster holds that, and are 0 if not. The pair
 * itself is a difference from zero.
 */
static void ccd_sum_line(struct ccd_decoder *dec, __le16 *out,
			 const __le16 *line, unsigned int y)
{
	unsigned int reference = dec->coding.reference;
	unsigned int left = dec->picture.left;
	unsigned int right = left + dec->picture.width;
	unsigned int cut = clamp(reference, left, right);
	bool wrap = ccd_sums_wrap(dec);

	if (wrap && y) {
		ccd_skip(dec, line, 0, left);
		ccd_sum(dec, out, line, left, cut);
	} else {
		memset(out, 0, (cut - left) * sizeof(*out));
	}

	dec->last = 0;
	ccd_skip(dec, line, reference, left);
	ccd_sum(dec, out + (cut - left), line, cut, right);

	if (wrap)
		ccd_skip(dec, line, max(reference, right), dec->raster.width);
}

static void ccd_store_line(struct ccd_decoder *dec, void *out,
			   const __le16 *pixels)
{
	enum ccd_depth depth = dec->picture.depth;
	unsigned int n = dec->picture.width;
	unsigned int rest = n % CCD_GROUP_PIXELS;

	if (depth == CCD_DEPTH_10_PACKED && rest) {
		__le16 group[CCD_GROUP_PIXELS] = { };

		n -= rest;
		memcpy(group, pixels + n, rest * sizeof(*group));
		ccd_stages_portable.store[depth](out + ccd_picture_line_bytes(n, depth),
						 group, CCD_GROUP_PIXELS);
	}

	ccd_stages(dec, n)->store[depth](out, pixels, n);
}

/* Lines @first to @end - 1 of the picture. */
static void ccd_decode_lines(struct ccd_decoder *dec, void *picture,
			     const void *raster, unsigned int first,
			     unsigned int end)
{
	const struct ccd_picture *p = &dec->picture;
	unsigned int used = ccd_picture_line_bytes(p->width, p->depth);
	void *out = picture + (size_t)first * p->stride;
	bool direct = p->depth == CCD_DEPTH_10;

	if (!first && ccd_decoder_lines(dec).first < p->top) {
		dec->last = 0;
		ccd_skip(dec, ccd_fetch_line(dec, raster, p->top - 1),
			 dec->coding.reference, dec->raster.width);
	}

	for (unsigned int y = p->top + first; y < p->top + end; y++) {
		const __le16 *line = ccd_fetch_line(dec, raster, y);
		__le16 *pixels = direct ? out : dec->pixels + p->left;

		if (dec->coding.differential)
			ccd_sum_line(dec, pixels, line, y);
		else
			ccd_stages(dec, p->width)->decode(dec, pixels,
							  line + p->left,
							  p->width);

		if (!direct)
			ccd_store_line(dec, out, pixels);
		if (used < p->stride)
			memset(out + used, 0, p->stride - used);

		out += p->stride;
	}
}

/**
 * ccd_decode() - Decode one raster
 * @dec: the decoder
 * @picture: the output, stride times height bytes, aligned to its words
 * @raster: the input, likewise
 *
 * Writes every byte of @picture. Padding is 0, and so are the samples that a
 * differential code leaves unknown.
 *
 * Context: Process context. May sleep.
 */
void ccd_decode(struct ccd_decoder *dec, void *picture, const void *raster)
{
	unsigned int batch = CCD_BATCH_SAMPLES / dec->raster.width;
	unsigned int height = dec->picture.height;

	for (unsigned int y = 0; y < height; y += batch) {
		if (dec->simd)
			ccd_fpu_begin();

		ccd_decode_lines(dec, picture, raster, y, min(y + batch, height));

		if (dec->simd)
			ccd_fpu_end();

		cond_resched();
	}
}
EXPORT_SYMBOL_IF_KUNIT(ccd_decode);
