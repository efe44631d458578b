// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the timing generator's place in the frame, and VD.
 *
 * This TG runs freely, with frames of one length. Other files ask this one where
 * frames begin, and do not divide lines by that length themselves.
 */

#include <linux/device.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/irqdomain.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include <media/ccd-compat.h>

#include "vccd.h"

#define VCCD_MIN_PATIENCE_NS	(100 * NSEC_PER_USEC)

/* Both lengths are limited to 16 bits. */
u32 vccd_frame_clocks(const struct vccd *vccd)
{
	return vccd->board.line_length * vccd->board.frame_length;
}

/* The frame that @line is in, and its @row there. This and the next three need no lock. */
u64 vccd_frame_of(const struct vccd *vccd, u64 line, u32 *row)
{
	return div_u64_rem(line, vccd->board.frame_length, row);
}

u32 vccd_row(const struct vccd *vccd, u64 line)
{
	u32 row;

	vccd_frame_of(vccd, line, &row);

	return row;
}

/* The first line, from @line on, with which a raster begins. */
u64 vccd_next_raster(const struct vccd *vccd, u64 line)
{
	return roundup_u64(line, vccd->board.frame_length);
}

/* The first line, from @line on, with which a picture begins. */
u64 vccd_next_picture(const struct vccd *vccd, u64 line)
{
	u32 top = vccd->board.picture.top;

	return vccd_next_raster(vccd, line - min_t(u64, line, top)) + top;
}

/* The TG waits at VD until vccd_pass_vd() lets it go on. */
u64 vccd_position(const struct vccd *vccd, ktime_t time)
{
	const struct vccd_timing *timing = &vccd->timing;
	u64 elapsed = ktime_sub(time, timing->origin_time);

	return min(timing->origin + mul_u64_u32_div(elapsed, timing->rate, NSEC_PER_SEC),
		   timing->next_vd);
}

u64 vccd_line(const struct vccd *vccd, ktime_t time)
{
	return div_u64(vccd_position(vccd, time), vccd->board.line_length);
}

enum vccd_place vccd_place(const struct vccd *vccd, ktime_t time)
{
	const struct vccd_board *board = &vccd->board;

	if (!vccd->timing.rate)
		return VCCD_STOPPED;

	return vccd_is_picture_row(board, vccd_row(vccd, vccd_line(vccd, time))) ?
	       VCCD_IN_PICTURE : VCCD_IN_BLANKING;
}

/* When the TG will have reached @position; KTIME_MAX if it stands. */
ktime_t vccd_time_of(const struct vccd *vccd, u64 position)
{
	const struct vccd_timing *timing = &vccd->timing;
	u64 clocks = position - min(position, timing->origin);

	if (!timing->rate)
		return KTIME_MAX;

	return ktime_add_ns(timing->origin_time,
			    mul_u64_u32_div(clocks, NSEC_PER_SEC, timing->rate) + 1);
}

static void vccd_timing_arm(struct vccd *vccd)
{
	struct vccd_timing *timing = &vccd->timing;

	if (timing->rate)
		hrtimer_start(&timing->timer, vccd_time_of(vccd, timing->next_vd),
			      HRTIMER_MODE_ABS_HARD);
}

/*
 * A TG that is enabled starts a new frame; one that a fault held goes on.
 * Returns whether anything has changed.
 */
bool vccd_timing_run(struct vccd *vccd, bool enable, ktime_t time)
{
	const struct vccd_board *board = &vccd->board;
	struct vccd_timing *timing = &vccd->timing;
	bool runs = enable && !vccd->now.knob[VCCD_CLOCK_STOP];
	u32 rate = runs ? vccd->now.pixel_rate : 0;

	if (rate == timing->rate && enable == timing->enabled)
		return false;

	timing->origin = vccd_position(vccd, time);
	timing->origin_time = time;
	if (enable && !timing->enabled) {
		timing->origin = roundup_u64(timing->origin, vccd_frame_clocks(vccd));
		timing->next_vd = timing->origin + board->vd_row * board->line_length;
	}
	timing->enabled = enable;
	timing->rate = rate;

	vccd_timing_arm(vccd);

	return true;
}

/* How late VD's interrupt may be: half the time that is left to the picture. */
static u64 vccd_patience_ns(const struct vccd *vccd)
{
	const struct vccd_board *board = &vccd->board;
	u64 rows = vccd_next_picture(vccd, board->vd_row) - board->vd_row;

	return max_t(u64, VCCD_MIN_PATIENCE_NS,
		     mul_u64_u32_div(rows * board->line_length / 2, NSEC_PER_SEC,
				     vccd->timing.rate));
}

/*
 * Let the TG go past VD, if that is due. The timer does this, but it cannot while
 * a driver polls a register with interrupts off.
 */
void vccd_pass_vd(struct vccd *vccd, ktime_t time)
{
	struct vccd_timing *timing = &vccd->timing;
	ktime_t due = vccd_time_of(vccd, timing->next_vd);

	if (ktime_before(time, due))
		return;

	/*
	 * A slow emulator fires timers late. A driver cannot know that, so
	 * rather than mislead it, let the frame slip.
	 */
	timing->origin = timing->next_vd;
	if (ktime_sub(time, due) > vccd_patience_ns(vccd))
		timing->origin_time = time;
	else
		timing->origin_time = due;

	timing->next_vd += vccd_frame_clocks(vccd);
	timing->vd_pending = READ_ONCE(timing->vd_unmasked) && !vccd->now.knob[VCCD_VD_STOP] &&
			     !vccd->now.knob[VCCD_VD_IRQ_STOP];
}

static enum hrtimer_restart vccd_vd_timer(struct hrtimer *timer)
{
	struct vccd *vccd = container_of(timer, struct vccd, timing.timer);
	unsigned long flags;
	bool raise;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd_pass_vd(vccd, ktime_get());
	vccd_timing_arm(vccd);
	raise = vccd->timing.vd_pending;
	vccd->timing.vd_pending = false;
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	if (raise)
		generic_handle_domain_irq(vccd->timing.domain, 0);

	return HRTIMER_NORESTART;
}

static void vccd_vd_mask(struct irq_data *data)
{
	struct vccd_timing *timing = irq_data_get_irq_chip_data(data);

	WRITE_ONCE(timing->vd_unmasked, false);
}

static void vccd_vd_unmask(struct irq_data *data)
{
	struct vccd_timing *timing = irq_data_get_irq_chip_data(data);

	WRITE_ONCE(timing->vd_unmasked, true);
}

static int vccd_vd_set_type(struct irq_data *data, unsigned int type)
{
	return type == IRQ_TYPE_EDGE_FALLING || type == IRQ_TYPE_EDGE_RISING ?
	       0 : -EINVAL;
}

static const struct irq_chip vccd_vd_chip = {
	.name = "vccd",
	.irq_mask = vccd_vd_mask,
	.irq_unmask = vccd_vd_unmask,
	.irq_set_type = vccd_vd_set_type,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int vccd_vd_map(struct irq_domain *domain, unsigned int irq,
		       irq_hw_number_t hwirq)
{
	irq_set_chip_data(irq, domain->host_data);
	irq_set_chip_and_handler(irq, &vccd_vd_chip, handle_simple_irq);

	return 0;
}

static const struct irq_domain_ops vccd_vd_domain_ops = {
	.map = vccd_vd_map,
	.xlate = irq_domain_xlate_twocell,
};

static void vccd_timing_release(void *data)
{
	struct vccd_timing *timing = data;

	hrtimer_cancel(&timing->timer);
	irq_dispose_mapping(irq_find_mapping(timing->domain, 0));
	irq_domain_remove(timing->domain);
}

int vccd_timing_init(struct vccd *vccd)
{
	struct vccd_timing *timing = &vccd->timing;

	hrtimer_setup(&timing->timer, vccd_vd_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);

	timing->domain = irq_domain_create_linear(dev_fwnode(vccd->dev), 1,
						  &vccd_vd_domain_ops, timing);
	if (!timing->domain)
		return -ENOMEM;

	return devm_add_action_or_reset(vccd->dev, vccd_timing_release, timing);
}
