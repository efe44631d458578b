// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"
#include "timing.h"

#define BUFFERS		8
#define MAX_LIGHT	10000

void timing_set(struct timing *t, uint32_t id, int value)
{
	MUST(camera_set_control(&t->meter.cam, id, value));
}

void timing_open(struct timing *t)
{
	struct v4l2_event_subscription subscription = { .type = V4L2_EVENT_HD493XX_SETTINGS };
	struct meter *meter = &t->meter;
	struct v4l2_queryctrl vblank;
	struct v4l2_rect raster;
	int64_t rate;

	board_set("noise", 0);
	board_set("curves", 0);
	t->law = getenv("LAW") ?: "ccd";

	meter_open(meter);
	MUST(camera_ioctl(&meter->cam, VIDIOC_SUBSCRIBE_EVENT, &subscription));
	MUST(camera_get_selection(&meter->cam, V4L2_SEL_TGT_CROP_BOUNDS, &raster));
	MUST(camera_get_control64(&meter->cam, V4L2_CID_PIXEL_RATE, &rate));

	vblank = meter_query(meter, V4L2_CID_VBLANK);
	t->frame_lines = meter->raster_lines + vblank.minimum;
	t->line_ns = 1e9 * (raster.width + meter_control(meter, V4L2_CID_HBLANK)) / rate;

	timing_set(t, V4L2_CID_VBLANK, vblank.minimum);
	timing_set(t, V4L2_CID_ANALOGUE_GAIN,
		   meter_query(meter, V4L2_CID_ANALOGUE_GAIN).default_value);
}

void timing_light(struct timing *t, double lines, double signal)
{
	long thousandths = lround(1000 * fmin(signal * t->frame_lines / lines, MAX_LIGHT));

	board_set("light", thousandths);
	t->light = thousandths / 1000.0;
}

void timing_set_both(struct timing *t, int gain, int exposure)
{
	struct v4l2_ext_control both[] = {
		{ .id = V4L2_CID_ANALOGUE_GAIN, .value = gain },
		{ .id = V4L2_CID_EXPOSURE, .value = exposure },
	};
	struct v4l2_ext_controls controls = { .count = 2, .controls = both };

	MUST(camera_ioctl(&t->meter.cam, VIDIOC_S_EXT_CTRLS, &controls));
}

void timing_expose(struct timing *t, int lines)
{
	timing_set(t, V4L2_CID_VBLANK, fmax(lines, t->frame_lines) - t->meter.raster_lines);
	timing_set(t, V4L2_CID_EXPOSURE, lines);
	t->meter.cam.timeout_ms = CAMERA_TIMEOUT_MS + lines * t->line_ns / 1e6;
}

static void take_events(struct timing *t)
{
	struct v4l2_event event;

	while (!camera_ioctl(&t->meter.cam, VIDIOC_DQEVENT, &event)) {
		if (t->num_events == TIMING_MAX_EVENTS)
			errx(1, "too many events");
		memcpy(&t->events[t->num_events++], event.u.data, sizeof(t->events[0]));
	}
}

void timing_start(struct timing *t)
{
	take_events(t);
	t->num_events = 0;
	MUST(camera_start(&t->meter.cam, BUFFERS));
}

struct v4l2_event_hd493xx_settings timing_settings_of(struct timing *t, unsigned int sequence)
{
	take_events(t);
	for (int i = t->num_events - 1; i >= 0; i--)
		if (t->events[i].frame_sequence <= sequence)
			return t->events[i];

	errx(1, "no event tells of frame %u", sequence);
}

void timing_expect(const struct timing *t, const struct reading *reading, int gain, double lines)
{
	double signal = t->light * meter_gain(t->law, gain) * lines / t->frame_lines;

	if (fabs(reading->signal - signal) > fmax(1, signal / 100))
		errx(1, "frame %u: gain %d and %.2f lines should give %.1f, not %.1f",
		     reading->sequence, gain, lines, signal, reading->signal);
}

struct reading timing_expect_frame(struct timing *t, unsigned int sequence)
{
	struct reading reading = meter_read(&t->meter);
	struct v4l2_event_hd493xx_settings settings = timing_settings_of(t, sequence);

	if (reading.sequence != sequence)
		errx(1, "frame %u came in place of %u", reading.sequence, sequence);
	timing_expect(t, &reading, settings.analogue_gain, settings.exposure);

	return reading;
}
