// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changes of settings while streaming.
 *
 * Serial traffic degrades the picture, so a control only notes its value. The
 * stream's thread wakes when the next vertical blanking begins and sends the
 * registers that differ from what the chip holds. Whatever it does not get done
 * still differs in the blanking after that.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>

#include "hd493xx.h"

/* So many failed tries in a row are a lasting failure, which is retried slowly. */
#define HD493XX_MAX_FAILURES	3
#define HD493XX_RETRY_NS	(250 * NSEC_PER_MSEC)

static bool hd493xx_update_due(struct hd493xx_update *update)
{
	return READ_ONCE(update->changed) || kthread_should_stop();
}

/*
 * Wait for a blanking to begin. Even if one is under way it is the next, so that
 * a change always takes the same number of frames. Returns the time by which the
 * writes must be done, or 0 if the stream has stopped.
 */
static ktime_t hd493xx_await_blanking(struct hd493xx *afe)
{
	struct hd493xx_window blanking = hd493xx_blanking_window(&afe->board, &afe->geometry);
	struct hd493xx_vd *vd = &afe->vd;
	bool waited = false;

	if (!vd->irq)
		return KTIME_MAX;

	for (;;) {
		ktime_t edge = hd493xx_vd_edge(vd);
		ktime_t now = ktime_get();
		ktime_t start = now - hd493xx_window_phase(&blanking, vd->frame_ns, now - edge);

		if (now - edge > hd493xx_vd_timeout_ns(vd)) {
			if (!afe->update.vd_lost)
				dev_warn(afe->dev, "VD has stopped: writing without waiting for blanking\n");
			afe->update.vd_lost = true;
			return KTIME_MAX;
		}
		afe->update.vd_lost = false;

		/* An old VD no longer tells where the frame is. */
		if (waited && now - edge < 2 * vd->frame_ns && now < start + blanking.length_ns)
			return start + blanking.length_ns;

		if (hd493xx_thread_sleep(start + vd->frame_ns))
			return 0;
		waited = true;
	}
}

/*
 * The clamp loop takes hundreds of lines to reach a new level unless the gain
 * changes too. Returns whether that has been arranged, in @regs.
 */
static bool hd493xx_force_lead_in(const struct hd493xx_board *board,
				  const struct hd493xx_regs *sent,
				  struct hd493xx_regs *regs)
{
	const struct hd493xx_map *map = board->map;
	unsigned int gain = hd493xx_get_field(map, regs, HD493XX_F_GAIN);

	if (!hd493xx_has_lead_in(board) ||
	    gain != hd493xx_get_field(map, sent, HD493XX_F_GAIN) ||
	    hd493xx_get_field(map, regs, HD493XX_F_CLAMP) ==
	    hd493xx_get_field(map, sent, HD493XX_F_CLAMP))
		return false;

	hd493xx_set_field(map, regs, HD493XX_F_GAIN, hd493xx_lead_in_neighbor(gain));

	return true;
}

/* Returns 0 if the chip now has @settings, -EAGAIN if there is more to send. */
static int hd493xx_send_changes(struct hd493xx *afe,
				const struct hd493xx_settings *settings,
				ktime_t deadline)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_regs regs, sent;
	unsigned long pending;
	bool unfinished;
	int ret;

	hd493xx_make_regs(board, settings, &regs);
	pending = hd493xx_used_regs(board) & ~hd493xx_last_written(afe, &sent);
	unfinished = hd493xx_force_lead_in(board, &sent, &regs);

	for (unsigned int reg = 0; reg < HD493XX_NUM_REGS; reg++)
		if (regs.value[reg] != sent.value[reg])
			pending |= BIT(reg);
	pending &= hd493xx_used_regs(board);

	/* The gain, in register 0, goes last: lead-in then finds the rest set. */
	while (pending) {
		unsigned int reg = __fls(pending);

		/* They belong together, so begin none unless there is time for all. */
		if (ktime_get() + hweight_long(pending) * afe->serial.write_ns > deadline)
			return -EAGAIN;

		ret = hd493xx_write(afe, hd493xx_reg_write(board, &regs, reg));
		if (ret)
			return ret == -EAGAIN ? -EIO : ret;
		__clear_bit(reg, &pending);
	}

	return unfinished ? -EAGAIN : 0;
}

static int hd493xx_update_once(struct hd493xx *afe, ktime_t deadline)
{
	struct hd493xx_update *update = &afe->update;
	struct hd493xx_settings settings;
	int ret;

	spin_lock(&update->lock);
	settings = update->wanted;
	WRITE_ONCE(update->changed, false);
	spin_unlock(&update->lock);

	ret = hd493xx_send_changes(afe, &settings, deadline);
	if (ret)
		return ret;

	spin_lock(&update->lock);
	update->applied = settings;
	update->error = 0;
	spin_unlock(&update->lock);

	return 0;
}

static void hd493xx_update_give_up(struct hd493xx *afe, int error)
{
	dev_err(afe->dev, "SPI writes keep failing (%pe): taking the last changes back\n",
		ERR_PTR(error));

	spin_lock(&afe->update.lock);
	afe->update.error = error;
	spin_unlock(&afe->update.lock);

	/* The controls' lock may be held by someone who waits for this thread. */
	schedule_work(&afe->update.revert);
}

/* The work of the stream's thread, until it is told to stop. */
void hd493xx_update_run(struct hd493xx *afe)
{
	struct hd493xx_update *update = &afe->update;
	unsigned int failures = 0;
	ktime_t deadline;
	int ret = 0;

	for (;;) {
		if (!ret)
			wait_event_idle(update->wait, hd493xx_update_due(update));
		else if (failures >= HD493XX_MAX_FAILURES)
			hd493xx_thread_sleep(ktime_get() + HD493XX_RETRY_NS);
		else if (deadline == KTIME_MAX)
			/* Without VD, nothing else would leave a frame between tries. */
			wait_event_interruptible_hrtimeout(update->wait,
							   hd493xx_update_due(update),
							   afe->vd.frame_ns);

		deadline = hd493xx_await_blanking(afe);
		if (kthread_should_stop())
			return;

		ret = hd493xx_update_once(afe, deadline);
		if (!ret)
			failures = 0;
		else if (ret != -EAGAIN && ++failures == HD493XX_MAX_FAILURES)
			hd493xx_update_give_up(afe, ret);
	}
}

/* A control must not go on showing a value that the chip never got. */
static void hd493xx_update_revert(struct work_struct *work)
{
	struct hd493xx *afe = container_of(work, struct hd493xx, update.revert);
	struct hd493xx_update *update = &afe->update;
	struct hd493xx_settings applied;
	int error;

	guard(mutex)(afe->handler.lock);

	spin_lock(&update->lock);
	applied = update->applied;
	error = update->error;
	spin_unlock(&update->lock);

	if (!error)
		return;

	update->reverting = true;
	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		if (afe->ctrls[i] && afe->ctrls[i]->cur.val != applied.value[i])
			__v4l2_ctrl_s_ctrl(afe->ctrls[i], applied.value[i]);
	update->reverting = false;
}

/* With the controls' lock held. Fails while writes to the chip keep failing. */
int hd493xx_update_request(struct hd493xx *afe,
			   const struct hd493xx_settings *settings)
{
	struct hd493xx_update *update = &afe->update;
	int ret;

	spin_lock(&update->lock);
	ret = update->reverting ? 0 : update->error;
	if (!ret) {
		update->wanted = *settings;
		WRITE_ONCE(update->changed, true);
	}
	spin_unlock(&update->lock);

	wake_up(&update->wait);

	return ret;
}

void hd493xx_update_wanted(struct hd493xx *afe, struct hd493xx_settings *settings)
{
	spin_lock(&afe->update.lock);
	*settings = afe->update.wanted;
	spin_unlock(&afe->update.lock);
}

/*
 * With the controls' lock held and the thread not running. Nothing is left to
 * send or to take back, since a start-up brings the wanted settings.
 */
void hd493xx_update_reset(struct hd493xx *afe)
{
	struct hd493xx_update *update = &afe->update;

	update->applied = update->wanted;
	update->changed = false;
	update->vd_lost = false;
	update->error = 0;
}

void hd493xx_update_init(struct hd493xx *afe)
{
	struct hd493xx_update *update = &afe->update;

	init_waitqueue_head(&update->wait);
	spin_lock_init(&update->lock);
	INIT_WORK(&update->revert, hd493xx_update_revert);
}
