// SPDX-License-Identifier: GPL-2.0-only
/*
 * The VD interrupt, which tells where in its frame the CCD is, and the ways in
 * which the stream's thread waits for a place in the frame. Each wait returns
 * -EINTR once the thread has been told to stop.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/kthread.h>
#include <linux/minmax.h>

#include <media/v4l2-event.h>

#include "hd493xx.h"

/* VD has stopped when it is two frames and this much overdue. */
#define HD493XX_VD_GRACE_NS	(500 * NSEC_PER_MSEC)

static irqreturn_t hd493xx_vd_interrupt(int irq, void *data)
{
	struct v4l2_event event = { .type = V4L2_EVENT_FRAME_SYNC };
	struct hd493xx *afe = data;
	struct hd493xx_vd *vd = &afe->vd;
	ktime_t now = ktime_get();
	ktime_t latest;

	spin_lock(&vd->lock);

	/* An interrupt can be held up, but a frame is never longer than the last. */
	latest = vd->seen + vd->frame_ns + (vd->frame_ns >> 11);
	vd->edge = now > latest && now < latest + (vd->frame_ns >> 1) ? latest : now;
	vd->seen = now;

	event.u.frame_sync.frame_sequence = vd->sequence;
	if (vd->events && vd->sequence++ >= vd->first)
		v4l2_subdev_notify_event(&afe->sd, &event);

	spin_unlock(&vd->lock);
	wake_up(&vd->wait);

	return IRQ_HANDLED;
}

static s64 hd493xx_vd_timeout_ns(const struct hd493xx_vd *vd)
{
	return 2 * vd->frame_ns + HD493XX_VD_GRACE_NS;
}

static ktime_t hd493xx_vd_edge(struct hd493xx_vd *vd)
{
	guard(spinlock_irq)(&vd->lock);

	return vd->edge;
}

/* The timing generator may have started afresh: the next VD cannot be late. */
void hd493xx_vd_forget(struct hd493xx_vd *vd)
{
	guard(spinlock_irq)(&vd->lock);

	vd->seen = 0;
}

int hd493xx_sleep_until(ktime_t until)
{
	while (ktime_get() < until) {
		set_current_state(TASK_IDLE);
		if (kthread_should_stop())
			break;
		schedule_hrtimeout(&until, HRTIMER_MODE_ABS);
	}
	__set_current_state(TASK_RUNNING);

	return kthread_should_stop() ? -EINTR : 0;
}

/* Wait until there has been a VD since @after. Returns -ETIMEDOUT if VD has stopped. */
int hd493xx_vd_wait(struct hd493xx_vd *vd, ktime_t after)
{
	s64 left_ns = max(after + hd493xx_vd_timeout_ns(vd) - ktime_get(), 0);

	wait_event_interruptible_hrtimeout(vd->wait,
					   hd493xx_vd_edge(vd) > after || kthread_should_stop(),
					   left_ns);
	if (kthread_should_stop())
		return -EINTR;

	return hd493xx_vd_edge(vd) > after ? 0 : -ETIMEDOUT;
}

/*
 * Wait until @window opens, for the first time since @after, and tell when that
 * was. The thread may wake late, so the caller checks how much of it is left.
 */
int hd493xx_vd_await_window(struct hd493xx_vd *vd, const struct hd493xx_window *window,
			    ktime_t after, ktime_t *opened)
{
	ktime_t edge = hd493xx_vd_edge(vd);
	int ret;

	if (edge + window->offset_ns <= after) {
		ret = hd493xx_vd_wait(vd, edge);
		if (ret)
			return ret;
		edge = hd493xx_vd_edge(vd);
	}

	*opened = edge + window->offset_ns;

	return hd493xx_sleep_until(*opened);
}

/* Number the frames from 0 again. */
void hd493xx_vd_rewind(struct hd493xx_vd *vd)
{
	guard(spinlock_irq)(&vd->lock);

	vd->first = 0;
	vd->sequence = 0;
}

/* Just after a VD. The first whole raster that is not skipped is number vd.first. */
void hd493xx_vd_start_events(struct hd493xx *afe, u32 skip_frames)
{
	const struct hd493xx_geometry *geometry = &afe->geometry;
	/* A VD below the picture's top announces the next raster, and that one is past. */
	bool announced = geometry->vd_line > geometry->picture.top;

	guard(spinlock_irq)(&afe->vd.lock);

	afe->vd.sequence = afe->vd.first + announced - skip_frames;
	afe->vd.events = true;
}

void hd493xx_vd_stop_events(struct hd493xx *afe)
{
	guard(spinlock_irq)(&afe->vd.lock);

	afe->vd.events = false;
	afe->vd.first = max(afe->vd.first, afe->vd.sequence);
}

int hd493xx_vd_init(struct hd493xx *afe)
{
	struct hd493xx_window blanking = hd493xx_blanking_window(&afe->board, &afe->geometry);
	s64 needed_ns = hweight_long(hd493xx_used_regs(&afe->board)) * afe->spi.write_ns;
	struct hd493xx_vd *vd = &afe->vd;
	int ret;

	vd->frame_ns = hd493xx_lines_to_ns(&afe->board, afe->board.frame_length);
	if (!vd->irq)
		return 0;

	if (blanking.length_ns < needed_ns)
		return dev_err_probe(afe->dev, -EINVAL,
				     "renesas,picture-area: leaves %lld us of vertical blanking; at this spi-max-frequency the registers need %lld\n",
				     ktime_to_us(max(blanking.length_ns, 0)),
				     ktime_to_us(needed_ns));

	/* VD may float while the board is off. */
	ret = devm_request_any_context_irq(afe->dev, vd->irq, hd493xx_vd_interrupt,
					   IRQF_NO_AUTOEN, dev_name(afe->dev), afe);
	if (ret < 0)
		return dev_err_probe(afe->dev, ret, "interrupts: cannot get VD\n");
	if (ret == IRQC_IS_NESTED)
		return dev_err_probe(afe->dev, -EINVAL,
				     "interrupts: VD is on a nested interrupt, as of a GPIO expander, which comes too late to find the blanking: use a pin of the SoC\n");

	return 0;
}
