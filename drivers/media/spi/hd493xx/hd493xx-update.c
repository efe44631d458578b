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

/**
 * struct hd493xx_writer - What the thread carries from one blanking to the next
 * @afe: the camera
 * @deadline: when the present blanking ends; KTIME_MAX if that is unknown
 * @failures: tries that have failed in a row
 * @postponed: the last blanking was too short for what there was to send
 * @needs_lead_in: the clamp level has changed since the gain last did
 * @vd_lost: it has been reported that VD has stopped
 */
struct hd493xx_writer {
	struct hd493xx *afe;
	ktime_t deadline;
	unsigned int failures;
	bool postponed;
	bool needs_lead_in;
	bool vd_lost;
};

static bool hd493xx_update_due(struct hd493xx_update *update)
{
	return READ_ONCE(update->changed) || kthread_should_stop();
}

/*
 * Wait for a blanking to begin. Even if one is under way it is the next, so that
 * a change always takes the same number of frames.
 */
static void hd493xx_await_blanking(struct hd493xx_writer *writer)
{
	struct hd493xx *afe = writer->afe;
	struct hd493xx_window blanking = hd493xx_blanking_window(&afe->board, &afe->geometry);
	ktime_t opened;
	int ret;

	writer->deadline = KTIME_MAX;
	if (!afe->vd.irq)
		return;

	for (;;) {
		ret = hd493xx_vd_await_window(&afe->vd, &blanking, ktime_get(), &opened);
		if (ret == -ETIMEDOUT && !writer->vd_lost)
			dev_warn(afe->dev, "VD has stopped: writing without waiting for blanking\n");
		writer->vd_lost = ret == -ETIMEDOUT;
		if (ret)
			return;

		if (ktime_get() < opened + blanking.length_ns)
			break;

		dev_dbg(afe->dev, "woke %lld us after a blanking began, and missed it\n",
			ktime_us_delta(ktime_get(), opened));
	}

	writer->deadline = opened + blanking.length_ns;
}

/*
 * The clamp loop takes hundreds of lines to reach a new level unless the gain
 * changes too. Returns whether that has been arranged, in @regs.
 */
static bool hd493xx_force_lead_in(struct hd493xx_writer *writer,
				  const struct hd493xx_regs *sent,
				  struct hd493xx_regs *regs)
{
	const struct hd493xx_board *board = &writer->afe->board;
	const struct hd493xx_map *map = board->map;
	unsigned int gain = hd493xx_get_field(map, regs, HD493XX_F_GAIN);

	if (hd493xx_get_field(map, regs, HD493XX_F_CLAMP) !=
	    hd493xx_get_field(map, sent, HD493XX_F_CLAMP))
		writer->needs_lead_in = hd493xx_has_lead_in(board);

	if (!writer->needs_lead_in || gain != hd493xx_get_field(map, sent, HD493XX_F_GAIN))
		return false;

	dev_dbg(writer->afe->dev, "a new clamp level: changing the gain for a frame\n");
	hd493xx_set_field(map, regs, HD493XX_F_GAIN, hd493xx_lead_in_neighbor(gain));

	return true;
}

static bool hd493xx_writes_fit(const struct hd493xx_writer *writer, unsigned int writes)
{
	return ktime_get() + writes * writer->afe->spi.write_ns <= writer->deadline;
}

/*
 * Send the registers in the mask @pending, or return -EAGAIN. They belong together,
 * so they wait once for a blanking with time for all. After that each blanking
 * takes as many as fit, and at least one.
 */
static int hd493xx_send_regs(struct hd493xx_writer *writer, const struct hd493xx_regs *regs,
			     unsigned long pending)
{
	struct hd493xx *afe = writer->afe;
	int ret;

	if (!writer->postponed && !hd493xx_writes_fit(writer, hweight_long(pending)))
		goto postpone;

	/* The gain, in register 0, goes last: lead-in then finds the rest set. */
	for (;;) {
		unsigned int reg = __fls(pending);

		ret = hd493xx_write(afe, hd493xx_reg_write(&afe->board, regs, reg));
		if (ret)
			return ret == -EAGAIN ? -EIO : ret;

		if (afe->spi.last_write > writer->deadline)
			dev_warn_ratelimited(afe->dev,
					     "a write fell in the picture: it took %lld us, and ended %lld us after the blanking\n",
					     ktime_to_us(afe->spi.write_ns),
					     ktime_us_delta(afe->spi.last_write, writer->deadline));

		__clear_bit(reg, &pending);
		if (!pending)
			break;
		if (!hd493xx_writes_fit(writer, 1))
			goto postpone;
	}

	writer->postponed = false;

	return 0;

postpone:
	dev_dbg(afe->dev, "no time for registers %#lx, at %lld us each: they wait a frame\n",
		pending, ktime_to_us(afe->spi.write_ns));
	writer->postponed = true;

	return -EAGAIN;
}

/* Returns 0 if the chip now has @settings, -EAGAIN if there is more to send. */
static int hd493xx_send_changes(struct hd493xx_writer *writer,
				const struct hd493xx_settings *settings)
{
	const struct hd493xx_board *board = &writer->afe->board;
	struct hd493xx_regs regs, sent;
	unsigned long pending;
	bool unfinished;
	int ret;

	hd493xx_make_regs(board, settings, &regs);
	pending = ~hd493xx_last_written(writer->afe, &sent);
	unfinished = hd493xx_force_lead_in(writer, &sent, &regs);

	for (unsigned int reg = 0; reg < HD493XX_NUM_REGS; reg++)
		if (regs.value[reg] != sent.value[reg])
			pending |= BIT(reg);
	pending &= hd493xx_used_regs(board);
	if (!pending)
		return 0;

	ret = hd493xx_send_regs(writer, &regs, pending);
	if (ret)
		return ret;

	writer->needs_lead_in = false;

	return unfinished ? -EAGAIN : 0;
}

static int hd493xx_update_once(struct hd493xx_writer *writer)
{
	struct hd493xx_update *update = &writer->afe->update;
	struct hd493xx_settings settings;
	int ret;

	spin_lock(&update->lock);
	settings = update->wanted;
	WRITE_ONCE(update->changed, false);
	spin_unlock(&update->lock);

	ret = hd493xx_send_changes(writer, &settings);
	if (ret)
		return ret;

	spin_lock(&update->lock);
	update->applied = settings;
	update->error = 0;
	spin_unlock(&update->lock);

	return 0;
}

static void hd493xx_update_failed(struct hd493xx_writer *writer, int error)
{
	struct hd493xx *afe = writer->afe;

	dev_dbg(afe->dev, "a write failed (%pe), and will be tried again\n", ERR_PTR(error));
	if (++writer->failures != HD493XX_MAX_FAILURES)
		return;

	dev_err(afe->dev, "SPI writes keep failing (%pe): taking the last changes back\n",
		ERR_PTR(error));

	spin_lock(&afe->update.lock);
	afe->update.error = error;
	spin_unlock(&afe->update.lock);

	/* A real-time thread should not wait for the controls' lock. */
	schedule_work(&afe->update.revert);
}

/* The work of the stream's thread, until it is told to stop. */
void hd493xx_update_run(struct hd493xx *afe)
{
	struct hd493xx_update *update = &afe->update;
	struct hd493xx_writer writer = { .afe = afe };
	int ret = 0;

	for (;;) {
		if (!ret)
			wait_event_idle(update->wait, hd493xx_update_due(update));
		else if (writer.failures >= HD493XX_MAX_FAILURES)
			hd493xx_sleep_until(ktime_get() + HD493XX_RETRY_NS);
		else if (writer.deadline == KTIME_MAX)
			/* Without VD, nothing else would leave a frame between tries. */
			wait_event_interruptible_hrtimeout(update->wait,
							   hd493xx_update_due(update),
							   afe->vd.frame_ns);

		hd493xx_await_blanking(&writer);
		if (kthread_should_stop())
			return;

		ret = hd493xx_update_once(&writer);
		if (!ret)
			writer.failures = 0;
		else if (ret != -EAGAIN)
			hd493xx_update_failed(&writer, ret);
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
 * Take the wanted @settings, for a start-up to bring them all. Nothing is then
 * left to send or to take back.
 */
void hd493xx_update_reset(struct hd493xx *afe, struct hd493xx_settings *settings)
{
	struct hd493xx_update *update = &afe->update;

	guard(spinlock)(&update->lock);

	*settings = update->wanted;
	update->applied = update->wanted;
	WRITE_ONCE(update->changed, false);
	update->error = 0;
}

void hd493xx_update_init(struct hd493xx *afe)
{
	struct hd493xx_update *update = &afe->update;

	init_waitqueue_head(&update->wait);
	spin_lock_init(&update->lock);
	INIT_WORK(&update->revert, hd493xx_update_revert);
}
