/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the best of several settings through the noise of measuring them. */

#ifndef TUNE_SEARCH_H
#define TUNE_SEARCH_H

#include "camera/levels.h"

#define RACE_CONTROLS	2

/**
 * struct runner - One setting
 * @values: a value for each of the race's controls
 * @sum: its signal-to-noise ratios in dB, each times its number of samples
 * @samples: the sum of those numbers
 * @out: it is clearly worse than another
 */
struct runner {
	s64 values[RACE_CONTROLS];
	double sum;
	u64 samples;
	bool out;
};

/**
 * struct race - Settings of one or two controls
 * @camera: the camera
 * @controls: the controls; the second may be NULL
 * @share: the darkest part of the picture, which gives the signal
 * @pairs: frame pairs in the last heat
 * @runners: the settings, with the one in use first
 * @count: how many
 */
struct race {
	const struct camera *camera;
	struct control *controls[RACE_CONTROLS];
	double share;
	unsigned int pairs;
	struct runner *runners;
	unsigned int count;
};

double signal_to_noise(const struct levels *levels, double share);
double runner_score(const struct runner *runner);
void race_enter(struct race *race, s64 first, s64 second);
const struct runner *race_heat(struct race *race, unsigned int pairs);
const struct runner *race_finish(struct race *race);

#endif /* TUNE_SEARCH_H */
