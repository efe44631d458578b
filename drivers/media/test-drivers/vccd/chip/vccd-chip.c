// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the chip's registers and modes. */

#include <linux/bitfield.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "vccd-chip.h"

/* The real TG's map is not public, so this register is invented. */
#define VCCD_TG_SHUTTER		0x10
#define VCCD_TG_SHUTTER_ON	BIT(15)
#define VCCD_TG_SHUTTER_LINES	GENMASK(13, 2)

unsigned int vccd_supplies_on(const struct vccd *vccd)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < VCCD_MAX_SUPPLIES; i++)
		count += vccd->supply[i];

	return count;
}

bool vccd_powered(const struct vccd *vccd)
{
	return !vccd->suspended &&
	       vccd_supplies_on(vccd) == vccd->board.model->num_supplies;
}

/* Only the chips with a TG have the pin. */
bool vccd_in_reset(const struct vccd *vccd)
{
	return vccd->board.model->cds_only_map && !vccd->pin[VCCD_PIN_RESET];
}

static void vccd_chip_wipe(struct vccd *vccd)
{
	memset(&vccd->chip, 0, sizeof(vccd->chip));
	for (unsigned int i = 0; i < VCCD_REGS; i++)
		vccd->chip.regs[i] = vccd->board.map->regs[i].initial;

	vccd->now.calibration = VCCD_UNCALIBRATED;
}

static void vccd_chip_decode(struct vccd *vccd)
{
	const struct vccd_board *board = &vccd->board;
	u16 shutter = vccd->chip.tg_regs[VCCD_TG_SHUTTER];
	struct vccd_snapshot *now = &vccd->now;

	for (unsigned int i = 0; i < VCCD_FIELDS; i++)
		now->field[i] = vccd_map_field(board->map, vccd->chip.regs, i);

	now->pixel_rate = board->clock_rate;
	if (vccd_has_tg(board))
		now->pixel_rate /= now->field[VCCD_DIVIDE_BY_3] ? 3 : 2;

	now->exposure = board->frame_length;
	if (shutter & VCCD_TG_SHUTTER_ON)
		now->exposure -= min_t(u32, now->exposure,
				       FIELD_GET(VCCD_TG_SHUTTER_LINES, shutter));
}

static void vccd_track_since(ktime_t *since, bool holds, ktime_t time)
{
	*since = holds ? min(*since, time) : KTIME_MAX;
}

/* Draw the consequences of any change to supplies, pins, registers or knobs. */
void vccd_chip_update(struct vccd *vccd, ktime_t time)
{
	const struct vccd_board *board = &vccd->board;
	bool alive = vccd_powered(vccd) && !vccd_in_reset(vccd);
	bool clocked = vccd->clock_on && !vccd->suspended;
	struct vccd_snapshot *now = &vccd->now;
	bool tg_runs;

	if (!alive)
		vccd_chip_wipe(vccd);
	vccd_chip_decode(vccd);

	if (vccd_has_tg(board)) {
		tg_runs = clocked && !bitmap_empty(vccd->chip.tg_written, VCCD_TG_REGS);
	} else if (board->generator) {
		tg_runs = clocked;
	} else {
		clocked = clocked && vccd->pin[VCCD_PIN_TG_ENABLE];
		tg_runs = clocked;
	}
	vccd_track_since(&vccd->alive_since, alive, time);
	vccd_track_since(&vccd->stable_since, clocked && vccd_powered(vccd), time);

	now->awake = alive && !now->field[VCCD_SLP] && !now->field[VCCD_STBY];
	now->driving = now->awake && !(vccd_is_hd49323(board) &&
				       vccd->pin[VCCD_PIN_OUTPUT_ENABLE]);
	now->scanning = tg_runs;

	vccd_timing_run(vccd, tg_runs, time);
	vccd_leave_snapshot(vccd, time);
}

/* Switch an @input of the board: a supply, a pin, the clock or suspend. */
void vccd_switch(struct vccd *vccd, bool *input, bool on)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	*input = on;
	vccd_chip_update(vccd, ktime_get());
	raw_spin_unlock_irqrestore(&vccd->lock, flags);
}

/*
 * Serial traffic in the picture's lines, whether or not the chip took it. A write
 * that leaves the chip asleep spoils no picture: receivers end a stream that way.
 */
void vccd_chip_disturb(struct vccd *vccd, ktime_t time)
{
	if (vccd->now.knob[VCCD_WATCH] ||
	    (vccd->capturing && vccd->now.awake && vccd_line(vccd, time) >= vccd->first_line))
		vccd_break_rule(vccd, VCCD_RULE_ACTIVE_VIDEO);

	vccd->now.streak = true;
	vccd_leave_snapshot(vccd, time);
	vccd->now.streak = false;
}

/* CS has risen on a whole frame. A 16-bit frame's @value includes the address. */
void vccd_chip_write(struct vccd *vccd, u8 address, u16 value, ktime_t time)
{
	const struct vccd_map *map = vccd->board.map;
	unsigned int reg = address - map->first_address;
	struct vccd_chip *chip = &vccd->chip;
	const struct vccd_scan scan = vccd_scan(vccd, vccd_line(vccd, time));
	const struct vccd_write write = {
		.time = time,
		.frame = scan.frame,
		.row = scan.row,
		.place = vccd_place(vccd, time),
		.address = address,
		.value = value,
	};
	u16 old_field[VCCD_FIELDS];
	bool front_end = false;

	vccd->writes[vccd->num_writes++ % VCCD_LOGGED_WRITES] = write;

	if (address < map->first_address) {
		chip->tg_regs[address] = value;
		__set_bit(address, chip->tg_written);
	} else if (map->user_regs & BIT(reg)) {
		chip->regs[reg] = value;
		chip->regs_written |= BIT(reg);
		front_end = true;
	} else {
		vccd_break_rule(vccd, VCCD_RULE_TEST_REGISTER);
	}

	memcpy(old_field, vccd->now.field, sizeof(old_field));
	vccd_chip_decode(vccd);
	vccd_follow_start_up(vccd, &write, old_field);
	if (front_end)
		vccd_check_word(vccd, reg);

	chip->previous = write;
	vccd_chip_update(vccd, time);
}
