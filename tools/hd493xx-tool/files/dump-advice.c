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

/* How much of a frame the slower tests look at, and how little proves nothing. */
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
 * struct words - The words of a frame, without the padding of its lines
 * @word: the values of the first
 * @count: how many those are
 * @varying: the bits that are not the same in all
 * @pulses: those of them that have one pulse, as VD, or the same one in each line, as HD
 * @used: the bits that are ever set in even columns, and in odd ones
 * @unscaled: a word does not repeat its top bits below the sample, as V4L2's 16 bits do
 */
struct words {
	u32 word[MAX_BYTES / 2];
	unsigned int count;
	u32 varying;
	u32 pulses;
	u32 used[2];
	bool unscaled;
};

static void gather_words(struct words *w, const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	const unsigned int bytes = layout_word_bytes(f->layout);
	u32 last = layout_word(f->layout, dump->bytes), twice = 0, thrice = 0, unlike_hd = 0;

	for (unsigned int y = 0; y < f->height; y++) {
		for (unsigned int x = 0; x < f->width; x++) {
			const u8 *p = dump->bytes + (size_t)y * f->stride + x * bytes;
			u32 word = layout_word(f->layout, p), changed = word ^ last;

			if (w->count < ARRAY_SIZE(w->word))
				w->word[w->count++] = word;
			if (y)
				unlike_hd |= word ^ layout_word(f->layout, p - f->stride);

			thrice |= twice & changed;
			twice |= w->varying & changed;
			w->varying |= changed;
			w->used[x % 2] |= word;
			w->unscaled |= word % BIT(CCD_MAX_SHIFT) != word >> CCD_SAMPLE_BITS;
			last = word;
		}
		if (!y)
			unlike_hd = thrice;
	}

	w->pulses = w->varying & ~(unlike_hd & thrice);
}

/* Every second 16-bit word is 0, as the spare half of a 32-bit word is. */
static char *advise_wide_words(const struct words *w, const struct dump_format *f)
{
	if (layout_word_bytes(f->layout) != 2 || f->width < 2 || !w->used[0] == !w->used[1])
		return NULL;

	return xasprintf("every second word is 0: if the words have 32 bits, give --layout %s",
			 layout_names[w->used[0] ? LAYOUT_LE32 : LAYOUT_BE32]);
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

static bool ignores(const struct dump_format *f, u32 bits)
{
	return bits & ~((u32)CCD_SAMPLE_MASK << f->shift);
}

/* Noise always moves D0, so the sample begins at the lowest bit that varies. */
static bool holds_sample(u32 varying, enum layout layout)
{
	unsigned int shift = __builtin_ctz(varying);

	return shift <= layout_max_shift(layout) && varying >> shift <= CCD_SAMPLE_MASK;
}

/* The option that would take in all of the @varying bits, if the present ones do not. */
static char *advise_position(u32 varying, const struct dump_format *f)
{
	const unsigned int bits = 8 * layout_word_bytes(f->layout);
	const u32 swapped = __builtin_bswap32(varying) >> (32 - bits);

	if (!ignores(f, varying))
		return NULL;

	if (holds_sample(varying, f->layout))
		return xasprintf("the picture is in bits %d:%d of its words: give --shift %d",
				 31 - __builtin_clz(varying), __builtin_ctz(varying),
				 __builtin_ctz(varying));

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

/* Ten bits in a word of 16 leave every second byte below 4. */
static char *advise_on_bytes(const struct dump *dump)
{
	const unsigned int top = CCD_SAMPLE_MASK >> 8;
	u8 used[2] = { };

	for (size_t i = 0; i < dump->size; i++)
		used[i % 2] |= dump->bytes[i];

	if (dump->size >= 2 * LEAST_WORDS && min(used[0], used[1]) <= top &&
	    max(used[0], used[1]) > top)
		return xasprintf("every second byte is below %u, as in 16 bits: give --layout %s",
				 top + 1, layout_names[used[0] > top ? LAYOUT_LE16 : LAYOUT_BE16]);

	return dump->format.binary ? advise_dense_layout(dump) : NULL;
}

static char *advise_on_words(const struct words *w, const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	char *advice;

	if (w->count < LEAST_WORDS || !w->varying)
		return NULL;

	advice = advise_wide_words(w, f);
	if (advice || !ignores(f, w->varying))
		return advice;

	advice = advise_clock(w, f);
	if (!advice && !w->unscaled && layout_word_bytes(f->layout) == 2 &&
	    f->shift != CCD_MAX_SHIFT)
		advice = xasprintf("its words are samples scaled to 16 bits: give --shift %u",
				   CCD_MAX_SHIFT);
	if (!advice)
		advice = advise_position(w->varying, f);
	if (!advice)
		advice = advise_position(w->varying & ~w->pulses, f);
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
		return advise_on_bytes(dump);

	words = xcalloc(1, sizeof(*words));
	gather_words(words, dump);
	advice = advise_on_words(words, dump);
	free(words);

	return advice;
}
