// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the chip's laws, and what a mistuned chip loses.
 *
 * The gain laws and the cut-offs are the datasheets'. Every percentage is
 * invented: they only have to give a tuning program one peak to find.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "vccd-curves.h"

#define VCCD_Q32		BIT_ULL(32)
/* ln(10) / 20, with 32 fractional bits */
#define VCCD_NEPERS_PER_DB	494476384ULL
/* Invented */
#define VCCD_HD49323_LOOP_GAIN	(VCCD_LOOP_UNITY / 32)

/* From thousandths of a dB to a factor, by the exponential's series. */
static u64 vccd_from_db(int millidb)
{
	u64 nepers = div_u64(abs(millidb) * VCCD_NEPERS_PER_DB, 1000);
	u64 term = VCCD_Q32;
	u64 sum = 0;

	for (unsigned int n = 1; term; n++) {
		sum += millidb < 0 && !(n & 1) ? -term : term;
		term = div_u64(mul_u64_u64_shr(term, nepers, 32), n);
	}

	return sum;
}

/* The factor has 32 fractional bits. */
u64 vccd_gain_law(const struct vccd_board *board, bool adc_input, u16 code)
{
	/* ADE-207-262A, tables 1 and 2 */
	if (vccd_is_hd49323(board)) {
		int steps = sign_extend32(code, 10);

		if (steps >= 0)
			return vccd_from_db(34 * steps);

		return max(256 + steps, 1) * (VCCD_Q32 / 256);
	}

	/* REJ03F0097, address H'F0 */
	if (adc_input)
		return div_u64((57000 + 1784 * code) * VCCD_Q32, 100000);

	return vccd_from_db(132 * code - 2360);
}

/* Each of @steps costs @loss and adds @noise, in thousandths. */
static void vccd_charge(struct vccd_penalty *penalty, int steps,
			unsigned int loss, unsigned int noise)
{
	for (int i = 0; i < steps; i++) {
		penalty->signal = penalty->signal * (1000 - loss) / 1000;
		penalty->noise = min(penalty->noise * (1000 + noise) / 1000,
				     32U * VCCD_UNITY);
	}
}

static void vccd_charge_filter(struct vccd_penalty *penalty, int code, int best,
			       const u8 *cutoff_mhz, int count, u32 pixel_rate)
{
	if (best < 0) {
		int wanted_khz = 2 * pixel_rate / 1000;

		best = 0;
		for (int i = 1; i < count; i++)
			if (abs(cutoff_mhz[i] * 1000 - wanted_khz) <
			    abs(cutoff_mhz[best] * 1000 - wanted_khz))
				best = i;
	}

	/* One step keeps the gain law true, however "nearest" is understood. */
	vccd_charge(penalty, abs(code - best), 0, 80);
	vccd_charge(penalty, code - best - 1, 30, 0);
}

/* REJ03F0097, tables 6 and 7 */
static void vccd_charge_filters(struct vccd_penalty *penalty,
				const struct vccd_snapshot *state, const s32 *knob)
{
	static const u8 shsw_mhz[] = {
		72, 69, 63, 60, 54, 51, 45, 42, 36, 33, 27, 24, 18, 15, 9, 6,
	};
	static const u8 sha_mhz[2][4] = {
		{ 230, 116, 75, 56 },
		{ 100, 49, 32, 24 },
	};
	const u16 *field = state->field;

	vccd_charge_filter(penalty, field[VCCD_SHSW], knob[VCCD_BEST_SHSW],
			   shsw_mhz, ARRAY_SIZE(shsw_mhz), state->pixel_rate);
	vccd_charge_filter(penalty, field[VCCD_SHA], knob[VCCD_BEST_SHA],
			   sha_mhz[field[VCCD_LOPWR]], ARRAY_SIZE(sha_mhz[0]),
			   state->pixel_rate);
}

/* REJ03F0097, "Default Value of Each Phases" */
static void vccd_charge_pulses(struct vccd_penalty *penalty, const u16 *field,
			       const s32 *knob)
{
	static const u8 usual[2][VCCD_PHASES] = { { 1, 2, 1, 0 }, { 0, 3, 1, 5 } };
	bool by_3 = field[VCCD_DIVIDE_BY_3];
	const u16 *phase = &field[by_3 ? VCCD_SIXTH_PHASE : VCCD_QUARTER_PHASE];
	int period = by_3 ? 6 : 4;

	for (unsigned int i = 0; i < VCCD_PHASES; i++) {
		int best = knob[VCCD_BEST_PHASE + i];
		int steps = abs(phase[i] - (best < 0 ? usual[by_3][i] : best)) % period;

		vccd_charge(penalty, min(steps, period - steps), 80, 100);
	}

	for (unsigned int i = 0; i < VCCD_DELAYS; i++)
		vccd_charge(penalty,
			    abs(field[VCCD_DELAY + i] - max(knob[VCCD_BEST_DELAY + i], 0)),
			    25, 30);
}

/* A weak drive leaves charge behind; a strong one rings. */
static void vccd_charge_drive(struct vccd_penalty *penalty, u16 buffers)
{
	static const u8 buffer_ma[] = { 2, 4, 10, 14 };
	int ma = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(buffer_ma); i++)
		if (buffers & BIT(i))
			ma += buffer_ma[i];

	vccd_charge(penalty, (14 - ma) / 2, ma ? 30 : 1000, 0);
	vccd_charge(penalty, (ma - 14) / 2, 0, 20);
}

/* REJ03F0097, "DLL operation frequency" */
static bool vccd_dll_locks(const struct vccd_snapshot *state)
{
	static const struct {
		u8 current_high;
		u8 steps;
		u32 min_rate;
		u32 max_rate;
	} bands[] = {
		{ 0, 60, 5500000, 7000000 },
		{ 0, 40, 7000000, 11000000 },
		{ 1, 60, 11000000, 25000000 },
		{ 1, 40, 25000000, 36000000 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(bands); i++)
		if (state->field[VCCD_DLL_CURRENT] == bands[i].current_high &&
		    4 + 4 * state->field[VCCD_DLL_STEPS] == bands[i].steps)
			return state->pixel_rate >= bands[i].min_rate &&
			       state->pixel_rate <= bands[i].max_rate;

	return false;
}

struct vccd_penalty vccd_penalty(const struct vccd_board *board,
				 const struct vccd_snapshot *state,
				 const s32 *knob)
{
	struct vccd_penalty penalty = { VCCD_UNITY, VCCD_UNITY };
	const u16 *field = state->field;

	if (!knob[VCCD_CURVES])
		return penalty;

	if (vccd_has(board, VCCD_TEST_I1)) {
		vccd_charge(&penalty, abs(field[VCCD_TEST_I1] - 4), 0, 50);
		vccd_charge(&penalty, field[VCCD_TEST_I2], 0, 50);
		vccd_charge(&penalty, !vccd_dll_locks(state), 0, 250);
	}

	/* The ADC's own input bypasses the sampling of the CCD. */
	if (field[VCCD_ADCIN])
		return penalty;

	if (vccd_has(board, VCCD_SHSW))
		vccd_charge_filters(&penalty, state, knob);

	if (vccd_has_tg(board)) {
		vccd_charge_pulses(&penalty, field, knob);
		vccd_charge_drive(&penalty, field[VCCD_H_BUFFERS]);
	}

	return penalty;
}

/* The share of the error that one line corrects: 0.078 / (fclk x C3). */
u32 vccd_loop_gain(const struct vccd_board *board,
		   const struct vccd_snapshot *state, bool lead_in)
{
	u64 gain;

	if (vccd_is_hd49323(board))
		return VCCD_HD49323_LOOP_GAIN;

	gain = div64_u64(78000000000ULL * VCCD_LOOP_UNITY,
			 (u64)state->pixel_rate * board->c3_pf);
	if (lead_in)
		gain *= 4 << state->field[VCCD_HGAIN];

	return min_t(u64, gain, 64 * VCCD_LOOP_UNITY);
}

u16 vccd_inversion(const u16 *field)
{
	return (field[VCCD_MINV] ? 0x200 : 0) | (field[VCCD_LINV] ? 0x1ff : 0);
}

/* The word before inversion, or -1 (ADE-207-262A table 6, REJ03F0097 table 3). */
int vccd_test_word(const struct vccd_board *board, const u16 *field)
{
	if (!field[VCCD_TEST])
		return -1;

	return vccd_is_hd49323(board) ? 0x155 : 0x2aa;
}
