// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sequence numbers that count every frame, also those that no transfer caught.
 *
 * A DMA engine says nothing of a frame that passed while it had no transfer. So
 * a frame takes the number of the sensor's FRAME_SYNC event, which holds however
 * long the frames and the gaps between them are. The sensor's event 0 is the
 * first frame that is not to be skipped, and each names the next picture to begin.
 *
 * Frames with no event are counted by the clock. A completion can be reported
 * late but never early, and so it may be up to three quarters of a frame late
 * before it counts as the next frame's.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "ccd-counter.h"

/* One part in this many of a delay is put down to a slow pixel clock. */
#define CCD_DRIFT_SHARE		8

/* A sensor may send this many more frames of the old length after it is given a new one. */
#define CCD_SENSOR_DELAY	3

static bool ccd_counter_has_clock(const struct ccd_counter *counter)
{
	return counter->timing.interval && !counter->timing.triggered && counter->end;
}

/* How many frames have ended since the last good one, by the clock. */
static u64 ccd_counter_elapsed(const struct ccd_counter *counter, u64 now)
{
	u64 interval = counter->timing.interval;

	if (!ccd_counter_has_clock(counter))
		return 0;

	return div64_u64(now - counter->end + interval / 4, interval);
}

/* The least time from an event to its frame's end, less the interrupt's delay. */
static u64 ccd_counter_lead(const struct ccd_counter *counter)
{
	return counter->timing.readout - counter->timing.readout / 8;
}

/* The sensor is about to start, or start again, and to count from 0. */
void ccd_counter_start(struct ccd_counter *counter, u64 now)
{
	s64 last = counter->last;

	if (last >= counter->first)
		last += ccd_counter_elapsed(counter, now);
	last = max(last, counter->announced);

	*counter = (struct ccd_counter) {
		.timing = counter->timing,
		.first = last + 1,
		.last = last,
		.offset = last + 1,
		.announced = last,
	};
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_start);

/*
 * Once a frame, for a sensor that does not say from which frame a change holds: its
 * controls now ask for @interval. In doubt the longer one counts, which invents no gap.
 */
void ccd_counter_follow(struct ccd_counter *counter, u64 interval)
{
	if (interval < counter->timing.interval && counter->doubts++ < CCD_SENSOR_DELAY)
		return;

	counter->timing.interval = interval;
	counter->doubts = 0;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_follow);

/* By the clock, the first frame that ends late enough to be announced now. */
static s64 ccd_counter_guess_start(const struct ccd_counter *counter, u64 now)
{
	u64 soonest = now + ccd_counter_lead(counter);
	s64 number = counter->last + 1;

	if (ccd_counter_has_clock(counter))
		number += div64_u64(soonest - counter->end, counter->timing.interval);

	return max(number, counter->announced + 1);
}

/**
 * ccd_counter_frame_start() - Number the frame that the sensor announces
 * @counter: the counter
 * @now: the time in ns
 * @sequence: the sensor's own number for it
 *
 * The previous frame's completion may be reported before or after this.
 *
 * Return: the sequence number that the frame will have.
 */
s64 ccd_counter_frame_start(struct ccd_counter *counter, u64 now, u32 sequence)
{
	if (counter->events == CCD_EVENTS_BEHIND ||
	    counter->offset + sequence <= max(counter->last, counter->announced))
		counter->offset = ccd_counter_guess_start(counter, now) - sequence;

	counter->events = CCD_EVENTS_GOOD;
	counter->announced = counter->offset + sequence;
	counter->announced_at = now;

	return counter->announced;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_frame_start);

static s64 ccd_counter_number(struct ccd_counter *counter, u64 now, u64 elapsed)
{
	u64 age = now - counter->announced_at;

	/* An event that is too young for this frame is the next one's. */
	if (counter->events == CCD_EVENTS_GOOD) {
		s64 number = counter->announced - (age < ccd_counter_lead(counter));

		if (number > counter->last) {
			counter->skip = 0;
			return number;
		}
	}

	if (counter->skip) {
		counter->skip--;
		return -1;
	}

	if (counter->events == CCD_EVENTS_GOOD) {
		/* This frame's own event was held up, or else it was missed. */
		if (counter->announced <= counter->last ||
		    age < counter->timing.readout / 2)
			counter->events = CCD_EVENTS_BEHIND;

		if (counter->announced > counter->last)
			return counter->announced;
	}

	if (counter->last < counter->first)
		return counter->first;

	return counter->last + max_t(u64, elapsed, counter->spoiled + 1);
}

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
	u64 due = counter->end + counter->timing.interval;
	s64 number = ccd_counter_number(counter, now, elapsed);

	if (elapsed == 1 && now > due)
		counter->end = due + (now - due) / CCD_DRIFT_SHARE;
	else
		counter->end = now;

	counter->spoiled = 0;
	if (number >= 0)
		counter->last = number;

	return number;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_counter_frame_end);
