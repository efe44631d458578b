// SPDX-License-Identifier: GPL-2.0-only
/* The laws of the signal path: gain, the clamp loop and the capacitors. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/int_log.h>
#include <linux/math.h>
#include <linux/math64.h>

#include "hd493xx-chip.h"

/* The loop's gain for each line is 0.078 / (pixel clock * C3): this in Hz * pF. */
#define HD493XX_LOOP_HZ_PF	78000000000ULL

/* 20 log10(@numerator / @denominator), in thousandths of a decibel. */
static int hd493xx_ratio_to_mdb(u32 numerator, u32 denominator)
{
	s64 log = (s64)intlog10(numerator) - intlog10(denominator);

	return (log * 20000 + (1 << 23)) >> 24;
}

/* The gain of a code, in thousandths of a decibel. */
int hd493xx_gain_mdb(const struct hd493xx_board *board, int code)
{
	const struct hd493xx_analog *analog = board->chip->analog;

	if (board->wiring[HD493XX_F_ADSEL])
		return hd493xx_ratio_to_mdb(57000 + 1784 * code, 100000);
	if (code < 0)
		return hd493xx_ratio_to_mdb(256 + code, 256);

	return analog->gain_offset_mdb + analog->gain_step_mdb * code;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_gain_mdb);

int hd493xx_nearest_gain(const struct hd493xx_board *board, int mdb)
{
	const struct hd493xx_analog *analog = board->chip->analog;
	int code = analog->min_gain;

	while (code < analog->max_gain &&
	       hd493xx_gain_mdb(board, code + 1) - mdb <
	       mdb - hd493xx_gain_mdb(board, code))
		code++;

	return code;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_nearest_gain);

bool hd493xx_has_lead_in(const struct hd493xx_board *board)
{
	return hd493xx_has_field(board->map, HD493XX_F_HGAIN) &&
	       !board->wiring[HD493XX_F_ADSEL];
}

/*
 * Only a change of the gain code starts fast lead-in. To get it at an unchanged
 * gain, spend a frame at this one.
 */
int hd493xx_lead_in_neighbor(int code)
{
	return code ? code - 1 : 1;
}

/* The C3 at which lead-in's loop gain is 1, the most that the datasheets allow. */
u32 hd493xx_min_c3_pf(const struct hd493xx_board *board, unsigned int hgain)
{
	return DIV_ROUND_UP_ULL(HD493XX_LOOP_HZ_PF * (4 << hgain), board->pixel_rate);
}

/* REJ03F0109, table 7 */
u32 hd493xx_min_c4_pf(const struct hd493xx_board *board, unsigned int sha)
{
	static const u16 low_power[] = { 560, 620, 750, 820 };
	static const u16 full_power[] = { 240, 270, 300, 360 };

	return board->pixel_rate <= HD493XX_LOW_POWER_MAX_RATE ?
	       low_power[sha] : full_power[sha];
}

/* Lines from a change of gain until black is within 2 LSB, whatever it was. */
u32 hd493xx_settling_lines(const struct hd493xx_board *board,
			   const struct hd493xx_settings *settings)
{
	u32 speedup = 4 << settings->value[HD493XX_LEAD_IN_GAIN];
	u32 run_on = 1 << settings->value[HD493XX_LEAD_IN_LINES];
	u32 tau, fast, slow;

	if (board->wiring[HD493XX_F_ADSEL])
		return 0;

	/* ADE-207-262A gives no loop speed. A frame is our choice. */
	if (!hd493xx_has_lead_in(board))
		return board->frame_length;

	/*
	 * An error falls by e in tau lines. Lead-in takes it from four times
	 * full scale to 16 LSB, 5.6 tau, and runs on; to 2 LSB is 2.08 tau more.
	 */
	tau = div64_u64((u64)board->pixel_rate * board->c3_pf, HD493XX_LOOP_HZ_PF) + 1;
	fast = DIV_ROUND_UP(tau * 56, 10 * speedup) + run_on;
	slow = DIV_ROUND_UP(tau * 208, 100);

	return slow > run_on * speedup ? fast + slow - run_on * speedup : fast;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_settling_lines);
