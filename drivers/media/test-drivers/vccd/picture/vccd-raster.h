/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the rasters that a receiver takes, and their faults. */

#ifndef VCCD_RASTER_H
#define VCCD_RASTER_H

#include "vccd-render.h"

/* Only one caller at a time may use it. Nothing here sleeps, once it is set up. */
struct vccd_raster {
	struct vccd_analog analog;
	struct vccd_render *render;

	/* The raster being taken */
	u32 rows_left;
	bool flip;
	bool overlong;		/* its last line is to be sent twice */
	bool fails;		/* memory is to refuse its second half */
};

int vccd_raster_init(struct vccd_raster *raster, struct vccd *vccd);
u64 vccd_raster_choose(const struct vccd_raster *raster, u64 from, u64 now);
void vccd_raster_begin(struct vccd_raster *raster, bool with_faults);
const void *vccd_raster_line(struct vccd_raster *raster);

#endif /* VCCD_RASTER_H */
