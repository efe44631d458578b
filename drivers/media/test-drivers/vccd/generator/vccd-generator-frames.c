// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: what the timing generator decides at the end of a line.
 *
 * A "line" is the board's, and an "index" counts lines from the frame's VD.
 */

#include <linux/array_size.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <asm/barrier.h>

#include "vccd-generator.h"

bool vccd_generator_triggered(const struct vccd_generator *gen)
{
	return gen->active[VCCD_GEN_MODE] & VCCD_GEN_TRIGGERED;
}

u32 vccd_generator_readout_lines(const struct vccd_generator *gen)
{
	return max(gen->active[VCCD_GEN_READOUT_LINES], 2U);
}

static u32 vccd_line_clocks(const struct vccd_generator *gen)
{
	return max(gen->active[VCCD_GEN_LINE_CLOCKS], 16U);
}

static struct vccd_readout *vccd_latest_readout(struct vccd_generator *gen)
{
	return &gen->readouts[(gen->num_readouts - 1) % VCCD_READOUTS];
}

static void vccd_forget_inputs(struct vccd_generator *gen)
{
	gen->got_edge = false;
	gen->got_trigger = false;
	gen->got_abort = false;
	gen->got_stop = false;
}

static void vccd_commit(struct vccd_generator *gen)
{
	if (!gen->pending)
		return;

	memcpy(gen->active, gen->shadow, sizeof(gen->active));
	gen->pending = false;
	gen->committed = true;
	gen->commit_frame = gen->frame;
	if (!vccd_generator_triggered(gen))
		gen->held = false;
}

/* While the pins rest, a commit takes effect at once, and the generator may start. */
void vccd_generator_rest(struct vccd_generator *gen)
{
	vccd_forget_inputs(gen);
	vccd_commit(gen);
	gen->running = gen->committed && (gen->control & VCCD_GEN_ENABLE);
	gen->starting = gen->running;
}

/* Place the shutter line at @earliest or later. */
static void vccd_plan(struct vccd_generator *gen, u64 earliest)
{
	u64 least = vccd_generator_readout_lines(gen);
	u64 shutter;

	if (!vccd_generator_triggered(gen) && !gen->aborted)
		least = max_t(u64, least, gen->active[VCCD_GEN_FRAME_LINES]);

	if (!gen->held || !gen->by_width)
		gen->exposure = max(gen->active[VCCD_GEN_EXPOSURE], 1U);

	/* Of a pulse that lasts, as much is counted as has passed since the trigger. */
	if (gen->held && gen->measuring)
		shutter = (least + gen->trigger_line + 1) / 2;
	else
		shutter = least - min(least, gen->exposure);

	gen->shutter_line = max(earliest, shutter);
	gen->planned = true;
}

/* The exposure is over, or dropped, and the line at @index is the first without it. */
static void vccd_end_exposure(struct vccd_generator *gen, u64 index)
{
	struct vccd_readout *readout = vccd_latest_readout(gen);

	if (gen->strobing) {
		u64 clocks = (index - gen->shutter_line - 1) * vccd_line_clocks(gen);

		gen->strobe_clocks = min_not_zero(gen->strobe_clocks, clocks);
	}

	readout->amp_off_to = min(readout->amp_off_to, gen->first_line + index);
	gen->strobing = false;
	gen->planned = false;
	gen->held = false;
	gen->measuring = false;
}

static u64 vccd_light_clocks(const struct vccd_generator *gen)
{
	u64 clocks = gen->exposure * vccd_line_clocks(gen);

	if (!gen->shutter_line)
		return clocks;

	clocks += vccd_window_end(gen->active[VCCD_GEN_XSG]);

	return clocks - min_t(u64, clocks, vccd_window_end(gen->active[VCCD_GEN_XSUB]));
}

static void vccd_begin_frame(struct vccd_generator *gen, u64 line, ktime_t time)
{
	struct vccd_readout *readout = &gen->readouts[gen->num_readouts % VCCD_READOUTS];

	*readout = (struct vccd_readout){
		.time = time,
		.line = line,
		.amp_off_from = VCCD_NEVER,
		.frame = ++gen->frame,
		.junk = gen->starting,
	};

	if (gen->starting) {
		gen->started = time;
	} else {
		readout->light_clocks = vccd_light_clocks(gen);
		readout->exposure_lines = min_t(u64, gen->exposure, U32_MAX);
		readout->period_lines = min_t(u64, line - gen->first_line, U32_MAX);
		vccd_end_exposure(gen, line - gen->first_line);
	}

	gen->starting = false;
	gen->aborted = false;
	gen->first_line = line;
	vccd_commit(gen);
	if (!vccd_generator_triggered(gen))
		vccd_plan(gen, 0);

	readout->end = line + vccd_generator_readout_lines(gen);
	/* Pairs with the acquire of those who read without the lock. */
	smp_store_release(&gen->num_readouts, gen->num_readouts + 1);
}

/* The frame ends before @line, even in its readout. */
static void vccd_break_off(struct vccd_generator *gen, u64 line)
{
	struct vccd_readout *readout = vccd_latest_readout(gen);

	vccd_end_exposure(gen, line - gen->first_line);
	readout->end = min(readout->end, line);
	gen->aborting = false;
}

static void vccd_take_trigger(struct vccd_generator *gen, u64 index)
{
	if (!vccd_generator_triggered(gen) || !(gen->got_edge || gen->got_trigger))
		return;

	if (gen->held) {
		gen->lost++;
		return;
	}

	gen->held = true;
	gen->trigger_line = index;
	gen->by_width = gen->got_edge && (gen->active[VCCD_GEN_MODE] & VCCD_GEN_BY_WIDTH);
	gen->measuring = gen->by_width;
}

static void vccd_measure_pulse(struct vccd_generator *gen, u64 index)
{
	if (!gen->measuring || (gen->control & VCCD_GEN_LEVEL) || vccd_generator_pin_active(gen))
		return;

	gen->measuring = false;
	gen->exposure = max(index - gen->trigger_line, 1ULL);
	if (gen->shutter_line > index)
		gen->planned = false;
}

/* The index of the line after the frame's last, if that is known. */
static u64 vccd_frame_end(const struct vccd_generator *gen)
{
	return gen->planned && !gen->measuring ? gen->shutter_line + gen->exposure : VCCD_NEVER;
}

static u64 vccd_amp_wake(const struct vccd_generator *gen)
{
	u64 end = vccd_frame_end(gen);

	if (end == VCCD_NEVER)
		return end;

	return end - min_t(u64, end, gen->active[VCCD_GEN_AMP_WAKE]);
}

/* Set STROBE and AMP_OFF for the line at @index. */
static void vccd_drive_outputs(struct vccd_generator *gen, u64 index)
{
	struct vccd_readout *readout = vccd_latest_readout(gen);
	bool exposing = gen->planned && index > gen->shutter_line;
	u32 mode = gen->active[VCCD_GEN_MODE];
	u64 line = gen->first_line + index;
	bool amp_off = exposing && (mode & VCCD_GEN_AMP_OFF) && line >= readout->end &&
		       index < vccd_amp_wake(gen);

	if (exposing && (mode & VCCD_GEN_STROBE) && !gen->strobing) {
		gen->strobing = true;
		gen->strobes++;
		gen->strobe_clocks = gen->active[VCCD_GEN_STROBE_CLOCKS];
	}

	if (!amp_off) {
		readout->amp_off_to = min(readout->amp_off_to, line);
	} else if (readout->amp_off_to != VCCD_NEVER) {
		readout->amp_off_from = line;
		readout->amp_off_to = VCCD_NEVER;
	}
}

/* Returns whether the frame ends with the line at @index. */
static bool vccd_decide(struct vccd_generator *gen, u64 index)
{
	bool idle = index >= vccd_generator_readout_lines(gen);
	bool waiting = idle && vccd_generator_triggered(gen) && !gen->held;

	if (gen->got_abort) {
		vccd_end_exposure(gen, index + 1);
		gen->aborted = true;
		gen->aborting = true;
	} else {
		vccd_take_trigger(gen, index);
	}

	if (waiting || (idle && gen->aborting)) {
		vccd_commit(gen);
		gen->aborting = false;
	}

	gen->measuring &= gen->held;
	vccd_measure_pulse(gen, index);
	if (!gen->planned && !gen->aborting && (gen->held || !vccd_generator_triggered(gen)))
		vccd_plan(gen, index + 1);

	if (index + 1 >= vccd_frame_end(gen))
		return true;

	vccd_drive_outputs(gen, index + 1);

	return false;
}

/* @line ends at @time. Returns whether the next one has VD. */
bool vccd_generator_end_line(struct vccd_generator *gen, u64 line, ktime_t time)
{
	bool vd = false;

	if (gen->stopping) {
		gen->stopping = false;
		gen->frame = 0;
		gen->commit_frame = 0;
		gen->lost = 0;
		vccd_generator_rest(gen);
	}

	if (gen->starting) {
		/* What has come since the start counts for line 0. */
		vccd_begin_frame(gen, line + 1, time);
		return true;
	}

	if (gen->running && gen->got_stop) {
		vccd_break_off(gen, line + 1);
		gen->stopping = true;
	} else if (gen->running) {
		vd = vccd_decide(gen, line - gen->first_line);
	}

	if (vd)
		vccd_begin_frame(gen, line + 1, time);
	vccd_forget_inputs(gen);

	return vd;
}

/* The first line after @line that begins with a decision, if no input comes. */
u64 vccd_generator_next_decision(const struct vccd_generator *gen, u64 line)
{
	u64 index = line - gen->first_line;
	const u64 moments[] = {
		1,
		vccd_generator_readout_lines(gen),
		vccd_generator_readout_lines(gen) + 1,
		gen->planned ? gen->shutter_line + 1 : VCCD_NEVER,
		vccd_amp_wake(gen),
		vccd_frame_end(gen),
	};
	u64 next = VCCD_NEVER;

	if (!gen->running)
		return VCCD_NEVER;
	if (gen->stopping)
		return line + 1;

	for (unsigned int i = 0; i < ARRAY_SIZE(moments); i++)
		if (moments[i] > index && moments[i] != VCCD_NEVER)
			next = min(next, gen->first_line + moments[i]);

	return next;
}

void vccd_generator_cut_power(struct vccd_generator *gen, u64 line)
{
	if (gen->running && !gen->starting)
		vccd_break_off(gen, line + 1);

	memset_startat(gen, 0, control);
}
