// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the datasheets' rules for register values and start-up. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "../picture/vccd-curves.h"
#include "vccd-chip.h"

#define VCCD_START_UP_WAIT_NS	(2 * NSEC_PER_MSEC)
#define VCCD_CALIBRATION_CLOCKS	40000

const char *const vccd_rule_names[VCCD_RULES] = {
	[VCCD_RULE_FRAME_LENGTH] = "frame_length",
	[VCCD_RULE_SPI_MODE] = "spi_mode",
	[VCCD_RULE_SCK_RATE] = "sck_rate",
	[VCCD_RULE_UNPOWERED] = "unpowered",
	[VCCD_RULE_IN_RESET] = "in_reset",
	[VCCD_RULE_NO_CLOCK] = "no_clock",
	[VCCD_RULE_TEST_REGISTER] = "test_register",
	[VCCD_RULE_RESERVED_BITS] = "reserved_bits",
	[VCCD_RULE_VALUE_RANGE] = "value_range",
	[VCCD_RULE_CLOCK_MODE] = "clock_mode",
	[VCCD_RULE_SHA_C4] = "sha_c4",
	[VCCD_RULE_LOOP_GAIN] = "loop_gain",
	[VCCD_RULE_POWER_WAIT] = "power_wait",
	[VCCD_RULE_RESET_WAIT] = "reset_wait",
	[VCCD_RULE_CALIBRATION_WRITE] = "calibration_write",
	[VCCD_RULE_CALIBRATION_ASLEEP] = "calibration_asleep",
	[VCCD_RULE_SEQUENCE] = "sequence",
	[VCCD_RULE_UNCALIBRATED] = "uncalibrated",
	[VCCD_RULE_DMA_USAGE] = "dma_usage",
	[VCCD_RULE_TG_SETTINGS] = "tg_settings",
	[VCCD_RULE_ACTIVE_VIDEO] = "active_video",
	[VCCD_RULE_CALIBRATION_IN_BLANKING] = "calibration_in_blanking",
};

void vccd_break_rule(struct vccd *vccd, enum vccd_rule rule)
{
	lockdep_assert_held(&vccd->lock);

	vccd->broken[rule]++;
	dev_info_ratelimited(vccd->dev, "broken rule: %s\n", vccd_rule_names[rule]);
}

static bool vccd_require(struct vccd *vccd, bool kept, enum vccd_rule rule)
{
	if (!kept)
		vccd_break_rule(vccd, rule);

	return kept;
}

static bool vccd_reg_holds(const struct vccd *vccd, unsigned int reg,
			   enum vccd_field field)
{
	return vccd_has(&vccd->board, field) &&
	       vccd->board.map->fields[field].reg == reg;
}

static bool vccd_codes_allowed(const struct vccd *vccd, unsigned int reg)
{
	const u16 *field = vccd->now.field;

	for (unsigned int i = 0; i < VCCD_FIELDS; i++) {
		const struct vccd_bits *bits = &vccd->board.map->fields[i];

		if (vccd_reg_holds(vccd, reg, i) &&
		    (field[i] < bits->min || (bits->max && field[i] > bits->max)))
			return false;
	}

	/* ADE-207-262A, tables 2 and 4 */
	if (vccd_is_hd49323(&vccd->board) && vccd_reg_holds(vccd, reg, VCCD_GAIN))
		return sign_extend32(field[VCCD_GAIN], 10) >= -81;
	if (vccd_reg_holds(vccd, reg, VCCD_VOFD) && field[VCCD_VOFCON])
		return field[VCCD_VOFD] >= 2 && field[VCCD_VOFD] <= 13;

	return true;
}

/* The datasheets' "Electrical Characteristics" */
static bool vccd_clock_suits(const struct vccd *vccd)
{
	const struct vccd_board *board = &vccd->board;
	const u16 *field = vccd->now.field;
	u32 rate = vccd->now.pixel_rate;

	if (rate < 5500000 || rate > board->model->max_pixel_rate)
		return false;

	if (field[VCCD_DIVIDE_BY_3] &&
	    (!board->model->divides_by_3 ||
	     DIV_ROUND_CLOSEST(board->clock_rate, 100000) != 286))
		return false;

	if (vccd_is_hd49323(board))
		return field[VCCD_CIF] ? rate <= 10000000 : rate >= 10000000;

	if (field[VCCD_LOPWR])
		return rate <= 25000000;

	return rate >= 20000000 && board->model->max_pixel_rate > 25000000;
}

/* REJ03F0097, table 7 */
static bool vccd_c4_suits(const struct vccd *vccd)
{
	static const u16 least_pf[2][4] = {
		{ 240, 270, 300, 360 },
		{ 560, 620, 750, 820 },
	};
	const u16 *field = vccd->now.field;

	return vccd->board.c4_pf >= least_pf[field[VCCD_LOPWR]][field[VCCD_SHA]];
}

/* Check the value that register @reg has just taken. */
void vccd_check_word(struct vccd *vccd, unsigned int reg)
{
	const struct vccd_board *board = &vccd->board;
	u16 fixed = vccd->chip.regs[reg] & ~vccd_map_free_bits(board->map, reg);

	vccd_require(vccd, fixed == board->map->regs[reg].ones, VCCD_RULE_RESERVED_BITS);
	vccd_require(vccd, vccd_codes_allowed(vccd, reg), VCCD_RULE_VALUE_RANGE);

	/* Until the calibration, the other registers may not be in place. */
	if (vccd->now.calibration == VCCD_UNCALIBRATED)
		return;

	/* The register with RESET ends the start-up, and has LoPwr or CIF. */
	if (vccd_reg_holds(vccd, reg, VCCD_RESET) ||
	    vccd_reg_holds(vccd, reg, VCCD_DIVIDE_BY_3))
		vccd_require(vccd, vccd_clock_suits(vccd), VCCD_RULE_CLOCK_MODE);
	if (vccd_reg_holds(vccd, reg, VCCD_SHA) || vccd_reg_holds(vccd, reg, VCCD_LOPWR))
		vccd_require(vccd, vccd_c4_suits(vccd), VCCD_RULE_SHA_C4);
	if (vccd_reg_holds(vccd, reg, VCCD_HGAIN))
		vccd_require(vccd, vccd_loop_gain(board, &vccd->now, true) <= VCCD_LOOP_UNITY,
			     VCCD_RULE_LOOP_GAIN);
}

static u64 vccd_clocks_ns(const struct vccd *vccd, u64 clocks)
{
	return mul_u64_u32_div(clocks, NSEC_PER_SEC, vccd->now.pixel_rate);
}

/* The HD49323's unit of waiting: "1 V (16 ms) or more" (ADE-207-262A, table 9). */
static u64 vccd_field_time_ns(const struct vccd *vccd)
{
	return max_t(u64, 16 * NSEC_PER_MSEC,
		     vccd_clocks_ns(vccd, vccd_frame_clocks(&vccd->board)));
}

static bool vccd_waited(ktime_t since, const struct vccd_write *write, s64 ns)
{
	return ktime_sub(write->time, since) >= ns;
}

static void vccd_calibrate(struct vccd *vccd, const struct vccd_write *write,
			   u64 ns, bool sound)
{
	struct vccd_snapshot *now = &vccd->now;

	/* A clock that a fault has stopped is not the driver's doing. */
	sound &= vccd_require(vccd, vccd_tg_enabled(vccd), VCCD_RULE_NO_CLOCK);
	sound &= vccd_require(vccd, !now->field[VCCD_SLP] && !now->field[VCCD_STBY],
			      VCCD_RULE_CALIBRATION_ASLEEP);
	sound &= write->place != VCCD_STOPPED;

	now->calibration = sound ? VCCD_CALIBRATED : VCCD_SPOILED;
	now->calibrations++;
	vccd->chip.calibration_end = ktime_add_ns(write->time, ns);
}

/* The word that releases RESET repeats the one before, but for that bit. */
static bool vccd_repeats_reset_word(const struct vccd *vccd,
				    const struct vccd_write *write)
{
	const struct vccd_write *previous = &vccd->chip.previous;

	return previous->address == write->address &&
	       (previous->value ^ write->value) ==
	       BIT(vccd->board.map->fields[VCCD_RESET].lsb);
}

/* ADE-207-262A, table 9 */
static void vccd_follow_hd49323(struct vccd *vccd, const struct vccd_write *write,
				const u16 *old_field)
{
	const u16 *field = vccd->now.field;
	struct vccd_chip *chip = &vccd->chip;
	u64 field_ns = vccd_field_time_ns(vccd);
	bool sound;

	if (!field[VCCD_RESET] || field[VCCD_SLP]) {
		chip->reset_cycled = false;
	} else if (!old_field[VCCD_RESET]) {
		vccd_require(vccd, vccd_repeats_reset_word(vccd, write), VCCD_RULE_SEQUENCE);
		chip->reset_cycled = true;
		chip->clamp_set = false;
	}

	if (vccd_reg_holds(vccd, write->address, VCCD_CLAMP))
		chip->clamp_set = true;

	if (!field[VCCD_OFRST] || old_field[VCCD_OFRST])
		return;

	sound = vccd_require(vccd, chip->reset_cycled && chip->clamp_set,
			     VCCD_RULE_SEQUENCE);
	sound &= vccd_require(vccd, vccd_waited(chip->previous.time, write, field_ns),
			      VCCD_RULE_RESET_WAIT);
	vccd_calibrate(vccd, write, 4 * field_ns, sound);
}

/* The TG and the DLL come before the reset (REJ03F0097, "Operation Sequence"). */
static bool vccd_timing_is_set(const struct vccd *vccd)
{
	const struct vccd_map *map = vccd->board.map;

	if (vccd_has_tg(&vccd->board) &&
	    bitmap_empty(vccd->chip.tg_written, VCCD_TG_REGS))
		return false;

	return (vccd->chip.regs_written & map->timing_regs) == map->timing_regs;
}

/* REJ03F0109, "Operation Sequence at Power On"; the HD49335 and HD49351 too. */
static void vccd_follow_hd49340(struct vccd *vccd, const struct vccd_write *write,
				const u16 *old_field)
{
	unsigned int reg = write->address - vccd->board.map->first_address;
	u64 ns = vccd_clocks_ns(vccd, VCCD_CALIBRATION_CLOCKS);
	bool sound;

	if (vccd_reg_holds(vccd, reg, VCCD_GAIN))
		vccd_require(vccd, vccd->now.calibration != VCCD_UNCALIBRATED,
			     VCCD_RULE_UNCALIBRATED);

	if (!vccd_reg_holds(vccd, reg, VCCD_RESET))
		return;

	if (!vccd->now.field[VCCD_RESET]) {
		vccd_require(vccd, vccd_waited(vccd_clocked_since(vccd), write,
					       VCCD_START_UP_WAIT_NS),
			     VCCD_RULE_POWER_WAIT);
		vccd_require(vccd, vccd_timing_is_set(vccd), VCCD_RULE_SEQUENCE);
		return;
	}

	if (old_field[VCCD_RESET])
		return;

	sound = vccd_require(vccd, vccd_repeats_reset_word(vccd, write), VCCD_RULE_SEQUENCE);
	sound &= vccd_require(vccd, vccd_waited(vccd->chip.previous.time, write,
						VCCD_START_UP_WAIT_NS),
			      VCCD_RULE_RESET_WAIT);

	/* Only under PBLK is there really no black to measure. */
	if (!vccd_require(vccd, write->place != VCCD_IN_BLANKING,
			  VCCD_RULE_CALIBRATION_IN_BLANKING))
		sound &= !vccd->board.pre_blanking;

	vccd_calibrate(vccd, write, max_t(u64, ns, VCCD_START_UP_WAIT_NS), sound);
}

/* Track reset and calibration through @write, which has just been decoded. */
void vccd_follow_start_up(struct vccd *vccd, const struct vccd_write *write,
			  const u16 *old_field)
{
	struct vccd_snapshot *now = &vccd->now;

	if (ktime_before(write->time, vccd->chip.calibration_end)) {
		vccd_break_rule(vccd, VCCD_RULE_CALIBRATION_WRITE);
		now->calibration = min_t(int, now->calibration, VCCD_SPOILED);
	}

	if (vccd_is_hd49323(&vccd->board))
		vccd_follow_hd49323(vccd, write, old_field);
	else
		vccd_follow_hd49340(vccd, write, old_field);

	if (!now->field[VCCD_RESET] || now->field[VCCD_SLP]) {
		now->calibration = VCCD_UNCALIBRATED;
		vccd->chip.calibration_end = 0;
	}
}
