/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: from the scene to the bytes of a line. */

#ifndef VCCD_RENDER_H
#define VCCD_RENDER_H

#include "vccd-analog.h"

/* A CCD cell is the scene's value there, 0...255, or one of these. */
enum {
	VCCD_CELL_DUMMY = 256,
	VCCD_CELL_BLACK,
	VCCD_CELL_KINDS,
};

struct vccd_render;

struct vccd_render *vccd_render_create(struct vccd *vccd);
const void *vccd_render_line(struct vccd_render *render,
			     struct vccd_analog *analog, bool flip);

int vccd_scene_load(struct vccd *vccd, u16 *cells, u32 stride);

#endif /* VCCD_RENDER_H */
