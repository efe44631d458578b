// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the loops that touch every pixel. */

#include <linux/bitops.h>
#include <linux/math.h>

#include <asm/byteorder.h>

#include "vccd-pixels.h"

/* The same value in each lane; a negative one borrows from the lanes above. */
#define VCCD_LANES(value)	((u64)(value) * 0x0001000100010001ULL)
#define VCCD_DATA		VCCD_LANES(0x3ff)

/* Fill in the noise-free @signal of a line of @cells. */
void vccd_expose(struct vccd_signal *signal, const u16 *cells,
		 const struct vccd_tone *tones, u32 dither)
{
	u32 quads = DIV_ROUND_UP(signal->width, VCCD_QUAD);
	u16 *deviation = signal->deviation;
	u64 *mean = signal->mean;

	for (u32 i = 0; i < quads; i++, cells += VCCD_QUAD) {
		const struct vccd_tone *a = &tones[cells[0]], *b = &tones[cells[1]];
		const struct vccd_tone *c = &tones[cells[2]], *d = &tones[cells[3]];
		/* Dither keeps the fraction of the deviation, on average. */
		u32 fraction = (dither + 7 * i) % 16 * 8 + 4;
		u32 shared = (a->deviation + b->deviation + c->deviation + d->deviation +
			      fraction) / (VCCD_QUAD * VCCD_TONE_FINE);

		mean[i] = (u64)a->level + ((u64)b->level << 16) +
			  ((u64)c->level << 32) + ((u64)d->level << 48) -
			  VCCD_LANES(shared * VCCD_NOISE_MEAN / 8);
		deviation[i] = shared;
	}
}

/*
 * The ADC. With 1024 LSB added, every lane is positive, and its two top bits
 * tell whether the sample is below, within or above the range.
 */
static __always_inline u64 vccd_digitise(const struct vccd_signal *signal, u32 i)
{
	u64 noise = signal->noise[i] * signal->deviation[i] >> 3 & VCCD_LANES(0x1fff);
	u64 level = signal->mean[i] + noise +
		    VCCD_LANES(signal->black + 1024 * VCCD_LSB + VCCD_LSB / 2);
	u64 within = (level >> 14 & VCCD_LANES(1)) * 0x3ff;
	u64 above = (level >> 15 & VCCD_LANES(1)) * 0x3ff;

	return (level >> 4 & within) | above;
}

static u32 vccd_sample(const struct vccd_signal *signal, u32 column)
{
	return (u16)(vccd_digitise(signal, column / VCCD_QUAD) >> column % VCCD_QUAD * 16);
}

/*
 * Convert and code a line (REJ03F0097, figures 10 and 11). @earlier holds the
 * two samples before it; the line's last two are returned in the same form.
 */
u32 vccd_convert(__le64 *pins, const struct vccd_signal *line,
		 const struct vccd_bus *bus, u32 earlier)
{
	/* A copy, which the compiler can keep in registers */
	const struct vccd_signal signal = *line;
	u32 quads = DIV_ROUND_UP(signal.width, VCCD_QUAD);
	u64 subtract = bus->differential ? VCCD_DATA : 0;
	u64 gray = bus->gray ? VCCD_LANES(0x1ff) : 0;
	u64 inversion = VCCD_LANES(bus->inversion);
	u64 before = (u64)earlier << 32;

	if (bus->fixed >= 0) {
		for (u32 i = 0; i < quads; i++)
			pins[i] = cpu_to_le64(VCCD_LANES(bus->fixed) ^ inversion);

		return earlier;
	}

	for (u32 i = 0; i < quads; i++) {
		u64 samples = vccd_digitise(&signal, i);
		u64 two_back = (samples << 32 | before >> 32) & subtract;
		u64 code = ((samples | VCCD_LANES(0x400)) - two_back) & VCCD_DATA;

		pins[i] = cpu_to_le64(code ^ (code >> 1 & gray) ^ inversion);
		before = samples;
	}

	for (u32 i = 0; i < 2; i++) {
		u32 column = bus->reference[i];
		u16 code;

		if (column >= signal.width)
			continue;

		code = vccd_sample(&signal, column);
		((__le16 *)pins)[column] = cpu_to_le16(code ^ (code >> 1 & gray) ^ inversion);
	}

	return vccd_sample(&signal, signal.width - 2) |
	       vccd_sample(&signal, signal.width - 1) << 16;
}

/* Shorted and stuck data lines. */
void vccd_damage(__le64 *pins, u32 width, const struct vccd_bus *bus)
{
	u64 shorted = VCCD_LANES(bus->shorted);
	u64 high = VCCD_LANES(bus->stuck_high);
	u64 low = VCCD_LANES(bus->stuck_low);

	for (u32 i = 0; i < DIV_ROUND_UP(width, VCCD_QUAD); i++) {
		u64 lines = le64_to_cpu(pins[i]);
		u64 differ;

		/* A low line pulls its neighbour down, and that one the next. */
		while ((differ = (lines ^ lines >> 1) & shorted))
			lines &= ~(differ | differ << 1);

		pins[i] = cpu_to_le64((lines | high) & ~low);
	}
}

/* A sample in each 16-bit word. A @shift beyond 0...6 loses bits. */
void vccd_lay_out_words(__le64 *out, const __le64 *pins, u32 width, int shift,
			u64 junk)
{
	u64 data = VCCD_LANES((u16)(shift < 0 ? 0x3ff >> -shift : 0x3ff << shift));

	for (u32 i = 0; i < DIV_ROUND_UP(width, VCCD_QUAD); i++) {
		out[i] = cpu_to_le64((rol64(le64_to_cpu(pins[i]), shift) & data) |
				     (junk & ~data));
		junk = rol64(junk, 23);
	}
}

/* Three samples in each 32-bit word, the first in the lowest bits. */
void vccd_lay_out_packed(__le32 *out, const __le16 *pins, u32 width, u32 junk)
{
	for (u32 i = 0; i < DIV_ROUND_UP(width, 3); i++, pins += 3) {
		out[i] = cpu_to_le32(le16_to_cpu(pins[0]) | le16_to_cpu(pins[1]) << 10 |
				     le16_to_cpu(pins[2]) << 20 | junk << 30);
		junk = rol32(junk, 7);
	}
}
