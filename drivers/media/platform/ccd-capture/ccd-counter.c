// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sequence numbers that count every frame, also those that no transfer caught.
 *
 * A DMA engine says nothing of a frame that passed while it had no transfer, so
 * frames are counted by the clock. A completion can be reported late but never
 * early, and so it may be up to three quarters of a frame late before it counts
 * as the next frame's.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "ccd-counter.h"

/* One part in this many of a delay is put down to a slow pixel clock. */
#define CCD_DRIFT_SHARE		8

/**
 * ccd_counter_start() - Note that the sensor has started, or started again
 * @counter: the counter
 * @interval: the frame time in ns, or 0 if it is unknown
 * @skip: how many frames are unfit to deliver
 */
void ccd_counter_start(struct ccd_counter *counter, u64 interval,
		       unsigned int skip)
{
	counter->interval = interval;
	counter->skip = skip;

	if (counter->last < 0) {
		counter->last = -1 - (s64)skip;
		counter->announced = counter->last;
		counter->end = 0;
	}
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_start);

static bool ccd_counter_in_step(const struct ccd_counter *counter)
{
	return counter->interval && counter->end;
}

/* How many frames have ended since the last good one. */
static u64 ccd_counter_elapsed(const struct ccd_counter *counter, u64 now)
{
	if (!ccd_counter_in_step(counter))
		return 0;

	return div64_u64(now - counter->end + counter->interval / 4,
			 counter->interval);
}

/**
 * ccd_counter_frame_start() - Number the frame that the sensor announces
 * @counter: the counter
 * @now: the time in ns
 * @hint: the sensor's own number, which serves until a frame has been timed
 *
 * The previous frame's completion may be reported before or after this.
 *
 * Return: the sequence number that the frame will have, or a negative number
 * if it comes before frame 0 or has been announced.
 */
s64 ccd_counter_frame_start(struct ccd_counter *counter, u64 now, u32 hint)
{
	s64 number = hint;

	if (ccd_counter_in_step(counter))
		number = counter->last + ccd_counter_elapsed(counter, now) + 1;
	if (number <= counter->announced)
		return -1;

	counter->announced = number;

	return number;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_frame_start);

/**
 * ccd_counter_frame_end() - Number a frame that arrived whole
 * @counter: the counter
 * @now: the time in ns
 *
 * Return: its sequence number, or a negative number if it is to be skipped.
 */
s64 ccd_counter_frame_end(struct ccd_counter *counter, u64 now)
{
	u64 elapsed = ccd_counter_elapsed(counter, now);
	u64 due = counter->end + counter->interval;

	if (elapsed == 1 && now > due)
		counter->end = due + (now - due) / CCD_DRIFT_SHARE;
	else
		counter->end = now;

	if (counter->last < 0)
		counter->last++;
	else
		counter->last += max_t(u64, elapsed, counter->spoiled + 1);
	counter->spoiled = 0;

	if (counter->skip) {
		counter->skip--;
		return -1;
	}

	return counter->last;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_frame_end);
