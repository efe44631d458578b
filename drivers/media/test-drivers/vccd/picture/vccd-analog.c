// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: gain, offsets and the clamp loop, line by line. */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "vccd-analog.h"

#define VCCD_RUN_LINES		128
/* After so many frames, the faintest light has saturated the CCD. */
#define VCCD_MOST_FRAMES	BIT(22)

/* REJ03F0097, "DC Offset Compensation Feedback Function" and address H'F1 */
#define VCCD_LEAD_IN_LSB	16
#define VCCD_RECOVERY_LINES	50
#define VCCD_WINDOW_START	4
#define VCCD_WINDOW_SAMPLES	8

/* Invented sizes of effects that the datasheets only name */
#define VCCD_OWN_OFFSET_MV	20
#define VCCD_UNCALIBRATED_LSB	24
#define VCCD_SPOILED_LSB	12
#define VCCD_STREAK_LSB		64
#define VCCD_RECOVERY_LSB	100
#define VCCD_WRONG_BIAS_LSB	256
#define VCCD_MEAN_PICTURE_LSB	480
#define VCCD_AMP_OFF_LSB	200
#define VCCD_JUNK_LIGHT		10000000
#define VCCD_ERROR_LIMIT_LSB	4096

/* What @mv at the CCD input come to at the output. */
static s64 vccd_amplify(const struct vccd_analog *analog, s32 mv)
{
	s32 full_scale_mv = vccd_is_hd49323(&analog->vccd->board) ? 1400 : 1000;

	return div_s64((s64)(analog->gain >> 16) * mv * VCCD_BUS_MASK, full_scale_mv);
}

/* Where the chip sees OBP begin, if the board means it to begin at @column. */
static u32 vccd_obp_column(const struct vccd_analog *analog, int column)
{
	const struct vccd_board *board = &analog->vccd->board;
	const u16 *field = analog->state.field;
	int length = board->line_length;

	column += analog->knob[VCCD_OBP_SHIFT];
	if (field[VCCD_OBPINV] != board->obp_active_high)
		column += VCCD_OBP_CLOCKS;
	if (field[VCCD_OBP_EDGE] != board->obp_falling_edge)
		column++;

	return (column % length + length) % length;
}

/* How many samples of the clamp's window lie in the columns of @area. */
static u32 vccd_window_overlap(const struct vccd_analog *analog,
			       const struct vccd_area *area)
{
	const struct vccd_board *board = &analog->vccd->board;
	u32 start = vccd_obp_column(analog, board->obp_column) + VCCD_WINDOW_START;
	u32 length = board->line_length;
	u32 count = 0;

	for (u32 i = start; i < start + VCCD_WINDOW_SAMPLES; i++)
		count += in_range(i % length, area->left, area->width);

	return count;
}

static void vccd_derive_response(struct vccd_analog *analog)
{
	const struct vccd_board *board = &analog->vccd->board;
	struct vccd_penalty penalty = vccd_penalty(board, &analog->state, analog->knob);
	const u16 *field = analog->state.field;
	u64 gain = mul_u64_u32_shr(analog->gain, penalty.signal, 16);
	u64 most_clocks = (u64)vccd_frame_clocks(board) * VCCD_MOST_FRAMES;

	/* The wrong input is open, and swapped sampling pulses see no charge. */
	if (field[VCCD_ADCIN] != board->adc_input ||
	    (!board->adc_input && field[VCCD_SPINV] != board->sp_inverted))
		gain = 0;
	else if (!board->adc_input && !analog->junk)
		gain = mul_u64_u64_div_u64(gain, min(analog->light_clocks, most_clocks),
					   vccd_frame_clocks(board));

	analog->response = (struct vccd_response){
		.signal_gain = gain,
		.amplifier_gain = analog->gain >> 16,
		.noise_factor = analog->knob[VCCD_NOISE] ? penalty.noise : 0,
		.conversion_gain = analog->knob[VCCD_CONVERSION_GAIN],
		.read_noise = analog->knob[VCCD_READ_NOISE],
		.light = analog->junk ? VCCD_JUNK_LIGHT : analog->knob[VCCD_LIGHT],
		.flood = analog->knob[VCCD_FLOOD],
	};
}

static void vccd_derive_bus(struct vccd_analog *analog)
{
	const struct vccd_board *board = &analog->vccd->board;
	const u16 *field = analog->state.field;
	const s32 *knob = analog->knob;
	int column = board->reference_obp_column + knob[VCCD_REFERENCE_SHIFT];
	u32 reference = vccd_obp_column(analog, column) + 2 + field[VCCD_REFERENCE];
	bool driving = analog->state.driving;

	analog->bus = (struct vccd_bus){
		.fixed = driving ? vccd_test_word(board, field) : 0,
		.inversion = driving ? vccd_inversion(field) : 0,
		.gray = field[VCCD_GRAY],
		.differential = field[VCCD_DIFFERENTIAL],
		.reference = {
			reference % board->line_length,
			(reference + 1) % board->line_length,
		},
		.stuck_high = knob[VCCD_STUCK_HIGH],
		.stuck_low = knob[VCCD_STUCK_LOW],
		.shorted = knob[VCCD_SHORTED],
		.shift = (int)board->sample_shift + knob[VCCD_SHIFT_ERROR],
	};
}

/* The loop absorbs the CCD's offset up to a limit; the excess stays. */
static void vccd_derive_offsets(struct vccd_analog *analog)
{
	/* ADE-207-262A notice 14 and table 4, REJ03F0097 "CCD offset tolerance" */
	s32 limit_mv = vccd_is_hd49323(&analog->vccd->board) ? 30 : 100;
	const u16 *field = analog->state.field;
	s32 mv = analog->knob[VCCD_CCD_OFFSET];
	s32 absorbed_mv;

	if (field[VCCD_VOFCON])
		mv -= 20 * field[VCCD_VOFD] - 150;
	if (field[VCCD_ADCIN])
		mv = 0;

	absorbed_mv = clamp(mv, -limit_mv, limit_mv);
	analog->error += vccd_amplify(analog, absorbed_mv - analog->absorbed_mv);
	analog->absorbed_mv = absorbed_mv;
	analog->offset = vccd_amplify(analog, mv - absorbed_mv);

	if (analog->state.calibration == VCCD_UNCALIBRATED)
		analog->offset += VCCD_UNCALIBRATED_LSB * VCCD_UNITY;
	else if (analog->state.calibration == VCCD_SPOILED || field[VCCD_OFRST])
		analog->offset += VCCD_SPOILED_LSB * VCCD_UNITY;
}

static void vccd_derive_loop(struct vccd_analog *analog)
{
	const struct vccd_board *board = &analog->vccd->board;
	const u16 *field = analog->state.field;
	s32 threshold = 32 * field[VCCD_DUMMY_THRESHOLD];
	s64 flood = (s64)analog->knob[VCCD_FLOOD] * VCCD_UNITY;
	s64 picture = VCCD_MEAN_PICTURE_LSB * min(analog->response.signal_gain >> 16, BIT_ULL(24));
	s32 level;

	if (field[VCCD_ADCIN])
		level = 512 - (field[VCCD_BIAS_OFF] != board->external_bias) * VCCD_WRONG_BIAS_LSB;
	else if (vccd_is_hd49323(board))
		level = 32 + field[VCCD_CLAMP];
	else
		level = 14 + 2 * field[VCCD_CLAMP];

	/* Black stays where it is until the loop has moved it. */
	analog->error += (analog->level - level) * VCCD_UNITY;
	analog->level = level;

	analog->loop_gain = vccd_loop_gain(board, &analog->state, false);
	analog->lead_in_gain = vccd_loop_gain(board, &analog->state, true);
	analog->false_black = div_s64(flood * vccd_window_overlap(analog, &board->black) +
				      picture * vccd_window_overlap(analog, &board->picture),
				      VCCD_WINDOW_SAMPLES);

	/* REJ03F0097, "Dummy Clamp": no light reaches the dummy pixels. */
	if (threshold && analog->false_black > threshold * VCCD_UNITY) {
		analog->false_black = 0;
		analog->loop_gain /= 4 << field[VCCD_DUMMY_CURRENT];
		analog->lead_in_gain /= 4 << field[VCCD_DUMMY_CURRENT];
	}

	if (analog->amp_off)
		analog->false_black += VCCD_AMP_OFF_LSB * VCCD_UNITY;
}

static void vccd_analog_derive(struct vccd_analog *analog)
{
	vccd_derive_response(analog);
	vccd_derive_bus(analog);
	vccd_derive_offsets(analog);
	vccd_derive_loop(analog);
	analog->quiet = false;
}

static void vccd_limit_error(struct vccd_analog *analog)
{
	s64 limit = VCCD_ERROR_LIMIT_LSB * VCCD_UNITY;

	analog->error = clamp(analog->error, -limit, limit);
}

static void vccd_set_gain(struct vccd_analog *analog, u16 code)
{
	const u16 *field = analog->state.field;
	u64 gain = vccd_gain_law(&analog->vccd->board, field[VCCD_ADCIN], code);
	s64 before = analog->gain >> 16;
	s64 after = gain >> 16;

	/* The error is amplified too, and so is an LSB of the PGA's own offset. */
	vccd_limit_error(analog);
	analog->error = div64_s64(analog->error * after, before) + after - before;

	if (code != analog->gain_code)
		analog->lead_in = BIT(field[VCCD_HGSTOP]);

	analog->gain_code = code;
	analog->gain = gain;
}

static void vccd_analog_apply(struct vccd_analog *analog,
			      const struct vccd_snapshot *state)
{
	bool calibrating = state->calibrations != analog->state.calibrations;

	if (state->awake && !analog->state.awake)
		analog->recovery = VCCD_RECOVERY_LINES;

	analog->state = *state;
	analog->streak |= state->streak;
	if (state->field[VCCD_VD_LATCH]) {
		/* The input, and with it the gain law, may still have changed. */
		vccd_set_gain(analog, analog->gain_code);
	} else {
		vccd_set_gain(analog, state->field[VCCD_GAIN]);
		analog->waiting_gain_code = analog->gain_code;
	}
	vccd_analog_derive(analog);

	/* A reset empties C3. */
	if (calibrating || !state->field[VCCD_RESET]) {
		analog->error = vccd_amplify(analog, VCCD_OWN_OFFSET_MV + analog->absorbed_mv);
		analog->lead_in = 0;
	}
}

static void vccd_analog_catch_up(struct vccd_analog *analog)
{
	struct vccd_snapshot state;

	while (analog->line >= analog->next_snapshot &&
	       vccd_take_snapshot(analog->vccd, analog->line, &state,
				  &analog->next_snapshot))
		vccd_analog_apply(analog, &state);
}

/* Returns whether the light or the CCD's amplifier has changed. */
static bool vccd_latch_light(struct vccd_analog *analog)
{
	const struct vccd_board *board = &analog->vccd->board;
	u32 readout = board->picture.top + board->picture.height;
	const struct vccd_scan *scan = &analog->scan;
	u64 clocks = analog->light_clocks;
	bool changed;

	if (board->generator)
		clocks = scan->light_clocks;
	else if (scan->row == readout % board->frame_length)
		clocks = analog->waiting_exposure * board->line_length;

	changed = clocks != analog->light_clocks || scan->junk != analog->junk ||
		  scan->amp_off != analog->amp_off;
	analog->light_clocks = clocks;
	analog->junk = scan->junk;
	analog->amp_off = scan->amp_off;
	analog->waiting_exposure = analog->state.exposure;

	return changed;
}

/* Take over what waits for the start of this line. */
static void vccd_analog_latch(struct vccd_analog *analog)
{
	const struct vccd_board *board = &analog->vccd->board;
	const struct vccd_snapshot *state = &analog->state;
	bool changed = vccd_latch_light(analog);

	if (!analog->scan.row && memcmp(analog->knob, state->knob, sizeof(analog->knob))) {
		memcpy(analog->knob, state->knob, sizeof(analog->knob));
		changed = true;
	}

	if (analog->scan.row == board->vd_row && !state->knob[VCCD_VD_STOP] &&
	    analog->gain_code != analog->waiting_gain_code) {
		vccd_set_gain(analog, analog->waiting_gain_code);
		changed = true;
	}

	analog->waiting_gain_code = state->field[VCCD_GAIN];

	if (changed)
		vccd_analog_derive(analog);
}

static void vccd_clamp_line(struct vccd_analog *analog)
{
	const u16 *field = analog->state.field;
	s64 seen = analog->error + analog->false_black;
	s64 *measured = analog->measured;
	u32 gain = analog->loop_gain;
	s64 correction;

	measured[analog->line % 4] = seen;
	if (field[VCCD_AVE_4H])
		seen = div_s64(measured[0] + measured[1] + measured[2] + measured[3], 4);

	if (analog->lead_in) {
		gain = analog->lead_in_gain;
		if (abs(seen) > VCCD_LEAD_IN_LSB * VCCD_UNITY)
			analog->lead_in = BIT(field[VCCD_HGSTOP]);
		else
			analog->lead_in--;
	}

	correction = div_s64(seen * gain, VCCD_LOOP_UNITY);
	if (correction) {
		analog->error -= correction;
		vccd_limit_error(analog);
		analog->quiet = false;
	}
}

/* Run one line, which must be in the past, and return its black level. */
s32 vccd_analog_step(struct vccd_analog *analog)
{
	const struct vccd_snapshot *state = &analog->state;
	s64 black;

	vccd_analog_catch_up(analog);
	vccd_analog_latch(analog);

	if (!analog->knob[VCCD_OFFSETS] || state->field[VCCD_ADCIN])
		analog->error = 0;

	black = (analog->level + analog->streak * VCCD_STREAK_LSB) * VCCD_UNITY;
	if (analog->knob[VCCD_OFFSETS]) {
		black += analog->error + analog->offset +
			 analog->recovery * (VCCD_RECOVERY_LSB * VCCD_UNITY / VCCD_RECOVERY_LINES);
		if (state->awake && state->field[VCCD_RESET])
			vccd_clamp_line(analog);
	}

	if (analog->recovery) {
		analog->recovery--;
		analog->quiet = false;
	}

	analog->streak = false;
	analog->scan = vccd_scan(analog->vccd, ++analog->line);

	return clamp_t(s64, black, VCCD_MIN_BLACK * VCCD_UNITY, VCCD_MAX_BLACK * VCCD_UNITY);
}

/* What repeats is a fixed TG's frame, or the generator's idle line. */
static bool vccd_begins_period(const struct vccd_analog *analog)
{
	const struct vccd_board *board = &analog->vccd->board;

	return analog->scan.row == (board->generator ? vccd_idle_row(board) : 0);
}

/* How far towards @line it is safe to skip, because the last period changed nothing. */
static u64 vccd_calm_until(const struct vccd_analog *analog, u64 line)
{
	const struct vccd *vccd = analog->vccd;

	if (!analog->quiet || !vccd_begins_period(analog))
		return 0;

	if (!vccd->board.generator)
		return line - vccd_scan(vccd, line).row;
	if (analog->scan.amp_off != analog->amp_off)
		return 0;

	/* The generator may have gone on since the line was scanned. */
	return min(line, vccd_scan(vccd, analog->line).until);
}

/*
 * Run towards @line without a picture, for a bounded time, and return whether it
 * is reached. A settled chip costs next to nothing.
 */
bool vccd_analog_run(struct vccd_analog *analog, u64 line)
{
	vccd_analog_catch_up(analog);

	for (u32 i = 0; i < VCCD_RUN_LINES && analog->line < line; i++) {
		u64 calm = vccd_calm_until(analog, min(line, analog->next_snapshot));

		if (calm > analog->line) {
			analog->line = calm;
			analog->scan = vccd_scan(analog->vccd, calm);
		} else {
			analog->quiet |= vccd_begins_period(analog);
			vccd_analog_step(analog);
		}

		vccd_analog_catch_up(analog);
	}

	return analog->line >= line;
}

void vccd_analog_init(struct vccd_analog *analog, struct vccd *vccd)
{
	analog->vccd = vccd;
	analog->scan = vccd_scan(vccd, 0);
	analog->light_clocks = vccd_frame_clocks(&vccd->board);
	analog->waiting_exposure = vccd->board.frame_length;
	analog->gain = vccd_gain_law(&vccd->board, false, 0);
}
