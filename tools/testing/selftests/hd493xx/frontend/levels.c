// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gain and black, measured in captured frames.
 *
 * Usage: levels gain LAW      gain follows LAW within 0.2 dB
 *        levels clamp         black is within 1 LSB of every clamp level
 *        levels first US N    N first frames are black, and in time for waits of US
 *        levels read N        print the Nth frame's signal, black and noise
 *        levels step LEVEL    print the lines that black takes to reach a new
 *                             clamp LEVEL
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

/* Two frames for a change to arrive, one for the VD latch, two to settle. */
#define SETTLED		6
#define SIGNAL_LSB	400

static struct meter meter;

static void set(uint32_t id, int value)
{
	MUST(camera_set_control(&meter.cam, id, value));
}

static double gain_error_db(const char *law, int code)
{
	struct reading reading;

	board_set("light", lround(1000 * SIGNAL_LSB / meter_gain(law, code)));
	set(V4L2_CID_ANALOGUE_GAIN, code);
	reading = meter_read_after(&meter, SETTLED);

	return fabs(20 * log10((reading.mean - reading.black) / SIGNAL_LSB));
}

static int test_gain(const char *law)
{
	struct v4l2_queryctrl gain = meter_query(&meter, V4L2_CID_ANALOGUE_GAIN);
	/* An odd step tries every bit of the code, and both ends. */
	int step = gain.maximum - gain.minimum == 255 ? 5 : 23;
	double worst = 0;

	MUST(camera_start(&meter.cam, 4));
	for (int code = gain.minimum; code <= gain.maximum; code += step) {
		double error = gain_error_db(law, code);

		if (!(error <= 0.2))
			errx(1, "code %d is %.2f dB off", code, error);
		worst = fmax(worst, error);
	}
	printf("codes %d to %d: at most %.3f dB off\n", gain.minimum, gain.maximum, worst);

	return 0;
}

static int test_clamp(void)
{
	struct v4l2_queryctrl clamp = meter_query(&meter, V4L2_CID_HD493XX_CLAMP_LEVEL);
	double worst = 0;

	if (!clamp.id)
		errx(1, "no clamp_level");

	board_set("light", 0);
	MUST(camera_start(&meter.cam, 4));
	for (int level = clamp.minimum; level <= clamp.maximum; level += clamp.step) {
		double black;

		set(clamp.id, level);
		black = meter_read_after(&meter, SETTLED).mean;
		if (fabs(black - level) > 1)
			errx(1, "black is %.2f at level %d", black, level);
		worst = fmax(worst, fabs(black - level));
	}
	printf("levels %d to %d: at most %.2f LSB off\n", clamp.minimum, clamp.maximum, worst);

	return 0;
}

/*
 * Each gain is started twice, as the second finds no change of gain, and from
 * power-off as well as from standby at many places in the frame.
 */
static int test_first(long waits_us, int starts)
{
	struct v4l2_queryctrl gain = meter_query(&meter, V4L2_CID_ANALOGUE_GAIN);
	int level = meter_control(&meter, V4L2_CID_HD493XX_CLAMP_LEVEL);
	double slowest = 0, worst = 0;

	board_set("noise", 0);
	for (int i = 0; i < starts; i++) {
		int code = i & 2 ? gain.minimum : gain.maximum;
		struct reading first;
		double frames, error;
		int64_t start;

		set(gain.id, code);
		usleep(i % 3 ? i * 0.37 * meter.frame_ns / 1000 : 1500000);

		start = camera_now_ns();
		MUST(camera_start(&meter.cam, 2));
		first = meter_read(&meter);
		frames = (double)(first.time_ns - start - 1000 * waits_us) / meter.frame_ns;
		MUST(camera_stop(&meter.cam));

		error = fmax(first.highest - level, level - first.lowest);
		if (first.sequence || error > 2 || frames > 4)
			errx(1, "start %d, gain %d: frame %u, %.1f LSB off, %.2f frames late",
			     i, code, first.sequence, error, frames);
		slowest = fmax(slowest, frames);
		worst = fmax(worst, error);
	}
	printf("black at most %.1f LSB off, after the waits and %.2f frames\n", worst, slowest);

	return 0;
}

static int print_reading(int frames)
{
	struct reading reading;

	MUST(camera_start(&meter.cam, 4));
	reading = meter_read_after(&meter, frames);
	printf("%.2f %.2f %.3f\n", reading.mean - reading.black, reading.black, reading.noise);

	return 0;
}

static int print_settling(int level)
{
	unsigned int lines = 0;

	board_set("noise", 0);
	MUST(camera_start(&meter.cam, 4));
	meter_read_after(&meter, 2);
	set(V4L2_CID_HD493XX_CLAMP_LEVEL, level);

	for (int i = 0; i < SETTLED; i++) {
		struct frame frame;

		MUST(camera_dequeue(&meter.cam, &frame));
		for (unsigned int y = 0; y < meter.picture.height; y++)
			lines += abs((int)camera_pixel(&meter.cam, &frame, 0, y) - level) > 2;
		MUST(camera_queue(&meter.cam, &frame));
	}
	printf("%u\n", lines);

	return 0;
}

int main(int argc, char **argv)
{
	meter_open(&meter);

	if (argc == 3 && !strcmp(argv[1], "gain"))
		return test_gain(argv[2]);
	if (argc == 2 && !strcmp(argv[1], "clamp"))
		return test_clamp();
	if (argc == 4 && !strcmp(argv[1], "first"))
		return test_first(atol(argv[2]), atoi(argv[3]));
	if (argc == 3 && !strcmp(argv[1], "read"))
		return print_reading(atoi(argv[2]));
	if (argc == 3 && !strcmp(argv[1], "step"))
		return print_settling(atoi(argv[2]));

	errx(2, "wrong arguments");
}
