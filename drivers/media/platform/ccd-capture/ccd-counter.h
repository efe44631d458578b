/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sequence numbers that count every frame, also those that no transfer caught.
 */

#ifndef CCD_COUNTER_H
#define CCD_COUNTER_H

#include <linux/minmax.h>
#include <linux/types.h>

/**
 * struct ccd_timing - A sensor's times in ns, each 0 if it is unknown
 * @interval: from one frame to the next
 * @readout: from the picture's first line to the raster's end, which is the same
 *	however long a frame is
 * @line_ps: a line, in ps
 * @triggered: a frame comes only after a trigger, so @interval is only the least
 */
struct ccd_timing {
	u64 interval;
	u64 readout;
	u64 line_ps;
	bool triggered;
};

/**
 * enum ccd_events - What the sensor's FRAME_SYNC events are worth
 * @CCD_EVENTS_NONE: there has been none since the sensor started
 * @CCD_EVENTS_GOOD: they number the frames
 * @CCD_EVENTS_BEHIND: a frame had none, so the sensor's count has fallen behind
 */
enum ccd_events {
	CCD_EVENTS_NONE,
	CCD_EVENTS_GOOD,
	CCD_EVENTS_BEHIND,
};

/**
 * struct ccd_counter - The numbering of one stream
 * @timing: the sensor's times, which may be changed between any two calls
 * @first: the number of the first frame since the sensor started
 * @last: the number of the last good frame, or @first - 1
 * @end: when that frame is thought to have ended, or 0 if there was none
 * @skip: good frames still to be thrown away, to be set before the first one
 * @spoiled: bad transfers since the last good one
 * @doubts: frames since the controls began to ask for a shorter interval
 * @events: the state of the sensor's events
 * @offset: what is added to the sensor's numbers
 * @announced: the number of the last frame that had an event
 * @announced_at: the time of that event
 */
struct ccd_counter {
	struct ccd_timing timing;
	s64 first;
	s64 last;
	u64 end;
	unsigned int skip;
	unsigned int spoiled;
	unsigned int doubts;
	enum ccd_events events;
	s64 offset;
	s64 announced;
	u64 announced_at;
};

static inline void ccd_counter_reset(struct ccd_counter *counter)
{
	*counter = (struct ccd_counter){ .last = -1, .announced = -1 };
}

static inline void ccd_counter_spoil(struct ccd_counter *counter)
{
	counter->spoiled++;
}

/* Whether there has been no event and no good frame since the sensor started. */
static inline bool ccd_counter_is_blank(const struct ccd_counter *counter)
{
	return counter->events == CCD_EVENTS_NONE && !counter->end;
}

/* Give the first number to the frame that the sensor calls @sequence. */
static inline void ccd_counter_begin_at(struct ccd_counter *counter, u32 sequence)
{
	counter->offset = counter->first - sequence;
}

/* The number of the frame that the sensor calls @sequence. */
static inline s64 ccd_counter_translate(const struct ccd_counter *counter, u32 sequence)
{
	return max(counter->offset + sequence, counter->first);
}

void ccd_counter_start(struct ccd_counter *counter, u64 now);
void ccd_counter_follow(struct ccd_counter *counter, u64 interval);
s64 ccd_counter_frame_start(struct ccd_counter *counter, u64 now, u32 sequence);
s64 ccd_counter_frame_end(struct ccd_counter *counter, u64 now);

#endif /* CCD_COUNTER_H */
