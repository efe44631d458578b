/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sequence numbers that count every frame, also those that no transfer caught.
 */

#ifndef CCD_COUNTER_H
#define CCD_COUNTER_H

#include <linux/types.h>

/**
 * struct ccd_counter - The numbering of one stream
 * @interval: the frame time in ns, or 0 if it is unknown
 * @end: when the last good frame is thought to have ended, or 0 before that
 * @last: that frame's number, negative until one is fit to deliver
 * @announced: the number of the last frame whose start was seen
 * @skip: good frames still to be thrown away
 * @spoiled: bad transfers since the last good one
 */
struct ccd_counter {
	u64 interval;
	u64 end;
	s64 last;
	s64 announced;
	unsigned int skip;
	unsigned int spoiled;
};

static inline void ccd_counter_reset(struct ccd_counter *counter)
{
	*counter = (struct ccd_counter){ .last = -1 };
}

static inline void ccd_counter_spoil(struct ccd_counter *counter)
{
	counter->spoiled++;
}

void ccd_counter_start(struct ccd_counter *counter, u64 interval,
		       unsigned int skip);
s64 ccd_counter_frame_start(struct ccd_counter *counter, u64 now, u32 hint);
s64 ccd_counter_frame_end(struct ccd_counter *counter, u64 now);

#endif /* CCD_COUNTER_H */
