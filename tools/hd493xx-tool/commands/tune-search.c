// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the best of several settings through the noise of measuring them.
 *
 * Every setting gets one pair of frames. Those that are clearly behind drop
 * out, and the rest get twice as many, so the time goes to the close cases.
 */

#include <math.h>

#include "commands/tune-search.h"

/* Leads, in standard deviations: to put a setting out, and to replace the one in use. */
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

double runner_score(const struct runner *runner)
{
	return runner->sum / runner->samples;
}

/* A standard deviation taken from n samples is off by 1 / sqrt(2 n) of itself. */
static double lead(const struct runner *a, const struct runner *b)
{
	double deviation = 20 / M_LN10 * sqrt(0.5 / a->samples + 0.5 / b->samples);

	return (runner_score(a) - runner_score(b)) / deviation;
}

/* Add a setting, unless it is there already or the controls do not offer it. */
void race_enter(struct race *race, s64 first, s64 second)
{
	if (!control_offers(race->controls[0], first) ||
	    (race->controls[1] && !control_offers(race->controls[1], second)))
		return;

	for (unsigned int i = 0; i < race->count; i++)
		if (race->runners[i].values[0] == first && race->runners[i].values[1] == second)
			return;

	race->runners = xreallocarray(race->runners, race->count + 1, sizeof(*race->runners));
	race->runners[race->count++] = (struct runner){ { first, second } };
}

static void apply(const struct race *race, const struct runner *runner)
{
	for (unsigned int i = 0; i < RACE_CONTROLS && race->controls[i]; i++)
		control_set(race->controls[i]->id, runner->values[i]);
}

/* Measure the settings that are still in, and return the leader. */
const struct runner *race_heat(struct race *race, unsigned int pairs)
{
	struct runner *const end = race->runners + race->count;
	const struct runner *leader = NULL;
	struct levels levels;

	for (struct runner *r = race->runners; r < end; r++) {
		if (r->out)
			continue;

		progress("tuning %s: setting %td of %u, with %u frames", race->controls[0]->name,
			 r - race->runners + 1, race->count, 2 * pairs);
		apply(race, r);
		levels_measure(&levels, race->camera, pairs);

		r->sum += signal_to_noise(&levels, race->share) * levels.noise_samples;
		r->samples += levels.noise_samples;
		if (!leader || runner_score(r) > runner_score(leader))
			leader = r;
	}

	for (struct runner *r = race->runners; r < end; r++)
		if (lead(leader, r) > DROP_LEAD)
			r->out = true;

	return leader;
}

static unsigned int still_in(const struct race *race)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < race->count; i++)
		count += !race->runners[i].out;

	return count;
}

/* Run the heats, set the controls to the winner and return it. */
const struct runner *race_finish(struct race *race)
{
	const struct runner *winner, *in_use = race->runners;
	unsigned int pairs = 1;

	do {
		winner = race_heat(race, pairs);
		pairs *= 2;
	} while (pairs <= race->pairs && still_in(race) > 1);

	if (lead(winner, in_use) < REPLACE_LEAD)
		winner = in_use;
	apply(race, winner);

	return winner;
}
