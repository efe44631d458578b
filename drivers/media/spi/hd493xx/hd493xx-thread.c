// SPDX-License-Identifier: GPL-2.0-only
/*
 * A stream's real-time thread. It sends every word that has to meet a place in
 * the frame, however busy the CPU is: first the start-up, then the changes.
 */

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "hd493xx.h"

/* For the thread only. Returns -EINTR if it has been told to stop. */
int hd493xx_thread_sleep(ktime_t until)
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

static int hd493xx_thread_run(void *data)
{
	struct hd493xx *afe = data;

	afe->thread.error = hd493xx_start_up(afe);
	complete(&afe->thread.started);

	/* After a failure the controls' lock keeps changes away until it is stopped. */
	hd493xx_update_run(afe);

	return 0;
}

/*
 * With the controls' lock held. Returns once the chip has been started up, or
 * with an error and no thread.
 */
int hd493xx_thread_start(struct hd493xx *afe)
{
	struct hd493xx_thread *thread = &afe->thread;
	struct task_struct *task;
	int ret;

	task = kthread_create(hd493xx_thread_run, afe, "hd493xx/%s", dev_name(afe->dev));
	if (IS_ERR(task))
		return PTR_ERR(task);

	thread->task = task;
	init_completion(&thread->started);
	hd493xx_update_reset(afe);
	sched_set_fifo(task);
	wake_up_process(task);

	/* Frames can be long, so a program that is killed need not sit them out. */
	ret = wait_for_completion_killable(&thread->started) ? -EINTR : thread->error;
	if (ret)
		hd493xx_thread_stop(afe);

	return ret;
}

void hd493xx_thread_stop(struct hd493xx *afe)
{
	kthread_stop(afe->thread.task);
	afe->thread.task = NULL;
	hd493xx_update_reset(afe);
}
