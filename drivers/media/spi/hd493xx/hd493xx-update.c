// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changes of settings while streaming.
 *
 * Serial traffic degrades the picture, so a control only notes its value. The
 * stream's thread wakes for it and works through as many vertical blankings as the
 * change needs. If writes keep failing, the controls are taken back.
 */

#include <linux/cleanup.h>
#include <linux/jiffies.h>
#include <linux/kthread.h>

#include "hd493xx.h"

/* So many failed tries in a row are a lasting failure, which is retried slowly. */
#define HD493XX_MAX_FAILURES	3
#define HD493XX_RETRY_NS	(250 * NSEC_PER_MSEC)

static bool hd493xx_update_due(struct hd493xx_update *update)
{
	return READ_ONCE(update->changed) || kthread_should_stop();
}

static int hd493xx_update_once(struct hd493xx_writer *writer)
{
	struct hd493xx_update *update = &writer->afe->update;
	struct hd493xx_settings wanted;
	int ret;

	spin_lock(&update->lock);
	wanted = update->wanted;
	WRITE_ONCE(update->changed, false);
	spin_unlock(&update->lock);

	ret = hd493xx_blanking_send(writer, &wanted);

	spin_lock(&update->lock);
	update->applied = writer->applied;
	WRITE_ONCE(update->unsent, update->changed);
	if (!ret)
		update->error = 0;
	spin_unlock(&update->lock);

	wake_up(&update->wait);

	return ret;
}

static void hd493xx_update_give_up(struct hd493xx *afe, int error)
{
	dev_err(afe->dev, "SPI writes keep failing (%pe): taking the last changes back\n",
		ERR_PTR(error));

	spin_lock(&afe->update.lock);
	afe->update.error = error;
	spin_unlock(&afe->update.lock);

	/* A real-time thread should not wait for the controls' lock. */
	schedule_work(&afe->update.revert);
}

/* The work of the stream's thread, until it is told to stop. */
void hd493xx_update_run(struct hd493xx_writer *writer)
{
	struct hd493xx *afe = writer->afe;
	struct hd493xx_update *update = &afe->update;
	s64 frame_ns = hd493xx_lines_to_ns(&afe->board, afe->board.frame_length);
	unsigned int failures = 0;
	int ret = 0;

	for (;;) {
		bool ahead = writer->ahead_from > writer->picture;

		if (!ret)
			wait_event_idle(update->wait, hd493xx_update_due(update));
		else if (failures >= HD493XX_MAX_FAILURES)
			hd493xx_sleep_until(ktime_get() + HD493XX_RETRY_NS);
		else if (!writer->paced || (afe->vd.triggered && !ahead))
			/* No VD is due, so nothing else would leave a frame between tries. */
			wait_event_interruptible_hrtimeout(update->wait,
							   hd493xx_update_due(update), frame_ns);

		hd493xx_blanking_await(writer);
		if (kthread_should_stop())
			return;

		ret = hd493xx_update_once(writer);
		if (!ret) {
			failures = 0;
		} else if (ret != -EAGAIN) {
			dev_dbg(afe->dev, "a write failed (%pe), and will be tried again\n",
				ERR_PTR(ret));
			if (++failures == HD493XX_MAX_FAILURES)
				hd493xx_update_give_up(afe, ret);
		}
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

	/* From the last, since the vertical blanking limits the exposure. */
	update->reverting = true;
	for (int i = HD493XX_NUM_SETTINGS - 1; i >= 0; i--)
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
		WRITE_ONCE(update->unsent, true);
	}
	spin_unlock(&update->lock);

	wake_up(&update->wait);

	return ret;
}

/*
 * Let the changes so far go out before a trigger does. A readout holds them back, but
 * an exposure could hold them for an hour, so this waits no longer than the former.
 */
void hd493xx_update_flush(struct hd493xx *afe)
{
	s64 readout_ns = hd493xx_lines_to_ns(&afe->board, afe->board.frame_length);
	struct hd493xx_update *update = &afe->update;

	if (READ_ONCE(afe->stream.thread) && READ_ONCE(afe->vd.triggered))
		wait_event_timeout(update->wait, !READ_ONCE(update->unsent),
				   nsecs_to_jiffies(readout_ns) + 2);
}

void hd493xx_update_wanted(struct hd493xx *afe, struct hd493xx_settings *settings)
{
	spin_lock(&afe->update.lock);
	*settings = afe->update.wanted;
	spin_unlock(&afe->update.lock);
}

/*
 * Take the wanted @settings, for a start-up to bring them all. Nothing is then
 * left to send or to take back.
 */
void hd493xx_update_reset(struct hd493xx *afe, struct hd493xx_settings *settings)
{
	struct hd493xx_update *update = &afe->update;

	spin_lock(&update->lock);
	*settings = update->wanted;
	update->applied = update->wanted;
	WRITE_ONCE(update->changed, false);
	WRITE_ONCE(update->unsent, false);
	update->error = 0;
	spin_unlock(&update->lock);
}

void hd493xx_update_init(struct hd493xx *afe)
{
	struct hd493xx_update *update = &afe->update;

	init_waitqueue_head(&update->wait);
	spin_lock_init(&update->lock);
	INIT_WORK(&update->revert, hd493xx_update_revert);
}
