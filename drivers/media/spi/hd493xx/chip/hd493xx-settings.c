// SPDX-License-Identifier: GPL-2.0-only
/* Which settings a board has, their ranges and defaults, and the fields that they set. */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/hd493xx.h>
#include <linux/minmax.h>

#include "hd493xx-chip.h"

const char * const hd493xx_test_pattern_names[] = {
	"Disabled", "0x2AA", "0x155", "0x0AA", "0x355",
};

static const char * const output_code_names[] = {
	"Binary", "Gray", "Differential Binary", "Differential Gray",
};

/* Where the reference pair is, counting the first sample after OBP as 1. */
static const char * const reference_timing_names[] = {
	"Samples 3 and 4", "Samples 4 and 5", "Samples 5 and 6", "Samples 6 and 7",
};

static const char * const trigger_mode_names[] = { "Free-Running", "Edge", "Pulse Width" };

const char * const hd493xx_monitor_names[] = {
	"Low", "ADCLK", "SP1", "SP2", "OBP", "PBLK", "CPDM", "DLL Test",
};

/* REJ03F0109, tables 6 and 7 */
static const s64 shsw_hz[] = {
	72000000, 69000000, 63000000, 60000000, 54000000, 51000000, 45000000, 42000000,
	36000000, 33000000, 27000000, 24000000, 18000000, 15000000, 9000000, 6000000,
};

static const s64 sha_hz[] = { 230000000, 116000000, 75000000, 56000000 };
static const s64 sha_low_power_hz[] = { 100000000, 49000000, 32000000, 24000000 };

/* Lead-in's factor on the loop gain, and the dummy clamp's divisor of its current */
static const s64 factors[] = { 4, 8, 16, 32 };
static const s64 lead_in_lines[] = { 1, 2, 4, 8 };

/* Off, then VOFD 2 to 13: ADE-207-262A, table 4 */
static const s64 ccd_offset_mv[] = {
	0, -110, -90, -70, -50, -30, -10, 10, 30, 50, 70, 90, 110,
};

/* Every sum of the 2, 4, 10 and 14 mA buffers */
static const s64 h_drive_ma[] = {
	0, 2, 4, 6, 10, 12, 14, 16, 14, 16, 18, 20, 24, 26, 28, 30,
};

static bool fit_gain(const struct hd493xx_board *board, enum hd493xx_setting setting,
		     struct hd493xx_range *range)
{
	range->min = board->chip->analog->min_gain;
	range->max = board->chip->analog->max_gain;
	range->def = hd493xx_nearest_gain(board, 0);

	return true;
}

/* The default is what the board's table sets, or else the whole frame. */
static bool fit_exposure(const struct hd493xx_board *board, enum hd493xx_setting setting,
			 struct hd493xx_range *range)
{
	const struct hd493xx_shutter *shutter = &board->shutter;
	s32 value;

	if (!shutter->entry) {
		const struct hd493xx_timing *timing = &board->timing;

		range->def = board->frame_length;
		range->min = timing->max_frame_length ? timing->min_exposure : range->def;
		range->max = max(timing->max_frame_length, range->def);

		return timing->max_frame_length;
	}

	value = (shutter->entry->value & shutter->mask) >> __ffs(shutter->mask);
	range->min = shutter->min_lines;
	range->max = shutter->max_lines;
	range->def = range->min + (value - (s32)shutter->value_at_min) * shutter->step;
	range->def = clamp(range->def, range->min, range->max);

	return true;
}

static bool fit_vblank(const struct hd493xx_board *board, enum hd493xx_setting setting,
		       struct hd493xx_range *range)
{
	s32 extra_lines = board->timing.max_frame_length - (s32)board->frame_length;

	range->min = board->timing.min_vblank;
	range->max = range->min + extra_lines;
	range->def = range->min;

	return extra_lines > 0;
}

static bool fit_trigger_mode(const struct hd493xx_board *board, enum hd493xx_setting setting,
			     struct hd493xx_range *range)
{
	if (board->timing.always_triggered)
		range->min = V4L2_HD493XX_TRIGGER_EDGE;
	range->max = max(board->timing.max_trigger_mode, range->min);
	range->def = range->min;

	return range->max;
}

static bool fit_strobe(const struct hd493xx_board *board, enum hd493xx_setting setting,
		       struct hd493xx_range *range)
{
	range->max = setting == HD493XX_STROBE ? 1 : board->timing.max_strobe_us;

	return board->timing.max_strobe_us;
}

/* The chip has one test word; the inversions make the other three. */
static void encode_test_pattern(const struct hd493xx_board *board, enum hd493xx_setting setting,
				const s32 *value, s32 *field)
{
	static const u16 test_words[] = { 0x2aa, 0x155, 0x0aa, 0x355 };
	u16 flip;

	if (!value[setting])
		return;

	flip = test_words[value[setting] - 1] ^ board->chip->analog->test_word;
	field[HD493XX_F_TEST] = 1;
	field[HD493XX_F_MINV] = !!(flip & V4L2_HD493XX_MSB_MASK);
	field[HD493XX_F_LINV] = !!(flip & V4L2_HD493XX_LSBS_MASK);
}

static void encode_inversion(const struct hd493xx_board *board, enum hd493xx_setting setting,
			     const s32 *value, s32 *field)
{
	if (!value[HD493XX_TEST_PATTERN])
		field[hd493xx_setting_info[setting].field] = value[setting];
}

static bool fit_output_code(const struct hd493xx_board *board, enum hd493xx_setting setting,
			    struct hd493xx_range *range)
{
	if (!hd493xx_has_field(board->map, HD493XX_F_GRAY))
		range->max = V4L2_HD493XX_CODE_BINARY;
	else if (!board->reference_timings)
		range->max = V4L2_HD493XX_CODE_GRAY;
	else
		range->max = V4L2_HD493XX_CODE_DIFF_GRAY;

	return true;
}

static void encode_output_code(const struct hd493xx_board *board, enum hd493xx_setting setting,
			       const s32 *value, s32 *field)
{
	field[HD493XX_F_GRAY] = !!(value[setting] & V4L2_HD493XX_CODE_GRAY);
	field[HD493XX_F_DIFF] = !!(value[setting] & V4L2_HD493XX_CODE_DIFF_BINARY);
}

static bool fit_reference_timing(const struct hd493xx_board *board, enum hd493xx_setting setting,
				 struct hd493xx_range *range)
{
	if (!board->reference_timings)
		return false;

	range->min = __ffs(board->reference_timings);
	range->max = __fls(board->reference_timings);
	range->def = range->min;

	return true;
}

static bool fit_clamp_level(const struct hd493xx_board *board, enum hd493xx_setting setting,
			    struct hd493xx_range *range)
{
	range->min = board->chip->analog->min_clamp;
	range->max = board->chip->analog->max_clamp;
	range->step = board->chip->analog->clamp_step;

	return true;
}

static void encode_clamp_level(const struct hd493xx_board *board, enum hd493xx_setting setting,
			       const s32 *value, s32 *field)
{
	const struct hd493xx_analog *analog = board->chip->analog;

	field[HD493XX_F_CLAMP] = (value[setting] - analog->min_clamp) / analog->clamp_step;
}

static bool fit_lead_in_gain(const struct hd493xx_board *board, enum hd493xx_setting setting,
			     struct hd493xx_range *range)
{
	while (range->max > 0 && board->c3_pf < hd493xx_min_c3_pf(board, range->max))
		range->max--;
	range->def = range->max;

	return true;
}

static void encode_ccd_offset(const struct hd493xx_board *board, enum hd493xx_setting setting,
			      const s32 *value, s32 *field)
{
	if (!value[setting])
		return;

	field[HD493XX_F_VOFCON] = 1;
	field[HD493XX_F_VOFD] = value[setting] + 1;
}

/* Both filters start at the cut-off nearest twice the pixel clock. */
static bool fit_filter(const struct hd493xx_board *board, enum hd493xx_setting setting,
		       struct hd493xx_range *range)
{
	s64 target = 2LL * board->pixel_rate;

	range->def = range->min;
	while (range->def < range->max &&
	       target - range->items[range->def + 1] < range->items[range->def] - target)
		range->def++;

	return true;
}

static bool fit_sha_filter(const struct hd493xx_board *board, enum hd493xx_setting setting,
			   struct hd493xx_range *range)
{
	if (board->pixel_rate <= HD493XX_LOW_POWER_MAX_RATE)
		range->items = sha_low_power_hz;

	range->min = board->chip->min_sha;
	while (range->max > range->min && board->c4_pf < hd493xx_min_c4_pf(board, range->max))
		range->max--;

	return fit_filter(board, setting, range);
}

static bool fit_phase(const struct hd493xx_board *board, enum hd493xx_setting setting,
		      struct hd493xx_range *range)
{
	bool div3 = board->wiring[HD493XX_F_DIV3];

	range->max = div3 ? 5 : 3;
	range->def = hd493xx_default_phases[div3][setting - HD493XX_SP1_PHASE];

	return true;
}

/* Each divider has its own field. That of the one not in use keeps its default. */
static void encode_phase(const struct hd493xx_board *board, enum hd493xx_setting setting,
			 const s32 *value, s32 *field)
{
	unsigned int i = setting - HD493XX_SP1_PHASE;
	bool div3 = board->wiring[HD493XX_F_DIV3];

	field[HD493XX_F_P4_SP1 + i] = div3 ? hd493xx_default_phases[0][i] : value[setting];
	field[HD493XX_F_P6_SP1 + i] = div3 ? value[setting] : hd493xx_default_phases[1][i];
}

const struct hd493xx_setting_info hd493xx_setting_info[HD493XX_NUM_SETTINGS] = {
#define HD493XX_SETTING(setting, id, name, label, field, ...) \
	[HD493XX_##setting] = { id, name, label, HD493XX_F_##field, __VA_ARGS__ },
#include "hd493xx-setting-list.h"
#undef HD493XX_SETTING
};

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
	range->step = max(range->step, 1);

	if (info->field != HD493XX_F_NONE && !hd493xx_has_field(board->map, info->field))
		return false;
	if (info->fit && !info->fit(board, setting, range))
		return false;
	if (info->flags & HD493XX_NEEDS_CCD && board->wiring[HD493XX_F_ADSEL])
		return false;

	return !(info->flags & HD493XX_NEEDS_TG) || hd493xx_has_tg(board->map);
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

/* Set those of the HD493XX_NUM_FIELDS in @field that the settings decide. */
void hd493xx_encode_settings(const struct hd493xx_board *board,
			     const struct hd493xx_settings *settings, s32 *field)
{
	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++) {
		const struct hd493xx_setting_info *info = &hd493xx_setting_info[i];

		if (info->encode)
			info->encode(board, i, settings->value, field);
		else if (info->field != HD493XX_F_NONE)
			field[info->field] = settings->value[i] / max(info->range.step, 1);
	}
}
