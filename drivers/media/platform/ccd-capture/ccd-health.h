/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What has gone wrong with a stream lately, and what to tell the user.
 */

#ifndef CCD_HEALTH_H
#define CCD_HEALTH_H

#include "ccd-transfer.h"

/**
 * struct ccd_health - A stream's recent faults, under the stream's lock
 * @xfer: one of the stream's transfers, which are all alike
 * @fault: how the last bad transfer ended, until a good one or a time-out
 * @bad: bad transfers since the last good one
 * @stalled: the watchdog has expired since the last good frame
 * @synced: the sensor has announced a frame since then
 * @owed: it has announced one, and since then no transfer has ended and no time-out come
 * @unanswered: frames announced since a transfer ended, or the channel was armed
 * @stuck_after: how many of those it takes to call the engine stuck
 * @losses: how often frames were lost since the last long run of good ones
 * @run: good frames since the last loss
 * @warned: the log has the line about steady losses
 */
struct ccd_health {
	const struct ccd_transfer *xfer;
	enum ccd_outcome fault;
	unsigned int bad;
	bool stalled;
	bool synced;
	bool owed;
	unsigned int unanswered;
	unsigned int stuck_after;
	unsigned int losses;
	unsigned int run;
	bool warned;
};

void ccd_health_start(struct ccd_health *health, const struct ccd_transfer *xfer);
void ccd_health_report_refusal(const struct ccd_health *health);

void ccd_health_transfer(struct ccd_health *health, enum ccd_outcome outcome);
void ccd_health_good_frame(struct ccd_health *health, bool after_gap);
void ccd_health_check_bad_run(struct ccd_health *health);
void ccd_health_decoder_late(struct ccd_health *health);

bool ccd_health_engine_stuck(struct ccd_health *health);
bool ccd_health_time_out(struct ccd_health *health, unsigned long patience);

static inline void ccd_health_armed(struct ccd_health *health)
{
	health->unanswered = 0;
}

static inline void ccd_health_frame_sync(struct ccd_health *health)
{
	health->synced = true;
	health->owed = true;
	health->unanswered++;
}

/* Whether a frame has been announced for which no transfer has ended. */
static inline bool ccd_health_frame_owed(const struct ccd_health *health)
{
	return health->owed;
}

/* Whether the frame before the one just announced has yet to end a transfer. */
static inline bool ccd_health_frame_overdue(const struct ccd_health *health)
{
	return health->unanswered > 1;
}

#endif /* CCD_HEALTH_H */
