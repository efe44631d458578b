/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: gain, offsets and the clamp loop, line by line. */

#ifndef VCCD_ANALOG_H
#define VCCD_ANALOG_H

#include "vccd-curves.h"
#include "vccd-pixels.h"

/* How light becomes samples. */
struct vccd_response {
	u64 signal_gain;	/* with exposure and losses; 32 fractional bits */
	u32 amplifier_gain;
	u32 noise_factor;	/* 0: no noise */
	u32 conversion_gain;	/* thousandths of an electron for an LSB at 0 dB */
	u32 read_noise;		/* thousandths of an LSB at 0 dB */
	s32 light;
	s32 flood;
};

struct vccd_analog {
	struct vccd *vccd;
	u64 line;		/* the next to run */
	struct vccd_scan scan;	/* of that line */
	u64 next_snapshot;
	bool quiet;		/* nothing has changed in this frame */
	bool streak;

	struct vccd_snapshot state;
	/* Parts of the state that are taken over at a moment of their own */
	s32 knob[VCCD_KNOBS];
	u64 light_clocks;
	bool junk;
	bool amp_off;
	u16 gain_code;
	u64 gain;		/* 32 fractional bits */
	/* What a latch takes: a write within its line comes too late. */
	u32 waiting_exposure;
	u16 waiting_gain_code;

	/* The clamp loop */
	s64 error;		/* black less the clamp level */
	s64 measured[4];
	s32 absorbed_mv;
	u32 lead_in;		/* lines to go once the error is small */
	u32 recovery;		/* lines to go after standby */

	/* Derived from the above */
	s32 level;
	s64 offset;		/* which the loop does not see */
	s64 false_black;	/* which only the loop sees */
	u32 loop_gain;
	u32 lead_in_gain;
	struct vccd_response response;
	struct vccd_bus bus;
};

void vccd_analog_init(struct vccd_analog *analog, struct vccd *vccd);
bool vccd_analog_run(struct vccd_analog *analog, u64 line);
s32 vccd_analog_step(struct vccd_analog *analog);

#endif /* VCCD_ANALOG_H */
