// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the queue of snapshots, from the digital half to the analogue. */

#include "vccd.h"

void vccd_leave_snapshot(struct vccd *vccd, ktime_t time)
{
	unsigned int waiting = vccd->snapshots_in - vccd->snapshots_out;

	/* Rather lose the moment of a change than the change. */
	if (waiting == VCCD_SNAPSHOTS)
		vccd->snapshots_in--;

	vccd->now.line = vccd_line(vccd, time);
	vccd->snapshots[vccd->snapshots_in++ % VCCD_SNAPSHOTS] = vccd->now;

	if (waiting >= VCCD_SNAPSHOTS / 4)
		vccd_thread_kick(vccd);
}

/*
 * Take the oldest snapshot if it is due at @line. Otherwise, @next tells the
 * first line that can have one.
 */
bool vccd_take_snapshot(struct vccd *vccd, u64 line,
			struct vccd_snapshot *snapshot, u64 *next)
{
	const struct vccd_snapshot *oldest;
	unsigned long flags;
	bool due = false;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	oldest = &vccd->snapshots[vccd->snapshots_out % VCCD_SNAPSHOTS];
	if (vccd->snapshots_in == vccd->snapshots_out) {
		*next = vccd_line(vccd, ktime_get());
	} else if (oldest->line > line) {
		*next = oldest->line;
	} else {
		*snapshot = *oldest;
		vccd->snapshots_out++;
		due = true;
	}
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return due;
}
