// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's start-up, timed by VD so that it calibrates among the picture's
 * lines. The chip library has the sequences; this file does their writes and waits.
 */

#include <linux/ktime.h>

#include "hd493xx.h"

/* On a machine whose timers are always late, calibrate anyway after this many. */
#define HD493XX_MAX_MISSED_PICTURES	4
#define HD493XX_MAX_CALIBRATIONS	3

/**
 * struct hd493xx_attempt - One run of the sequence
 * @ops: what the sequence calls
 * @afe: the camera
 * @deadline: when the next write must be over; KTIME_MAX if it may take its time
 * @late: the write that began the calibration missed its deadline
 */
struct hd493xx_attempt {
	struct hd493xx_startup_ops ops;
	struct hd493xx *afe;
	ktime_t deadline;
	bool late;
};

static struct hd493xx_attempt *to_attempt(struct hd493xx_startup_ops *ops)
{
	return container_of(ops, struct hd493xx_attempt, ops);
}

static int hd493xx_attempt_write(struct hd493xx_startup_ops *ops, struct hd493xx_write write)
{
	struct hd493xx_attempt *attempt = to_attempt(ops);
	struct hd493xx *afe = attempt->afe;
	int ret;

	ret = hd493xx_write(afe, write);
	if (ret)
		dev_err(afe->dev, "SPI write of register 0x%02x failed: %pe\n",
			write.address, ERR_PTR(ret));

	if (afe->spi.last_write > attempt->deadline)
		attempt->late = true;
	attempt->deadline = KTIME_MAX;

	/* Power has just come on, or this word may have set up the generator. */
	hd493xx_vd_forget(&afe->vd);

	return ret;
}

static int hd493xx_attempt_sleep(struct hd493xx_startup_ops *ops, u32 us)
{
	return hd493xx_sleep_until(ktime_add_us(ktime_get(), us));
}

static int hd493xx_no_vd(struct hd493xx *afe)
{
	dev_err(afe->dev, "no VD: check the clock, the timing generator%s and VD's interrupt\n",
		hd493xx_has_tg(afe->board.map) ? "'s table, renesas,wire-order" : "");

	return -ETIMEDOUT;
}

/* Wait until a picture has begun and much of it is to come, and tell its @end. */
int hd493xx_await_picture(struct hd493xx *afe, ktime_t *end)
{
	struct hd493xx_window picture = hd493xx_picture_window(&afe->board, &afe->geometry);
	struct hd493xx_window early = hd493xx_calibration_window(&afe->board, &afe->geometry);
	ktime_t opened;
	int ret;

	for (unsigned int missed = 0;; missed++) {
		ret = hd493xx_vd_await_window(&afe->vd, &early, ktime_get() - early.length_ns,
					      &opened);
		if (ret == -ETIMEDOUT)
			return hd493xx_no_vd(afe);
		if (ret)
			return ret;

		if (ktime_get() <= opened + early.length_ns ||
		    missed == HD493XX_MAX_MISSED_PICTURES)
			break;

		dev_dbg(afe->dev, "woke too late in the picture: waiting for the next\n");
	}

	*end = opened + picture.length_ns;

	return 0;
}

static int hd493xx_attempt_await(struct hd493xx_startup_ops *ops, enum hd493xx_moment moment)
{
	struct hd493xx_attempt *attempt = to_attempt(ops);
	struct hd493xx *afe = attempt->afe;
	bool driven = hd493xx_drives_tg(afe);
	int ret;

	/*
	 * A chip with an outside generator has no VD pin, so to it a frame is only time.
	 * Where we decide when the first picture comes, there is no need to wait for one.
	 */
	if (driven && moment == HD493XX_NEXT_FRAME)
		return hd493xx_attempt_sleep(ops, hd493xx_lines_to_us(&afe->board, 2));

	/* An earlier VD may be from before the timing generator was set up. */
	ret = hd493xx_vd_wait(&afe->vd, driven ? afe->tg.started : afe->spi.last_write);
	if (ret == -ETIMEDOUT)
		return hd493xx_no_vd(afe);
	if (ret || moment == HD493XX_NEXT_FRAME)
		return ret;

	return hd493xx_await_picture(afe, &attempt->deadline);
}

/*
 * Calibrate the chip and bring it to @settings. Even a real-time thread can be
 * held up, by an interrupt or a shared SPI bus, so only the time after the write
 * tells whether the calibration began in the picture.
 */
int hd493xx_calibrate(struct hd493xx *afe, const struct hd493xx_settings *settings)
{
	bool paced = afe->vd.irq && !afe->board.timing.always_triggered;
	bool wake = afe->power.may_be_asleep;
	struct hd493xx_regs regs;
	int ret;

	hd493xx_make_regs(&afe->board, settings, &regs);

	for (unsigned int i = 0; i < HD493XX_MAX_CALIBRATIONS; i++) {
		struct hd493xx_attempt attempt = {
			.ops.write = hd493xx_attempt_write,
			.ops.sleep = hd493xx_attempt_sleep,
			.ops.await = paced ? hd493xx_attempt_await : NULL,
			.afe = afe,
			.deadline = KTIME_MAX,
		};

		dev_dbg(afe->dev, "%scalibrating the chip\n", wake ? "waking and " : "");
		ret = hd493xx_start_chip(&attempt.ops, &afe->board, &regs, wake);
		if (ret || !attempt.late)
			return ret;

		dev_dbg(afe->dev, "the calibration began after the picture's end\n");
		wake = false;
	}

	dev_warn(afe->dev, "the calibration keeps missing the picture: black may be off\n");

	return 0;
}
