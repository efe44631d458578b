// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: exposures first WAITS-US EXTRA-LINES LINES...
 *        exposures delay|limit|aliases|restore
 *        exposures changes COUNT SEED
 *
 * Free-running frames have the exposure, the gain and the length that were set.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/timing.h"
#include "../lib/unit.h"

#define SIGNAL		600
#define MAX_STATES	4096

static struct timing t;
static char **args;

/* Every combination that the controls have held */
static struct v4l2_event_hd493xx_settings states[MAX_STATES];
static int num_states;

/*
 * A stream's first frame has the signal of its exposure and the board's constant, and
 * the right black. It comes within the waits, the exposure and two readouts.
 */
static void test_first(void)
{
	double waits_ns = 1000 * atof(args[0]), extra = atof(args[1]);

	for (char **arg = args + 2; *arg; arg++) {
		int lines = atoi(*arg), gain = meter_control(&t.meter, V4L2_CID_ANALOGUE_GAIN);
		double limit_ns = waits_ns + (lines + 2.0 * t.frame_lines) * t.line_ns;
		struct reading reading;
		int64_t begun;

		timing_expose(&t, lines);
		timing_light(&t, lines, SIGNAL);
		begun = camera_now_ns();
		timing_start(&t);
		reading = meter_read(&t.meter);
		MUST(camera_stop(&t.meter.cam));

		EXPECT_EQ(0, reading.sequence);
		EXPECT_EQ(lines, timing_settings_of(&t, 0).exposure);
		timing_expect(&t, &reading, gain, lines < t.frame_lines ? lines + extra : lines);
		EXPECT_IN(30, 34, lround(reading.lowest));
		EXPECT_IN(30, 34, lround(reading.highest));
		EXPECT_IN(lines * t.line_ns / 1e6, limit_ns / 1e6,
			  (reading.time_ns - begun) / UNIT_NS_PER_MS);
		printf("%d lines: %.1f LSB after %.1f ms; ", lines, reading.signal,
		       (reading.time_ns - begun) / 1e6);
	}
}

/* Just after frame @sequence, a change is made. It must first show @delay frames on. */
static unsigned int expect_delay(unsigned int sequence, int delay, int gain, int exposure)
{
	struct v4l2_event_hd493xx_settings old = timing_settings_of(&t, sequence);
	struct reading reading;

	timing_set_both(&t, gain, exposure);
	for (int i = 1; i < delay; i++) {
		reading = timing_expect_frame(&t, ++sequence);
		timing_expect(&t, &reading, old.analogue_gain, old.exposure);
	}

	reading = timing_expect_frame(&t, ++sequence);
	timing_expect(&t, &reading, gain, exposure);
	EXPECT_EQ(sequence, timing_settings_of(&t, sequence).frame_sequence);

	return sequence;
}

static void test_delay(void)
{
	unsigned int sequence = 0;

	timing_expose(&t, 400);
	timing_light(&t, 400, 200);
	timing_start(&t);
	timing_expect_frame(&t, sequence);

	sequence = expect_delay(sequence, 3, 90, 200);
	sequence = expect_delay(sequence, 2, 50, 200);
	sequence = expect_delay(sequence, 3, 50, 450);
	expect_delay(sequence, 3, 10, 100);
}

/* One call shortens the frame, and asks for an exposure that fitted only the old one. */
static void test_limit(void)
{
	struct v4l2_ext_control both[] = {
		{ .id = V4L2_CID_VBLANK, .value = t.frame_lines - t.meter.raster_lines },
		{ .id = V4L2_CID_EXPOSURE, .value = 3 * t.frame_lines },
	};
	struct v4l2_ext_controls controls = { .count = 2, .controls = both };

	timing_expose(&t, 4 * t.frame_lines);
	MUST(camera_ioctl(&t.meter.cam, VIDIOC_S_EXT_CTRLS, &controls));
	EXPECT_EQ(t.frame_lines, meter_control(&t.meter, V4L2_CID_EXPOSURE));
}

/* A program reads every control, changes one, and writes them all back in one call. */
static void test_aliases(void)
{
	struct v4l2_ext_control all[] = {
		{ .id = V4L2_CID_EXPOSURE },
		{ .id = V4L2_CID_GAIN },
		{ .id = V4L2_CID_EXPOSURE_ABSOLUTE },
		{ .id = V4L2_CID_ANALOGUE_GAIN },
	};
	struct v4l2_ext_controls controls = { .count = 4, .controls = all };

	/* After a change of each in turn. A unit of 100 us is five lines. */
	static const int wanted[4][4] = {
		{ 201, 18, 40, 18 },
		{ 201, 50, 40, 50 },
		{ 300, 50, 60, 50 },
		{ 300, 64, 60, 64 },
	};

	timing_set_both(&t, 18, 100);
	for (int changed = 0; changed < 4; changed++) {
		MUST(camera_ioctl(&t.meter.cam, VIDIOC_G_EXT_CTRLS, &controls));
		all[changed].value = wanted[changed][changed];
		MUST(camera_ioctl(&t.meter.cam, VIDIOC_S_EXT_CTRLS, &controls));

		for (int i = 0; i < 4; i++) {
			EXPECT_EQ(wanted[changed][i], all[i].value);
			EXPECT_EQ(wanted[changed][i], meter_control(&t.meter, all[i].id));
		}
	}
}

/* One call brings back an exposure that the present frame is too short for. */
static void test_restore(void)
{
	for (int blanking_first = 0; blanking_first < 2; blanking_first++) {
		const struct v4l2_ext_control blanking = {
			.id = V4L2_CID_VBLANK, .value = 250000 - t.meter.raster_lines
		};
		struct v4l2_ext_control saved[] = {
			blanking,
			{ .id = V4L2_CID_EXPOSURE, .value = 250000 },
			{ .id = V4L2_CID_EXPOSURE_ABSOLUTE, .value = 50000 },
			blanking,
		};
		struct v4l2_ext_controls controls = {
			.count = 3, .controls = saved + !blanking_first
		};

		timing_expose(&t, 100);
		EXPECT_EQ(t.frame_lines, meter_query(&t.meter, V4L2_CID_EXPOSURE).maximum);
		MUST(camera_ioctl(&t.meter.cam, VIDIOC_S_EXT_CTRLS, &controls));
		EXPECT_EQ(250000, meter_control(&t.meter, V4L2_CID_EXPOSURE));
	}
}

static void note_state(void)
{
	EXPECT(num_states < MAX_STATES);
	states[num_states++] = (struct v4l2_event_hd493xx_settings) {
		.analogue_gain = meter_control(&t.meter, V4L2_CID_ANALOGUE_GAIN),
		.exposure = meter_control(&t.meter, V4L2_CID_EXPOSURE),
		.vertical_blanking = meter_control(&t.meter, V4L2_CID_VBLANK),
	};
}

/* A frame never mixes two calls' values. Returns which of the states it has. */
static int find_state(struct v4l2_event_hd493xx_settings settings)
{
	unsigned int sequence = settings.frame_sequence;

	settings.frame_sequence = 0;
	for (int i = num_states - 1; i >= 0; i--)
		if (!memcmp(&settings, &states[i], sizeof(settings)))
			return i;

	errx(1, "frame %u: gain %d, exposure %u and blanking %u were never set together", sequence,
	     settings.analogue_gain, settings.exposure, settings.vertical_blanking);
}

static void change_something(void)
{
	struct v4l2_queryctrl vblank = meter_query(&t.meter, V4L2_CID_VBLANK);
	int longest = meter_query(&t.meter, V4L2_CID_EXPOSURE).maximum;
	int gain = random() % 80, exposure = 50 + random() % (longest - 49);

	switch (random() % (vblank.minimum == vblank.maximum ? 3 : 4)) {
	case 0:
		timing_set(&t, V4L2_CID_ANALOGUE_GAIN, gain);
		break;
	case 1:
		timing_set(&t, V4L2_CID_EXPOSURE, exposure);
		break;
	case 2:
		timing_set_both(&t, gain, exposure);
		break;
	default:
		timing_set(&t, V4L2_CID_VBLANK, vblank.minimum + random() % t.frame_lines);
	}
	note_state();
}

/* The changes come at random places, often in frames that follow each other. */
static void test_changes(void)
{
	int count = atoi(args[0]), changes = 0, quiet = 0;
	struct v4l2_event_hd493xx_settings settings;
	struct reading last, reading;

	srandom(atoi(args[1]));
	timing_expose(&t, t.frame_lines);
	timing_light(&t, t.frame_lines, 160);
	note_state();
	timing_start(&t);
	last = timing_expect_frame(&t, 0);

	while (quiet < 5) {
		double period_ns;

		if (changes == count) {
			quiet++;
		} else if (random() % 4) {
			usleep(random() % (long)(t.frame_lines * t.line_ns / 1000));
			change_something();
			changes++;
		}

		reading = timing_expect_frame(&t, last.sequence + 1);
		settings = timing_settings_of(&t, reading.sequence);
		find_state(settings);

		period_ns = (t.meter.raster_lines + settings.vertical_blanking) * t.line_ns;
		EXPECT_IN(-500, 500, (reading.stamp_ns - last.stamp_ns - period_ns) / 1000);
		last = reading;
	}

	EXPECT_EQ(num_states - 1, find_state(settings));
	printf("%u frames, %d events; ", last.sequence + 1, t.num_events);
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "first", test_first },
		{ "delay", test_delay },
		{ "limit", test_limit },
		{ "aliases", test_aliases },
		{ "restore", test_restore },
		{ "changes", test_changes },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);

	/* Exposures take many minutes, and a frame that never comes ends the test anyway. */
	alarm(0);
	args = argv + 2;
	timing_open(&t);
	test->run();
	puts("done");

	return 0;
}
