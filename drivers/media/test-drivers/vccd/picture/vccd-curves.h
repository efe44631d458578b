/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the chip's laws, as functions without state. */

#ifndef VCCD_CURVES_H
#define VCCD_CURVES_H

#include "../vccd.h"

/* Factors and levels have 16 fractional bits, unless they say otherwise. */
#define VCCD_UNITY		0x10000
#define VCCD_LOOP_UNITY		0x1000000

struct vccd_penalty {
	u32 signal;
	u32 noise;
};

u64 vccd_gain_law(const struct vccd_board *board, bool adc_input, u16 code);
struct vccd_penalty vccd_penalty(const struct vccd_board *board,
				 const struct vccd_snapshot *state,
				 const s32 *knob);
u32 vccd_loop_gain(const struct vccd_board *board,
		   const struct vccd_snapshot *state, bool lead_in);
u16 vccd_inversion(const u16 *field);
int vccd_test_word(const struct vccd_board *board, const u16 *field);

#endif /* VCCD_CURVES_H */
