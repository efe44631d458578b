// SPDX-License-Identifier: GPL-2.0-only
/*
 * The VD interrupt, which tells where in its frame the CCD is, and the ways in
 * which the stream's thread waits for a place in the frame. Each wait returns
 * -EINTR once the thread has been told to stop.
 *
 * A VD has the number of the next picture to begin.
 */

#include <linux/bitops.h>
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

	/* An interrupt can be held up, but a free-running frame is never too long. */
	latest = vd->seen + vd->frame_ns + (vd->frame_ns >> 11);
	if (vd->seen && !vd->triggered && now > latest && now < latest + (vd->frame_ns >> 1))
		vd->edge = latest;
	else
		vd->edge = now;
	vd->seen = now;

	event.u.frame_sync.frame_sequence = vd->sequence;
	if (vd->events && vd->sequence++ >= vd->first)
		v4l2_subdev_notify_event(&afe->sd, &event);

	if (vd->sequence >= vd->new_frame_from)
		vd->frame_ns = vd->new_frame_ns;

	spin_unlock(&vd->lock);
	wake_up(&vd->wait);

	return IRQ_HANDLED;
}

/* From the frame that is under way, which may be an odd one, frames are like this. */
void hd493xx_vd_pace(struct hd493xx_vd *vd, s64 frame_ns, bool triggered)
{
	spin_lock_irq(&vd->lock);
	vd->frame_ns = frame_ns;
	vd->new_frame_ns = frame_ns;
	vd->triggered = triggered;
	vd->seen = 0;
	spin_unlock_irq(&vd->lock);
}

/* The frame that ends with VD number @from is the first to take @frame_ns. */
void hd493xx_vd_change_pace(struct hd493xx_vd *vd, s64 frame_ns, s64 from)
{
	spin_lock_irq(&vd->lock);
	vd->new_frame_ns = frame_ns;
	vd->new_frame_from = from;
	if (vd->sequence >= from)
		vd->frame_ns = frame_ns;
	spin_unlock_irq(&vd->lock);
}

/* The timing generator may have started afresh: the next VD cannot be late. */
void hd493xx_vd_forget(struct hd493xx_vd *vd)
{
	spin_lock_irq(&vd->lock);
	vd->seen = 0;
	spin_unlock_irq(&vd->lock);
}

struct hd493xx_position hd493xx_vd_position(struct hd493xx_vd *vd)
{
	struct hd493xx_position position;
	bool begun, ended, blanking;
	s64 since_vd;

	spin_lock_irq(&vd->lock);

	position.now = ktime_get();
	since_vd = position.now - vd->edge;
	begun = since_vd >= vd->picture_ns;
	ended = since_vd >= vd->blanking.offset_ns;

	position.next_vd = vd->sequence;
	position.picture = vd->sequence - !begun;

	/* If VD lies in the picture, one picture ends before the next begins. */
	if (vd->picture_ns < vd->blanking.offset_ns)
		blanking = !begun || ended;
	else
		blanking = !begun && ended;

	if (!blanking)
		position.left_ns = 0;
	else if (!begun)
		position.left_ns = hd493xx_before(vd->picture_ns) - since_vd;
	else if (!vd->triggered)
		position.left_ns = hd493xx_before(vd->frame_ns + vd->picture_ns) - since_vd;
	else
		position.left_ns = S64_MAX;

	spin_unlock_irq(&vd->lock);

	return position;
}

static ktime_t hd493xx_vd_edge(struct hd493xx_vd *vd)
{
	ktime_t edge;

	spin_lock_irq(&vd->lock);
	edge = vd->edge;
	spin_unlock_irq(&vd->lock);

	return edge;
}

/* When VD counts as stopped, if there has been none since @after. */
static ktime_t hd493xx_vd_overdue(struct hd493xx_vd *vd, ktime_t after)
{
	s64 frame_ns;

	spin_lock_irq(&vd->lock);
	frame_ns = vd->frame_ns;
	spin_unlock_irq(&vd->lock);

	return vd->triggered ? KTIME_MAX : after + 2 * frame_ns + HD493XX_VD_GRACE_NS;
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
	ktime_t overdue = hd493xx_vd_overdue(vd, after);
	ktime_t timeout = overdue == KTIME_MAX ? KTIME_MAX : max(overdue - ktime_get(), 0);

	wait_event_interruptible_hrtimeout(vd->wait,
					   hd493xx_vd_edge(vd) > after || kthread_should_stop(),
					   timeout);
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
	spin_lock_irq(&vd->lock);
	vd->first = 0;
	vd->sequence = 0;
	spin_unlock_irq(&vd->lock);
}

/* The stream's first picture is the one that so many more @vds come before. */
void hd493xx_vd_start_events(struct hd493xx_vd *vd, int vds)
{
	spin_lock_irq(&vd->lock);
	vd->sequence = vd->first - vds;
	vd->events = true;
	spin_unlock_irq(&vd->lock);
}

void hd493xx_vd_stop_events(struct hd493xx_vd *vd)
{
	spin_lock_irq(&vd->lock);
	vd->events = false;
	vd->first = max(vd->first, vd->sequence);
	spin_unlock_irq(&vd->lock);
}

int hd493xx_vd_init(struct hd493xx *afe)
{
	s64 needed_ns = hweight_long(hd493xx_used_regs(&afe->board)) * afe->spi.write_ns;
	struct hd493xx_vd *vd = &afe->vd;
	int ret;

	if (!vd->irq)
		return 0;

	vd->picture_ns = hd493xx_vd_to_line_ns(&afe->board, &afe->geometry,
					       afe->geometry.picture.top);
	vd->blanking = hd493xx_blanking_window(&afe->board, &afe->geometry);
	if (vd->blanking.length_ns < needed_ns)
		return dev_err_probe(afe->dev, -EINVAL,
				     "renesas,picture-area: leaves %lld us of vertical blanking; at this spi-max-frequency the registers need %lld\n",
				     ktime_to_us(max(vd->blanking.length_ns, 0)),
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
