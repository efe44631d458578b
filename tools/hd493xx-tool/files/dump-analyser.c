// SPDX-License-Identifier: GPL-2.0-only
/*
 * A logic analyser's binary dump: a word of all its channels at each tick of its
 * own clock. As a flip-flop would, an edge of ADCLK takes the word before it.
 */

#include <endian.h>

#include "common/util.h"
#include "files/dump.h"

static bool next_word(struct dump *dump, unsigned int word_bytes, u32 *word)
{
	struct analyser *a = &dump->analyser;

	if (a->next + word_bytes > dump->filled) {
		a->next = 0;
		if (dump_fill(dump) < word_bytes)
			return false;
	}

	*word = layout_word(dump->format.layout, dump->bytes + a->next);
	a->next += word_bytes;

	return true;
}

/* Go on to the next edge of the clock, and give the lines that fell since the last. */
static bool next_edge(struct dump *dump, u32 *fell)
{
	const struct dump_format *f = &dump->format;
	const unsigned int word_bytes = layout_word_bytes(f->layout);
	const u32 active = f->falling ? 0 : f->clock;
	struct analyser *a = &dump->analyser;
	u32 before;

	if (dump->position == f->offset && !next_word(dump, word_bytes, &a->word))
		return false;

	do {
		before = a->word;
		if (!next_word(dump, word_bytes, &a->word))
			return false;
	} while ((before & f->clock) == active || (a->word & f->clock) != active);

	/*
	 * An analyser that a pulse triggered has not recorded the time before it. If only
	 * VD is low, a line is under way, and it may be any line of that pulse.
	 */
	if (!a->edges++) {
		a->assumed = (f->hd || f->vd) && !(before & (f->hd | f->vd));
		a->sampled = a->assumed ? ~0U : before;
		if (~before & (f->vd ? f->vd : f->hd))
			note("%s begins with %s low, %s", dump->name, f->vd ? "VD" : "HD",
			     a->assumed ? "which is taken for the start of that pulse" :
					  "inside a line, so that frame is left out");
	}

	a->unsteady += !!((before ^ a->word) >> f->shift & CCD_SAMPLE_MASK);
	*fell = a->sampled & ~before;
	a->sampled = before;

	return true;
}

/* @pulse falls too soon. If @doubtful, the file began later than was assumed: start again. */
static void early_pulse(struct dump *dump, const char *pulse, bool doubtful)
{
	const struct dump_format *f = &dump->format;
	struct analyser *a = &dump->analyser;

	if (!doubtful)
		die("%s: %s falls in frame %llu after %zu lines and %zu clocks; --size is %ux%u",
		    dump->name, pulse, dump->frames, a->taken / f->width, a->taken % f->width,
		    f->width, f->height);

	note("%s falls too soon for that, so the first %zu samples are left out", pulse, a->taken);
	a->taken = 0;
	a->assumed = false;
}

/*
 * Fill @dump's samples. A line begins where HD falls, and a frame with the first
 * line after VD has fallen; the clocks and lines beyond the size are left out.
 */
bool analyser_read_frame(struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	const size_t samples = (size_t)f->width * f->height;
	struct analyser *a = &dump->analyser;
	u32 fell;

	if (a->taken == samples)
		a->taken = 0;

	while (a->taken < samples) {
		bool in_line = a->taken % f->width;

		if (!next_edge(dump, &fell))
			return false;

		if (fell & f->vd)
			a->frame_due = true;
		if (fell & f->hd && in_line) {
			early_pulse(dump, "HD", a->assumed && a->taken < f->width);
			in_line = false;
		}
		if (f->hd && !in_line && !(fell & f->hd))
			continue;
		if (f->vd && !a->taken && !a->frame_due)
			continue;

		if (!f->hd || !in_line) {
			if (a->frame_due && a->taken)
				early_pulse(dump, "VD", a->assumed);
			a->frame_due = false;
		}

		dump->samples[a->taken++] = htole16(a->sampled >> f->shift & CCD_SAMPLE_MASK);
	}
	a->assumed = false;

	return true;
}

/* Account for what is left at the end of the file. */
void analyser_finish(const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	const struct analyser *a = &dump->analyser;

	if (!a->edges)
		die("bit %d of %s has no %s edge: check --clock-bit and --layout",
		    __builtin_ctz(f->clock), dump->name, f->falling ? "falling" : "rising");
	if (!dump->frames)
		die("%s has %llu clocks, but only %zu samples of a %ux%u frame: check --size%s",
		    dump->name, a->edges, a->taken, f->width, f->height,
		    f->hd | f->vd ? ", --hd-bit and --vd-bit" : "");
	if (a->taken)
		note("%s ends after %zu samples of frame %llu, which is left out", dump->name,
		     a->taken, dump->frames);
}
