/* SPDX-License-Identifier: GPL-2.0-only */
/* Black level, noise and signal of a still scene. */

#ifndef LEVELS_H
#define LEVELS_H

#include "camera/camera.h"

/**
 * struct levels - What some pairs of frames show
 * @black: the mean of the optical black
 * @noise: its standard deviation from frame to frame: the read noise
 * @noise_samples: how many differences that rests on
 * @pixels: how many samples of the picture area were seen
 * @histogram: their values
 */
struct levels {
	double black;
	double noise;
	u64 noise_samples;
	u64 pixels;
	u64 histogram[CCD_SAMPLE_MASK + 1];
};

extern const struct cli_option levels_options[];

unsigned int levels_pairs_for(unsigned int samples, unsigned int wanted);
unsigned int levels_pairs(const struct camera *camera);
void levels_raise_black(void);
void levels_measure(struct levels *levels, const struct camera *camera, unsigned int pairs);
double levels_share_below(const struct levels *levels, unsigned int value);
double levels_signal(const struct levels *levels, double share);

#endif /* LEVELS_H */
