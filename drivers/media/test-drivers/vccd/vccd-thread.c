// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the thread that follows the TG, for whatever takes the rasters. */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "vccd.h"

#define VCCD_MIN_SLEEP_NS	(20 * NSEC_PER_USEC)

struct vccd_follower {
	struct vccd *vccd;
	u64 (*follow)(void *data);
	void *data;
};

/* Sleep until the TG has reached @position, or until a kick. */
static void vccd_thread_wait(struct vccd *vccd, u64 position)
{
	ktime_t until = KTIME_MAX;
	unsigned long flags;
	bool reached;
	ktime_t time;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	time = ktime_get();
	reached = position <= vccd_position(vccd, time);
	if (position != VCCD_NEVER)
		until = vccd_time_of(vccd, position);
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	if (reached)
		return;

	/* The moment may have passed, while the TG waits for a late VD. */
	until = max(until, ktime_add_ns(time, VCCD_MIN_SLEEP_NS));

	set_current_state(TASK_IDLE);
	if (!xchg(&vccd->kicked, 0) && !kthread_should_stop())
		schedule_hrtimeout(until == KTIME_MAX ? NULL : &until, HRTIMER_MODE_ABS);
	__set_current_state(TASK_RUNNING);
}

static int vccd_thread(void *data)
{
	const struct vccd_follower *follower = data;

	while (!kthread_should_stop()) {
		u64 position = follower->follow(follower->data);

		if (position)
			vccd_thread_wait(follower->vccd, position);
		cond_resched();
	}

	return 0;
}

static void vccd_thread_stop(void *thread)
{
	kthread_stop(thread);
}

/*
 * @follow does some of the work that is due. It returns the position at which to
 * call it again, which may be 0 or VCCD_NEVER. A kick calls it sooner.
 */
int vccd_thread_start(struct vccd *vccd, u64 (*follow)(void *data), void *data)
{
	struct vccd_follower *follower;

	follower = devm_kmalloc(vccd->dev, sizeof(*follower), GFP_KERNEL);
	if (!follower)
		return -ENOMEM;

	*follower = (struct vccd_follower){ vccd, follow, data };
	vccd->thread = kthread_run(vccd_thread, follower, "%s", dev_name(vccd->dev));
	if (IS_ERR(vccd->thread))
		return PTR_ERR(vccd->thread);

	/* Hardware waits for no program, but it must not delay a driver's thread. */
	sched_set_fifo_low(vccd->thread);

	return devm_add_action_or_reset(vccd->dev, vccd_thread_stop, vccd->thread);
}
