/* SPDX-License-Identifier: GPL-2.0-only */
/* The photon-transfer curve, and the figures that EMVA 1288 takes from it. */

#ifndef PHOTON_TRANSFER_H
#define PHOTON_TRANSFER_H

#include "files/image.h"

#define MAX_TRANSFER_POINTS	256

/**
 * struct moments - What pairs of pictures show, in LSB
 * @mean: their mean
 * @variance: the variance of a pixel from one picture to the next
 * @pattern: the variance from one pixel to the next that stays
 * @first_file: the number of the first picture that was saved
 * @files: how many were
 */
struct moments {
	double mean;
	double variance;
	double pattern;
	unsigned int first_file;
	unsigned int files;
};

/**
 * struct transfer_point - One amount of light
 * @exposure: the exposure, in lines
 * @light: the amount in any unit, or NAN if it is not known
 * @bright: the pixels under it
 * @dark: pixels without light, at the same exposure
 */
struct transfer_point {
	s64 exposure;
	double light;
	struct moments bright;
	struct moments dark;
};

/**
 * struct line - A straight line
 * @slope: its slope
 * @offset: its value at 0
 */
struct line {
	double slope;
	double offset;
};

/**
 * struct transfer - A curve; a figure that it does not show is NAN
 * @points: its points
 * @count: how many
 * @light_known: all have an amount of light
 * @peak: the last peak of the noise, at which saturation begins
 * @saturates: the noise falls after it, so it is more than the last one measured
 * @lsb_per_electron: the slope of variance over signal, which the standard calls K
 * @gain_uncertainty: its standard error, as a share, from the scatter of the points
 * @dark_noise_lsb: the noise with no light and no exposure
 * @read_noise: the same in electrons, less the ADC's rounding
 * @full_well: the electrons at @peak
 * @dynamic_range: @full_well over the signal that equals its own noise
 * @response: the signal over the light
 * @least_error: the lowest of the points' deviations from @response, as a share
 * @most_error: the highest
 */
struct transfer {
	struct transfer_point points[MAX_TRANSFER_POINTS];
	unsigned int count;
	bool light_known;
	const struct transfer_point *peak;
	bool saturates;
	double lsb_per_electron;
	double gain_uncertainty;
	double dark_noise_lsb;
	double read_noise;
	double full_well;
	double dynamic_range;
	struct line response;
	double least_error;
	double most_error;
};

static inline double point_signal(const struct transfer_point *point)
{
	return point->bright.mean - point->dark.mean;
}

static inline double point_variance(const struct transfer_point *point)
{
	return point->bright.variance - point->dark.variance;
}

void moments_add(struct moments *moments, const struct image *a, const struct image *b,
		 double weight);
void transfer_find_peak(struct transfer *t);
const struct transfer_point *transfer_half_way(const struct transfer *t);
void transfer_fit(struct transfer *t);
double transfer_fitted_signal(const struct transfer *t, const struct transfer_point *point);
double transfer_linearity_error(const struct transfer *t, const struct transfer_point *point);

#endif /* PHOTON_TRANSFER_H */
