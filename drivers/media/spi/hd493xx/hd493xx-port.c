// SPDX-License-Identifier: GPL-2.0-only
/* The writes and waits of the start-up sequence, as the stream's thread does them. */

#include <linux/ktime.h>

#include "hd493xx.h"

/* On a machine whose timers are always late, calibrate anyway after this many. */
#define HD493XX_MAX_MISSED_PICTURES	4
#define HD493XX_MAX_CALIBRATIONS	3

/**
 * struct hd493xx_attempt - One run of the sequence
 * @port: its way to the chip
 * @afe: the camera
 * @deadline: when the next write must be over; KTIME_MAX if it may take its time
 * @late: the write that began the calibration missed its deadline
 */
struct hd493xx_attempt {
	struct hd493xx_port port;
	struct hd493xx *afe;
	ktime_t deadline;
	bool late;
};

static struct hd493xx_attempt *to_attempt(struct hd493xx_port *port)
{
	return container_of(port, struct hd493xx_attempt, port);
}

static int hd493xx_port_write(struct hd493xx_port *port, struct hd493xx_write write)
{
	struct hd493xx_attempt *attempt = to_attempt(port);
	struct hd493xx *afe = attempt->afe;
	int ret;

	ret = hd493xx_write(afe, write);
	if (ret)
		dev_err(afe->dev, "SPI write of register 0x%02x failed: %pe\n",
			write.address, ERR_PTR(ret));

	if (afe->serial.last_write > attempt->deadline)
		attempt->late = true;
	attempt->deadline = KTIME_MAX;

	/* Power has just come on, or this word may have set up the generator. */
	hd493xx_vd_forget(&afe->vd);

	return ret;
}

static int hd493xx_port_sleep(struct hd493xx_port *port, u32 us)
{
	return hd493xx_thread_sleep(ktime_add_us(ktime_get(), us));
}

static int hd493xx_await_picture(struct hd493xx_attempt *attempt)
{
	struct hd493xx *afe = attempt->afe;
	struct hd493xx_window picture = hd493xx_picture_window(&afe->board, &afe->geometry);
	struct hd493xx_window early = hd493xx_calibration_window(&afe->board, &afe->geometry);
	struct hd493xx_vd *vd = &afe->vd;
	int ret;

	for (unsigned int missed = 0;; missed++) {
		ktime_t edge = hd493xx_vd_edge(vd);
		ktime_t now = ktime_get();
		ktime_t start = now - hd493xx_window_phase(&picture, vd->frame_ns, now - edge);

		if (now <= start + early.length_ns || missed == HD493XX_MAX_MISSED_PICTURES) {
			attempt->deadline = start + picture.length_ns;
			return 0;
		}

		ret = hd493xx_thread_sleep(start + vd->frame_ns);
		if (ret)
			return ret;
	}
}

static int hd493xx_port_await(struct hd493xx_port *port, enum hd493xx_moment moment)
{
	struct hd493xx_attempt *attempt = to_attempt(port);
	struct hd493xx *afe = attempt->afe;
	int ret;

	/* An earlier VD may be from before the timing generator was set up. */
	ret = hd493xx_vd_wait(afe, afe->serial.last_write);
	if (ret || moment == HD493XX_NEXT_FRAME)
		return ret;

	return hd493xx_await_picture(attempt);
}

/*
 * Calibrate the chip and bring it to the wanted settings. Even a real-time thread
 * can be held up, by an interrupt or a shared SPI bus, so only the time after the
 * write tells whether the calibration began in the picture.
 */
int hd493xx_start_up(struct hd493xx *afe)
{
	bool wake = afe->power.may_be_asleep;
	struct hd493xx_settings settings;
	struct hd493xx_regs regs;
	int ret;

	hd493xx_update_wanted(afe, &settings);
	hd493xx_make_regs(&afe->board, &settings, &regs);

	for (unsigned int i = 0; i < HD493XX_MAX_CALIBRATIONS; i++) {
		struct hd493xx_attempt attempt = {
			.port.write = hd493xx_port_write,
			.port.sleep = hd493xx_port_sleep,
			.port.await = afe->vd.irq ? hd493xx_port_await : NULL,
			.afe = afe,
			.deadline = KTIME_MAX,
		};

		ret = hd493xx_start_chip(&attempt.port, &afe->board, &regs, wake);
		if (ret || !attempt.late)
			return ret;
		wake = false;
	}

	dev_warn(afe->dev, "the calibration keeps missing the picture: black may be off\n");

	return 0;
}
