// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: faults-lifetime TEST [COUNT]
 *
 * The first camera's drivers go away, sleep, or start and stop many times.
 */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../lib/unit.h"

#define GAIN			V4L2_CID_ANALOGUE_GAIN
#define STREAMS_PER_REBIND	10
#define SLAB			"/sys/kernel/slab"
#define MAX_CACHES		1000
#define MAX_ROUNDS		3
#define SETTLE_PASSES		4
#define SETTLE_MS		5000

/* 96 x 56 samples of two bytes, in whole pages */
#define RASTER_KIB		12

static struct unit unit;
static struct camera cam;
static int count;

static void subscribe(const struct camera *node)
{
	struct v4l2_event_subscription control = { .type = V4L2_EVENT_CTRL, .id = GAIN };
	struct v4l2_event_subscription sync = { .type = V4L2_EVENT_FRAME_SYNC };

	MUST(camera_ioctl(node, VIDIOC_SUBSCRIBE_EVENT, &control));
	MUST(camera_ioctl(node, VIDIOC_SUBSCRIBE_EVENT, &sync));
}

static void expect_gone(const struct camera *node)
{
	struct pollfd wait = { .fd = node->fd, .events = POLLIN | POLLPRI };

	EXPECT_EQ(-ENODEV, camera_set_control(node, GAIN, UNIT_OTHER_GAIN));
	EXPECT_EQ(1, poll(&wait, 1, 0));
	EXPECT(wait.revents & POLLHUP);
}

static void expect_modules_held(void)
{
	EXPECT(syscall(SYS_delete_module, "hd493xx", O_NONBLOCK) && errno == EWOULDBLOCK);
	EXPECT(syscall(SYS_delete_module, "ccd_capture", O_NONBLOCK) && errno == EWOULDBLOCK);
}

/* The ways in which a program waits. Each returns what ended the wait. */
static void *wait_in_dqbuf(void *arg)
{
	struct v4l2_buffer buffer = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
	};
	long ret;

	MUST(fcntl(cam.fd, F_SETFL, 0));
	while (!(ret = camera_ioctl(&cam, VIDIOC_DQBUF, &buffer)))
		;

	return (void *)ret;
}

static void *wait_in_poll(void *fd)
{
	struct pollfd wait = { .fd = (long)fd, .events = POLLPRI };

	EXPECT_EQ(1, poll(&wait, 1, -1));

	return (void *)(long)(wait.revents & POLLHUP);
}

static void *wait_in_read(void *fd)
{
	char pixels[4096];

	while (read((long)fd, pixels, sizeof(pixels)) > 0)
		;

	return (void *)(long)-errno;
}

static pthread_t spawn(void *(*function)(void *), long arg)
{
	pthread_t thread;

	MUST(-pthread_create(&thread, NULL, function, (void *)arg));

	return thread;
}

static long join(pthread_t thread)
{
	void *result;

	MUST(-pthread_join(thread, &result));

	return (long)result;
}

/* Everything that a program can hold is held, and outlasts the next binding. */
static void unbind_while_streaming(enum unit_driver driver)
{
	struct v4l2_exportbuffer export = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	int media = unit_open_file(&unit, UNIT_MEDIA);
	int idle = unit_open_file(&unit, UNIT_SUBDEV);
	pthread_t reader, poller;
	struct camera subdev;
	struct frame frame;
	unsigned int level;

	MUST(media);
	MUST(idle);
	MUST(unit_open(&unit, UNIT_SUBDEV, &subdev));
	unit_start(&unit, &cam);
	subscribe(&subdev);
	subscribe(&cam);
	MUST(camera_ioctl(&cam, VIDIOC_EXPBUF, &export));
	expect_modules_held();
	frame = unit_expect_frame(&unit, &cam, 0);
	level = unit_flat_level(&cam, &frame);

	reader = spawn(wait_in_dqbuf, 0);
	poller = spawn(wait_in_poll, idle);
	unit_sleep_ms((UNIT_BUFFERS + 2) * UNIT_FRAME_MS);
	MUST(unit_bind(&unit, driver, false));

	EXPECT_EQ(-EINVAL, join(reader));
	EXPECT_EQ(POLLHUP, join(poller));
	expect_gone(&cam);
	expect_gone(&subdev);
	expect_modules_held();
	EXPECT_EQ(level, unit_flat_level(&cam, &frame));
	if (driver == UNIT_BRIDGE)
		unit_sleep_ms(UNIT_IDLE_MS);
	unit_expect_off(&unit);

	MUST(unit_bind(&unit, driver, true));
	unit_expect_works(&unit);
	expect_gone(&cam);
	camera_close(&subdev);
	camera_close(&cam);
	close(export.fd);
	close(media);
	close(idle);
}

/* Early on, read() is still starting the stream. */
static void unbind_while_reading(enum unit_driver driver, long after_ms)
{
	int fd = unit_open_file(&unit, UNIT_VIDEO);
	pthread_t reader;
	long error;

	MUST(fd);
	reader = spawn(wait_in_read, fd);
	unit_sleep_ms(after_ms);
	MUST(unit_bind(&unit, driver, false));
	error = join(reader);
	EXPECT(error == -ENODEV || error == -EINVAL);
	close(fd);
	MUST(unit_bind(&unit, driver, true));
}

static void test_unbind(void)
{
	for (int driver = 0; driver < UNIT_DRIVERS; driver++) {
		unbind_while_streaming(driver);
		unbind_while_reading(driver, UNIT_FRAME_MS / 2);
		unbind_while_reading(driver, 10 * UNIT_FRAME_MS);
	}
}

/*
 * Open the subdevice's node between any two steps of its removal. At real-time
 * priority, the removal never runs in the midst of open(), a race that the V4L2
 * core does not survive.
 */
static void *open_until_gone(void *path)
{
	struct sched_param priority = { .sched_priority = 1 };
	long opened = 0;

	MUST(-pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority));
	for (;; opened++) {
		int64_t start = camera_now_ns();
		int fd = open(path, O_RDWR);

		if (fd < 0)
			break;
		close(fd);

		/* Leave the removal most of the time, on a kernel of any speed. */
		usleep(20 + 3 * (camera_now_ns() - start) / 1000);
	}

	return (void *)opened;
}

static void test_open(void)
{
	for (int driver = 0; driver < UNIT_DRIVERS; driver++) {
		char path[PATH_MAX];
		pthread_t opener;

		MUST(unit_node_path(&unit, UNIT_SUBDEV, path));
		opener = spawn(open_until_gone, (long)path);
		unit_sleep_ms(UNIT_FRAME_MS);
		MUST(unit_bind(&unit, driver, false));
		EXPECT(join(opener) > 0);
		MUST(unit_bind(&unit, driver, true));
	}
}

/* Suspend every device, and resume at once. */
static void suspend(void)
{
	MUST(unit_write("/sys/power", "sync_on_suspend", "0"));
	MUST(unit_write("/sys/power", "pm_test", "devices"));
	MUST(unit_write("/sys/power", "state", "freeze"));
}

static void test_suspend_idle(void)
{
	suspend();
	unit_expect_off(&unit);
	unit_expect_works(&unit);

	/* Now the chip is in standby, with its supplies on. */
	EXPECT_EQ(1, unit_state(&unit, "power"));
	suspend();
	unit_expect_off(&unit);
}

static void test_suspend_streaming(void)
{
	struct frame before, frame;
	long calibrations;
	int gain;

	unit_start(&unit, &cam);
	before = unit_expect_settled(&unit, &cam);
	calibrations = unit_state(&unit, "calibrations");

	MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN - 1));
	suspend();
	frame = unit_expect_frame(&unit, &cam, camera_now_ns());
	EXPECT(frame.sequence > before.sequence);
	EXPECT_EQ(calibrations + 1, unit_state(&unit, "calibrations"));
	MUST(camera_get_control(&cam, GAIN, &gain));
	EXPECT_EQ(UNIT_OTHER_GAIN - 1, gain);
	MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN - 10));
	unit_expect_settled(&unit, &cam);

	/* This fault strikes only a supply that has been off. */
	unit_clear_log();
	unit_set(&unit, "fault/supply_fail", 1);
	suspend();
	unit_set(&unit, "fault/supply_fail", 0);
	EXPECT_EQ(1, unit_logged("cannot resume the stream"));
	EXPECT_EQ(-EIO, camera_dequeue(&cam, &frame));
	unit_expect_off(&unit);
	unit_stop(&cam);
}

static void run_cycles(int streams)
{
	for (int i = 0; i < streams; i++) {
		enum unit_driver driver = i / STREAMS_PER_REBIND % UNIT_DRIVERS;

		unit_start(&unit, &cam);
		unit_expect_frame(&unit, &cam, 0);
		unit_stop(&cam);
		if (i % STREAMS_PER_REBIND)
			continue;

		unit_start(&unit, &cam);
		MUST(unit_bind(&unit, driver, false));
		camera_close(&cam);
		MUST(unit_bind(&unit, driver, true));
	}
}

static void cycles_under_load(int streams)
{
	struct bystander other;

	bystander_start(&other, 1);
	run_cycles(streams);
	bystander_stop(&other);
}

static void test_cycles(void)
{
	cycles_under_load(count);
}

/**
 * struct census - The kernel's memory in use
 * @name: of each slab cache
 * @objects: the live ones in it; an area of vmalloc's has some too
 * @caches: how many caches there are
 * @cma_free_kib: what is left of the CMA area
 */
struct census {
	char name[MAX_CACHES][NAME_MAX + 1];
	long objects[MAX_CACHES];
	int caches;
	long cma_free_kib;
};

/*
 * A cache counts its spare objects as live, until it is shrunk. It gets new spares
 * with the next allocation, so these files are opened beforehand.
 */
static int shrinkers[MAX_CACHES], num_shrinkers;
static FILE *slabinfo;

static void open_census_files(void)
{
	glob_t paths;

	/* Each write takes its buffer from kmalloc-8, so that is shrunk last. */
	EXPECT_EQ(0, glob("/sys/kernel/slab/{*,kmalloc-8}/shrink", GLOB_BRACE, NULL, &paths));
	EXPECT(paths.gl_pathc <= MAX_CACHES);
	for (size_t i = 0; i < paths.gl_pathc; i++)
		shrinkers[num_shrinkers++] = open(paths.gl_pathv[i], O_WRONLY);
	globfree(&paths);

	slabinfo = fopen("/proc/slabinfo", "r");
	EXPECT(slabinfo);
}

/* Spares and objects that wait to be freed only ever add, so the lowest count is kept. */
static void count_objects(struct census *census)
{
	char line[256];
	long objects;
	int n = 0;

	for (int i = 0; i < num_shrinkers; i++)
		EXPECT_EQ(1, pwrite(shrinkers[i], "1", 1, 0));

	rewind(slabinfo);
	while (fgets(line, sizeof(line), slabinfo)) {
		/* Vmalloc keeps the records of thousands of freed areas. */
		if (sscanf(line, "%s %ld", census->name[n], &objects) != 2 ||
		    !strcmp(census->name[n], "vmap_area"))
			continue;
		if (n >= census->caches || objects < census->objects[n])
			census->objects[n] = objects;
		EXPECT(++n < MAX_CACHES);
	}
	EXPECT(n);
	census->caches = n;
}

static void take_census(struct census *census)
{
	census->caches = 0;

	/* Shrinking one cache frees objects of others, at once or after a grace period. */
	for (int pass = 0; pass < SETTLE_PASSES; pass++) {
		MUST(unit_write("/proc/sys/vm", "drop_caches", "2"));
		unit_sleep_ms(SETTLE_MS);
		count_objects(census);
		count_objects(census);
	}

	EXPECT_EQ(1, sscanf(strstr(unit_read("/proc", "meminfo"), "CmaFree:"), "%*s %ld",
			    &census->cma_free_kib));
}

/*
 * The smallest leak is an object, or a raster, for each of one driver's @rebinds.
 * Half of that counts as a change, and so does a fall, which could hide a leak.
 */
static bool unchanged(const struct census *before, const struct census *after, int rebinds)
{
	long cma_kib = before->cma_free_kib - after->cma_free_kib;
	long most = 0;

	EXPECT_EQ(before->caches, after->caches);
	for (int i = 0; i < after->caches; i++) {
		long growth = after->objects[i] - before->objects[i];

		if (2 * labs(growth) >= rebinds)
			printf("%s: %+ld objects\n", after->name[i], growth);
		most = MAX(most, labs(growth));
	}
	printf("no cache changed by more than %ld objects, CMA by %ld KiB\n", most, cma_kib);

	return 2 * most < rebinds && 2 * labs(cma_kib) < rebinds * RASTER_KIB;
}

/* The rest of the kernel may spoil a round, but a leak spoils every one. */
static void test_memory(void)
{
	int rebinds = count / STREAMS_PER_REBIND / UNIT_DRIVERS;
	static struct census before, after;
	int rounds = 0;

	open_census_files();
	take_census(&after);
	cycles_under_load(STREAMS_PER_REBIND * UNIT_DRIVERS);
	take_census(&after);

	do {
		EXPECT(rounds++ < MAX_ROUNDS);
		before = after;
		test_cycles();
		take_census(&after);
	} while (!unchanged(&before, &after, rebinds));
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "unbind", test_unbind },
		{ "open", test_open },
		{ "suspend-idle", test_suspend_idle },
		{ "suspend-streaming", test_suspend_streaming },
		{ "cycles", test_cycles },
		{ "memory", test_memory },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);

	count = argc > 2 ? atoi(argv[2]) : 0;
	unit_init(&unit, 0);
	unit_run_balanced(&unit, test);

	return 0;
}
