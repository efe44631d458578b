// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random changes of controls in mid-stream, each at a random place in the
 * frame. Counting from the first picture that begins after the change, the second
 * must show it (the third with the VD latch, or for exposure), and two after that
 * black must be within 2 LSB in every line.
 *
 * Usage: changes LAW COUNT SEED [latch]
 */

#include <err.h>
#include <linux/hd493xx.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/board.h"
#include "../lib/meter.h"

/* Not white even at the highest gain. */
#define LIGHT		16
#define MAX_CONTROLS	64

static struct meter meter;
static struct v4l2_queryctrl controls[MAX_CONTROLS];
static int num_controls;
static const char *law;
static int frame_lines;
static bool latch;

/* The board's number for the frame with sequence number 0, and the last reading. */
static long first_frame;
static struct reading reading;

static void find_controls(void)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };

	for (; !camera_ioctl(&meter.cam, VIDIOC_QUERYCTRL, &query);
	     query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		/* The picture's own controls come up more often. */
		int weight = query.id == V4L2_CID_ANALOGUE_GAIN ? 8 :
			     query.id == V4L2_CID_EXPOSURE ||
			     query.id == V4L2_CID_HD493XX_CLAMP_LEVEL ? 4 : 1;

		/* A wrong CCD offset is meant to spoil black. */
		if (query.flags & (V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_GRABBED) ||
		    query.minimum == query.maximum || query.id == V4L2_CID_HD493XX_CCD_OFFSET)
			continue;
		/* These only show other controls. */
		if (query.id == V4L2_CID_GAIN || query.id == V4L2_CID_EXPOSURE_ABSOLUTE)
			continue;
		while (weight--)
			controls[num_controls++] = query;
	}
}

static int other_value(const struct v4l2_queryctrl *control)
{
	int values = (control->maximum - control->minimum) / control->step + 1;
	int index = (meter_control(&meter, control->id) - control->minimum) / control->step;

	return control->minimum + (index + 1 + random() % (values - 1)) % values * control->step;
}

static void read_until(long frame)
{
	while (first_frame + (long)reading.sequence < frame) {
		unsigned int expected = reading.sequence + 1;

		reading = meter_read(&meter);
		if (reading.sequence != expected)
			errx(1, "frame %u was dropped", expected);
	}
}

static double expected_signal(void)
{
	return LIGHT * meter_gain(law, meter_control(&meter, V4L2_CID_ANALOGUE_GAIN)) *
	       meter_control(&meter, V4L2_CID_EXPOSURE) / frame_lines;
}

static void change_one(int number)
{
	const struct v4l2_queryctrl *control = &controls[random() % num_controls];
	bool clamp = control->id == V4L2_CID_HD493XX_CLAMP_LEVEL;
	int old = meter_control(&meter, control->id), value = other_value(control);
	char before[512], after[512];
	long frame, line;
	double signal;
	int level;

	usleep(random() % (meter.frame_ns / 1000));
	board_read("registers", before, sizeof(before));
	MUST(camera_set_control(&meter.cam, control->id, value));
	board_position(&frame, &line);

	frame += line < meter.picture.top ? 1 : 2;
	frame += control->id == V4L2_CID_EXPOSURE ||
		 (latch && (clamp || control->id == V4L2_CID_ANALOGUE_GAIN));
	read_until(frame);

	/* A new clamp level may come with the neighbouring gain, 1.5 % off. */
	signal = expected_signal();
	board_read("registers", after, sizeof(after));
	if (!strcmp(before, after) ||
	    fabs(reading.signal - signal) > 1 + (clamp ? 0.016 * signal : 0) ||
	    (clamp && fabs(reading.last_black - value) > fabs(reading.last_black - old)))
		errx(1, "change %d, %s from %d to %d: signal %.1f for %.1f, black %.1f",
		     number, control->name, old, value, reading.signal, signal,
		     reading.last_black);

	read_until(frame + 2);
	level = meter_control(&meter, V4L2_CID_HD493XX_CLAMP_LEVEL);
	if (reading.lowest < level - 2 || reading.highest > level + 2 ||
	    fabs(reading.signal - signal) > 1)
		errx(1, "change %d, %s %d to %d: black %.1f to %.1f for %d, signal %.1f for %.1f",
		     number, control->name, old, value, reading.lowest, reading.highest, level,
		     reading.signal, signal);
}

int main(int argc, char **argv)
{
	long frame, line;

	if (argc < 4)
		errx(2, "usage: changes LAW COUNT SEED [latch]");
	law = argv[1];
	srandom(atoi(argv[3]));
	latch = argc > 4;

	board_set("noise", 0);
	board_set("curves", 0);
	board_set("light", 1000 * LIGHT);

	meter_open(&meter);
	frame_lines = meter.raster_lines + meter_control(&meter, V4L2_CID_VBLANK);
	MUST(camera_start(&meter.cam, 4));
	find_controls();

	reading = meter_read(&meter);
	board_position(&frame, &line);
	first_frame = frame - (line < meter.raster_lines) - reading.sequence;

	for (int i = 0; i < atoi(argv[2]); i++)
		change_one(i);

	return 0;
}
