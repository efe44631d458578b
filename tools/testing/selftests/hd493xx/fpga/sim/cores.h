/* SPDX-License-Identifier: GPL-2.0-only */
/* The ports of testbench.v, for C. */

#ifndef CORES_H
#define CORES_H

#include <stdbool.h>
#include <stdint.h>

struct cores {
	bool clk_fast, clock_stopped, reset, sck, cs_n, mosi, trigger;
	bool adclk, aclk, aresetn, tready;
	unsigned int data, layout;

	uint32_t pins_first, pins_second;
	uint64_t tdata;
	bool miso, tvalid, tlast, tuser;
};

/* Apply the inputs, and fetch the outputs. */
void cores_settle(struct cores *cores);

/* Move the timing generator's line counters on, in the middle of an exposure. */
void cores_skip(uint32_t lines);

#endif /* CORES_H */
