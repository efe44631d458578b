// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: generator-faults TEST
 *
 * The timing generator's serial port fails, its driver goes away, or the system sleeps.
 */

#include <errno.h>
#include <linux/hd493xx.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/unit.h"

#define DRIVER		"/sys/bus/spi/drivers/ccd-timing"
#define EXPOSURE	V4L2_CID_EXPOSURE
#define FRAME_LINES	500
#define RETRY_MS	250
#define PROBE_MS	2000

/* In units of 100 us */
#define HOUR		36000000

static struct unit unit;
static struct camera cam;

static void expect_at_rest(void)
{
	unit_expect_off(&unit);
	EXPECT_EQ(0, unit_state(&unit, "tg_running"));
}

static void test_start_up(void)
{
	long transfers = -unit_state(&unit, "tg_transfers");

	unit_start(&unit, &cam);
	transfers += unit_state(&unit, "tg_transfers");
	unit_stop(&cam);

	/* At the least the ID, the pulses, the enabling and the first exposure */
	EXPECT(transfers >= 4);
	for (long i = 0; i < transfers; i++) {
		unit_clear_log();
		unit_set(&unit, "fault/tg_spi_skip", i);
		unit_set(&unit, "fault/tg_spi_fail", 1);
		EXPECT_EQ(-EIO, unit_try_start(&unit, &cam));
		EXPECT_EQ(1, unit_logged(": cannot "));
		expect_at_rest();
		unit_expect_works(&unit);
	}
	printf("%ld positions\n", transfers);

	/* The FPGA's PLL takes a while to lock. */
	unit_set(&unit, "fault/tg_absent", 5);
	unit_expect_works(&unit);

	unit_set(&unit, "fault/tg_absent", -1);
	EXPECT_EQ(-ENXIO, unit_try_start(&unit, &cam));
	EXPECT_EQ(1, unit_logged("the ID reads 0x00000000"));
	unit_set(&unit, "fault/tg_absent", 0);
	expect_at_rest();
}

static void expect_exposure(int wanted)
{
	int exposure;

	MUST(camera_get_control(&cam, EXPOSURE, &exposure));
	EXPECT_EQ(wanted, exposure);
	EXPECT_EQ(wanted, unit_state(&unit, "exposure"));
}

static void test_writes(void)
{
	unit_start(&unit, &cam);
	unit_clear_log();

	/* The write fails, or the reading that follows it. */
	for (int skip = 0; skip < 2; skip++) {
		unit_set(&unit, "fault/tg_spi_skip", skip);
		unit_set(&unit, "fault/tg_spi_fail", 2);
		MUST(camera_set_control(&cam, EXPOSURE, 100 + skip));
		unit_sleep_ms(10 * UNIT_FRAME_MS);
		expect_exposure(100 + skip);
	}
	EXPECT_EQ(0, unit_logged("keep failing"));

	unit_set(&unit, "fault/tg_spi_fail", -1);
	MUST(camera_set_control(&cam, EXPOSURE, 200));
	unit_sleep_ms(10 * UNIT_FRAME_MS);
	expect_exposure(101);
	EXPECT_EQ(-EIO, camera_set_control(&cam, EXPOSURE, 300));
	EXPECT_EQ(1, unit_logged("SPI writes keep failing"));

	unit_set(&unit, "fault/tg_spi_fail", 0);
	unit_sleep_ms(RETRY_MS + 4 * UNIT_FRAME_MS);
	MUST(camera_set_control(&cam, EXPOSURE, FRAME_LINES));
	unit_sleep_ms(5 * UNIT_FRAME_MS);
	expect_exposure(FRAME_LINES);

	/* A generator that could not be stopped is set up afresh by the next stream. */
	unit_set(&unit, "fault/tg_spi_fail", -1);
	unit_stop(&cam);
	EXPECT_EQ(1, unit_logged("cannot stop the generator"));
	unit_set(&unit, "fault/tg_spi_fail", 0);
}

static void bind_generator(const char *file)
{
	char name[32];

	snprintf(name, sizeof(name), "%s", basename(unit.device[UNIT_FRONTEND]));
	name[strlen(name) - 1] = '1';
	MUST(unit_write(DRIVER, file, name));

	/* The front end is probed again in the background. */
	unit_sleep_ms(PROBE_MS);
}

static void set_before_stream(uint32_t id, int value)
{
	MUST(unit_open(&unit, UNIT_VIDEO, &cam));
	MUST(camera_set_control(&cam, id, value));
	camera_close(&cam);
}

static void unbind_with(uint32_t id, int value)
{
	struct camera subdev;

	set_before_stream(id, value);
	MUST(unit_open(&unit, UNIT_SUBDEV, &subdev));
	unit_start(&unit, &cam);
	unit_sleep_ms(700);

	bind_generator("unbind");
	expect_at_rest();
	EXPECT_EQ(-ENODEV, camera_set_control(&subdev, V4L2_CID_HD493XX_SOFTWARE_TRIGGER, 1));

	bind_generator("bind");
	unit_expect_works(&unit);
	camera_close(&subdev);
	camera_close(&cam);
}

static void test_unbind(void)
{
	unbind_with(EXPOSURE, FRAME_LINES);
	unbind_with(V4L2_CID_EXPOSURE_ABSOLUTE, HOUR);
	unbind_with(V4L2_CID_HD493XX_TRIGGER_MODE, V4L2_HD493XX_TRIGGER_EDGE);
}

static void suspend(void)
{
	MUST(unit_write("/sys/power", "sync_on_suspend", "0"));
	MUST(unit_write("/sys/power", "pm_test", "devices"));
	MUST(unit_write("/sys/power", "state", "freeze"));
}

static unsigned int trigger_frame(void)
{
	int64_t now = camera_now_ns();

	MUST(camera_set_control(&cam, V4L2_CID_HD493XX_SOFTWARE_TRIGGER, 1));

	return unit_expect_frame(&unit, &cam, now).sequence;
}

static void test_sleep(void)
{
	unsigned int before;

	unit_start(&unit, &cam);
	before = unit_expect_settled(&unit, &cam).sequence;
	suspend();
	EXPECT(unit_expect_frame(&unit, &cam, camera_now_ns()).sequence > before);
	unit_stop(&cam);

	set_before_stream(V4L2_CID_HD493XX_TRIGGER_MODE, V4L2_HD493XX_TRIGGER_EDGE);
	unit_start(&unit, &cam);
	EXPECT_EQ(0, trigger_frame());
	suspend();
	EXPECT(trigger_frame() > 0);
	unit_stop(&cam);
	set_before_stream(V4L2_CID_HD493XX_TRIGGER_MODE, V4L2_HD493XX_TRIGGER_FREE_RUNNING);
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "start-up", test_start_up },
		{ "writes", test_writes },
		{ "unbind", test_unbind },
		{ "sleep", test_sleep },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);

	unit_init(&unit, 0);
	unit_run_balanced(&unit, test);

	return 0;
}
