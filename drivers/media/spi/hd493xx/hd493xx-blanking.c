// SPDX-License-Identifier: GPL-2.0-only
/*
 * The work of one vertical blanking: send what differs from what the hardware holds.
 *
 * The next picture has already been exposed when a blanking begins, so a new
 * exposure shows a picture later than a new gain would. The timing therefore goes
 * ahead, and the chip's settings that came with it follow in the blanking before
 * their picture. Whatever does not get done still differs in the blanking after.
 */

#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/hd493xx.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <media/v4l2-event.h>

#include "hd493xx.h"

static bool hd493xx_same(const struct hd493xx_settings *a, const struct hd493xx_settings *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* The chip's settings from @chip, with the timing generator's from @timing. */
static struct hd493xx_settings hd493xx_mix(const struct hd493xx_settings *chip,
					   const struct hd493xx_settings *timing)
{
	struct hd493xx_settings mix = *chip;

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		if (hd493xx_setting_info[i].flags & HD493XX_TIMING)
			mix.value[i] = timing->value[i];

	return mix;
}

/* Tell programs what holds from @picture on. */
static void hd493xx_announce(struct hd493xx_writer *writer, s64 picture,
			     const struct hd493xx_settings *settings)
{
	struct hd493xx *afe = writer->afe;
	const struct v4l2_event_hd493xx_settings data = {
		.frame_sequence = max(picture, afe->vd.first),
		.analogue_gain = settings->value[HD493XX_GAIN],
		.exposure = settings->value[HD493XX_EXPOSURE],
		.vertical_blanking = settings->value[HD493XX_VBLANK],
	};
	struct v4l2_event event = { .type = V4L2_EVENT_HD493XX_SETTINGS };

	static_assert(sizeof(data) <= sizeof(event.u.data));

	writer->shown = *settings;
	if (!writer->paced)
		return;

	dev_dbg(afe->dev, "from frame %u: gain %d, exposure %u, vertical blanking %u\n",
		data.frame_sequence, data.analogue_gain, data.exposure, data.vertical_blanking);
	memcpy(event.u.data, &data, sizeof(data));
	v4l2_subdev_notify_event(&afe->sd, &event);
}

/* The start-up has brought @settings, which hold from the first picture on. */
void hd493xx_blanking_init(struct hd493xx_writer *writer, struct hd493xx *afe,
			   const struct hd493xx_settings *settings)
{
	*writer = (struct hd493xx_writer) {
		.afe = afe,
		.paced = afe->vd.irq,
		.applied = *settings,
		.goal = *settings,
		.ahead = *settings,
		.ahead_from = S64_MIN,
	};

	/* The timing generator takes no change until the first exposure is over. */
	if (hd493xx_drives_tg(afe) && !afe->vd.triggered)
		writer->ahead_from = afe->vd.first + 1;

	hd493xx_announce(writer, afe->vd.first, settings);
}

/*
 * Wait for a blanking to begin. Even if one is under way it is the next, so that
 * a change always takes the same number of frames. Only a camera that waits for a
 * trigger takes it at once.
 */
void hd493xx_blanking_await(struct hd493xx_writer *writer)
{
	struct hd493xx *afe = writer->afe;
	struct hd493xx_vd *vd = &afe->vd;
	struct hd493xx_position position;
	ktime_t opened;
	int ret;

	if (!vd->irq)
		return;

	position = hd493xx_vd_position(vd);
	if (position.left_ns == S64_MAX && position.picture >= writer->ahead_from)
		goto found;

	for (;;) {
		ret = hd493xx_vd_await_window(vd, &vd->blanking, position.now, &opened);
		if (ret == -ETIMEDOUT && writer->paced)
			dev_warn(afe->dev, "VD has stopped: writing without waiting for blanking\n");
		writer->paced = !ret;
		if (ret)
			return;

		position = hd493xx_vd_position(vd);
		if (position.left_ns > 0)
			break;

		dev_dbg(afe->dev, "woke %lld us after a blanking began, and missed it\n",
			ktime_us_delta(position.now, opened));
	}

found:
	writer->picture = position.picture;
}

static bool hd493xx_writes_fit(const struct hd493xx_writer *writer, unsigned int writes)
{
	struct hd493xx *afe = writer->afe;

	return !writer->paced ||
	       hd493xx_vd_position(&afe->vd).left_ns >= writes * afe->spi.write_ns;
}

static void hd493xx_check_write(const struct hd493xx_writer *writer)
{
	struct hd493xx *afe = writer->afe;

	if (writer->paced && hd493xx_vd_position(&afe->vd).picture != writer->picture)
		dev_warn_ratelimited(afe->dev,
				     "a write fell in the picture: one takes %lld us, and the blanking has %lld\n",
				     ktime_to_us(afe->spi.write_ns),
				     ktime_to_us(afe->vd.blanking.length_ns));
}

/* Choose the goal for the next picture, and send the timing of @wanted ahead. */
static int hd493xx_send_timing(struct hd493xx_writer *writer,
			       const struct hd493xx_settings *wanted)
{
	struct hd493xx_settings as_before = hd493xx_mix(wanted, &writer->ahead);
	struct hd493xx *afe = writer->afe;
	int ret;

	if (writer->paced && writer->ahead_from > writer->picture)
		return 0;

	writer->goal = writer->ahead;
	writer->goal_from = writer->ahead_from;

	if (writer->timing_lost || !hd493xx_same(wanted, &as_before)) {
		ret = hd493xx_tg_set(afe, wanted, &writer->ahead_from);
		writer->timing_lost = ret;
		if (ret)
			return ret;
		if (!hd493xx_drives_tg(afe))
			hd493xx_check_write(writer);
		if (writer->paced && writer->ahead_from > writer->picture + 1)
			dev_dbg(afe->dev, "the timing came too late for VD: it waits a frame\n");
	}

	writer->ahead = *wanted;
	if (!writer->paced || writer->ahead_from <= writer->picture) {
		writer->goal = *wanted;
		writer->goal_from = writer->ahead_from;
	}

	return 0;
}

/*
 * The clamp loop takes hundreds of lines to reach a new level unless the gain
 * changes too. If it would not, change it in @settings.
 */
static void hd493xx_force_lead_in(struct hd493xx_writer *writer, const struct hd493xx_regs *sent,
				  struct hd493xx_settings *settings)
{
	const struct hd493xx_board *board = &writer->afe->board;
	s32 *gain = &settings->value[HD493XX_GAIN];
	struct hd493xx_regs regs;

	hd493xx_make_regs(board, settings, &regs);
	if (hd493xx_get_field(board->map, &regs, HD493XX_F_CLAMP) !=
	    hd493xx_get_field(board->map, sent, HD493XX_F_CLAMP))
		writer->needs_lead_in = hd493xx_has_lead_in(board);

	if (writer->needs_lead_in && *gain == hd493xx_get_field(board->map, sent, HD493XX_F_GAIN)) {
		dev_dbg(writer->afe->dev, "a new clamp level: changing the gain for a frame\n");
		*gain = hd493xx_lead_in_neighbor(*gain);
	}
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
	bool fits = writer->postponed || hd493xx_writes_fit(writer, hweight_long(pending));
	int ret;

	/* The gain, in register 0, goes last: lead-in then finds the rest set. */
	while (pending && fits) {
		unsigned int reg = __fls(pending);

		ret = hd493xx_write(afe, hd493xx_reg_write(&afe->board, regs, reg));
		if (ret)
			return ret == -EAGAIN ? -EIO : ret;

		hd493xx_check_write(writer);
		__clear_bit(reg, &pending);
		fits = hd493xx_writes_fit(writer, 1);
	}

	writer->postponed = pending;
	if (!pending)
		return 0;

	dev_dbg(afe->dev, "no time for registers %#lx, at %lld us each: they wait a frame\n",
		pending, ktime_to_us(afe->spi.write_ns));

	return -EAGAIN;
}

/* Bring the chip to @settings, whose gain this may change. */
static int hd493xx_send_to_chip(struct hd493xx_writer *writer, struct hd493xx_settings *settings)
{
	const struct hd493xx_board *board = &writer->afe->board;
	struct hd493xx_regs regs, sent;
	unsigned long pending;
	int ret;

	pending = ~hd493xx_last_written(writer->afe, &sent);
	hd493xx_force_lead_in(writer, &sent, settings);
	hd493xx_make_regs(board, settings, &regs);

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		if (regs.value[reg] != sent.value[reg])
			pending |= BIT(reg);

	ret = hd493xx_send_regs(writer, &regs, pending & board->map->regs);
	if (!ret)
		writer->needs_lead_in = false;

	return ret;
}

/* The chip holds @chip. Announce what has changed, each part for its own picture. */
static void hd493xx_announce_changes(struct hd493xx_writer *writer,
				     const struct hd493xx_settings *chip)
{
	struct hd493xx_position position = hd493xx_vd_position(&writer->afe->vd);
	struct hd493xx_settings timing = hd493xx_mix(&writer->shown, &writer->goal);
	struct hd493xx_settings all = hd493xx_mix(chip, &writer->goal);
	bool latched = writer->afe->board.wiring[HD493XX_F_VD_LATCH];
	s64 chip_from = latched ? position.next_vd : position.picture;

	if (writer->goal_from < chip_from && !hd493xx_same(&timing, &writer->shown))
		hd493xx_announce(writer, writer->goal_from, &timing);
	if (!hd493xx_same(&all, &writer->shown))
		hd493xx_announce(writer, chip_from, &all);
}

/*
 * Returns 0 once the hardware has all of @wanted, and -EAGAIN if there is more for
 * a later blanking.
 */
int hd493xx_blanking_send(struct hd493xx_writer *writer, const struct hd493xx_settings *wanted)
{
	struct hd493xx_settings chip;
	int timing_ret, ret;

	timing_ret = hd493xx_send_timing(writer, wanted);

	chip = writer->goal;
	ret = hd493xx_send_to_chip(writer, &chip);
	if (ret)
		chip = writer->shown;
	hd493xx_announce_changes(writer, &chip);

	if (timing_ret)
		return timing_ret;
	if (ret)
		return ret;

	writer->applied = writer->goal;

	return hd493xx_same(&writer->shown, wanted) ? 0 : -EAGAIN;
}
