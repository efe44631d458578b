// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: faults-stress busy|pair|random [SEED STREAMS]
 *
 * Several programs use the first camera at once, while the second streams.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <linux/hd493xx.h>

#include "../lib/unit.h"

#define GAIN		V4L2_CID_ANALOGUE_GAIN
#define CODE		V4L2_CID_HD493XX_OUTPUT_CODE
#define COUNT(array)	(sizeof(array) / sizeof((array)[0]))

/**
 * struct actor - A thread of the random test
 * @step: what it does, over and over
 * @pause_ms: the longest pause between two steps
 * @seed: its random numbers' state
 * @thread: the thread
 */
struct actor {
	void (*step)(struct actor *actor);
	int pause_ms;
	unsigned int seed;
	pthread_t thread;
};

static struct unit unit;
static unsigned int seed, goal;
static atomic_bool finished;
static atomic_uint frames, streams, refusals, changes, rebinds;

/* The V4L2 core does not survive a subdevice's removal in the midst of open(). */
static pthread_mutex_t binding = PTHREAD_MUTEX_INITIALIZER;

static void test_busy(void)
{
	struct camera cam, others[2];
	struct v4l2_rect crop;

	unit_start(&unit, &cam);
	MUST(unit_open(&unit, UNIT_VIDEO, &others[0]));
	MUST(unit_open(&unit, UNIT_SUBDEV, &others[1]));

	crop = cam.crop;
	crop.width /= 2;
	EXPECT_EQ(-EBUSY, camera_set_crop(others, crop));
	EXPECT_EQ(-EBUSY, camera_set_format(others, cam.format.pixelformat));
	EXPECT_EQ(-EBUSY, camera_start(others, UNIT_BUFFERS));
	EXPECT_EQ(-EBUSY, camera_stop(others));
	EXPECT(read(others[0].fd, &crop, 1) < 0 && errno == EBUSY);

	for (int i = 0; i < 2; i++) {
		EXPECT_EQ(-EBUSY, camera_set_control(&others[i], CODE, V4L2_HD493XX_CODE_GRAY));
		EXPECT_EQ(-EBUSY, camera_set_control(&others[i], V4L2_CID_TEST_PATTERN, 1));
		MUST(camera_set_control(&others[i], GAIN, UNIT_OTHER_GAIN + i));
		camera_close(&others[i]);
		unit_expect_settled(&unit, &cam);
	}

	/* The owner's own read() is refused too, and closing must still end its stream. */
	EXPECT(read(cam.fd, &crop, 1) < 0 && errno == EBUSY);
	camera_close(&cam);
	EXPECT_EQ(0, unit_state(&unit, "capturing"));
}

/* What happens to this camera is nothing to the bystander. */
static void test_pair(void)
{
	struct camera cam;
	struct frame frame;
	int ret;

	unit_start(&unit, &cam);
	MUST(camera_set_control(&cam, GAIN, UNIT_OTHER_GAIN / 2));
	unit_expect_settled(&unit, &cam);

	unit_set(&unit, "fault/clock_stop", 1);
	while (!(ret = camera_dequeue(&cam, &frame)))
		MUST(camera_queue(&cam, &frame));
	EXPECT_EQ(-EIO, ret);
	unit_set(&unit, "fault/clock_stop", 0);
	unit_stop(&cam);
}

static int pick(struct actor *actor, int choices)
{
	return rand_r(&actor->seed) % choices;
}

/* Whether a call succeeded. It may fail only as the others' doings explain. */
static bool went_well(int ret)
{
	if (ret >= 0)
		return true;
	if (ret != -EBUSY && ret != -EIO && ret != -ENODEV && ret != -ENOENT && ret != -ENXIO)
		errx(1, "seed %u: %s", seed, strerror(-ret));
	refusals++;

	return false;
}

/* Whatever else happens, a frame is whole and newer than the last. */
static void read_frames(struct camera *cam, int wanted)
{
	int64_t last = -1;
	struct frame frame;

	while (wanted-- && went_well(camera_dequeue(cam, &frame))) {
		EXPECT(frame.sequence > last);
		EXPECT(unit_flat_level(cam, &frame));
		last = frame.sequence;
		frames++;
		went_well(camera_queue(cam, &frame));
	}
}

static void step_stream(struct actor *actor)
{
	int buffers = 2 + pick(actor, 4), wanted = pick(actor, 12);
	bool tidy = pick(actor, 2);
	struct camera cam;

	if (!went_well(unit_open(&unit, UNIT_VIDEO, &cam)))
		return;

	if (went_well(camera_start(&cam, buffers))) {
		struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

		/* Until now another thread could change it. */
		streams++;
		if (went_well(camera_ioctl(&cam, VIDIOC_G_FMT, &format))) {
			cam.format = format.fmt.pix;
			read_frames(&cam, wanted);
		}
		if (tidy)
			went_well(camera_stop(&cam));
	}

	camera_close(&cam);
}

static void step_control(struct actor *actor)
{
	struct v4l2_event_subscription event = { .type = V4L2_EVENT_CTRL, .id = GAIN };
	enum unit_node node = pick(actor, 2) ? UNIT_VIDEO : UNIT_SUBDEV;
	struct camera cam;
	int ret;

	if (node == UNIT_SUBDEV)
		pthread_mutex_lock(&binding);
	ret = unit_open(&unit, node, &cam);
	if (node == UNIT_SUBDEV)
		pthread_mutex_unlock(&binding);
	if (!went_well(ret))
		return;

	went_well(camera_ioctl(&cam, VIDIOC_SUBSCRIBE_EVENT, &event));
	for (int i = pick(actor, 8); i; i--) {
		changes += went_well(camera_set_control(&cam, GAIN, pick(actor, UNIT_OTHER_GAIN)));
		went_well(camera_set_control(&cam, CODE, pick(actor, 4)));
		unit_sleep_ms(pick(actor, UNIT_FRAME_MS));
	}

	camera_close(&cam);
}

static void step_crop(struct actor *actor)
{
	struct v4l2_rect crop;
	struct camera cam;

	if (!went_well(unit_open(&unit, UNIT_VIDEO, &cam)))
		return;

	if (went_well(camera_get_selection(&cam, V4L2_SEL_TGT_CROP_DEFAULT, &crop))) {
		crop.width -= 4 * pick(actor, crop.width / 8);
		crop.height -= 2 * pick(actor, crop.height / 4);
		went_well(camera_set_crop(&cam, crop));
	}

	camera_close(&cam);
}

static void step_fault(struct actor *actor)
{
	static const struct {
		const char *file;
		long value;
	} faults[] = {
		{ "fault/spi_fail", 1 }, { "fault/spi_fail", -1 }, { "fault/supply_fail", 2 },
		{ "fault/clock_fail", 1 }, { "fault/vd_irq_stop", 1 }, { "fault/dma_short", -1 },
		{ "fault/dma_long", -1 }, { "fault/dma_error", -1 },
	};
	int i = pick(actor, COUNT(faults));

	unit_set(&unit, faults[i].file, faults[i].value);
	unit_sleep_ms(pick(actor, 6 * UNIT_FRAME_MS));
	unit_set(&unit, faults[i].file, 0);
}

static void step_rebind(struct actor *actor)
{
	enum unit_driver driver = pick(actor, UNIT_DRIVERS);

	pthread_mutex_lock(&binding);
	MUST(unit_bind(&unit, driver, false));
	pthread_mutex_unlock(&binding);
	unit_sleep_ms(pick(actor, UNIT_FRAME_MS));
	MUST(unit_bind(&unit, driver, true));
	rebinds++;
}

static void *act(void *arg)
{
	struct actor *actor = arg;

	while (!finished) {
		actor->step(actor);
		unit_sleep_ms(pick(actor, actor->pause_ms));
	}

	return NULL;
}

static void test_random(void)
{
	struct actor actors[] = {
		{ .step = step_stream, .pause_ms = 60 },
		{ .step = step_stream, .pause_ms = 60 },
		{ .step = step_control, .pause_ms = 40 },
		{ .step = step_control, .pause_ms = 40 },
		{ .step = step_crop, .pause_ms = 60 },
		{ .step = step_fault, .pause_ms = 120 },
		{ .step = step_rebind, .pause_ms = 800 },
	};

	for (size_t i = 0; i < COUNT(actors); i++) {
		actors[i].seed = seed * COUNT(actors) + i;
		MUST(-pthread_create(&actors[i].thread, NULL, act, &actors[i]));
	}

	while (streams < goal)
		unit_sleep_ms(10 * UNIT_FRAME_MS);
	finished = true;
	for (size_t i = 0; i < COUNT(actors); i++)
		pthread_join(actors[i].thread, NULL);

	printf("seed %u: %u streams, %u frames, %u changes, %u refusals, %u rebinds\n",
	       seed, streams, frames, changes, refusals, rebinds);
	EXPECT(frames && changes && refusals && rebinds);
}

int main(int argc, char **argv)
{
	static const struct unit_test tests[] = {
		{ "busy", test_busy },
		{ "pair", test_pair },
		{ "random", test_random },
		{ }
	};
	const struct unit_test *test = unit_choose(tests, argv[1]);
	struct bystander other;
	char *references;

	if (argc > 3) {
		seed = atoi(argv[2]);
		goal = atoi(argv[3]);
	}

	unit_init(&unit, 0);
	references = unit_references();
	bystander_start(&other, 1);
	test->run();
	unit_expect_works(&unit);
	bystander_stop(&other);
	unit_expect_references(references);

	return 0;
}
