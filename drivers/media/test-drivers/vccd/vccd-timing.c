// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the timing generator's position at each moment, and VD.
 *
 * With the project's own generator, positions count on while its clock runs, even
 * if its pins rest.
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

/*
 * The TG waits at its next stop until vccd_pass_vd() lets it go on. The generator
 * waits a clock before, since the line that follows is not yet decided.
 */
u64 vccd_position(const struct vccd *vccd, ktime_t time)
{
	const struct vccd_timing *timing = &vccd->timing;
	u64 elapsed = ktime_sub(time, timing->origin_time);

	return min(timing->origin + mul_u64_u32_div(elapsed, timing->rate, NSEC_PER_SEC),
		   timing->next_stop - vccd->board.generator);
}

u64 vccd_line(const struct vccd *vccd, ktime_t time)
{
	return div_u64(vccd_position(vccd, time), vccd->board.line_length);
}

enum vccd_place vccd_place(const struct vccd *vccd, ktime_t time)
{
	const struct vccd_board *board = &vccd->board;

	if (!vccd_tg_runs(vccd))
		return VCCD_STOPPED;

	return vccd_is_picture_row(board, vccd_scan(vccd, vccd_line(vccd, time)).row) ?
	       VCCD_IN_PICTURE : VCCD_IN_BLANKING;
}

/* When the TG will have reached @position; KTIME_MAX if it stands. */
ktime_t vccd_time_of(const struct vccd *vccd, u64 position)
{
	const struct vccd_timing *timing = &vccd->timing;
	u64 clocks = position - min(position, timing->origin);

	if (!timing->rate || position == VCCD_NEVER)
		return KTIME_MAX;

	return ktime_add_ns(timing->origin_time,
			    mul_u64_u32_div(clocks, NSEC_PER_SEC, timing->rate) + 1);
}

static void vccd_timing_arm(struct vccd *vccd)
{
	struct vccd_timing *timing = &vccd->timing;
	ktime_t due = timing->vd_pending ? 0 : vccd_time_of(vccd, timing->next_stop);

	if (due != KTIME_MAX)
		hrtimer_start(&timing->timer, due, HRTIMER_MODE_ABS_HARD);
}

/* How late VD's interrupt may be: half the time that is left to the picture. */
static u64 vccd_patience_ns(const struct vccd *vccd)
{
	const struct vccd_board *board = &vccd->board;
	u32 rows = (vccd_raster_delay(board) + board->picture.top) % board->frame_length;

	return max_t(u64, VCCD_MIN_PATIENCE_NS,
		     mul_u64_u32_div(rows * board->line_length / 2, NSEC_PER_SEC,
				     vccd->timing.rate));
}

/* The generator has reached its stop at @time. Returns whether VD comes there. */
static bool vccd_let_generator_decide(struct vccd *vccd, ktime_t time)
{
	u32 length = vccd->board.line_length;
	u64 line = div_u64(vccd->timing.next_stop, length);
	bool vd = vccd_generator_end_line(&vccd->generator, line - 1, time);
	u64 next = vccd_generator_next_decision(&vccd->generator, line);

	vccd->timing.next_stop = next == VCCD_NEVER ? VCCD_NEVER : next * length;
	if (!vd)
		return false;

	/* Until now, nobody could know where the next raster begins. */
	if (vccd->capturing && vccd->first_line == VCCD_NEVER) {
		vccd->first_line = vccd_next_row(vccd, line, 0);
		vccd->first_frame = vccd_scan(vccd, vccd->first_line).frame;
	}
	vccd_thread_kick(vccd);

	return true;
}

/*
 * Let the TG go past the stops that are due. The timer does this, but it cannot
 * while a driver polls a register with interrupts off.
 */
void vccd_pass_vd(struct vccd *vccd, ktime_t time)
{
	struct vccd_timing *timing = &vccd->timing;
	const s32 *knob = vccd->now.knob;
	ktime_t due;

	while (!ktime_before(time, due = vccd_time_of(vccd, timing->next_stop))) {
		timing->origin = timing->next_stop;
		timing->origin_time = due;

		if (!vccd->board.generator)
			timing->next_stop += vccd_frame_clocks(&vccd->board);
		else if (!vccd_let_generator_decide(vccd, due))
			continue;

		/*
		 * A slow emulator fires timers late. A driver cannot know that, so
		 * rather than mislead it, let the frame slip.
		 */
		if (ktime_sub(time, due) > vccd_patience_ns(vccd))
			timing->origin_time = time;

		if (READ_ONCE(timing->vd_unmasked) && !knob[VCCD_VD_STOP] &&
		    !knob[VCCD_VD_IRQ_STOP])
			timing->vd_pending = true;
	}
}

/* The generator has had an input, after vccd_pass_vd(). It decides as this line ends. */
void vccd_timing_poke(struct vccd *vccd, ktime_t time)
{
	struct vccd_timing *timing = &vccd->timing;

	timing->next_stop = (vccd_line(vccd, time) + 1) * vccd->board.line_length;
	if (vccd->generator.starting) {
		timing->origin = timing->next_stop;
		timing->origin_time = time;
	}

	vccd_timing_arm(vccd);
}

static void vccd_follow_generator_pins(struct vccd *vccd, ktime_t time)
{
	struct vccd_generator *gen = &vccd->generator;

	vccd_pass_vd(vccd, time);
	if (vccd->suspended)
		vccd_generator_cut_power(gen, vccd_line(vccd, time));

	if (gen->pin != vccd->now.knob[VCCD_TRIGGER]) {
		vccd_generator_set_pin(gen, vccd->now.knob[VCCD_TRIGGER]);
		vccd_timing_poke(vccd, time);
	}
}

/*
 * A fixed TG that is enabled starts a new frame; one that a fault held goes on. To
 * the generator, @enable is only its clock.
 */
void vccd_timing_run(struct vccd *vccd, bool enable, ktime_t time)
{
	const struct vccd_board *board = &vccd->board;
	struct vccd_timing *timing = &vccd->timing;
	bool runs = enable && !vccd->now.knob[VCCD_CLOCK_STOP];
	u32 rate = runs ? vccd->now.pixel_rate : 0;

	if (board->generator)
		vccd_follow_generator_pins(vccd, time);

	if (rate == timing->rate && enable == timing->enabled)
		return;

	timing->origin = vccd_position(vccd, time);
	timing->origin_time = time;
	if (enable && !timing->enabled && !board->generator) {
		timing->origin = roundup_u64(timing->origin, vccd_frame_clocks(board));
		timing->next_stop = timing->origin + board->vd_row * board->line_length;
	}
	timing->enabled = enable;
	timing->rate = rate;

	vccd_timing_arm(vccd);
	vccd_thread_kick(vccd);
}

static enum hrtimer_restart vccd_vd_timer(struct hrtimer *timer)
{
	struct vccd *vccd = container_of(timer, struct vccd, timing.timer);
	unsigned long flags;
	bool raise;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd_pass_vd(vccd, ktime_get());
	raise = vccd->timing.vd_pending;
	vccd->timing.vd_pending = false;
	vccd_timing_arm(vccd);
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

	if (vccd->board.generator)
		timing->next_stop = VCCD_NEVER;

	hrtimer_setup(&timing->timer, vccd_vd_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);

	timing->domain = irq_domain_create_linear(dev_fwnode(vccd->dev), 1,
						  &vccd_vd_domain_ops, timing);
	if (!timing->domain)
		return -ENOMEM;

	return devm_add_action_or_reset(vccd->dev, vccd_timing_release, timing);
}
