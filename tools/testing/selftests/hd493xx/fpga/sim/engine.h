/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ENGINE_H
#define ENGINE_H

#include <stdio.h>

#include "sim.h"

/* An AXI4-Stream, with its reset. */
struct stream {
	uint64_t data;
	bool valid, last, user;
	bool ready, reset;
};

/**
 * struct engine_config - What the engine expects, and how it behaves
 * @width: the raster's samples in a line
 * @height: its lines
 * @bytes: the width of a beat, to which lines are padded
 * @shift: the sample's place in a 16-bit word
 * @packed: three samples share a 32-bit word instead
 * @rearm: the stream's cycles from a transfer's end to the next one's start
 * @stall: the longest random stall, in cycles; with one there are resets too
 * @out: where whole rasters go, or NULL
 */
struct engine_config {
	int width, height, bytes, shift;
	bool packed;
	int rearm, stall;
	FILE *out;
};

void engine_init(const struct engine_config *config);

/* Say what was on the bus, so that the engine can tell whether a packet is right. */
void engine_begin_raster(void);
void engine_expect(unsigned int word);

/* A rising edge of the stream's clock: take a beat, and set "ready" and "reset". */
void engine_clock(struct stream *stream);
void engine_report(void);

#endif /* ENGINE_H */
