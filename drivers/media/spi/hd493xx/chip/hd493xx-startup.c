// SPDX-License-Identifier: GPL-2.0-only
/* The start-up sequences, from stable supplies and clock to a calibrated chip. */

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "hd493xx-chip.h"

/*
 * REJ03F0109's power-on figure has minimums of 1, 2 and 2 ms, but which stands
 * where is unconfirmed. Every step gets the longest.
 */
#define HD493XX_STEP_US			2000U
#define HD493XX_CALIBRATION_CLOCKS	40000
#define HD493XX_STANDBY_RECOVERY_LINES	50

/* ADE-207-262A, figure 8 */
#define HD49323_SETUP_US		16000
#define HD49323_OFFSET_CANCEL_US	64000U
#define HD49323_OFFSET_CANCEL_FRAMES	4

/**
 * struct hd493xx_startup - A sequence under way
 * @ops: how to write to the chip, and to wait
 * @board: the board
 * @goal: the registers at the end
 * @regs: the registers for the next write
 * @error: the first failure, after which no step does anything
 */
struct hd493xx_startup {
	struct hd493xx_startup_ops *ops;
	const struct hd493xx_board *board;
	const struct hd493xx_regs *goal;
	struct hd493xx_regs regs;
	int error;
};

static u32 hd493xx_clocks_to_us(const struct hd493xx_board *board, u64 clocks)
{
	return DIV_ROUND_UP_ULL(clocks * USEC_PER_SEC, board->pixel_rate);
}

u32 hd493xx_lines_to_us(const struct hd493xx_board *board, u32 lines)
{
	return hd493xx_clocks_to_us(board, (u64)lines * board->line_length);
}

u32 hd493xx_calibration_us(const struct hd493xx_board *board)
{
	return max(HD493XX_STEP_US, hd493xx_clocks_to_us(board, HD493XX_CALIBRATION_CLOCKS));
}

/* The longest that a word of the sequence forbids the next: a whole calibration. */
u32 hd493xx_quiet_us(const struct hd493xx_board *board)
{
	if (!hd493xx_has_field(board->map, HD493XX_F_OFRST))
		return hd493xx_calibration_us(board);

	return max(HD49323_OFFSET_CANCEL_US,
		   hd493xx_lines_to_us(board, HD49323_OFFSET_CANCEL_FRAMES * board->frame_length));
}

static void step_write(struct hd493xx_startup *s, struct hd493xx_write write)
{
	if (!s->error)
		s->error = s->ops->write(s->ops, write);
}

static void step_send(struct hd493xx_startup *s, unsigned int reg)
{
	step_write(s, hd493xx_reg_write(s->board, &s->regs, reg));
}

/* Change a field for the writes to come. */
static void step_set(struct hd493xx_startup *s, enum hd493xx_field field,
		     unsigned int value)
{
	hd493xx_set_field(s->board->map, &s->regs, field, value);
}

static void step_send_field(struct hd493xx_startup *s, enum hd493xx_field field,
			    unsigned int value)
{
	step_set(s, field, value);
	step_send(s, s->board->map->fields[field].reg);
}

/* Wait for the longer of the two. */
static void step_sleep(struct hd493xx_startup *s, u32 us, u32 lines)
{
	if (!s->error)
		s->error = s->ops->sleep(s->ops, max(us, hd493xx_lines_to_us(s->board, lines)));
}

static void step_await(struct hd493xx_startup *s, enum hd493xx_moment moment)
{
	if (s->error)
		return;

	if (s->ops->await)
		s->error = s->ops->await(s->ops, moment);
	else if (moment == HD493XX_NEXT_FRAME)
		step_sleep(s, 0, s->board->frame_length);
}

/* Send the registers that an earlier step left short of the goal. */
static void step_complete(struct hd493xx_startup *s)
{
	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++) {
		if (s->regs.value[reg] == s->goal->value[reg])
			continue;
		s->regs.value[reg] = s->goal->value[reg];
		step_send(s, reg);
	}
}

/* ADE-207-262A, table 9 */
void hd493xx_start_hd49323(struct hd493xx_startup *s)
{
	const struct hd493xx_board *board = s->board;

	s->regs.value[1] = board->map->ones[1];
	step_send(s, 1);
	step_send_field(s, HD493XX_F_RESET, 1);

	/* The output mode is set only after the offset has been cancelled. */
	s->regs.value[1] = s->goal->value[1];
	step_set(s, HD493XX_F_LINV, 0);
	step_set(s, HD493XX_F_MINV, 0);
	step_set(s, HD493XX_F_TEST, 0);
	step_send(s, 1);
	step_send(s, 2);
	step_sleep(s, HD49323_SETUP_US, board->frame_length);

	step_send_field(s, HD493XX_F_OFRST, 1);
	step_sleep(s, hd493xx_quiet_us(board), 0);
	step_send_field(s, HD493XX_F_OFRST, 0);

	step_send(s, 0);
	step_complete(s);
	step_await(s, HD493XX_NEXT_FRAME);
}

/* The calibration measures black, which vertical pre-blanking does not have. */
static void step_calibrate(struct hd493xx_startup *s)
{
	step_send_field(s, HD493XX_F_RESET, 0);
	step_sleep(s, HD493XX_STEP_US, 0);
	step_await(s, HD493XX_IN_PICTURE);
	step_send_field(s, HD493XX_F_RESET, 1);
	step_sleep(s, hd493xx_calibration_us(s->board), 0);
}

/*
 * Send the gain one code off, the other registers in the mask @regs, and in the
 * next frame the true gain. That starts fast lead-in, whatever the gain was.
 */
static void step_lead_in(struct hd493xx_startup *s, unsigned long regs)
{
	int gain = hd493xx_get_field(s->board->map, s->goal, HD493XX_F_GAIN);

	if (hd493xx_has_lead_in(s->board))
		gain = hd493xx_lead_in_neighbor(gain);
	step_send_field(s, HD493XX_F_GAIN, gain);

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		if (regs & BIT(reg))
			step_send(s, reg);

	step_await(s, HD493XX_NEXT_FRAME);
	step_complete(s);
}

/* REJ03F0109, "Operation Sequence at Power On" */
void hd493xx_start_hd49340(struct hd493xx_startup *s)
{
	step_calibrate(s);
	step_lead_in(s, BIT(1) | BIT(3));
}

/*
 * REJ03F0097, "Operation Sequence at Power On", with HD49340's waits. For
 * HD49351 and for CDS-only mode the order is borrowed, and unconfirmed.
 */
void hd493xx_start_hd49335(struct hd493xx_startup *s)
{
	const struct hd493xx_board *board = s->board;

	for (unsigned int i = 0; i < board->tg_entries; i++) {
		if (&board->tg_table[i] == board->shutter.entry)
			step_send(s, HD493XX_REG_SHUTTER);
		else
			step_write(s, board->tg_table[i]);
	}

	/* The latch would hold each gain back for a frame: it is set last. */
	step_set(s, HD493XX_F_VD_LATCH, 0);
	for (unsigned int reg = 4; reg < HD493XX_NUM_CDS_REGS; reg++)
		if (board->map->regs & BIT(reg))
			step_send(s, reg);

	step_calibrate(s);
	step_lead_in(s, BIT(1));
}

/**
 * hd493xx_start_chip() - Calibrate a chip and bring it to its settings
 * @ops: how to write to the chip, and to wait
 * @board: the board, whose supplies and clock are on and whose reset is released
 * @regs: the registers at the end, from hd493xx_make_regs()
 * @wake: the chip may be in standby or asleep, where it cannot calibrate
 *
 * With VD, this returns just after a frame has begun.
 *
 * Return: 0, or the first error of @ops.
 */
int hd493xx_start_chip(struct hd493xx_startup_ops *ops,
		       const struct hd493xx_board *board,
		       const struct hd493xx_regs *regs, bool wake)
{
	struct hd493xx_startup s = {
		.ops = ops,
		.board = board,
		.goal = regs,
		.regs = *regs,
	};

	step_sleep(&s, HD493XX_STEP_US, 0);

	/* SLP shares the register, or is cleared by the sequence's first word. */
	if (wake) {
		step_send_field(&s, HD493XX_F_STBY, 0);
		step_sleep(&s, HD493XX_STEP_US, HD493XX_STANDBY_RECOVERY_LINES);
	}

	board->map->start(&s);

	return s.error;
}
