// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: triggers count COUNT SEED
 *        triggers width|busy|lost
 *
 * Each trigger gives one frame, with the exposure and the gain that were set.
 */

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "../lib/board.h"
#include "../lib/timing.h"
#include "../lib/unit.h"

#define EXPOSURE	200
#define LONGEST_GAP_NS	60e9

static struct timing t;
static char **args;

static void sleep_until(int64_t ns)
{
	struct timespec when = { ns / 1000000000, ns % 1000000000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
}

static void sleep_lines(double lines)
{
	sleep_until(camera_now_ns() + lines * t.line_ns);
}

static void press_button(void)
{
	timing_set(&t, V4L2_CID_HD493XX_SOFTWARE_TRIGGER, 1);
}

/* Returns the pulse's width, in lines. */
static double pulse_pin(double lines)
{
	int64_t begun;

	board_set("trigger", 1);
	begun = camera_now_ns();
	sleep_lines(lines);
	board_set("trigger", 0);

	return (camera_now_ns() - begun) / t.line_ns;
}

static void expect_no_frame(void)
{
	struct camera *cam = &t.meter.cam;
	int timeout_ms = cam->timeout_ms;
	struct frame frame;

	cam->timeout_ms = 3000;
	EXPECT_EQ(-ETIMEDOUT, camera_dequeue(cam, &frame));
	cam->timeout_ms = timeout_ms;
}

static void start(int mode)
{
	timing_set(&t, V4L2_CID_HD493XX_TRIGGER_MODE, mode);
	timing_expose(&t, EXPOSURE);
	timing_light(&t, EXPOSURE, 200);
	timing_start(&t);
	expect_no_frame();
}

static void stop(void)
{
	expect_no_frame();
	MUST(camera_stop(&t.meter.cam));
	timing_set(&t, V4L2_CID_HD493XX_TRIGGER_MODE, V4L2_HD493XX_TRIGGER_FREE_RUNNING);
}

/* The gaps are spread evenly over the decades, and include both ends. */
static void test_count(void)
{
	double frame_ns = t.frame_lines * t.line_ns;
	int count = atoi(args[0]);

	srandom(atoi(args[1]));
	start(V4L2_HD493XX_TRIGGER_EDGE);

	for (int i = 0; i < count; i++) {
		double share = i == 0 ? 1 : i < 5 ? 0 : random() / (double)RAND_MAX;
		int64_t next = camera_now_ns() + frame_ns * pow(LONGEST_GAP_NS / frame_ns, share);
		struct reading reading;

		if (random() % 2)
			press_button();
		else
			pulse_pin(2);

		reading = timing_expect_frame(&t, i);
		timing_expect(&t, &reading, meter_control(&t.meter, V4L2_CID_ANALOGUE_GAIN),
			      meter_control(&t.meter, V4L2_CID_EXPOSURE));
		EXPECT_IN(30, 34, lround(reading.last_black));

		/* A change between two triggers is for the very next frame. */
		if (next - camera_now_ns() > 2 * frame_ns && random() % 2)
			timing_set_both(&t, random() % 80, 50 + random() % EXPOSURE);
		sleep_until(next);
	}

	stop();
}

static void test_width(void)
{
	int gain = meter_control(&t.meter, V4L2_CID_ANALOGUE_GAIN);
	unsigned int sequence = 0;
	struct reading reading;

	start(V4L2_HD493XX_TRIGGER_PULSE_WIDTH);

	for (double lines = 1000; lines <= 1e6; lines *= 10) {
		double width;

		timing_light(&t, lines, 600);
		width = pulse_pin(lines);
		reading = meter_read(&t.meter);
		EXPECT_EQ(sequence++, reading.sequence);
		timing_expect(&t, &reading, gain, width);
		sleep_lines(t.frame_lines);
	}

	timing_light(&t, EXPOSURE, 600);
	press_button();
	timing_expect_frame(&t, sequence);
	stop();
}

/* A trigger and a change come in the midst of an exposure, and one trigger in a readout. */
static void test_busy(void)
{
	int gain = meter_control(&t.meter, V4L2_CID_ANALOGUE_GAIN);
	struct reading reading;

	start(V4L2_HD493XX_TRIGGER_EDGE);

	press_button();
	sleep_lines(EXPOSURE / 2);
	press_button();
	timing_set_both(&t, gain + 20, 2 * EXPOSURE);
	reading = timing_expect_frame(&t, 0);
	timing_expect(&t, &reading, gain, EXPOSURE);

	press_button();
	reading = timing_expect_frame(&t, 1);
	timing_expect(&t, &reading, gain + 20, 2 * EXPOSURE);

	/* The button does not overtake a change that is still waiting for the picture's end. */
	sleep_lines(t.frame_lines);
	press_button();
	sleep_lines(2 * EXPOSURE + 20);
	timing_set_both(&t, gain, EXPOSURE);
	press_button();
	timing_expect_frame(&t, 2);
	reading = timing_expect_frame(&t, 3);
	timing_expect(&t, &reading, gain, EXPOSURE);
	stop();
}

/* The DMA engine halts in a frame and tells nobody. The next trigger is long in coming. */
static void test_lost(void)
{
	start(V4L2_HD493XX_TRIGGER_EDGE);

	for (unsigned int sequence = 1; sequence < 5; sequence += 2) {
		board_set("fault/dma_error", 1);
		press_button();
		expect_no_frame();
		press_button();
		timing_expect_frame(&t, sequence);
	}

	stop();
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "count", test_count },
		{ "width", test_width },
		{ "busy", test_busy },
		{ "lost", test_lost },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);

	/* The gaps take many minutes, and a frame that never comes ends the test anyway. */
	alarm(0);
	args = argv + 2;
	timing_open(&t);
	test->run();

	return 0;
}
