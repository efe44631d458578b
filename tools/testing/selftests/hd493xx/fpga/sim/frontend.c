// SPDX-License-Identifier: GPL-2.0-only
/*
 * An HD493xx at unity gain, with black at 32. It checks its pulses against the
 * timing tables of ADE-207-262A, REJ03F0109 and REJ03F0097, and sends
 * differential Gray with reference timing 0 if it can, or else binary.
 */

#include <string.h>

#include "frontend.h"

#define BLACK		32
#define MAX_PIPELINE	10
#define LONG_AGO	(-1000000)

/**
 * struct chip - What differs between the chips. Times are in nanoseconds.
 * @name: as on the command line
 * @active_low: the pins that are
 * @pipeline: the clocks from a conversion's start to its word
 * @differential: it has the differential and Gray codes
 * @hold: how long the old word stays after ADCLK's rise
 * @valid: when the new one is there
 * @adclk_min: ADCLK's shortest high and low time
 * @width_min: a sampling pulse's shortest time, or 0 for 0.2 clocks
 * @apart_min: the least time from black's sample to the signal's, or 0 for 0.425 clocks
 * @apart_max: the most, in clocks
 * @inhibit: the sampling pulses whose edge ADCLK must not follow by 1 to 9 ns
 * @adclk_lead: the least time from ADCLK's rise to black's sample
 */
struct chip {
	const char *name;
	uint32_t active_low;
	int pipeline;
	bool differential;
	double hold, valid, adclk_min, width_min, apart_min, apart_max;
	uint32_t inhibit;
	double adclk_lead;
};

static const struct chip chips[] = {
	{
		.name = "hd49323", .active_low = SPBLK | SPSIG | OBP,
		.pipeline = 5, .hold = 10, .valid = 35, .adclk_min = 22,
		.width_min = 11, .apart_min = 20, .apart_max = 0.575, .adclk_lead = 25,
	}, {
		.name = "hd49340", .active_low = SPBLK | SPSIG | OBP | PBLK,
		.pipeline = 10, .differential = true, .hold = 3, .valid = 24, .adclk_min = 11,
		.apart_max = 0.45, .inhibit = SPBLK | SPSIG,
	}, {
		.name = "hd49335", .active_low = OBP,
		.pipeline = 10, .differential = true, .hold = 7, .valid = 16, .adclk_min = 11,
		.apart_max = 0.575, .inhibit = SPBLK,
	},
};

static const struct chip *chip;
static long long black_began, black_at, signal_began, signal_at;
static long long adclk_rose = LONG_AGO, adclk_fell, obp_began = LONG_AGO;
static int black, held;

/* Samples count from 1 after OBP's leading edge. */
static long long since_obp = -LONG_AGO, held_number;
static unsigned int history[2], words[MAX_PIPELINE + 2];

/*
 * Pulses may be cut short as the clock starts or stops. So a broken rule counts
 * only with a few steady clocks before it and after it.
 */
static const char *suspect;
static long long steady, suspect_at;
static bool was_early;

void frontend_init(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		if (!strcmp(name, chips[i].name))
			chip = &chips[i];
	if (!chip)
		die("no front end \"%s\": use hd49323, hd49340 or hd49335", name);
}

static double since(long long then)
{
	return (now - then) * step_ns;
}

static double clocks(double n)
{
	return n * STEPS * step_ns;
}

static void require(bool kept, const char *rule)
{
	if (kept || suspect || steady < 2)
		return;

	suspect = rule;
	suspect_at = steady;
}

static bool within(double time, double low, double high)
{
	const double rounding = 0.000001;

	return time > low - rounding && time < high + rounding;
}

static bool at_least(double time, double min)
{
	return within(time, min, time);
}

static void check_width(long long began)
{
	require(within(since(began), chip->width_min ?: clocks(0.2), clocks(0.3)),
		"a sampling pulse has the wrong width");
}

static void sample_black(int input)
{
	check_width(black_began);
	require(at_least(since(adclk_rose), chip->adclk_lead) &&
		(!chip->adclk_lead || adclk_rose >= signal_at),
		"ADCLK does not rise between the signal's sample and 25 ns before black's");
	black_at = now;
	black = input;
}

static void sample_signal(int input)
{
	check_width(signal_began);
	require(within(since(black_at), chip->apart_min ?: clocks(0.425), clocks(chip->apart_max)),
		"the two samples are the wrong time apart");
	signal_at = now;

	held = BLACK + black - input;
	held_number = ++since_obp;
	require(held_number < 5 || held_number > 12 || held == BLACK,
		"the clamp's samples after OBP are not black");
}

static unsigned int encode(int level, bool reference)
{
	unsigned int x = level < 0 ? 0 : level, d;

	if (x > 1023)
		x = 1023;
	if (!chip->differential)
		return x;

	d = reference ? x : (x - history[1]) % 1024;
	history[1] = history[0];
	history[0] = x;
	return d ^ d >> 1;
}

static void convert(uint32_t active)
{
	if (now - adclk_rose == STEPS) {
		steady++;
	} else {
		if (now - adclk_rose < STEPS && was_early)
			fault("front end: ADCLK rises more than once in a clock");
		steady = 0;
		suspect = NULL;
	}
	was_early = now - adclk_rose < STEPS;
	if (suspect && steady > suspect_at + 2) {
		fault("front end: %s", suspect);
		suspect = NULL;
	}

	require(at_least(since(adclk_fell), chip->adclk_min), "ADCLK is low too briefly");
	require(!(chip->inhibit & SPBLK && within(since(black_at), 1, 9)) &&
		!(chip->inhibit & SPSIG && within(since(signal_at), 1, 9)),
		"ADCLK rises just after a sample");
	require(at_least(since(obp_began), 5), "ADCLK rises within 5 ns of OBP's edge");
	require(now - signal_at <= STEPS, "a clock has no sample");

	if (obp_began > adclk_rose)
		since_obp = 0;
	adclk_rose = now;

	memmove(words + 1, words, sizeof(words) - sizeof(*words));
	words[0] = encode(held, held_number == 3 || held_number == 4);
	if (active & PBLK)
		words[0] = BLACK;
}

void frontend_drive(uint32_t pins, uint32_t changed, int input)
{
	uint32_t active = pins ^ chip->active_low;
	uint32_t began = changed & active, ended = changed & ~active;

	if (began & SPBLK)
		black_began = now;
	if (began & SPSIG)
		signal_began = now;
	if (ended & SPBLK)
		sample_black(input);
	if (ended & SPSIG)
		sample_signal(input);

	if (began & OBP) {
		require(at_least(since(adclk_rose), 5), "OBP's edge is within 5 ns of ADCLK's");
		obp_began = now;
	}
	if (ended & OBP)
		require(now - obp_began > 2 * STEPS, "OBP is not wider than two clocks");

	if (began & ADCLK)
		convert(active);
	if (ended & ADCLK) {
		require(at_least(since(adclk_rose), chip->adclk_min), "ADCLK is high too briefly");
		adclk_fell = now;
	}
}

unsigned int frontend_bus(void)
{
	double age = since(adclk_rose);

	if (age <= chip->hold)
		return words[chip->pipeline + 1];

	return age < chip->valid ? random_below(1024) : words[chip->pipeline];
}
