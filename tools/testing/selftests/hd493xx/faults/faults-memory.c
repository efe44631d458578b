// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: faults-memory frontend|bridge|stream
 *
 * Each allocation of a probe, or of stream-on, fails in turn.
 */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/unit.h"

#define DEBUGFS		"/sys/kernel/debug"
#define FULL_DEPTH	32

static struct unit unit;
static int fail_nth;

static void set_injector(const char *file, unsigned long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%lu", value);
	MUST(unit_write(DEBUGFS "/failslab", file, text));
	MUST(unit_write(DEBUGFS "/fail_page_alloc", file, text));
}

/*
 * The V4L2 core does not survive a failed allocation while it registers a node.
 * Spare the code from the first of these functions to the end of the second.
 */
static void spare_node_registration(void)
{
	unsigned long address, start = 0, last = 0;
	FILE *symbols = fopen("/proc/kallsyms", "r");
	char name[512];

	EXPECT(symbols);
	while (fscanf(symbols, "%lx %*c %511[^\n]", &address, name) == 2 && !last) {
		if (!strcmp(name, "__video_register_device"))
			start = address;
		else if (!strcmp(name, "__v4l2_device_register_subdev_nodes"))
			last = address;
	}
	fclose(symbols);

	EXPECT(start && start < last && last < address);
	set_injector("reject-start", start);
	set_injector("reject-end", address);
}

/* Fail only what @module's code has asked for. */
static void require_module(const char *module)
{
	unsigned long start;
	char folder[PATH_MAX];

	snprintf(folder, sizeof(folder), "/sys/module/%s", module);
	start = strtoul(unit_read(folder, "sections/.text"), NULL, 16);
	set_injector("require-start", start);
	set_injector("require-end", start + atol(unit_read(folder, "coresize")));
}

static void arm(int nth)
{
	EXPECT(dprintf(fail_nth, "%d", nth) > 0);
}

/* Returns whether the allocation was reached. */
static bool disarm(void)
{
	char left[16] = "";

	EXPECT(pread(fail_nth, left, sizeof(left) - 1, 0) > 0);
	arm(0);

	return !atoi(left);
}

/*
 * The kernel hides the cause in two places. media_devnode_register() does not check
 * that it could allocate its device's name, and device_add() refuses a device without
 * one. A DMA engine that prepares no descriptor gives no reason.
 */
static void expect_no_memory(int error)
{
	if (error == -EINVAL)
		EXPECT_EQ(1, unit_logged("media_devnode_register: cdev_device_add failed"));
	else if (error == -EIO)
		EXPECT_EQ(1, unit_logged("the DMA engine refuses"));
	else
		EXPECT_EQ(-ENOMEM, error);
}

/* @attempt returns an error, or 0 if the kernel did without the memory. */
static void fail_each(const char *module, int (*attempt)(void), void (*undo)(void))
{
	int nth = 0, errors = 0;
	bool struck;

	require_module(module);
	do {
		int ret;

		/* An earlier attempt may have left the same line. */
		unit_clear_log();
		arm(++nth);
		ret = attempt();
		struck = disarm();
		if (ret) {
			EXPECT(struck);
			errors++;
			expect_no_memory(ret);
		} else {
			undo();
		}
	} while (struck);

	printf("%d allocations failed in turn, %d of them with an error\n", nth - 1, errors);
	EXPECT(errors);
}

static enum unit_driver driver;

static int bind(void)
{
	return unit_bind(&unit, driver, true);
}

static void unbind(void)
{
	MUST(unit_bind(&unit, driver, false));
}

static void fail_probe(enum unit_driver which, const char *module)
{
	driver = which;
	spare_node_registration();
	unbind();
	fail_each(module, bind, unbind);
	MUST(bind());
}

static void test_frontend(void)
{
	fail_probe(UNIT_FRONTEND, "hd493xx");
}

static void test_bridge(void)
{
	fail_probe(UNIT_BRIDGE, "ccd_capture");
}

static struct camera cam;

static int stream_on(void)
{
	int ret = camera_start(&cam, UNIT_BUFFERS);

	if (ret)
		unit_power_down(&unit);

	return ret;
}

static void stream_off(void)
{
	unit_expect_frame(&unit, &cam, 0);
	MUST(camera_stop(&cam));
}

static void test_stream(void)
{
	MUST(unit_open(&unit, UNIT_VIDEO, &cam));
	fail_each("ccd_capture", stream_on, stream_off);
	camera_close(&cam);
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "frontend", test_frontend },
		{ "bridge", test_bridge },
		{ "stream", test_stream },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);

	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	EXPECT(fail_nth >= 0);
	set_injector("verbose", 0);
	set_injector("ignore-gfp-wait", 0);
	set_injector("stacktrace-depth", FULL_DEPTH);
	MUST(unit_write(DEBUGFS "/fail_page_alloc", "min-order", "0"));

	unit_init(&unit, 0);
	unit_run_balanced(&unit, test);

	return 0;
}
