/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the capture logic, which puts rasters on an AXI4-Stream. */

#ifndef VCCD_LOGIC_H
#define VCCD_LOGIC_H

#include "../picture/vccd-raster.h"
#include "vccd-engine.h"

struct vccd_logic {
	struct vccd *vccd;
	struct vccd_engine *engine;
	struct vccd_raster raster;
	struct vccd_fifo fifo;
	u64 position;		/* of the TG, as far as the logic has followed it */
	bool sending;		/* a packet has begun, and has not ended */
	bool cut;		/* the latest packet overflowed */
	u32 packet_sent;	/* in bytes */

	/* The line being sent, if any */
	const void *line;
	u64 line_start;
	u32 line_size;
	u32 line_sent;
};

int vccd_logic_init(struct vccd_logic *logic, struct vccd_engine *engine);
bool vccd_logic_step(struct vccd_logic *logic, u64 target);
u64 vccd_logic_rest(struct vccd_logic *logic);
void vccd_logic_offer(struct vccd_logic *logic);
void vccd_logic_reset(struct vccd_logic *logic);

#endif /* VCCD_LOGIC_H */
