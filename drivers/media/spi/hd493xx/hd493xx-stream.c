// SPDX-License-Identifier: GPL-2.0-only
/* Stream-on and stream-off. Both run with the controls' lock held. */

#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/math.h>
#include <linux/pm_runtime.h>
#include <linux/sched/signal.h>

#include "hd493xx.h"

/* On a machine whose timers are always late, calibrate anyway after this many. */
#define HD493XX_MAX_MISSED_PICTURES	4

static struct hd493xx *port_to_hd493xx(struct hd493xx_port *port)
{
	return container_of(port, struct hd493xx, port);
}

static int hd493xx_port_write(struct hd493xx_port *port, struct hd493xx_write write)
{
	struct hd493xx *afe = port_to_hd493xx(port);
	int ret;

	ret = hd493xx_write(afe, write);
	if (ret)
		dev_err(afe->dev, "SPI write of register 0x%02x failed: %pe\n",
			write.address, ERR_PTR(ret));

	/* Power has just come on, or this word may have set up the generator. */
	hd493xx_vd_forget(&afe->vd);

	return ret;
}

/* Frames can be long, so a program that is killed need not sit them out. */
static int hd493xx_sleep_until(ktime_t until)
{
	while (ktime_get() < until) {
		if (fatal_signal_pending(current))
			return -EINTR;
		set_current_state(TASK_KILLABLE);
		schedule_hrtimeout(&until, HRTIMER_MODE_ABS);
	}

	return 0;
}

static int hd493xx_port_sleep(struct hd493xx_port *port, u32 us)
{
	return hd493xx_sleep_until(ktime_add_us(ktime_get(), us));
}

static int hd493xx_await_picture(struct hd493xx *afe)
{
	struct hd493xx_window window = hd493xx_calibration_window(&afe->board, &afe->geometry);
	struct hd493xx_vd *vd = &afe->vd;
	int ret;

	for (unsigned int i = 0; i < HD493XX_MAX_MISSED_PICTURES; i++) {
		ktime_t edge = hd493xx_vd_edge(vd);
		ktime_t now = ktime_get();
		s64 phase = hd493xx_window_phase(&window, vd->frame_ns, now - edge);

		if (phase <= window.length_ns)
			break;

		ret = hd493xx_sleep_until(now - phase + vd->frame_ns);
		if (ret)
			return ret;
	}

	return 0;
}

static int hd493xx_port_await(struct hd493xx_port *port, enum hd493xx_moment moment)
{
	struct hd493xx *afe = port_to_hd493xx(port);
	int ret;

	/* An earlier VD may be from before the timing generator was set up. */
	ret = hd493xx_vd_wait(afe, afe->serial.last_write);
	if (ret || moment == HD493XX_NEXT_FRAME)
		return ret;

	return hd493xx_await_picture(afe);
}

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

static int hd493xx_start_up(struct hd493xx *afe)
{
	struct hd493xx_power *power = &afe->power;
	struct hd493xx_settings settings;
	struct hd493xx_regs regs;
	int ret;

	afe->port.write = hd493xx_port_write;
	afe->port.sleep = hd493xx_port_sleep;
	afe->port.await = afe->vd.irq ? hd493xx_port_await : NULL;

	hd493xx_update_wanted(afe, &settings);
	hd493xx_make_regs(&afe->board, &settings, &regs);

	/* After half a sequence, no further word is known to be safe. */
	ret = hd493xx_start_chip(&afe->port, &afe->board, &regs, power->may_be_asleep);
	power->started = !ret;

	return ret;
}

int hd493xx_stream_start(struct hd493xx *afe)
{
	int ret;

	ret = pm_runtime_resume_and_get(afe->dev);
	if (ret) {
		/* Runtime PM would otherwise hold the failure against every later try. */
		pm_runtime_set_suspended(afe->dev);
		return ret;
	}

	ret = hd493xx_update_start(afe);
	if (ret)
		goto err_power;

	ret = hd493xx_start_up(afe);
	if (ret)
		goto err_update;

	gpiod_set_value_cansleep(afe->power.output_enable, 1);
	hd493xx_ctrls_grab(afe, true);
	hd493xx_vd_start_events(afe, hd493xx_skip_frames(afe));

	return 0;

err_update:
	hd493xx_update_stop(afe);
err_power:
	pm_runtime_put_sync_suspend(afe->dev);

	return ret;
}

/* Does nothing unless streaming. */
void hd493xx_stream_stop(struct hd493xx *afe)
{
	int ret;

	if (!afe->update.task)
		return;

	hd493xx_vd_stop_events(afe);
	hd493xx_update_stop(afe);
	hd493xx_ctrls_grab(afe, false);
	gpiod_set_value_cansleep(afe->power.output_enable, 0);

	afe->power.may_be_asleep = true;
	ret = hd493xx_set_bit(afe, HD493XX_F_STBY);
	if (ret)
		dev_warn(afe->dev, "cannot put the chip in standby: %pe\n", ERR_PTR(ret));

	pm_runtime_mark_last_busy(afe->dev);
	pm_runtime_put_autosuspend(afe->dev);
}
