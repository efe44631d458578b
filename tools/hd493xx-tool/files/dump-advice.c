// SPDX-License-Identifier: GPL-2.0-only
/*
 * Signs that a dump is not what the options say.
 *
 * Spare bits may hold anything, so the data can only raise a doubt, never
 * settle the layout: these functions advise, and change nothing that is read.
 */

#include <linux/bits.h>
#include <linux/minmax.h>
#include <stdlib.h>

#include "common/util.h"
#include "files/dump.h"

/* How much of a frame is looked at, and how little proves nothing. */
#define MAX_BYTES		65536U
#define LEAST_WORDS		64

/* In a picture, most samples are this near to the last of their colour. */
#define NEAR_LSB		16
#define PICTURE_SHARE		0.6
#define BETTER_FACTOR		1.5

/* An analyser's own clock is not in step with ADCLK, so the period wavers. */
#define CLOCK_JITTER_WORDS	2
#define LEAST_CLOCK_EDGES	16

/* What to do about a file that is shorter than a frame. */
char *dump_size_advice(const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	u64 bytes = dump->position - f->offset;

	for (enum layout layout = 0; layout < NUM_LAYOUTS; layout++)
		if (layout != f->layout &&
		    bytes == (u64)layout_line_bytes(layout, f->width) * f->height)
			return xasprintf("that is exactly one frame with --layout %s",
					 layout_names[layout]);

	return xasprintf("check --size, --layout and --stride");
}

/**
 * struct words - The first words of a frame, without the padding of its lines
 * @word: their values
 * @count: how many
 * @varying: the bits that are not the same in all
 */
struct words {
	u32 word[MAX_BYTES / 2];
	unsigned int count;
	u32 varying;
};

static void gather_words(struct words *w, const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	const unsigned int bytes = layout_word_bytes(f->layout);
	const unsigned int per_line = layout_line_bytes(f->layout, f->width) / bytes;

	w->count = min(per_line * f->height, MAX_BYTES / bytes);

	for (unsigned int i = 0; i < w->count; i++) {
		const u8 *line = dump->bytes + (size_t)(i / per_line) * f->stride;

		w->word[i] = layout_word(f->layout, line + i % per_line * bytes);
		w->varying |= w->word[i] ^ w->word[0];
	}
}

/* Every second 16-bit word is 0, as the spare half of a 32-bit word is. */
static char *advise_wide_words(const struct words *w, const struct dump_format *f)
{
	u32 used[2] = { };

	for (unsigned int i = 0; i < w->count; i++)
		used[i % f->width % 2] |= w->word[i];

	if (layout_word_bytes(f->layout) != 2 || f->width < 2 || !used[0] == !used[1])
		return NULL;

	return xasprintf("every second word is 0: if the words have 32 bits, give --layout %s",
			 layout_names[used[0] ? LAYOUT_LE32 : LAYOUT_BE32]);
}

/* Whether @bit rises at even intervals, and the others change about once in each. */
static bool is_clock(const struct words *w, u32 bit, unsigned int width)
{
	unsigned int edges = 0, changes = 0, last = 0, shortest = ~0U, longest = 0;

	for (unsigned int i = 1; i < w->count; i++) {
		changes += !!((w->word[i] ^ w->word[i - 1]) & ~bit);
		if (!(w->word[i] & ~w->word[i - 1] & bit))
			continue;

		if (edges++) {
			shortest = min(shortest, i - last);
			longest = max(longest, i - last);
		}
		last = i;
	}

	/* HD is as regular, but comes only once in a line. */
	return edges >= LEAST_CLOCK_EDGES && longest - shortest <= CLOCK_JITTER_WORDS &&
	       longest < width && 2 * changes <= 3 * edges;
}

static char *advise_clock(const struct words *w, const struct dump_format *f)
{
	for (unsigned int n = 0; n < 32; n++)
		if (w->varying & BIT(n) && is_clock(w, BIT(n), f->width))
			return xasprintf("bit %u toggles like ADCLK: give --clock-bit %u",
					 n, n);

	return NULL;
}

/* Noise always moves D0, so the sample begins at the lowest bit that varies. */
static bool holds_sample(u32 varying, enum layout layout)
{
	unsigned int shift = __builtin_ctz(varying);

	return shift <= layout_max_shift(layout) && varying >> shift <= CCD_SAMPLE_MASK;
}

/* V4L2's 16-bit formats repeat a sample's top bits below it. */
static bool is_scaled(const struct words *w)
{
	for (unsigned int i = 0; i < w->count; i++)
		if ((w->word[i] & GENMASK(CCD_MAX_SHIFT - 1, 0)) != w->word[i] >> CCD_SAMPLE_BITS)
			return false;

	return true;
}

static char *advise_position(const struct words *w, const struct dump_format *f)
{
	const unsigned int bits = 8 * layout_word_bytes(f->layout);
	const u32 swapped = __builtin_bswap32(w->varying) >> (32 - bits);

	if (bits == 16 && f->shift != CCD_MAX_SHIFT && is_scaled(w))
		return xasprintf("its words are samples scaled to 16 bits: give --shift %u",
				 CCD_MAX_SHIFT);

	if (holds_sample(w->varying, f->layout))
		return xasprintf("only bits %d:%d of its words vary: give --shift %d",
				 31 - __builtin_clz(w->varying), __builtin_ctz(w->varying),
				 __builtin_ctz(w->varying));

	if (holds_sample(swapped, f->layout))
		return xasprintf("its bytes seem to be swapped: give --layout %s --shift %d",
				 layout_names[f->layout ^ (LAYOUT_LE16 ^ LAYOUT_BE16)],
				 __builtin_ctz(swapped));

	return NULL;
}

/* The share of samples that are near the last but one, if the frame is read in @layout. */
static double smoothness(const struct dump *dump, enum layout layout)
{
	const struct dump_format *f = &dump->format;
	unsigned int size = min(dump->size, MAX_BYTES), near = 0, all = 0;
	bool padded = f->stride > layout_line_bytes(f->layout, f->width);

	/* Without padding, another layout's lines begin elsewhere: take them as one. */
	unsigned int stride = padded ? f->stride : size;
	unsigned int width = min(layout_samples(layout, stride), padded ? f->width : ~0U);

	for (const u8 *line = dump->bytes; size >= stride; line += stride, size -= stride)
		for (unsigned int x = 2; x < width; x++, all++)
			near += abs(layout_sample(layout, f->shift, line, x) -
				    layout_sample(layout, f->shift, line, x - 2)) <= NEAR_LSB;

	return all < LEAST_WORDS ? 0 : (double)near / all;
}

/* The layouts that use every bit show only in how much they look like a picture. */
static char *advise_dense_layout(const struct dump *dump)
{
	double best = max(BETTER_FACTOR * smoothness(dump, dump->format.layout), PICTURE_SHARE);
	const char *name = NULL;

	for (enum layout layout = LAYOUT_8BIT; layout <= LAYOUT_MIPI10; layout++) {
		double share = smoothness(dump, layout);

		if (share > best) {
			best = share;
			name = layout_names[layout];
		}
	}

	return name ? xasprintf("it looks like noise as %s, and like a picture with --layout %s",
				layout_names[dump->format.layout], name) : NULL;
}

static char *advise_on_words(const struct words *w, const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	char *advice;

	if (w->count < LEAST_WORDS || !w->varying)
		return NULL;

	advice = advise_wide_words(w, f);
	if (advice || !(w->varying & ~((u32)CCD_SAMPLE_MASK << f->shift)))
		return advice;

	advice = advise_clock(w, f);
	if (!advice)
		advice = advise_position(w, f);
	if (!advice && f->binary)
		advice = advise_dense_layout(dump);

	return advice;
}

/* What speaks against the options in the frame that was read last, or NULL. */
char *dump_contradiction(const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	struct words *words;
	char *advice;

	if (f->clock && dump->analyser.unsteady > dump->analyser.edges / 4)
		return xasprintf("the data changes at the clock's edge: try --clock-edge %s",
				 f->falling ? "rising" : "falling");
	if (f->clock)
		return NULL;
	if (!layout_has_spare_bits(f->layout))
		return f->binary ? advise_dense_layout(dump) : NULL;

	words = xcalloc(1, sizeof(*words));
	gather_words(words, dump);
	advice = advise_on_words(words, dump);
	free(words);

	return advice;
}
