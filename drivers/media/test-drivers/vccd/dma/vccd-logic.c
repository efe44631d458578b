// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the capture logic, which puts rasters on an AXI4-Stream.
 *
 * A packet begins at a raster's first sample, whether or not the engine is ready,
 * and goes through a FIFO. If that overflows, the packet is cut: it ends early,
 * and no other begins until it has left the FIFO.
 *
 * A line can be rendered only when it is over. So each sample reaches the logic
 * exactly one line late, and the times between samples are true.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "vccd-logic.h"

/* A cut packet lacks at least this much of the raster's samples. */
#define VCCD_CUT_BYTES		16
/* How much may wait to be rendered while the thread sleeps */
#define VCCD_SLICE_SAMPLES	8192

/* The position at which the first sample of @line reaches the logic. */
static u64 vccd_logic_arrival(const struct vccd_logic *logic, u64 line)
{
	return (line + 1) * logic->vccd->board.line_length;
}

/* The first line that arrives at @position or later. */
static u64 vccd_logic_line_from(const struct vccd_logic *logic, u64 position)
{
	return position ? div_u64(position - 1, logic->vccd->board.line_length) : 0;
}

static u32 vccd_beat_samples(const struct vccd_board *board)
{
	return board->align_bytes / board->word_bytes * (board->packed ? 3 : 1);
}

static u32 vccd_fifo_bytes(const struct vccd_board *board, u32 samples)
{
	return max(round_down(vccd_sample_bytes(board, samples), board->align_bytes),
		   4 * board->align_bytes);
}

static void vccd_logic_overflow(struct vccd_logic *logic)
{
	struct vccd *vccd = logic->vccd;
	const struct vccd_board *board = &vccd->board;
	u32 samples_end = (board->height - 1) * board->line_bytes +
			  vccd_sample_bytes(board, board->width);
	u32 longest = round_down(samples_end - min(samples_end, VCCD_CUT_BYTES),
				 board->align_bytes);
	u32 held = min(logic->fifo.level, logic->packet_sent);

	/* The FIFO may have been too full of older packets for this one to begin. */
	if (held) {
		u32 excess = logic->packet_sent - min(logic->packet_sent, longest);

		vccd_fifo_end_packet(&logic->fifo, min(excess, held - 1));
		logic->cut = true;
	}

	logic->sending = false;
	if (READ_ONCE(vccd->capturing))
		vccd_tally_count(vccd, &vccd->dma_overflows);
}

/* Send the line's bytes up to @end. The packet ends with the line if it is the @last. */
static void vccd_logic_send(struct vccd_logic *logic, u32 end, bool last)
{
	struct vccd_engine *engine = logic->engine;
	u32 size = end - logic->line_sent;
	struct vccd_burst burst = {
		.bytes = logic->line + logic->line_sent,
		.size = size,
		.tuser = !logic->packet_sent,
		.tlast = end == logic->line_size && (last || engine->ops->tlast_ends_line),
	};

	if (!logic->fifo.level)
		engine->ops->take(engine, &burst);
	vccd_fifo_put(&logic->fifo, &burst);

	logic->line_sent = end;
	logic->packet_sent += size - burst.size;
	if (burst.size)
		vccd_logic_overflow(logic);
}

static void vccd_logic_fetch_line(struct vccd_logic *logic)
{
	static const u8 filler[VCCD_MAX_BEAT_BYTES];
	const struct vccd_board *board = &logic->vccd->board;
	struct vccd_raster *raster = &logic->raster;

	logic->engine->slave_error = raster->fails && raster->rows_left <= board->height / 2;
	logic->line_start = vccd_logic_arrival(logic, raster->analog.line);
	logic->line = vccd_raster_line(raster);
	logic->line_size = board->line_bytes;
	logic->line_sent = 0;

	/* The TG has stopped in the raster. It takes one more beat to carry TLAST. */
	if (!logic->line || !raster->analog.state.scanning) {
		logic->line = filler;
		logic->line_size = board->align_bytes;
		raster->rows_left = 0;
		raster->overlong = false;
	}
}

static void vccd_logic_end_line(struct vccd_logic *logic)
{
	if (!logic->raster.rows_left) {
		if (logic->raster.overlong && logic->sending) {
			logic->line_sent = 0;
			vccd_logic_send(logic, logic->line_size, true);
		}
		logic->sending = false;
	}

	logic->line = NULL;
}

static bool vccd_logic_continue_packet(struct vccd_logic *logic, u64 target)
{
	const struct vccd_board *board = &logic->vccd->board;
	const struct vccd_raster *raster = &logic->raster;
	u32 column, end;

	if (!logic->line) {
		if (target <= vccd_logic_arrival(logic, raster->analog.line))
			return false;
		vccd_logic_fetch_line(logic);
	}

	/* The first beat goes alone, because an engine may interrupt on it. */
	column = min_t(u64, target - logic->line_start, board->width);
	if (!logic->packet_sent)
		column = min(column, vccd_beat_samples(board));

	end = logic->line_size;
	if (column < board->width)
		end = min(end, round_down(vccd_sample_bytes(board, column), board->align_bytes));
	if (end <= logic->line_sent)
		return false;

	logic->position = logic->line_start + column;
	vccd_logic_send(logic, end, !raster->rows_left && !raster->overlong);
	if (end == logic->line_size)
		vccd_logic_end_line(logic);

	return true;
}

/* The line with which the next packet begins, or VCCD_NEVER. */
static u64 vccd_logic_next_packet(const struct vccd_logic *logic, u64 target)
{
	if (logic->cut && logic->fifo.level)
		return VCCD_NEVER;

	return vccd_raster_choose(&logic->raster, vccd_logic_line_from(logic, logic->position),
				  vccd_logic_line_from(logic, target));
}

static bool vccd_logic_begin_packet(struct vccd_logic *logic, u64 target)
{
	struct vccd_analog *analog = &logic->raster.analog;
	u64 start = vccd_logic_next_packet(logic, target);
	struct vccd *vccd = logic->vccd;

	if (start == VCCD_NEVER || target <= vccd_logic_arrival(logic, start))
		return false;

	if (!vccd_analog_run(analog, start))
		return true;

	/* The logic finds the raster from VD. */
	logic->position = vccd_logic_arrival(logic, start);
	if (analog->state.knob[VCCD_VD_STOP] || !analog->state.scanning) {
		vccd_analog_step(analog);
		return true;
	}

	/* A raster that nobody waits for must not use up a fault. */
	vccd_raster_begin(&logic->raster, READ_ONCE(vccd->capturing));
	logic->fifo.capacity = vccd_fifo_bytes(&vccd->board,
					       analog->state.knob[VCCD_FIFO_SAMPLES]);
	logic->sending = true;
	logic->cut = false;
	logic->packet_sent = 0;
	logic->line = NULL;

	return true;
}

/*
 * Follow the TG towards the position @target, by at most a line of samples.
 * Returns false once there is nothing more to do before it.
 */
bool vccd_logic_step(struct vccd_logic *logic, u64 target)
{
	bool more;

	if (target <= logic->position)
		return false;

	if (logic->sending)
		more = vccd_logic_continue_packet(logic, target);
	else
		more = vccd_logic_begin_packet(logic, target);

	if (!more)
		logic->position = target;

	return more;
}

/* Do what can wait for a quiet moment. Returns the position at which to go on. */
u64 vccd_logic_rest(struct vccd_logic *logic)
{
	const struct vccd_board *board = &logic->vccd->board;
	struct vccd_raster *raster = &logic->raster;
	u64 line;

	if (logic->sending) {
		line = raster->analog.line - 1 +
		       min(raster->rows_left, DIV_ROUND_UP(VCCD_SLICE_SAMPLES, board->width));

		return vccd_logic_arrival(logic, line) + board->width;
	}

	if (!vccd_analog_run(&raster->analog, vccd_logic_line_from(logic, logic->position)))
		return 0;

	line = vccd_logic_next_packet(logic, logic->position);
	if (line == VCCD_NEVER)
		return VCCD_NEVER;

	return vccd_logic_arrival(logic, line) + vccd_beat_samples(board);
}

/* The engine may have become ready. */
void vccd_logic_offer(struct vccd_logic *logic)
{
	vccd_fifo_drain(&logic->fifo, logic->engine, logic->engine->ops->take);
}

void vccd_logic_reset(struct vccd_logic *logic)
{
	logic->fifo.level = 0;
	logic->sending = false;
}

int vccd_logic_init(struct vccd_logic *logic, struct vccd_engine *engine)
{
	struct vccd *vccd = engine->vccd;
	int ret;

	logic->vccd = vccd;
	logic->engine = engine;

	ret = vccd_fifo_init(&logic->fifo, vccd->dev,
			     vccd_fifo_bytes(&vccd->board, VCCD_MAX_FIFO_SAMPLES));
	if (ret)
		return ret;

	return vccd_raster_init(&logic->raster, vccd);
}
