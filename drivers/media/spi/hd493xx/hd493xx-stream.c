// SPDX-License-Identifier: GPL-2.0-only
/* Stream-on and stream-off. Both run with the controls' lock held. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/pm_runtime.h>

#include "hd493xx.h"

/* The whole rasters after stream-on in which black has not yet settled. */
u32 hd493xx_skip_frames(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_settings settings;
	u32 lines, head_start;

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
	ktime_t last = max(begun, afe->serial.last_write);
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

int hd493xx_stream_start(struct hd493xx *afe)
{
	ktime_t begun;
	int ret;

	ret = pm_runtime_resume_and_get(afe->dev);
	if (ret) {
		/* Runtime PM would otherwise hold the failure against every later try. */
		pm_runtime_set_suspended(afe->dev);
		return ret;
	}

	begun = ktime_get();
	ret = hd493xx_thread_start(afe);
	if (ret) {
		hd493xx_abandon_start_up(afe, begun);
		pm_runtime_put_sync_suspend(afe->dev);
		return ret;
	}

	afe->power.started = true;
	gpiod_set_value_cansleep(afe->power.output_enable, 1);
	hd493xx_ctrls_grab(afe, true);
	hd493xx_vd_start_events(afe, hd493xx_skip_frames(afe));

	return 0;
}

/* Does nothing unless streaming. */
void hd493xx_stream_stop(struct hd493xx *afe)
{
	struct hd493xx_regs regs;
	int ret;

	if (!afe->thread.task)
		return;

	hd493xx_vd_stop_events(afe);
	hd493xx_thread_stop(afe);
	hd493xx_ctrls_grab(afe, false);
	gpiod_set_value_cansleep(afe->power.output_enable, 0);

	afe->power.may_be_asleep = true;
	hd493xx_last_written(afe, &regs);
	ret = hd493xx_set_bit(afe, &regs, HD493XX_F_STBY);
	if (ret)
		dev_warn(afe->dev, "cannot put the chip in standby: %pe\n", ERR_PTR(ret));

	pm_runtime_mark_last_busy(afe->dev);
	pm_runtime_put_autosuspend(afe->dev);
}
