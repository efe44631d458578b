// SPDX-License-Identifier: GPL-2.0-only
/* From a board and its settings to the contents of the registers. */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/hd493xx.h>
#include <linux/units.h>

#include "hd493xx-chip.h"

unsigned int hd493xx_get_field(const struct hd493xx_map *map,
			       const struct hd493xx_regs *regs,
			       enum hd493xx_field field)
{
	const struct hd493xx_bits *bits = &map->fields[field];

	return bits->mask ? (regs->value[bits->reg] & bits->mask) >> __ffs(bits->mask) : 0;
}

static u16 hd493xx_replace_bits(u16 word, u16 mask, unsigned int value)
{
	return (word & ~mask) | (value << __ffs(mask) & mask);
}

/* Does nothing if the chip lacks the field. */
void hd493xx_set_field(const struct hd493xx_map *map, struct hd493xx_regs *regs,
		       enum hd493xx_field field, unsigned int value)
{
	const struct hd493xx_bits *bits = &map->fields[field];
	u16 *word = &regs->value[bits->reg];

	if (bits->mask)
		*word = hd493xx_replace_bits(*word, bits->mask, value);
}

/* The current bit and the number of steps, which make a step about 1 or 2 ns. */
static u8 hd493xx_dll_for_rate(u32 pixel_rate)
{
	if (pixel_rate < 7 * HZ_PER_MHZ)
		return 0x0e;
	if (pixel_rate < 11 * HZ_PER_MHZ)
		return 0x09;

	return pixel_rate <= 25 * HZ_PER_MHZ ? 0x1e : 0x19;
}

static void hd493xx_board_fields(const struct hd493xx_board *board, s32 *field)
{
	for (unsigned int i = 0; i < HD493XX_NUM_FIELDS; i++)
		field[i] = board->wiring[i];

	field[HD493XX_F_RESET] = 1;
	field[HD493XX_F_LOPWR] = board->pixel_rate <= HD493XX_LOW_POWER_MAX_RATE;
	field[HD493XX_F_CIF] = board->pixel_rate < 10 * HZ_PER_MHZ;
	if (!field[HD493XX_F_DLL])
		field[HD493XX_F_DLL] = hd493xx_dll_for_rate(board->pixel_rate);
}

static void hd493xx_analog_fields(const struct hd493xx_analog *analog,
				  const s32 *value, s32 *field)
{
	field[HD493XX_F_GAIN] = value[HD493XX_GAIN];
	field[HD493XX_F_SHSW] = value[HD493XX_SHSW_FILTER];
	field[HD493XX_F_SHA] = value[HD493XX_SHA_FILTER];
	field[HD493XX_F_TEST_I1] = value[HD493XX_AMPLIFIER_BIAS];
	field[HD493XX_F_TEST_I2] = value[HD493XX_ADC_BIAS];

	field[HD493XX_F_CLAMP] = (value[HD493XX_CLAMP_LEVEL] - analog->min_clamp) /
				 analog->clamp_step;
	field[HD493XX_F_AVE_4H] = value[HD493XX_CLAMP_AVERAGE];
	field[HD493XX_F_HGAIN] = value[HD493XX_LEAD_IN_GAIN];
	field[HD493XX_F_HGSTOP] = value[HD493XX_LEAD_IN_LINES];
	field[HD493XX_F_DUMMY_THRESHOLD] = value[HD493XX_DUMMY_CLAMP_THRESHOLD] / 32;
	field[HD493XX_F_DUMMY_CURRENT] = value[HD493XX_DUMMY_CLAMP_DIVISOR];

	if (value[HD493XX_CCD_OFFSET]) {
		field[HD493XX_F_VOFCON] = 1;
		field[HD493XX_F_VOFD] = value[HD493XX_CCD_OFFSET] + 1;
	}
}

static void hd493xx_output_fields(const struct hd493xx_analog *analog,
				  const s32 *value, s32 *field)
{
	static const u16 test_words[] = { 0x2aa, 0x155, 0x0aa, 0x355 };

	field[HD493XX_F_GRAY] = !!(value[HD493XX_OUTPUT_CODE] & V4L2_HD493XX_CODE_GRAY);
	field[HD493XX_F_DIFF] = !!(value[HD493XX_OUTPUT_CODE] & V4L2_HD493XX_CODE_DIFF_BINARY);
	field[HD493XX_F_REF_TIMING] = value[HD493XX_REFERENCE_TIMING];
	field[HD493XX_F_MINV] = value[HD493XX_INVERT_MSB];
	field[HD493XX_F_LINV] = value[HD493XX_INVERT_LSBS];

	/* The chip has one test word; the inversions make the other three. */
	if (value[HD493XX_TEST_PATTERN]) {
		u16 flip = test_words[value[HD493XX_TEST_PATTERN] - 1] ^ analog->test_word;

		field[HD493XX_F_TEST] = 1;
		field[HD493XX_F_MINV] = !!(flip & V4L2_HD493XX_MSB_MASK);
		field[HD493XX_F_LINV] = !!(flip & V4L2_HD493XX_LSBS_MASK);
	}
}

static void hd493xx_pulse_fields(const s32 *value, s32 *field)
{
	s32 *phases = &field[field[HD493XX_F_DIV3] ? HD493XX_F_P6_SP1 : HD493XX_F_P4_SP1];

	/* The phases of the divider that is not in use keep their defaults. */
	for (unsigned int i = 0; i < HD493XX_NUM_PHASES; i++) {
		field[HD493XX_F_P4_SP1 + i] = hd493xx_default_phases[0][i];
		field[HD493XX_F_P6_SP1 + i] = hd493xx_default_phases[1][i];
		phases[i] = value[HD493XX_SP1_PHASE + i];
	}

	field[HD493XX_F_DL_SP1] = value[HD493XX_SP1_DELAY];
	field[HD493XX_F_DL_SP2] = value[HD493XX_SP2_DELAY];
	field[HD493XX_F_DL_ADCLK] = value[HD493XX_ADCLK_DELAY];
	field[HD493XX_F_DL_RG_RISE] = value[HD493XX_RG_RISE_DELAY];
	field[HD493XX_F_DL_RG_FALL] = value[HD493XX_RG_FALL_DELAY];
	field[HD493XX_F_H_BUFFERS] = value[HD493XX_H_DRIVE];
	field[HD493XX_F_MON] = value[HD493XX_MONITOR_PIN];
}

static u16 hd493xx_shutter_word(const struct hd493xx_shutter *shutter, s32 lines)
{
	s32 steps = (lines - (s32)shutter->min_lines) * shutter->step;

	return hd493xx_replace_bits(shutter->entry->value, shutter->mask,
				    shutter->value_at_min + steps);
}

/* The registers of a running chip. Every setting must be within its range. */
void hd493xx_make_regs(const struct hd493xx_board *board,
		       const struct hd493xx_settings *settings,
		       struct hd493xx_regs *regs)
{
	const s32 *value = settings->value;
	s32 field[HD493XX_NUM_FIELDS];

	hd493xx_board_fields(board, field);
	hd493xx_analog_fields(board->chip->analog, value, field);
	hd493xx_output_fields(board->chip->analog, value, field);
	hd493xx_pulse_fields(value, field);

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		regs->value[reg] = board->map->ones[reg];
	for (unsigned int i = 0; i < HD493XX_NUM_FIELDS; i++)
		hd493xx_set_field(board->map, regs, i, field[i]);

	regs->value[HD493XX_REG_SHUTTER] = board->shutter.entry ?
		hd493xx_shutter_word(&board->shutter, value[HD493XX_EXPOSURE]) : 0;
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_make_regs);

/* The mask of the registers that mean something on this board. */
unsigned long hd493xx_used_regs(const struct hd493xx_board *board)
{
	return board->map->regs | (board->shutter.entry ? BIT(HD493XX_REG_SHUTTER) : 0);
}

/* The frame that writes one of @regs. */
struct hd493xx_write hd493xx_reg_write(const struct hd493xx_board *board,
				       const struct hd493xx_regs *regs,
				       unsigned int reg)
{
	struct hd493xx_write write = { .address = reg, .value = regs->value[reg] };

	if (reg == HD493XX_REG_SHUTTER)
		write.address = board->shutter.entry->address;
	else if (hd493xx_has_tg(board->map))
		write.address += HD493XX_FIRST_CDS_ADDRESS;

	return write;
}
