// SPDX-License-Identifier: GPL-2.0-only
/*
 * What has gone wrong with a stream lately, and what to tell the user.
 */

#include <linux/array_size.h>
#include <linux/device.h>
#include <linux/jiffies.h>

#include "ccd-health.h"

/* Losses are steady when there are this many with no long run of good frames. */
#define CCD_STEADY_LOSSES	8
#define CCD_LONG_RUN		64

/* A frame may end after the next is announced, but not after the one after that. */
#define CCD_STUCK_AFTER		3

static struct device *ccd_health_dev(const struct ccd_health *health)
{
	return health->xfer->dma->dev;
}

void ccd_health_start(struct ccd_health *health, const struct ccd_transfer *xfer)
{
	*health = (struct ccd_health) {
		.xfer = xfer,
		.stuck_after = CCD_STUCK_AFTER,
	};
}

/* Why a frame was lost, by how its transfer ended. With no bad one, it had none. */
static const char * const ccd_causes[] = {
	[CCD_TRANSFER_GOOD] =
		"the DMA engine is not ready when a raster begins: is the FIFO or the gap after the raster too small?",
	[CCD_TRANSFER_SHORT] =
		"transfers end early: is the FIFO or the gap after the raster too small, or the raster's size or layout wrong?",
	[CCD_TRANSFER_LONG] = "frames are too long: is the raster's size or layout wrong?",
	[CCD_TRANSFER_FAILED] = "the DMA engine reports errors",
	[CCD_TRANSFER_REFUSED] = "the DMA engine refuses the raster's size or alignment",
};

/* The likelier causes where the raster is split into pieces */
static const char * const ccd_split_causes[ARRAY_SIZE(ccd_causes)] = {
	[CCD_TRANSFER_FAILED] =
		"the DMA engine reports errors: is its length register too narrow for a raster?",
	[CCD_TRANSFER_REFUSED] =
		"the DMA engine refuses the raster's many pieces: is its length register too narrow?",
};

static const char *ccd_health_cause(const struct ccd_health *health)
{
	if (health->xfer->segments.nents > 1 && ccd_split_causes[health->fault])
		return ccd_split_causes[health->fault];

	return ccd_causes[health->fault];
}

void ccd_health_report_refusal(const struct ccd_health *health)
{
	dev_err(ccd_health_dev(health), "%s\n", ccd_health_cause(health));
}

/* A transfer has ended, or could not begin. */
void ccd_health_transfer(struct ccd_health *health, enum ccd_outcome outcome)
{
	health->owed = false;
	health->unanswered = 0;
	if (outcome == CCD_TRANSFER_GOOD)
		return;

	health->fault = outcome;
	health->bad++;
	dev_dbg(ccd_health_dev(health), "bad transfer: %s\n", ccd_health_cause(health));
}

static void ccd_health_warn(struct ccd_health *health, const char *cause)
{
	if (!health->warned)
		dev_warn(ccd_health_dev(health), "losing frames steadily: %s\n", cause);

	health->warned = true;
}

static void ccd_health_lose(struct ccd_health *health, const char *cause)
{
	dev_dbg(ccd_health_dev(health), "frames lost: %s\n", cause);

	health->run = 0;
	if (++health->losses >= CCD_STEADY_LOSSES)
		ccd_health_warn(health, cause);
}

/* For a stream in which no watchdog would report that every transfer is bad. */
void ccd_health_check_bad_run(struct ccd_health *health)
{
	if (health->bad >= CCD_STEADY_LOSSES)
		ccd_health_warn(health, ccd_health_cause(health));
}

void ccd_health_good_frame(struct ccd_health *health, bool after_gap)
{
	if (after_gap)
		ccd_health_lose(health, ccd_health_cause(health));
	else if (++health->run == CCD_LONG_RUN)
		health->losses = 0;

	health->fault = CCD_TRANSFER_GOOD;
	health->bad = 0;
	health->stalled = false;
	health->stuck_after = CCD_STUCK_AFTER;
}

void ccd_health_decoder_late(struct ccd_health *health)
{
	ccd_health_lose(health, "the CPU does not decode them in time");
}

/*
 * Whether so many frames have passed with no word from the engine that it should
 * be restarted. The number doubles each time, in case the engine is merely slow.
 */
bool ccd_health_engine_stuck(struct ccd_health *health)
{
	if (health->unanswered < health->stuck_after)
		return false;

	dev_dbg(ccd_health_dev(health), "%u frames have begun, but no transfer ends\n",
		health->unanswered);
	health->stuck_after *= 2;

	return true;
}

/**
 * ccd_health_time_out() - Note that the watchdog has expired
 * @health: the record
 * @patience: how long the watchdog waited, in jiffies
 *
 * Return: true if that was the second time in a row, and the stream must end. The
 * log then has the cause.
 */
bool ccd_health_time_out(struct ccd_health *health, unsigned long patience)
{
	const char *cause = "has the pixel clock or VD stopped?";

	if (!health->stalled) {
		dev_dbg(ccd_health_dev(health), "no frame for %u ms: trying once more\n",
			jiffies_to_msecs(patience));
		health->stalled = true;
		health->synced = false;
		health->owed = false;
		health->fault = CCD_TRANSFER_GOOD;
		return false;
	}

	if (health->fault != CCD_TRANSFER_GOOD)
		cause = ccd_health_cause(health);
	else if (health->synced)
		cause = "VD runs but no data comes: has the pixel clock or DMA stopped?";

	dev_err(ccd_health_dev(health), "no frame for %u ms: %s\n",
		jiffies_to_msecs(2 * patience), cause);

	return true;
}
