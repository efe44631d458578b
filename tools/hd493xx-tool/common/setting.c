// SPDX-License-Identifier: GPL-2.0-only
/*
 * Settings by name, and in natural units.
 *
 * The names are those of the driver's controls, and a bare number means what it
 * means to v4l2-ctl, so that settings carry over from one to the other.
 */

#include <linux/bits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "camera/coding.h"
#include "common/number.h"
#include "common/report.h"
#include "common/setting.h"

/**
 * struct spelling - Other ways to write a setting
 * @alias: a short name
 * @names: a name for each value
 * @unit: the unit of the range's items, or of the value itself
 * @scale: what one of them is in @unit, if not 1
 * @prefix: the prefix of @unit to print
 * @shown: what that prefix stands for
 */
static const struct spelling {
	const char *alias;
	const char *const *names;
	const char *unit;
	double scale;
	const char *prefix;
	double shown;
} spellings[HD493XX_NUM_SETTINGS] = {
	[HD493XX_GAIN] = { "gain", .unit = "dB" },
	[HD493XX_TEST_PATTERN] = { "test", hd493xx_test_pattern_names },
	[HD493XX_OUTPUT_CODE] = { "code", output_code_names },
	[HD493XX_CLAMP_LEVEL] = { "clamp", .unit = "LSB" },
	[HD493XX_LEAD_IN_GAIN] = { .unit = "x" },
	[HD493XX_LEAD_IN_LINES] = { .unit = "lines" },
	[HD493XX_DUMMY_CLAMP_THRESHOLD] = { .unit = "LSB" },
	[HD493XX_DUMMY_CLAMP_DIVISOR] = { .unit = "x" },
	[HD493XX_CCD_OFFSET] = { NULL, NULL, "V", 0.001, "m", 0.001 },
	[HD493XX_SHSW_FILTER] = { "shsw", NULL, "Hz", 1, "M", 1000000 },
	[HD493XX_SHA_FILTER] = { "sha", NULL, "Hz", 1, "M", 1000000 },
	[HD493XX_H_DRIVE] = { NULL, NULL, "A", 0.001, "m", 0.001 },
	[HD493XX_MONITOR_PIN] = { "mon", hd493xx_monitor_names },
};

/* Whether the first @length characters of @text are @name, with any word separator. */
static bool spells(const char *text, size_t length, const char *name)
{
	if (!name || strlen(name) != length)
		return false;

	for (size_t i = 0; i < length; i++)
		if (strncasecmp(text + i, name + i, 1) &&
		    !(strchr("-_ ", text[i]) && strchr("-_ ", name[i])))
			return false;

	return true;
}

/* What @value stands for, in the setting's unit. */
static double quantity(const struct hd493xx_board *board, enum hd493xx_setting setting,
		       const struct hd493xx_range *range, s32 value)
{
	if (setting == HD493XX_GAIN)
		return hd493xx_gain_mdb(board, value) / 1000.0;

	return (range->items ? range->items[value] : value) * (spellings[setting].scale ?: 1);
}

/* "12.028dB" or "gray", as it may be typed; NULL if the number says it all. */
static char *setting_meaning(const struct hd493xx_board *board, struct assignment a)
{
	const struct spelling *s = &spellings[a.setting];
	struct hd493xx_range range;

	hd493xx_get_range(board, a.setting, &range);

	if (s->names)
		return xasprintf("%s", s->names[a.value]);
	if (!s->unit)
		return NULL;

	return xasprintf("%g%s%s", quantity(board, a.setting, &range, a.value) / (s->shown ?: 1),
			 s->prefix ?: "", s->unit);
}

/* Say how a setting was understood. */
void setting_print(const struct hd493xx_board *board, struct assignment a)
{
	char *meaning = setting_meaning(board, a);

	report_print("%s=%d", hd493xx_setting_info[a.setting].name, a.value);
	if (meaning)
		report_print(" (%s)", meaning);
	report_print("\n");
	free(meaning);
}

static noreturn void die_of_value(const struct hd493xx_board *board, const char *text,
				  enum hd493xx_setting setting, const struct hd493xx_range *range)
{
	bool list = spellings[setting].names || range->items;
	char *allowed = xasprintf("%d to %d", range->min, range->max);

	if (range->step > 1)
		append(&allowed, " in steps of %d", range->step);

	for (s32 value = range->min; value <= range->max; value += range->step) {
		char *meaning = setting_meaning(board, (struct assignment){ setting, value });

		if (meaning && value == range->min)
			append(&allowed, ", which is %s", meaning);
		else if (meaning && (list || value == range->max))
			append(&allowed, "%s%s", list ? ", " : " to ", meaning);
		free(meaning);
	}

	die_usage("%s: on this board %s takes %s", text, hd493xx_setting_info[setting].name,
		  allowed);
}

/* The value nearest to @wanted, which must not lie past either end by more than rounding. */
static bool nearest(const struct hd493xx_board *board, enum hd493xx_setting setting,
		    const struct hd493xx_range *range, double wanted, s32 *best)
{
	double low = INFINITY, high = -INFINITY;

	*best = range->def;

	for (s32 value = range->min; value <= range->max; value += range->step) {
		double q = quantity(board, setting, range, value);

		if (fabs(q - wanted) < fabs(quantity(board, setting, range, *best) - wanted))
			*best = value;
		low = fmin(low, q);
		high = fmax(high, q);
	}

	return wanted >= low - fabs(low) / 200 && wanted <= high + fabs(high) / 200;
}

static bool parse_value(const struct hd493xx_board *board, enum hd493xx_setting setting,
			const struct hd493xx_range *range, const char *text, s32 *value)
{
	const struct spelling *s = &spellings[setting];
	bool negative = *text == '-';
	unsigned int number;
	double wanted;

	for (*value = range->min; s->names && *value <= range->max; ++*value)
		if (spells(text, strlen(text), s->names[*value]))
			return true;

	if (!strcasecmp(text, "off") && !range->min &&
	    (s->names || range->max == 1 || (s->unit && !quantity(board, setting, range, 0))))
		text = "0";
	if (!strcasecmp(text, "on") && !s->names && !s->unit && range->max == 1)
		text = "1";

	if (parse_number(text + negative, 10, &number) && number <= INT16_MAX) {
		*value = negative ? -(s32)number : (s32)number;
		return hd493xx_in_range(range, *value);
	}

	return s->unit && parse_quantity(text, s->unit, &wanted) &&
	       nearest(board, setting, range, wanted, value);
}

/* Read NAME=VALUE. */
struct assignment setting_parse(const struct hd493xx_board *board, const char *text)
{
	size_t length = strcspn(text, "=");
	struct hd493xx_range range;
	char *known = NULL;

	for (unsigned int i = 0; text[length] && i < HD493XX_NUM_SETTINGS; i++) {
		struct assignment a = { .setting = i };

		if (!hd493xx_get_range(board, i, &range) ||
		    !(spells(text, length, hd493xx_setting_info[i].name) ||
		      spells(text, length, spellings[i].alias)))
			continue;

		if (!parse_value(board, i, &range, text + length + 1, &a.value))
			die_of_value(board, text, i, &range);
		return a;
	}

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		if (hd493xx_get_range(board, i, &range))
			append(&known, " %s", hd493xx_setting_info[i].name);
	die_usage("\"%.64s\" is not NAME=VALUE with a setting of this board:%s", text, known);
}

static void regs_for(const struct hd493xx_board *board, struct assignment a,
		     struct hd493xx_regs *regs)
{
	struct hd493xx_settings settings;

	hd493xx_default_settings(board, &settings);
	settings.value[a.setting] = a.value;
	hd493xx_make_regs(board, &settings, regs);
}

/*
 * Change one setting in @regs, and add the registers that hold it to the mask
 * @touched. Its fields are those that any other of its values would change.
 */
void setting_apply(const struct hd493xx_board *board, struct assignment a,
		   struct hd493xx_regs *regs, unsigned long *touched)
{
	const struct hd493xx_map *map = board->map;
	struct hd493xx_regs wanted, other;
	struct hd493xx_range range;

	hd493xx_get_range(board, a.setting, &range);
	regs_for(board, a, &wanted);

	for (a.value = range.min; a.value <= range.max; a.value += range.step) {
		regs_for(board, a, &other);

		for (unsigned int field = 0; field < HD493XX_NUM_FIELDS; field++) {
			unsigned int value = hd493xx_get_field(map, &wanted, field);

			if (value == hd493xx_get_field(map, &other, field))
				continue;
			hd493xx_set_field(map, regs, field, value);
			*touched |= BIT(map->fields[field].reg);
		}
	}
}
