// SPDX-License-Identifier: GPL-2.0-only
/* The VD interrupt, which tells where in its frame the CCD is. */

#include <linux/bitops.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/kthread.h>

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
	if (vd->events && vd->sequence++ >= 0)
		v4l2_subdev_notify_event(&afe->sd, &event);

	spin_unlock(&vd->lock);
	wake_up(&vd->wait);

	return IRQ_HANDLED;
}

s64 hd493xx_vd_timeout_ns(const struct hd493xx_vd *vd)
{
	return 2 * vd->frame_ns + HD493XX_VD_GRACE_NS;
}

ktime_t hd493xx_vd_edge(struct hd493xx_vd *vd)
{
	ktime_t edge;

	spin_lock_irq(&vd->lock);
	edge = vd->edge;
	spin_unlock_irq(&vd->lock);

	return edge;
}

/* The timing generator may have started afresh: the next VD cannot be late. */
void hd493xx_vd_forget(struct hd493xx_vd *vd)
{
	spin_lock_irq(&vd->lock);
	vd->seen = 0;
	spin_unlock_irq(&vd->lock);
}

/* In the stream's thread, wait until there has been a VD since @after. */
int hd493xx_vd_wait(struct hd493xx *afe, ktime_t after)
{
	struct hd493xx_vd *vd = &afe->vd;

	if (wait_event_idle_timeout(vd->wait,
				    hd493xx_vd_edge(vd) > after || kthread_should_stop(),
				    nsecs_to_jiffies(hd493xx_vd_timeout_ns(vd))))
		return kthread_should_stop() ? -EINTR : 0;

	dev_err(afe->dev, "no VD: check the clock, the timing generator%s and VD's interrupt\n",
		hd493xx_has_tg(afe->board.map) ? "'s table, renesas,wire-order" : "");

	return -ETIMEDOUT;
}

/* Just after a VD. Frame 0 is the first whole raster that is not skipped. */
void hd493xx_vd_start_events(struct hd493xx *afe, u32 skip_frames)
{
	const struct hd493xx_geometry *geometry = &afe->geometry;
	/* A VD below the picture's top announces the next raster, and that one is past. */
	bool announced = geometry->vd_line > geometry->picture.top;

	spin_lock_irq(&afe->vd.lock);
	afe->vd.sequence = (s64)announced - skip_frames;
	afe->vd.events = true;
	spin_unlock_irq(&afe->vd.lock);
}

void hd493xx_vd_stop_events(struct hd493xx *afe)
{
	spin_lock_irq(&afe->vd.lock);
	afe->vd.events = false;
	spin_unlock_irq(&afe->vd.lock);
}

int hd493xx_vd_init(struct hd493xx *afe)
{
	struct hd493xx_window blanking = hd493xx_blanking_window(&afe->board, &afe->geometry);
	s64 needed_ns = hweight_long(hd493xx_used_regs(&afe->board)) * afe->serial.write_ns;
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
	ret = devm_request_irq(afe->dev, vd->irq, hd493xx_vd_interrupt, IRQF_NO_AUTOEN,
			       dev_name(afe->dev), afe);
	if (ret)
		return dev_err_probe(afe->dev, ret, "interrupts: cannot get VD\n");

	return 0;
}
