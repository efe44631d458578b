/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the best of several settings through the noise of measuring them. */

#ifndef TUNE_SEARCH_H
#define TUNE_SEARCH_H

#include "camera/levels.h"

#define SEARCH_CONTROLS	2

/**
 * struct candidate - One setting
 * @values: a value for each of the search's controls
 * @sum: its signal-to-noise ratios in dB, each times its number of samples
 * @samples: the sum of those numbers
 * @dropped: it is clearly worse than another
 */
struct candidate {
	s64 values[SEARCH_CONTROLS];
	double sum;
	u64 samples;
	bool dropped;
};

/**
 * struct search - Settings of one or two controls
 * @camera: the camera
 * @controls: the controls; the second may be NULL
 * @share: the darkest part of the picture, which gives the signal
 * @pairs: frame pairs in the last round
 * @candidates: the settings, with the one in use first
 * @count: how many
 */
struct search {
	const struct camera *camera;
	struct control *controls[SEARCH_CONTROLS];
	double share;
	unsigned int pairs;
	struct candidate *candidates;
	unsigned int count;
};

double signal_to_noise(const struct levels *levels, double share);
double candidate_score(const struct candidate *candidate);
void search_add(struct search *search, s64 first, s64 second);
const struct candidate *search_round(struct search *search, unsigned int pairs);
const struct candidate *search_finish(struct search *search);

#endif /* TUNE_SEARCH_H */
