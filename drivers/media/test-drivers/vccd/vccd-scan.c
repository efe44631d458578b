// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: what the TG does in a given line.
 *
 * A fixed TG has frames of one length, so that follows by division. The project's
 * own generator is known only by the frames that it has begun. Nothing here needs
 * the lock, and no other file divides lines into frames.
 */

#include <linux/minmax.h>

#include <asm/barrier.h>

#include "vccd.h"

/* The generator's latest frames, as indices that count from its very first */
struct vccd_history {
	unsigned long oldest;
	unsigned long begun;	/* by a given line */
	unsigned long count;
};

static const struct vccd_readout *vccd_readout(const struct vccd *vccd, unsigned long index)
{
	return &vccd->generator.readouts[index % VCCD_READOUTS];
}

static struct vccd_history vccd_history_at(const struct vccd *vccd, u64 line)
{
	/* Pairs with the release as a frame begins. */
	unsigned long count = smp_load_acquire(&vccd->generator.num_readouts);
	struct vccd_history history = {
		.oldest = count - min(count, VCCD_READOUTS - 1UL),
		.begun = count,
		.count = count,
	};

	while (history.begun > history.oldest && vccd_readout(vccd, history.begun - 1)->line > line)
		history.begun--;

	return history;
}

static struct vccd_scan vccd_generator_scan(const struct vccd *vccd, u64 line)
{
	struct vccd_history history = vccd_history_at(vccd, line);
	const struct vccd_board *board = &vccd->board;
	struct vccd_scan scan = { .row = vccd_idle_row(board), .until = VCCD_NEVER };
	const struct vccd_readout *readout;
	u64 index;

	if (history.begun < history.count)
		scan.until = vccd_readout(vccd, history.begun)->line;
	if (history.begun == history.oldest)
		return scan;

	readout = vccd_readout(vccd, history.begun - 1);
	index = line - readout->line;
	scan.frame = history.begun - (index < vccd_raster_delay(board));
	scan.light_clocks = readout->light_clocks;
	scan.junk = readout->junk;
	if (line < readout->end && index < board->frame_length)
		scan.row = ((u32)index + board->vd_row) % board->frame_length;

	if (line < readout->amp_off_from) {
		scan.until = min(scan.until, readout->amp_off_from);
	} else if (line < readout->amp_off_to) {
		scan.until = min(scan.until, readout->amp_off_to);
		scan.amp_off = true;
	}

	return scan;
}

/* The generator may yet change what this says of a line in the future. */
struct vccd_scan vccd_scan(const struct vccd *vccd, u64 line)
{
	struct vccd_scan scan = {};

	if (vccd->board.generator)
		return vccd_generator_scan(vccd, line);

	scan.frame = div_u64_rem(line, vccd->board.frame_length, &scan.row);

	return scan;
}

/* The first line, from @line on, that is a raster's @row; VCCD_NEVER if none is known. */
u64 vccd_next_row(const struct vccd *vccd, u64 line, u32 row)
{
	const struct vccd_board *board = &vccd->board;
	struct vccd_history history;

	if (!board->generator)
		return roundup_u64(line - min_t(u64, line, row), board->frame_length) + row;

	history = vccd_history_at(vccd, line);
	for (unsigned long i = max(history.begun, history.oldest + 1) - 1; i < history.count; i++) {
		const struct vccd_readout *readout = vccd_readout(vccd, i);
		u64 found = readout->line + vccd_raster_delay(board) + row;

		if (found >= line && found < readout->end)
			return found;
	}

	return VCCD_NEVER;
}
