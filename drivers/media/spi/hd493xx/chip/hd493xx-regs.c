// SPDX-License-Identifier: GPL-2.0-only
/* From a board and its settings to the contents of the registers. */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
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

/* The frame that sets the built-in timing generator's exposure. */
struct hd493xx_write hd493xx_shutter_write(const struct hd493xx_shutter *shutter, s32 lines)
{
	s32 steps = (lines - (s32)shutter->min_lines) * shutter->step;
	struct hd493xx_write write = *shutter->entry;

	write.value = hd493xx_replace_bits(write.value, shutter->mask,
					   shutter->value_at_min + steps);

	return write;
}

/* The registers of a running chip. Every setting must be within its range. */
void hd493xx_make_regs(const struct hd493xx_board *board,
		       const struct hd493xx_settings *settings,
		       struct hd493xx_regs *regs)
{
	s32 field[HD493XX_NUM_FIELDS];

	hd493xx_board_fields(board, field);
	hd493xx_encode_settings(board, settings, field);

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		regs->value[reg] = board->map->ones[reg];
	for (unsigned int i = 0; i < HD493XX_NUM_FIELDS; i++)
		hd493xx_set_field(board->map, regs, i, field[i]);

	regs->value[HD493XX_REG_SHUTTER] = board->shutter.entry ?
		hd493xx_shutter_write(&board->shutter, settings->value[HD493XX_EXPOSURE]).value : 0;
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
