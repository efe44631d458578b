// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stream-on and stream-off.
 *
 * A stream has a real-time thread. It sends every word that has to meet a place in
 * the frame, however busy the CPU is: first the start-up, then the changes.
 * Stream-on waits for the start-up without the controls' lock, since that takes
 * several frames.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/kthread.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/pm_runtime.h>
#include <linux/sched/task.h>

#include "hd493xx.h"

/* A frame that took long, or a trigger, is too dear to throw away. */
static bool hd493xx_waits_for_black(const struct hd493xx *afe)
{
	return hd493xx_drives_tg(afe) || afe->board.timing.always_triggered;
}

/* The whole rasters after stream-on in which black has not yet settled. */
u32 hd493xx_skip_frames(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_settings settings;
	u32 lines, head_start;

	if (hd493xx_waits_for_black(afe))
		return 0;

	hd493xx_update_wanted(afe, &settings);
	lines = hd493xx_settling_lines(board, &settings);

	/* Start-up ends at a VD, some way before the next raster. */
	head_start = afe->geometry.picture.top;
	if (afe->vd.irq)
		head_start += board->frame_length - afe->geometry.vd_line;

	return lines > head_start ? DIV_ROUND_UP(lines - head_start, board->frame_length) : 0;
}

/*
 * Put the chip to sleep after a start-up that was cut short, in case its supplies
 * stay on. The last word may have begun a calibration, even if its write failed,
 * and the record may lack SLP's register, so that is made afresh.
 */
static void hd493xx_abandon_start_up(struct hd493xx *afe, ktime_t begun)
{
	ktime_t last = max(begun, afe->spi.last_write);
	struct hd493xx_settings settings;
	struct hd493xx_regs regs;
	s64 left_us;

	left_us = hd493xx_quiet_us(&afe->board) - ktime_us_delta(ktime_get(), last);
	if (left_us > 0)
		fsleep(left_us);

	hd493xx_update_wanted(afe, &settings);
	hd493xx_make_regs(&afe->board, &settings, &regs);
	hd493xx_power_sleep(afe, &regs);
}

/* From a calibrated chip to frames that count. */
static int hd493xx_begin_frames(struct hd493xx *afe, const struct hd493xx_settings *settings)
{
	const struct hd493xx_geometry *geometry = &afe->geometry;
	ktime_t unused;
	u32 lines;
	int ret;

	if (!hd493xx_waits_for_black(afe)) {
		/* A VD has just come. One below the picture's top announced the next raster. */
		bool announced = geometry->vd_line > geometry->picture.top;

		hd493xx_vd_start_events(&afe->vd, hd493xx_skip_frames(afe) - announced);
		return 0;
	}

	lines = hd493xx_settling_lines(&afe->board, settings);
	ret = hd493xx_sleep_until(ktime_get() + hd493xx_lines_to_ns(&afe->board, lines));
	if (ret)
		return ret;

	if (hd493xx_drives_tg(afe)) {
		/* In a picture no VD is near, and the receiver has time to get ready. */
		ret = hd493xx_await_picture(afe, &unused);
		if (ret)
			return ret;

		ret = hd493xx_tg_expose(afe, settings);
		if (ret)
			return ret;
	}

	hd493xx_vd_start_events(&afe->vd, 0);

	return 0;
}

static int hd493xx_start_up(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_settings settings;
	int ret;

	hd493xx_update_reset(afe, &settings);
	hd493xx_vd_pace(&afe->vd, hd493xx_lines_to_ns(board, board->frame_length),
			board->timing.always_triggered);

	ret = hd493xx_tg_start(afe);
	if (ret)
		return ret;

	ret = hd493xx_calibrate(afe, &settings);
	if (ret)
		return ret;

	ret = hd493xx_begin_frames(afe, &settings);
	if (ret)
		return ret;

	hd493xx_blanking_init(&afe->stream.writer, afe, &settings);

	return 0;
}

static int hd493xx_stream_thread(void *data)
{
	struct hd493xx *afe = data;
	int ret = hd493xx_start_up(afe);

	afe->stream.error = ret;
	complete(&afe->stream.calibrated);

	if (!ret)
		hd493xx_update_run(&afe->stream.writer);

	return 0;
}

static void hd493xx_stop_thread(struct hd493xx *afe)
{
	struct hd493xx_settings settings;

	kthread_stop_put(afe->stream.thread);
	afe->stream.thread = NULL;
	hd493xx_vd_stop_events(&afe->vd);
	hd493xx_update_reset(afe, &settings);
}

static int hd493xx_start(struct hd493xx *afe)
{
	struct hd493xx_stream *stream = &afe->stream;
	struct task_struct *thread;
	ktime_t begun;
	int ret;

	ret = pm_runtime_resume_and_get(afe->dev);
	if (ret) {
		/* Runtime PM would otherwise hold the failure against every later try. */
		pm_runtime_set_suspended(afe->dev);
		return ret;
	}

	begun = ktime_get();
	thread = kthread_create(hd493xx_stream_thread, afe, "hd493xx/%s", dev_name(afe->dev));
	if (IS_ERR(thread)) {
		ret = PTR_ERR(thread);
		goto err_power_off;
	}

	stream->thread = get_task_struct(thread);
	init_completion(&stream->calibrated);
	sched_set_fifo(thread);
	wake_up_process(thread);

	/* Frames can be long, so a program that is killed need not sit them out. */
	ret = wait_for_completion_killable(&stream->calibrated) ? -EINTR : stream->error;
	if (ret)
		goto err_stop_thread;

	afe->power.started = true;
	gpiod_set_value_cansleep(afe->power.output_enable, 1);
	dev_dbg(afe->dev, "streaming after %lld us\n", ktime_us_delta(ktime_get(), begun));

	return 0;

err_stop_thread:
	hd493xx_stop_thread(afe);
err_power_off:
	dev_dbg(afe->dev, "abandoning the start-up: %pe\n", ERR_PTR(ret));
	hd493xx_abandon_start_up(afe, begun);
	hd493xx_tg_stop(afe);
	pm_runtime_put_sync_suspend(afe->dev);

	return ret;
}

/* Does nothing unless the camera runs. */
static void hd493xx_stop(struct hd493xx *afe)
{
	struct hd493xx_regs regs;
	int ret;

	if (!afe->stream.thread)
		return;

	hd493xx_stop_thread(afe);
	gpiod_set_value_cansleep(afe->power.output_enable, 0);

	afe->power.may_be_asleep = true;
	hd493xx_last_written(afe, &regs);
	ret = hd493xx_set_bit(afe, &regs, HD493XX_F_STBY);
	if (ret)
		dev_warn(afe->dev, "cannot put the chip in standby: %pe\n", ERR_PTR(ret));

	hd493xx_tg_stop(afe);
	pm_runtime_mark_last_busy(afe->dev);
	pm_runtime_put_autosuspend(afe->dev);
}

int hd493xx_stream_on(struct hd493xx *afe)
{
	struct hd493xx_stream *stream = &afe->stream;
	int ret;

	guard(mutex)(&stream->lock);

	hd493xx_ctrls_grab(afe, true);
	hd493xx_vd_rewind(&afe->vd);

	/* A receiver that wakes first has its stream started by our own resume. */
	if (!stream->suspended) {
		ret = hd493xx_start(afe);
		if (ret) {
			hd493xx_ctrls_grab(afe, false);
			return ret;
		}
	}

	stream->on = true;

	return 0;
}

void hd493xx_stream_off(struct hd493xx *afe)
{
	guard(mutex)(&afe->stream.lock);

	hd493xx_stop(afe);
	hd493xx_ctrls_grab(afe, false);
	afe->stream.on = false;
}

/* Many receivers leave the stream on over a system sleep, which the chip does not survive. */
void hd493xx_stream_suspend(struct hd493xx *afe)
{
	guard(mutex)(&afe->stream.lock);

	hd493xx_stop(afe);
	afe->stream.suspended = true;
}

int hd493xx_stream_resume(struct hd493xx *afe)
{
	int ret;

	guard(mutex)(&afe->stream.lock);

	afe->stream.suspended = false;
	if (!afe->stream.on)
		return 0;

	dev_dbg(afe->dev, "the stream stayed on over the sleep: starting it again\n");
	ret = hd493xx_start(afe);
	if (ret)
		dev_err(afe->dev, "cannot resume the stream: %pe\n", ERR_PTR(ret));

	return ret;
}
