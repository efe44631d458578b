/* SPDX-License-Identifier: GPL-2.0-only */
/* Frames of an even light, held against what the settings event says of them. */

#ifndef TIMING_H
#define TIMING_H

#include <linux/hd493xx.h>

#include "meter.h"

#define TIMING_MAX_EVENTS	4096

/**
 * struct timing - The camera $VIDEO on the board $VCCD
 * @meter: its video node
 * @law: its chip's gain law, from $LAW
 * @line_ns: the time of a line
 * @frame_lines: the lines of the shortest frame
 * @light: the signal of so long an exposure at 0 dB, in LSB
 * @events: the stream's settings events so far
 * @num_events: how many
 */
struct timing {
	struct meter meter;
	const char *law;
	double line_ns;
	int frame_lines;
	double light;
	struct v4l2_event_hd493xx_settings events[TIMING_MAX_EVENTS];
	int num_events;
};

/* This turns the board's noise off, and sets the shortest frame and 0 dB. */
void timing_open(struct timing *t);

/* Light the camera so that an exposure of @lines gives @signal at 0 dB, if it can. */
void timing_light(struct timing *t, double lines, double signal);

void timing_set(struct timing *t, uint32_t id, int value);
void timing_set_both(struct timing *t, int gain, int exposure);

/* Set the exposure, in the shortest frame that holds it. */
void timing_expose(struct timing *t, int lines);

void timing_start(struct timing *t);

/* What the events so far say of a frame. */
struct v4l2_event_hd493xx_settings timing_settings_of(struct timing *t, unsigned int sequence);

/* The signal must be that of this gain and exposure within 1 %, or 1 LSB. */
void timing_expect(const struct timing *t, const struct reading *reading, int gain, double lines);

/* The next frame must have this number, and be as its event says. */
struct reading timing_expect_frame(struct timing *t, unsigned int sequence);

#endif /* TIMING_H */
