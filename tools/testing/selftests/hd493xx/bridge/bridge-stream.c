// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a running stream does over time, and when things go wrong. All but
 * "steady", "slow", "stop" and the tests of events need the mosaic scene.
 *
 * Usage: bridge-stream DEVICE TEST [ARGUMENT]
 */

#include <err.h>
#include <errno.h>
#include <linux/hd493xx.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/board.h"
#include "../lib/mosaic.h"

#define BUFFERS		4
#define NS_PER_MS	1000000

static struct camera cam;
static struct mosaic mosaic;
static int64_t interval;
static struct frame last;

static void start(void)
{
	MUST(camera_start(&cam, BUFFERS));
	MUST(camera_dequeue(&cam, &last));
	if (last.sequence)
		errx(1, "the first frame has number %u", last.sequence);
}

/* Trade the frame in hand for the next, and return how many lay between. */
static unsigned int next(void)
{
	struct frame before = last;

	MUST(camera_queue(&cam, &before));
	MUST(camera_dequeue(&cam, &last));
	if (last.error || last.sequence <= before.sequence ||
	    last.time_ns <= before.time_ns || last.time_ns > camera_now_ns())
		errx(1, "frame %u is flagged or out of order", last.sequence);

	return last.sequence - before.sequence - 1;
}

/* The same, where the timestamps must tell the same story as the numbers. */
static unsigned int next_on_time(void)
{
	int64_t before = last.time_ns;
	unsigned int gap = next();

	if (llabs(last.time_ns - before - (gap + 1) * interval) > interval / 2)
		errx(1, "frame %u: %u dropped in %lld us", last.sequence, gap,
		     (long long)(last.time_ns - before) / 1000);

	return gap;
}

static void test_steady(const char *frames)
{
	start();
	while ((int)last.sequence + 1 < atoi(frames))
		if (next_on_time())
			errx(1, "a frame was dropped before %u", last.sequence);

	printf("%u frames, none dropped\n", last.sequence + 1);
}

static unsigned int take_good_frames(unsigned int frames)
{
	unsigned int dropped = 0;

	while (frames--) {
		dropped += next_on_time();
		mosaic_require(&mosaic, last.data, last.bytes);
	}

	return dropped;
}

/* @count bad transfers in a row cost their own frames, and @most in all. */
static void spoil(const char *fault, int count, int most)
{
	int dropped;

	board_set(fault, count);
	dropped = take_good_frames(8);
	printf("%d bad, %d dropped\n", count, dropped);
	if (dropped < count || dropped > most)
		errx(1, "expected %d to %d", count, most);
	if (take_good_frames(4))
		errx(1, "frames go on being dropped");
}

/* The engine stays in step, so no other frame is lost. */
static void test_drop(const char *fault)
{
	start();
	spoil(fault, 1, 1);
	spoil(fault, 3, 3);
}

/* A restart can cost two frames more. */
static void test_spoil(const char *fault)
{
	start();
	spoil(fault, 1, 3);
	spoil(fault, 3, 9);
}

/* An engine that halts in silence is restarted after 3 frames, then 6, then 12. */
static void test_silent(const char *fault)
{
	start();
	spoil(fault, 1, 3 + 1);
	spoil(fault, 3, 3 + 6 + 12 + 3);
}

/* So many frames, none dropped, are all what the scene predicts. */
static void test_exact(const char *frames)
{
	void *first = malloc(cam.format.sizeimage);

	if (!first)
		err(1, "a frame's copy");

	start();
	memcpy(first, last.data, cam.format.sizeimage);
	while ((int)last.sequence + 1 < atoi(frames)) {
		if (next_on_time())
			errx(1, "a frame was dropped before %u", last.sequence);
		if (last.bytes != cam.format.sizeimage || memcmp(first, last.data, last.bytes))
			errx(1, "frame %u differs from the first", last.sequence);
	}

	MUST(camera_stop(&cam));
	mosaic_require(&mosaic, first, cam.format.sizeimage);
	printf("%u frames, none dropped\n", last.sequence + 1);
}

/* Frames are lost, but those that come are right. */
static void test_lossy(const char *frames)
{
	MUST(camera_start(&cam, BUFFERS));
	MUST(camera_dequeue(&cam, &last));
	printf("%u dropped\n", take_good_frames(atoi(frames)));
}

/* Where the end of a frame is not signalled, a long one must not shift the next. */
static void test_surplus(const char *unused)
{
	start();
	board_set("fault/dma_long", 2);

	for (int i = 0; i < 8; i++) {
		next();
		mosaic_require(&mosaic, last.data, last.bytes);
	}
}

/* A lasting fault ends the stream in the stated time; a restart mends it. */
static void test_halt(const char *fault)
{
	int64_t began, waited;
	int ret;

	start();
	began = camera_now_ns();
	board_set(fault, strstr(fault, "dma_") ? -1 : 1);

	for (;;) {
		ret = camera_queue(&cam, &last);
		if (!ret)
			ret = camera_dequeue(&cam, &last);
		if (ret)
			break;

		mosaic_require(&mosaic, last.data, last.bytes);
		if (last.sequence > 5)
			errx(1, "frames keep coming");
	}

	waited = camera_now_ns() - began;
	printf("%s after %lld ms\n", strerror(-ret), (long long)waited / NS_PER_MS);
	if (ret != -EIO || waited > 1200LL * NS_PER_MS + 6 * interval)
		errx(1, "expected EIO within 1.2 s and six frames");

	/* Time for a second message, which must not come. */
	sleep(2);
	board_set(fault, 0);
	MUST(camera_stop(&cam));
	start();
	take_good_frames(3);
}

static int subscribe(void)
{
	struct v4l2_event_subscription sub = { .type = V4L2_EVENT_FRAME_SYNC };

	return camera_ioctl(&cam, VIDIOC_SUBSCRIBE_EVENT, &sub);
}

/* A short stop does not end the stream. Only VD can tell that it lost no frames. */
static void test_pause(const char *fault)
{
	int64_t gap = subscribe() ? 700LL * NS_PER_MS : 0;
	unsigned int dropped = 0;

	start();
	board_set(fault, 1);
	usleep(700 * 1000);
	board_set(fault, 0);

	for (int i = 0; i < 6; i++) {
		dropped += next();
		mosaic_require(&mosaic, last.data, last.bytes);
	}

	printf("%u dropped\n", dropped);
	if (llabs(dropped * interval - gap) > 3 * interval)
		errx(1, "expected a gap of %lld ms", (long long)gap / NS_PER_MS);
}

/* Stream-off takes under @limit_ms, at any place in a frame, with or without a clock. */
static void test_stop(const char *limit_ms)
{
	int64_t longest = 0;

	for (int i = 0; i < 8; i++) {
		int64_t took;

		start();
		usleep(i * interval / 8000);
		board_set("fault/clock_stop", i % 2);
		took = -camera_now_ns();
		MUST(camera_stop(&cam));
		took += camera_now_ns();
		board_set("fault/clock_stop", 0);
		if (took > longest)
			longest = took;
	}

	printf("at most %lld us\n", (long long)longest / 1000);
	if (longest > atoll(limit_ms) * NS_PER_MS)
		errx(1, "expected at most %s ms", limit_ms);
}

/* The first and last wrong sample, counted through the raster; -1 if none. */
static void find_damage(int width, int *first, int *final)
{
	for (int y = 0; y < (int)cam.crop.height; y++) {
		for (int x = 0; x < (int)cam.crop.width; x++) {
			if (mosaic_pixel_right(&mosaic, last.data, x, y))
				continue;

			*final = (cam.crop.top + y) * width + cam.crop.left + x;
			if (*first < 0)
				*first = *final;
		}
	}
}

static void test_flip(const char *unused)
{
	int column = mosaic.picture.left + 9, line = mosaic.picture.top + 5;
	int first = -1, final = -1, width, end;
	struct v4l2_rect bounds;

	MUST(camera_get_selection(&cam, V4L2_SEL_TGT_CROP_BOUNDS, &bounds));
	MUST(camera_set_crop(&cam, bounds));
	mosaic_predict(&mosaic, &cam);
	width = bounds.left + bounds.width;

	/* The sums start afresh at the reference pair, or with the next line. */
	end = (line + 1) * width;
	if (mosaic.continuous)
		end = (line + (column >= mosaic.reference)) * width + mosaic.reference;

	start();
	board_set("fault/flip_line", line);
	board_set("fault/flip_column", column);
	board_set("fault/flip_bit", 6);
	board_set("fault/flip", 1);

	for (int i = 0; i < 6 && first < 0; i++) {
		next();
		find_damage(width, &first, &final);
	}

	printf("samples %d to %d are damaged\n", first, final);
	if (first != line * width + column || final >= end || final < end - 2)
		errx(1, "expected %d to just before %d", line * width + column, end);
	take_good_frames(2);

	MUST(camera_stop(&cam));
	MUST(camera_set_crop(&cam, mosaic.picture));
}

static unsigned int flat_level(void)
{
	unsigned int level = camera_pixel(&cam, &last, 0, 0);

	for (unsigned int y = 0; y < cam.format.height; y++)
		for (unsigned int x = 0; x < cam.format.width; x++)
			if (camera_pixel(&cam, &last, x, y) != level)
				errx(1, "frame %u is torn at %u,%u", last.sequence, x, y);

	return level;
}

/* Every raster has a level of its own, so a mixture of two would show. */
static void test_slow(const char *unused)
{
	unsigned int dropped = 0, light = 0, level = 0;

	board_set("light", 0);
	start();

	for (int frame = 0; frame < 12; frame++) {
		unsigned int before = level;

		level = flat_level();
		if (frame > 1 && level <= before)
			errx(1, "frame %u is an old one", last.sequence);

		/* Once, for longer than a stopped camera is given. */
		for (int i = 0; i < (frame == 6 ? 450 : 8); i++) {
			board_set("light", light += 1500);
			usleep(interval / 3000);
		}

		if (flat_level() != level)
			errx(1, "frame %u changed in the reader's hands", last.sequence);
		dropped += next_on_time();
	}

	board_set("light", -1);
	printf("%u dropped\n", dropped);
	if (dropped < 150)
		errx(1, "too few frames were dropped");
}

/* The frame in hand has an event with its number, at most a frame before its end. */
static int64_t require_event(void)
{
	struct v4l2_event event;
	int64_t lead;

	do
		MUST(camera_ioctl(&cam, VIDIOC_DQEVENT, &event));
	while (event.u.frame_sync.frame_sequence < last.sequence);

	lead = last.time_ns - event.timestamp.tv_sec * 1000LL * NS_PER_MS -
	       event.timestamp.tv_nsec;
	if (event.u.frame_sync.frame_sequence != last.sequence ||
	    lead <= 0 || lead > interval * 9 / 8)
		errx(1, "frame %u has event %u, %lld us earlier", last.sequence,
		     event.u.frame_sync.frame_sequence, (long long)lead / 1000);

	return lead;
}

/* Frame 0 has no event if its VD was the one that ended the start-up. */
static void require_events(unsigned int frames)
{
	int64_t lead = 0;

	while (frames--) {
		if (next_on_time())
			errx(1, "a frame was dropped before %u", last.sequence);
		lead = require_event();
	}

	printf("the event leads by %lld us\n", (long long)lead / 1000);
}

static void test_sync(const char *unused)
{
	MUST(subscribe());
	start();
	require_events(9);
}

/* The first two transfers are bad, which shows as a gap. */
static void test_sync_early(const char *unused)
{
	MUST(subscribe());
	board_set("fault/dma_short", 2);
	MUST(camera_start(&cam, BUFFERS));
	MUST(camera_dequeue(&cam, &last));
	if (!last.sequence)
		errx(1, "the first good frame has the number of a bad one");
	require_event();
	require_events(4);
}

/* Frames go on while VD's interrupt stays away for one frame, and then for five. */
static void test_sync_outage(const char *unused)
{
	MUST(subscribe());
	start();

	for (int frames = 1; frames <= 5; frames += 4) {
		unsigned int dropped = 0;

		for (int i = 0; i < frames + 3; i++) {
			board_set("fault/vd_irq_stop", i < frames);
			dropped += next_on_time();
		}

		if (dropped)
			errx(1, "%u frames were dropped", dropped);
		require_events(3);
	}
}

/* VD stays away for three times as long as a free-running camera is given. */
static void test_trigger(const char *unused)
{
	MUST(subscribe());
	start();

	for (int pause = 0; pause < 2; pause++) {
		board_set("fault/vd_stop", 1);
		sleep(3);
		board_set("fault/vd_stop", 0);

		for (int i = 0; i < 3; i++) {
			if (next())
				errx(1, "a frame was dropped before %u", last.sequence);
			require_event();
		}
	}
}

static struct v4l2_event_hd493xx_settings take_settings(void)
{
	struct v4l2_event_hd493xx_settings settings;
	struct v4l2_event event;

	MUST(camera_ioctl(&cam, VIDIOC_DQEVENT, &event));
	memcpy(&settings, event.u.data, sizeof(settings));

	return settings;
}

/* The events of settings name frame 0, and then the first frame with a new gain. */
static void test_settings(const char *unused)
{
	struct v4l2_event_subscription sub = { .type = V4L2_EVENT_HD493XX_SETTINGS };
	struct v4l2_event_hd493xx_settings first, change;
	void *before = malloc(cam.format.sizeimage);

	if (!before)
		err(1, "a frame's copy");

	MUST(camera_ioctl(&cam, VIDIOC_SUBSCRIBE_EVENT, &sub));
	start();
	first = take_settings();
	memcpy(before, last.data, cam.format.sizeimage);

	MUST(camera_set_control(&cam, V4L2_CID_ANALOGUE_GAIN, first.analogue_gain + 10));
	while (last.sequence < 9 && !memcmp(before, last.data, last.bytes))
		next();
	change = take_settings();
	MUST(camera_set_control(&cam, V4L2_CID_ANALOGUE_GAIN, first.analogue_gain));

	if (first.frame_sequence || change.frame_sequence != last.sequence ||
	    change.analogue_gain != first.analogue_gain + 10)
		errx(1, "events for frames %u and %u, but the change shows in %u",
		     first.frame_sequence, change.frame_sequence, last.sequence);
}

static void open_camera(const char *path)
{
	struct v4l2_streamparm parm = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_fract *time = &parm.parm.capture.timeperframe;

	MUST(camera_open(&cam, path));
	MUST(camera_set_10_bits(&cam));
	MUST(camera_set_control(&cam, V4L2_CID_HD493XX_OUTPUT_CODE,
				V4L2_HD493XX_CODE_DIFF_GRAY));
	MUST(camera_ioctl(&cam, VIDIOC_G_PARM, &parm));
	interval = 1000LL * NS_PER_MS * time->numerator / time->denominator;
	mosaic_predict(&mosaic, &cam);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(const char *argument);
	} tests[] = {
		{ "steady", test_steady }, { "spoil", test_spoil },
		{ "halt", test_halt }, { "pause", test_pause },
		{ "flip", test_flip }, { "slow", test_slow },
		{ "sync", test_sync }, { "surplus", test_surplus },
		{ "sync-early", test_sync_early }, { "stop", test_stop },
		{ "sync-outage", test_sync_outage }, { "drop", test_drop },
		{ "silent", test_silent }, { "exact", test_exact },
		{ "lossy", test_lossy }, { "trigger", test_trigger },
		{ "settings", test_settings }, { }
	};

	for (unsigned int i = 0; argc >= 3 && tests[i].name; i++) {
		if (!strcmp(argv[2], tests[i].name)) {
			open_camera(argv[1]);
			tests[i].run(argv[3] ?: "");
			return 0;
		}
	}

	errx(2, "usage: bridge-stream DEVICE TEST [ARGUMENT]");
}
