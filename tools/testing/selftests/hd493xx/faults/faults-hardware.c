// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: faults-hardware TEST CAMERA...
 *
 * The front end's serial port, supplies, clock or VD fail, its program dies, or
 * the CPU is taken from it.
 */

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../lib/unit.h"

#define GAIN		V4L2_CID_ANALOGUE_GAIN
#define VD_TIMEOUT_MS	(500 + 2 * UNIT_FRAME_MS)
#define RETRY_MS	250
#define KILL_STEP_US	3000
#define BUSY_STREAMS	10

/* Longer than the picture, and shorter than the blanking */
#define HOLD_UP_MS	2

/* From standby HD49340 is woken. The second word of its sequence starts the calibration. */
#define CALIBRATING_WRITE	3
#define SEQUENCE_WRITES		6

static struct unit unit;
static struct camera cam;

static void test_works(void)
{
	unit_expect_works(&unit);
}

/* A chip that keeps its power must be asleep, which floats its outputs. */
static void expect_at_rest(void)
{
	unit_expect_off(&unit);
	EXPECT(strstr(unit_read(unit.board, "state"), "bus floating"));

	/* So does the reset pin, but that clears SLP. */
	if (unit.always_on)
		EXPECT_EQ(0, unit_state(&unit, "reset"));
}

/* Stream-on with @fault fails with @error, and leaves no trace but @message. */
static void expect_refusal(const char *fault, long value, int error, const char *message)
{
	unit_clear_log();
	unit_set(&unit, fault, value);
	EXPECT_EQ(error, unit_try_start(&unit, &cam));
	unit_set(&unit, fault, 0);
	EXPECT_EQ(1, unit_logged(message));
	expect_at_rest();
	unit_expect_works(&unit);
}

static long fail_each_write(bool from_off)
{
	long writes;

	unit_expect_works(&unit);
	if (from_off)
		unit_power_down(&unit);
	writes = -unit_state(&unit, "spi_transfers");
	unit_start(&unit, &cam);
	writes += unit_state(&unit, "spi_transfers");
	unit_stop(&cam);

	/* No chip has fewer than three registers, and one is written twice. */
	EXPECT(writes > 3);
	for (long i = 0; i < writes; i++) {
		if (from_off)
			unit_power_down(&unit);
		unit_set(&unit, "fault/spi_skip", i);
		expect_refusal("fault/spi_fail", 1, -EIO, "SPI write of register");
	}

	return writes;
}

static void test_start_up(void)
{
	printf("%ld+", fail_each_write(true));
	printf("%ld positions; ", fail_each_write(false));
}

static void test_shut_down(void)
{
	unit_start(&unit, &cam);
	unit_set(&unit, "fault/spi_fail", -1);
	unit_stop(&cam);
	EXPECT_EQ(1, unit_logged("cannot put the chip in standby"));
	unit_sleep_ms(UNIT_IDLE_MS);
	EXPECT_EQ(1, unit_logged("cannot put the chip to sleep"));
	unit_set(&unit, "fault/spi_fail", 0);
	unit_expect_off(&unit);
	unit_expect_works(&unit);
}

/* When the chip last took a write, in ms after @ns. */
static long last_write_ms(int64_t ns)
{
	const char *writes = unit_read(unit.board, "writes");
	const char *last = memrchr(writes, '\n', strlen(writes) - 1);

	return (atoll(last + 1) - ns) / UNIT_NS_PER_MS;
}

/* A frame has just ended, so the next blanking is most of a frame away. */
static void test_retry(void)
{
	unit_start(&unit, &cam);
	unit_clear_log();

	for (int failures = 0; failures < 3; failures++) {
		int64_t start;

		unit_set(&unit, "fault/spi_fail", failures);
		start = unit_expect_settled(&unit, &cam).time_ns;
		MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 10 * failures));
		unit_sleep_ms(failures * UNIT_FRAME_MS);
		unit_expect_settled(&unit, &cam);
		EXPECT_IN(failures * UNIT_FRAME_MS + UNIT_FRAME_MS / 2,
			  failures * UNIT_FRAME_MS + UNIT_FRAME_MS * 3 / 2, last_write_ms(start));
	}

	EXPECT_EQ(0, unit_logged("keep failing"));
	unit_stop(&cam);
}

static void expect_gain(int wanted)
{
	int gain;

	MUST(camera_get_control(&cam, GAIN, &gain));
	EXPECT_EQ(wanted, gain);
	unit_expect_settled(&unit, &cam);
}

static void test_lasting(void)
{
	long transfers;

	unit_start(&unit, &cam);
	MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN));
	expect_gain(UNIT_OTHER_GAIN);

	transfers = unit_state(&unit, "spi_transfers");
	unit_set(&unit, "fault/spi_fail", -1);
	MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 10));
	unit_sleep_ms(8 * UNIT_FRAME_MS);
	EXPECT_EQ(3, unit_state(&unit, "spi_transfers") - transfers);
	expect_gain(UNIT_OTHER_GAIN);

	unit_sleep_ms(RETRY_MS);
	EXPECT_EQ(-EIO, camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 20));
	expect_gain(UNIT_OTHER_GAIN);
	EXPECT_EQ(1, unit_logged("SPI writes keep failing"));

	unit_set(&unit, "fault/spi_fail", 0);
	unit_sleep_ms(RETRY_MS + 2 * UNIT_FRAME_MS);
	MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 20));
	expect_gain(UNIT_OTHER_GAIN + 20);
	unit_stop(&cam);
}

static void test_power(void)
{
	long supplies;

	unit_start(&unit, &cam);
	supplies = unit_state(&unit, "supplies");
	unit_stop(&cam);
	EXPECT_IN(2, 5, supplies);

	for (long i = 0; i < supplies && !unit.always_on; i++) {
		unit_power_down(&unit);
		expect_refusal("fault/supply_fail", 1 << i, -EIO, "Failed to enable");
	}

	unit_power_down(&unit);
	expect_refusal("fault/clock_fail", 1, -EIO, "the clock does not come on");
}

static void test_no_vd(void)
{
	int64_t start = camera_now_ns();

	expect_refusal("fault/vd_irq_stop", 1, -ETIMEDOUT, "no VD");
	EXPECT_IN(VD_TIMEOUT_MS, 2 * VD_TIMEOUT_MS, unit_ms_since(start));
}

static void test_vd_lost(void)
{
	int64_t start;

	unit_start(&unit, &cam);
	unit_clear_log();

	for (int outage = 0; outage < 2; outage++) {
		start = camera_now_ns();
		unit_set(&unit, "fault/vd_irq_stop", 1);
		unit_sleep_ms(3 * UNIT_FRAME_MS);
		MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 5));
		unit_sleep_ms(VD_TIMEOUT_MS);
		expect_gain(UNIT_OTHER_GAIN + 5);
		EXPECT_IN(500, VD_TIMEOUT_MS + 2 * UNIT_FRAME_MS, last_write_ms(start));

		MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 10));
		expect_gain(UNIT_OTHER_GAIN + 10);
		EXPECT_EQ(1, unit_logged("VD has stopped"));

		unit_set(&unit, "fault/vd_irq_stop", 0);
		unit_sleep_ms(2 * UNIT_FRAME_MS);
		MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + 20));
		expect_gain(UNIT_OTHER_GAIN + 20);
	}

	unit_stop(&cam);
}

/* Kill a program @us after it began; returns how many frames it had, or -1. */
static int kill_after(long us, int *frames)
{
	struct frame frame;
	int64_t start;
	int status;
	pid_t child;

	*frames = -1;
	child = fork();
	EXPECT(child >= 0);
	if (!child) {
		unit_start(&unit, &cam);
		for (*frames = 0;; ++*frames) {
			MUST(camera_dequeue(&cam, &frame));
			MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN + *frames % 2));
			MUST(camera_queue(&cam, &frame));
		}
	}

	usleep(us);
	start = camera_now_ns();
	kill(child, SIGKILL);
	EXPECT_EQ(child, waitpid(child, &status, 0));
	EXPECT(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
	EXPECT_IN(0, VD_TIMEOUT_MS / 4, unit_ms_since(start));

	unit_sleep_ms(UNIT_IDLE_MS);
	expect_at_rest();

	return *frames;
}

static void test_kill(void)
{
	int *frames = mmap(NULL, sizeof(int), PROT_READ | PROT_WRITE,
			   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	int kills = 0, early = 0;

	EXPECT(frames != MAP_FAILED);
	unit_expect_works(&unit);
	do {
		unit_power_down(&unit);
		early += kill_after(kills++ * KILL_STEP_US, frames) < 0;
		unit_expect_works(&unit);
	} while (*frames < 2);

	EXPECT(early > 3);
	printf("%d kills, %d before streaming; ", kills, early);

	/* Stream-on is not sat out, even while it waits for a VD that never comes. */
	unit_set(&unit, "fault/vd_irq_stop", 1);
	EXPECT_EQ(-1, kill_after(VD_TIMEOUT_MS / 2 * 1000, frames));
	unit_set(&unit, "fault/vd_irq_stop", 0);
	unit_expect_works(&unit);
}

static void set_policy(int policy)
{
	struct sched_param param = { .sched_priority = sched_get_priority_max(policy) };

	MUST(-pthread_setschedparam(pthread_self(), policy, &param));
}

static void *spin_until(void *stop)
{
	while (!*(atomic_bool *)stop)
		;

	return NULL;
}

/* A batch program that wakes has to wait until the busy one's time is up. */
static void test_busy(void)
{
	long calibrations = unit_state(&unit, "calibrations");
	atomic_bool stop = false;
	pthread_t spinner;

	MUST(-pthread_create(&spinner, NULL, spin_until, &stop));
	set_policy(SCHED_BATCH);
	for (int i = 0; i < BUSY_STREAMS; i++)
		unit_expect_works(&unit);
	set_policy(SCHED_OTHER);
	stop = true;
	MUST(-pthread_join(spinner, NULL));

	EXPECT_EQ(0, atol(unit_read(unit.board, "vd_violations")));
	EXPECT_EQ(calibrations + BUSY_STREAMS, unit_state(&unit, "calibrations"));
}

/* Take the CPU in the midst of the word that starts a calibration, so many @times. */
static void *hold_up(void *times)
{
	long transfer = unit_state(&unit, "spi_transfers") + CALIBRATING_WRITE;

	set_policy(SCHED_FIFO);
	for (long i = 0; i < (long)times; i++, transfer += SEQUENCE_WRITES) {
		while (unit_state(&unit, "spi_transfers") < transfer)
			usleep(50);
		for (int64_t start = camera_now_ns(); unit_ms_since(start) < HOLD_UP_MS;)
			;
	}

	return NULL;
}

/* The driver calibrates three times at most. */
static void test_held_up(void)
{
	for (long times = 1; times <= 3; times++) {
		bool recovers = times < 3;
		long calibrations;
		pthread_t thread;

		unit_expect_works(&unit);
		calibrations = unit_state(&unit, "calibrations");

		MUST(-pthread_create(&thread, NULL, hold_up, (void *)times));
		unit_start(&unit, &cam);
		EXPECT_EQ(calibrations + times + recovers, unit_state(&unit, "calibrations"));
		EXPECT_EQ(recovers, unit_state(&unit, "calibrated"));
		EXPECT_EQ(!recovers, unit_logged("keeps missing the picture"));
		if (recovers)
			unit_expect_frame(&unit, &cam, 0);
		unit_stop(&cam);
		MUST(-pthread_join(thread, NULL));

		/* Those calibrations did begin in blanking, and no driver could help it. */
		EXPECT_EQ(times, atol(unit_read(unit.board, "vd_violations")));
		EXPECT_EQ(0, atol(unit_read(unit.board, "violations")));
		unit_set(&unit, "clear", 1);
	}
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "works", test_works },
		{ "start-up", test_start_up },
		{ "shut-down", test_shut_down },
		{ "retry", test_retry },
		{ "lasting", test_lasting },
		{ "power", test_power },
		{ "no-vd", test_no_vd },
		{ "vd-lost", test_vd_lost },
		{ "kill", test_kill },
		{ "busy", test_busy },
		{ "held-up", test_held_up },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);

	EXPECT(argc > 2);
	for (int i = 2; i < argc; i++) {
		printf("%s: ", argv[i]);
		unit_init(&unit, atoi(argv[i]));
		test->run();
	}
	puts("done");

	return 0;
}
