// SPDX-License-Identifier: GPL-2.0-only
/* Which settings a board has, with their ranges and defaults. */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/hd493xx.h>
#include <linux/minmax.h>

#include "hd493xx-chip.h"

#define HD493XX_DEFAULT_CLAMP	32

/* As v4l2-ctl spells the controls. */
const char * const hd493xx_setting_names[HD493XX_NUM_SETTINGS] = {
	[HD493XX_GAIN] = "analogue_gain",
	[HD493XX_EXPOSURE] = "exposure",
	[HD493XX_TEST_PATTERN] = "test_pattern",
	[HD493XX_OUTPUT_CODE] = "output_code",
	[HD493XX_INVERT_MSB] = "invert_msb",
	[HD493XX_INVERT_LSBS] = "invert_lsbs",
	[HD493XX_REFERENCE_TIMING] = "reference_timing",
	[HD493XX_CLAMP_LEVEL] = "clamp_level",
	[HD493XX_CLAMP_AVERAGE] = "clamp_average",
	[HD493XX_LEAD_IN_GAIN] = "lead_in_gain",
	[HD493XX_LEAD_IN_LINES] = "lead_in_lines",
	[HD493XX_DUMMY_CLAMP_THRESHOLD] = "dummy_clamp_threshold",
	[HD493XX_DUMMY_CLAMP_DIVISOR] = "dummy_clamp_divisor",
	[HD493XX_CCD_OFFSET] = "ccd_offset",
	[HD493XX_SHSW_FILTER] = "shsw_filter",
	[HD493XX_SHA_FILTER] = "sha_filter",
	[HD493XX_AMPLIFIER_BIAS] = "amplifier_bias",
	[HD493XX_ADC_BIAS] = "adc_bias",
	[HD493XX_SP1_PHASE] = "sp1_phase",
	[HD493XX_SP2_PHASE] = "sp2_phase",
	[HD493XX_ADCLK_PHASE] = "adclk_phase",
	[HD493XX_RG_PHASE] = "rg_phase",
	[HD493XX_SP1_DELAY] = "sp1_delay",
	[HD493XX_SP2_DELAY] = "sp2_delay",
	[HD493XX_ADCLK_DELAY] = "adclk_delay",
	[HD493XX_RG_RISE_DELAY] = "rg_rise_delay",
	[HD493XX_RG_FALL_DELAY] = "rg_fall_delay",
	[HD493XX_H_DRIVE] = "h_drive",
	[HD493XX_MONITOR_PIN] = "monitor_pin",
};

const char * const hd493xx_test_pattern_names[] = {
	"Disabled", "0x2AA", "0x155", "0x0AA", "0x355",
};

const char * const hd493xx_output_code_names[] = {
	"Binary", "Gray", "Differential Binary", "Differential Gray",
};

const char * const hd493xx_monitor_names[] = {
	"Low", "ADCLK", "SP1", "SP2", "OBP", "PBLK", "CPDM", "DLL Test",
};

/* REJ03F0109, tables 6 and 7 */
static const s64 hd493xx_shsw_hz[] = {
	72000000, 69000000, 63000000, 60000000, 54000000, 51000000, 45000000, 42000000,
	36000000, 33000000, 27000000, 24000000, 18000000, 15000000, 9000000, 6000000,
};

static const s64 hd493xx_sha_hz[] = { 230000000, 116000000, 75000000, 56000000 };
static const s64 hd493xx_sha_low_power_hz[] = { 100000000, 49000000, 32000000, 24000000 };

/* Lead-in's factor on the loop gain, and the dummy clamp's divisor of its current */
static const s64 hd493xx_factors[] = { 4, 8, 16, 32 };
static const s64 hd493xx_lead_in_lines[] = { 1, 2, 4, 8 };

/* Off, then VOFD 2 to 13: ADE-207-262A, table 4 */
static const s64 hd493xx_ccd_offset_mv[] = {
	0, -110, -90, -70, -50, -30, -10, 10, 30, 50, 70, 90, 110,
};

/* Every sum of the 2, 4, 10 and 14 mA buffers */
static const s64 hd493xx_h_drive_ma[] = {
	0, 2, 4, 6, 10, 12, 14, 16, 14, 16, 18, 20, 24, 26, 28, 30,
};

/*
 * A setting exists where the chip has its @field. One that @needs_ccd is absent
 * with the direct ADC input, and one that @needs_tg in CDS-only mode.
 */
struct hd493xx_setting_info {
	enum hd493xx_field field;
	struct hd493xx_range range;
	bool needs_ccd;
	bool needs_tg;
};

#define HD493XX_ALWAYS(f, ...)	{ HD493XX_F_##f, { __VA_ARGS__ } }
#define HD493XX_WITH_CCD(f, ...) { HD493XX_F_##f, { __VA_ARGS__ }, .needs_ccd = true }
#define HD493XX_WITH_TG(f, ...)	{ HD493XX_F_##f, { __VA_ARGS__ }, .needs_tg = true }

/* hd493xx_fit_range() adds what depends on the chip or the board. */
static const struct hd493xx_setting_info hd493xx_setting_info[HD493XX_NUM_SETTINGS] = {
	[HD493XX_GAIN] = HD493XX_ALWAYS(GAIN),
	[HD493XX_EXPOSURE] = HD493XX_WITH_TG(GAIN),
	[HD493XX_TEST_PATTERN] = HD493XX_ALWAYS(TEST, .max = 4),
	[HD493XX_OUTPUT_CODE] = HD493XX_ALWAYS(GAIN, .max = V4L2_HD493XX_CODE_DIFF_GRAY),
	[HD493XX_INVERT_MSB] = HD493XX_ALWAYS(MINV, .max = 1),
	[HD493XX_INVERT_LSBS] = HD493XX_ALWAYS(LINV, .max = 1),
	[HD493XX_REFERENCE_TIMING] = HD493XX_ALWAYS(REF_TIMING),
	[HD493XX_CLAMP_LEVEL] = HD493XX_WITH_CCD(CLAMP, .def = HD493XX_DEFAULT_CLAMP),
	[HD493XX_CLAMP_AVERAGE] = HD493XX_WITH_CCD(AVE_4H, .max = 1),
	[HD493XX_LEAD_IN_GAIN] = HD493XX_WITH_CCD(HGAIN, .items = hd493xx_factors, .max = 3),
	[HD493XX_LEAD_IN_LINES] =
		HD493XX_WITH_CCD(HGSTOP, .items = hd493xx_lead_in_lines, .max = 3, .def = 3),
	[HD493XX_DUMMY_CLAMP_THRESHOLD] =
		HD493XX_WITH_CCD(DUMMY_THRESHOLD, .max = 224, .step = 32),
	[HD493XX_DUMMY_CLAMP_DIVISOR] =
		HD493XX_WITH_CCD(DUMMY_CURRENT, .items = hd493xx_factors, .max = 3),
	[HD493XX_CCD_OFFSET] = HD493XX_WITH_CCD(VOFD, .items = hd493xx_ccd_offset_mv, .max = 12),
	[HD493XX_SHSW_FILTER] = HD493XX_WITH_CCD(SHSW, .items = hd493xx_shsw_hz, .max = 15),
	[HD493XX_SHA_FILTER] = HD493XX_WITH_CCD(SHA, .items = hd493xx_sha_hz, .max = 3),
	[HD493XX_AMPLIFIER_BIAS] = HD493XX_ALWAYS(TEST_I1, .max = 7, .def = 4),
	[HD493XX_ADC_BIAS] = HD493XX_ALWAYS(TEST_I2, .max = 3),
	[HD493XX_SP1_PHASE] = HD493XX_WITH_TG(P4_SP1),
	[HD493XX_SP2_PHASE] = HD493XX_WITH_TG(P4_SP2),
	[HD493XX_ADCLK_PHASE] = HD493XX_WITH_TG(P4_ADCLK),
	[HD493XX_RG_PHASE] = HD493XX_WITH_TG(P4_RG),
	[HD493XX_SP1_DELAY] = HD493XX_WITH_TG(DL_SP1, .max = 15),
	[HD493XX_SP2_DELAY] = HD493XX_WITH_TG(DL_SP2, .max = 15),
	[HD493XX_ADCLK_DELAY] = HD493XX_WITH_TG(DL_ADCLK, .max = 15),
	[HD493XX_RG_RISE_DELAY] = HD493XX_WITH_TG(DL_RG_RISE, .max = 15),
	[HD493XX_RG_FALL_DELAY] = HD493XX_WITH_TG(DL_RG_FALL, .max = 15),
	[HD493XX_H_DRIVE] =
		HD493XX_WITH_TG(H_BUFFERS, .items = hd493xx_h_drive_ma, .max = 15, .def = 8),
	[HD493XX_MONITOR_PIN] = HD493XX_ALWAYS(MON, .max = 7),
};

/* Both filters start at the cut-off nearest twice the pixel clock. */
static void hd493xx_choose_filter(const struct hd493xx_board *board,
				  struct hd493xx_range *range)
{
	s64 target = 2LL * board->pixel_rate;

	range->def = range->min;
	while (range->def < range->max &&
	       target - range->items[range->def + 1] < range->items[range->def] - target)
		range->def++;
}

/* The default is what the board's table sets. */
static void hd493xx_fit_exposure(const struct hd493xx_shutter *shutter,
				 struct hd493xx_range *range)
{
	s32 value = (shutter->entry->value & shutter->mask) >> __ffs(shutter->mask);

	range->min = shutter->min_lines;
	range->max = shutter->max_lines;
	range->def = range->min + (value - (s32)shutter->value_at_min) * shutter->step;
	range->def = clamp(range->def, range->min, range->max);
}

/* Returns false if the board leaves nothing of the range. */
static bool hd493xx_fit_range(const struct hd493xx_board *board,
			      enum hd493xx_setting setting,
			      struct hd493xx_range *range)
{
	const struct hd493xx_analog *analog = board->chip->analog;
	bool div3 = board->wiring[HD493XX_F_DIV3];

	switch (setting) {
	case HD493XX_GAIN:
		range->min = analog->min_gain;
		range->max = analog->max_gain;
		range->def = hd493xx_nearest_gain(board, 0);
		break;
	case HD493XX_EXPOSURE:
		if (!board->shutter.entry)
			return false;
		hd493xx_fit_exposure(&board->shutter, range);
		break;
	case HD493XX_OUTPUT_CODE:
		if (!hd493xx_has_field(board->map, HD493XX_F_GRAY))
			range->max = V4L2_HD493XX_CODE_BINARY;
		else if (!board->reference_timings)
			range->max = V4L2_HD493XX_CODE_GRAY;
		break;
	case HD493XX_REFERENCE_TIMING:
		if (!board->reference_timings)
			return false;
		range->min = __ffs(board->reference_timings);
		range->max = __fls(board->reference_timings);
		range->def = range->min;
		break;
	case HD493XX_CLAMP_LEVEL:
		range->min = analog->min_clamp;
		range->max = analog->max_clamp;
		range->step = analog->clamp_step;
		break;
	case HD493XX_LEAD_IN_GAIN:
		while (range->max > 0 && board->c3_pf < hd493xx_min_c3_pf(board, range->max))
			range->max--;
		range->def = range->max;
		break;
	case HD493XX_SHA_FILTER:
		if (board->pixel_rate <= HD493XX_LOW_POWER_MAX_RATE)
			range->items = hd493xx_sha_low_power_hz;
		range->min = board->chip->min_sha;
		while (range->max > range->min &&
		       board->c4_pf < hd493xx_min_c4_pf(board, range->max))
			range->max--;
		hd493xx_choose_filter(board, range);
		break;
	case HD493XX_SHSW_FILTER:
		hd493xx_choose_filter(board, range);
		break;
	case HD493XX_SP1_PHASE ... HD493XX_RG_PHASE:
		range->max = div3 ? 5 : 3;
		range->def = hd493xx_default_phases[div3][setting - HD493XX_SP1_PHASE];
		break;
	default:
		break;
	}

	return true;
}

/*
 * Returns whether the board has the setting. Either way @range->def is a value
 * that the chip may be given.
 */
bool hd493xx_get_range(const struct hd493xx_board *board,
		       enum hd493xx_setting setting,
		       struct hd493xx_range *range)
{
	const struct hd493xx_setting_info *info = &hd493xx_setting_info[setting];

	*range = info->range;
	range->step = range->step ?: 1;

	return hd493xx_has_field(board->map, info->field) &&
	       hd493xx_fit_range(board, setting, range) &&
	       !(info->needs_ccd && board->wiring[HD493XX_F_ADSEL]) &&
	       !(info->needs_tg && !hd493xx_has_tg(board->map));
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_get_range);

bool hd493xx_in_range(const struct hd493xx_range *range, s32 value)
{
	return value >= range->min && value <= range->max &&
	       !((value - range->min) % range->step);
}

void hd493xx_default_settings(const struct hd493xx_board *board,
			      struct hd493xx_settings *settings)
{
	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++) {
		struct hd493xx_range range;

		hd493xx_get_range(board, i, &range);
		settings->value[i] = range.def;
	}
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_default_settings);
