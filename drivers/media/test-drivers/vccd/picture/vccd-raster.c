// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the rasters that a receiver takes, and their faults. */

#include <linux/err.h>

#include "vccd-raster.h"

/* With a longer backlog frames are skipped, or the thread would never sleep. */
#define VCCD_BACKLOG_FRAMES	2

/* The first line of the next raster to take, from line @from on; or VCCD_NEVER. */
u64 vccd_raster_choose(const struct vccd_raster *raster, u64 from, u64 now)
{
	const struct vccd *vccd = raster->analog.vccd;
	u64 start = vccd_next_row(vccd, max(from, raster->analog.line), 0);
	u32 backlog = VCCD_BACKLOG_FRAMES * vccd->board.frame_length;
	u64 later;

	if (start >= now || now - start <= backlog)
		return start;

	/* The generator's rasters are known only once they are due, and may be rare. */
	later = vccd_next_row(vccd, vccd->board.generator ? now - backlog : now, 0);

	return later == VCCD_NEVER ? start : later;
}

/* The analogue half must have run up to the raster's first line. */
void vccd_raster_begin(struct vccd_raster *raster, bool with_faults)
{
	struct vccd *vccd = raster->analog.vccd;

	raster->rows_left = vccd->board.height;
	raster->flip = false;
	raster->overlong = false;
	raster->fails = false;
	if (!with_faults)
		return;

	/* The place to flip is the one that was set when the raster began. */
	if (raster->analog.state.knob[VCCD_FLIP])
		raster->flip = vccd_fault_strikes(vccd, VCCD_FLIP);
	raster->overlong = vccd_fault_strikes(vccd, VCCD_DMA_LONG);
	raster->fails = vccd_fault_strikes(vccd, VCCD_DMA_ERROR);
	if (!raster->fails && vccd_fault_strikes(vccd, VCCD_DMA_SHORT))
		raster->rows_left /= 2;
}

/*
 * The bytes of the next line, which the TG must have passed. They last for a frame.
 * If the TG has broken the readout off, the raster ends and this returns NULL.
 */
const void *vccd_raster_line(struct vccd_raster *raster)
{
	if (raster->analog.scan.row >= raster->analog.vccd->board.height) {
		vccd_analog_step(&raster->analog);
		raster->rows_left = 0;
		raster->overlong = false;
		return NULL;
	}

	raster->rows_left--;

	return vccd_render_line(raster->render, &raster->analog, raster->flip);
}

int vccd_raster_init(struct vccd_raster *raster, struct vccd *vccd)
{
	vccd_analog_init(&raster->analog, vccd);
	raster->render = vccd_render_create(vccd);

	return PTR_ERR_OR_ZERO(raster->render);
}
