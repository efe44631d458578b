// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the best of several settings through the noise of measuring them.
 *
 * Every setting gets one pair of frames. Those that are clearly behind drop
 * out, and the rest get twice as many, so the time goes to the close cases.
 */

#include <math.h>

#include "commands/tune-search.h"

/* Leads, in standard deviations: to drop a setting, and to replace the one in use. */
#define DROP_LEAD	4.0
#define REPLACE_LEAD	2.0

/* A setting that kills the signal, and the noise with it, must not look good. */
#define LEAST_SIGNAL	0.01
#define LEAST_NOISE	0.1

/* In dB. */
double signal_to_noise(const struct levels *levels, double share)
{
	return 20 * log10(fmax(levels_signal(levels, share), LEAST_SIGNAL) /
			  fmax(levels->noise, LEAST_NOISE));
}

double candidate_score(const struct candidate *candidate)
{
	return candidate->sum / candidate->samples;
}

/* A standard deviation taken from n samples is off by 1 / sqrt(2 n) of itself. */
static double lead(const struct candidate *a, const struct candidate *b)
{
	double deviation = 20 / M_LN10 * sqrt(0.5 / a->samples + 0.5 / b->samples);

	return (candidate_score(a) - candidate_score(b)) / deviation;
}

/* Add a setting, unless it is there already or the controls do not offer it. */
void search_add(struct search *search, s64 first, s64 second)
{
	if (!control_offers(search->controls[0], first) ||
	    (search->controls[1] && !control_offers(search->controls[1], second)))
		return;

	for (unsigned int i = 0; i < search->count; i++)
		if (search->candidates[i].values[0] == first &&
		    search->candidates[i].values[1] == second)
			return;

	search->candidates = xreallocarray(search->candidates, search->count + 1,
					   sizeof(*search->candidates));
	search->candidates[search->count++] = (struct candidate){ { first, second } };
}

static void apply(const struct search *search, const struct candidate *candidate)
{
	for (unsigned int i = 0; i < SEARCH_CONTROLS && search->controls[i]; i++)
		control_set(search->controls[i]->id, candidate->values[i]);
}

/* Measure the settings that remain, and return the best. */
const struct candidate *search_round(struct search *search, unsigned int pairs)
{
	struct candidate *const end = search->candidates + search->count;
	const struct candidate *best = NULL;
	struct levels levels;

	for (struct candidate *c = search->candidates; c < end; c++) {
		if (c->dropped)
			continue;

		progress("tuning %s: setting %td of %u, with %u frames",
			 search->controls[0]->name, c - search->candidates + 1, search->count,
			 2 * pairs);
		apply(search, c);
		levels_measure(&levels, search->camera, pairs);

		c->sum += signal_to_noise(&levels, search->share) * levels.noise_samples;
		c->samples += levels.noise_samples;
		if (!best || candidate_score(c) > candidate_score(best))
			best = c;
	}

	for (struct candidate *c = search->candidates; c < end; c++)
		if (lead(best, c) > DROP_LEAD)
			c->dropped = true;

	return best;
}

static unsigned int remaining(const struct search *search)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < search->count; i++)
		count += !search->candidates[i].dropped;

	return count;
}

/* Run the rounds, set the controls to the best and return it. */
const struct candidate *search_finish(struct search *search)
{
	const struct candidate *best, *in_use = search->candidates;
	unsigned int pairs = 1;

	do {
		best = search_round(search, pairs);
		pairs *= 2;
	} while (pairs <= search->pairs && remaining(search) > 1);

	if (lead(best, in_use) < REPLACE_LEAD)
		best = in_use;
	apply(search, best);

	return best;
}
