/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Virtual CCD board: the loops that touch every pixel.
 *
 * They work on quads: four samples in the 16-bit lanes of a u64, the first in
 * the lowest. Levels and deviations are in sixteenths of an LSB.
 */

#ifndef VCCD_PIXELS_H
#define VCCD_PIXELS_H

#include <linux/types.h>

#define VCCD_QUAD		4
#define VCCD_LSB		16

/* Signal, noise and black must together stay within -1024...3071 LSB. */
#define VCCD_MAX_CCD_SIGNAL	1700
#define VCCD_MAX_ADC_SIGNAL	768
#define VCCD_MIN_BLACK		(-768)
#define VCCD_MAX_BLACK		1100
#define VCCD_MAX_DEVIATION	(64 * VCCD_LSB)

/* A sample of the noise pool is 0...52, with a standard deviation of 8. */
#define VCCD_NOISE_MEAN		26
#define VCCD_NOISE_VARIANCE	64

/* A tone's deviation is in steps this much finer. */
#define VCCD_TONE_FINE		32

/* What a kind of CCD cell gives */
struct vccd_tone {
	s16 level;
	u16 deviation;
};

/* One line before the ADC. The samples of a quad share a deviation. */
struct vccd_signal {
	u64 *mean;
	u16 *deviation;
	const u64 *noise;
	s32 black;
	u32 width;
};

/* How samples reach memory. Without padding, so that memcmp() can compare. */
struct vccd_bus {
	s16 fixed;		/* a word that replaces the coded sample, or -1 */
	u16 inversion;
	u16 reference[2];	/* columns that a differential code sends whole */
	u16 stuck_high;
	u16 stuck_low;
	u16 shorted;
	s16 shift;
	bool gray;
	bool differential;
};

void vccd_expose(struct vccd_signal *signal, const u16 *cells,
		 const struct vccd_tone *tones, u32 dither);
u32 vccd_convert(__le64 *pins, const struct vccd_signal *signal,
		 const struct vccd_bus *bus, u32 earlier);
void vccd_damage(__le64 *pins, u32 width, const struct vccd_bus *bus);
void vccd_lay_out_words(__le64 *out, const __le64 *pins, u32 width, int shift,
			u64 junk);
void vccd_lay_out_packed(__le32 *out, const __le16 *pins, u32 width, u32 junk);

#endif /* VCCD_PIXELS_H */
