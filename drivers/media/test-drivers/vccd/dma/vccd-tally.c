// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: what the rules and the reports need to know of a capture. */

#include <linux/device.h>

#include "../chip/vccd-chip.h"
#include "vccd-dma.h"

/* A transfer has been made ready. Returns the next line to begin. */
u64 vccd_tally_arming(struct vccd *vccd)
{
	u64 line;
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);

	line = vccd_line(vccd, ktime_get()) + 1;
	if (!vccd->capturing) {
		WRITE_ONCE(vccd->capturing, true);
		vccd->first_line = vccd_next_row(vccd, line, 0);
		if (vccd->first_line != VCCD_NEVER)
			vccd->first_frame = vccd_scan(vccd, vccd->first_line).frame;
		if (vccd->now.calibration == VCCD_UNCALIBRATED)
			vccd_break_rule(vccd, VCCD_RULE_UNCALIBRATED);
	}

	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return line;
}

void vccd_tally_termination(struct vccd *vccd)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	WRITE_ONCE(vccd->capturing, false);
	raw_spin_unlock_irqrestore(&vccd->lock, flags);
}

void vccd_tally_count(struct vccd *vccd, u32 *counter)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	++*counter;
	raw_spin_unlock_irqrestore(&vccd->lock, flags);
}

void vccd_tally_misuse(struct vccd *vccd, const char *reason)
{
	unsigned long flags;

	dev_info_ratelimited(vccd->dev, "bad transfer: %s\n", reason);

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd_break_rule(vccd, VCCD_RULE_DMA_USAGE);
	raw_spin_unlock_irqrestore(&vccd->lock, flags);
}
