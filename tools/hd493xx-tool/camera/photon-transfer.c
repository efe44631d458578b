// SPDX-License-Identifier: GPL-2.0-only
/*
 * The photon-transfer curve, and the figures that EMVA 1288 takes from it.
 *
 * Electrons arrive at random, so the variance of their number equals its mean.
 * With K LSB for each electron the signal grows by K and its variance by K * K,
 * which makes K the slope of one over the other.
 */

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "camera/photon-transfer.h"
#include "common/util.h"

/* The standard's ranges for its fits, as shares of the signal at saturation. */
#define GAIN_FIT_END		0.70
#define LINEARITY_START		0.05
#define LINEARITY_END		0.95

/* The ADC's rounding, and the least variance that the standard believes, in LSB squared. */
#define ROUNDING_VARIANCE	(1.0 / 12)
#define LEAST_DARK_VARIANCE	0.24

#define LEAST_FIT_POINTS	3

/* A fall of the variance to this share of its peak is more than chance. */
#define SATURATED_VARIANCE	0.7

/**
 * struct sums - Weighted points, for a fit by least squares
 * @count: how many
 * @w: the sum of the weights
 * @x: and of each times x
 * @y: times y
 * @xx: times x squared
 * @xy: times x times y
 */
struct sums {
	unsigned int count;
	double w, x, y, xx, xy;
};

static void sums_add(struct sums *s, double x, double y, double weight)
{
	s->count++;
	s->w += weight;
	s->x += weight * x;
	s->y += weight * y;
	s->xx += weight * x * x;
	s->xy += weight * x * y;
}

/* Points that all have the same x give a level line through their mean. */
static struct line sums_line(const struct sums *s)
{
	double spread = s->w * s->xx - s->x * s->x;
	double slope = 0;

	if (spread > FLT_EPSILON * s->w * s->xx)
		slope = (s->w * s->xy - s->x * s->y) / spread;

	return (struct line){ slope, (s->y - slope * s->x) / s->w };
}

/*
 * Add a pair of pictures, with @weight. Their difference loses the fixed pattern,
 * and taking its mean out loses a light that flickers.
 */
void moments_add(struct moments *moments, const struct image *a, const struct image *b,
		 double weight)
{
	const double n = (double)a->width * a->height;
	s64 sum_a = 0, sum_b = 0, products = 0, squares = 0;

	for (unsigned int y = 0; y < a->height; y++) {
		for (unsigned int x = 0; x < a->width; x++) {
			int first = image_sample(a, x, y), second = image_sample(b, x, y);

			sum_a += first;
			sum_b += second;
			products += first * second;
			squares += (first - second) * (first - second);
		}
	}

	moments->mean += weight * (sum_a + sum_b) / (2 * n);
	moments->variance += weight * (squares - pow(sum_a - sum_b, 2) / n) / (2 * (n - 1));
	moments->pattern += weight * (products - sum_a / n * sum_b) / (n - 1);
}

static int by_light(const void *a, const void *b)
{
	const struct transfer_point *p = a, *q = b;

	return (p->light > q->light) - (p->light < q->light);
}

static int by_signal(const void *a, const void *b)
{
	return (point_signal(a) > point_signal(b)) - (point_signal(a) < point_signal(b));
}

/*
 * Whether the search can end at point @i: the two points before the highest so far are
 * lower, and it is no ripple among the saturated ones, which have little variance.
 */
static bool is_peak(const struct transfer *t, unsigned int i)
{
	double sum = 0;

	for (const struct transfer_point *p = t->points; p < t->peak; p++)
		sum += p->bright.variance;

	return t->peak - t->points > i + 2 &&
	       t->peak->bright.variance * (t->peak - t->points) > sum;
}

/* Put the points, of which there must be one, in order and find where they saturate. */
void transfer_find_peak(struct transfer *t)
{
	const struct transfer_point *p, *end = t->points + t->count;

	t->light_known = true;
	for (p = t->points; p < end; p++)
		t->light_known &= !isnan(p->light);
	qsort(t->points, t->count, sizeof(*p), t->light_known ? by_light : by_signal);

	/* From the bright end, so that one noisy point on the way up is not taken for it. */
	t->peak = end - 1;
	for (unsigned int i = t->count; i-- && !is_peak(t, i); )
		if (t->points[i].bright.variance >= t->peak->bright.variance)
			t->peak = &t->points[i];

	t->saturates = false;
	for (p = t->peak; p < end; p++)
		t->saturates |= p->bright.variance < SATURATED_VARIANCE * t->peak->bright.variance;
}

static double share_of_peak(const struct transfer *t, const struct transfer_point *point)
{
	return point_signal(point) / point_signal(t->peak);
}

/* The point nearest to half of saturation. */
const struct transfer_point *transfer_half_way(const struct transfer *t)
{
	const struct transfer_point *best = t->points;

	for (const struct transfer_point *p = t->points; p <= t->peak; p++)
		if (fabs(share_of_peak(t, p) - 0.5) < fabs(share_of_peak(t, best) - 0.5))
			best = p;

	return best;
}

static void fit_gain(struct transfer *t)
{
	struct sums s = { };
	double variance = 0;

	for (const struct transfer_point *p = t->points; p <= t->peak; p++)
		if (share_of_peak(t, p) <= GAIN_FIT_END)
			sums_add(&s, point_signal(p), point_variance(p), 1);

	if (s.count < LEAST_FIT_POINTS)
		die("only %u points are below 70%% of saturation, and %u are needed",
		    s.count, LEAST_FIT_POINTS);

	/* No light has no shot noise, so the line goes through the origin. */
	t->lsb_per_electron = s.xy / s.xx;
	if (!(t->lsb_per_electron > 0))
		die("the noise does not grow with the light: raise analogue_gain");

	/* The scatter grows with the signal, so each point stands for its own error. */
	for (const struct transfer_point *p = t->points; p <= t->peak; p++) {
		double leverage = pow(point_signal(p), 2) / s.xx;
		double residual = point_variance(p) - t->lsb_per_electron * point_signal(p);

		if (share_of_peak(t, p) <= GAIN_FIT_END)
			variance += leverage / (1 - leverage) * residual * residual / s.xx;
	}
	t->gain_uncertainty = sqrt(variance) / t->lsb_per_electron;
}

/* Dark current adds noise in step with the exposure, so go back to none. */
static void fit_read_noise(struct transfer *t)
{
	struct sums s = { };
	double variance;

	for (const struct transfer_point *p = t->points; p <= t->peak; p++)
		sums_add(&s, p->exposure, p->dark.variance, 1);

	variance = sums_line(&s).offset;
	if (variance < LEAST_DARK_VARIANCE) {
		note("the read noise is too small to measure: raise analogue_gain");
		variance = LEAST_DARK_VARIANCE;
	}

	t->dark_noise_lsb = sqrt(variance);
	t->read_noise = sqrt(variance - ROUNDING_VARIANCE) / t->lsb_per_electron;
}

static bool counts_for_linearity(const struct transfer *t, const struct transfer_point *point)
{
	return t->light_known && point <= t->peak && share_of_peak(t, point) >= LINEARITY_START &&
	       share_of_peak(t, point) <= LINEARITY_END;
}

double transfer_fitted_signal(const struct transfer *t, const struct transfer_point *point)
{
	return t->response.slope * point->light + t->response.offset;
}

/* How far @point is off the line, as a share of it; NAN outside the fit's range. */
double transfer_linearity_error(const struct transfer *t, const struct transfer_point *point)
{
	if (!counts_for_linearity(t, point))
		return NAN;

	return point_signal(point) / transfer_fitted_signal(t, point) - 1;
}

/* The weights make it the relative errors that count. */
static void fit_linearity(struct transfer *t)
{
	struct sums s = { };

	for (const struct transfer_point *p = t->points; p <= t->peak; p++)
		if (counts_for_linearity(t, p))
			sums_add(&s, p->light, point_signal(p), pow(point_signal(p), -2));

	t->response = s.count < LEAST_FIT_POINTS ? (struct line){ NAN, NAN } : sums_line(&s);
	t->least_error = NAN;
	t->most_error = NAN;

	for (const struct transfer_point *p = t->points; p <= t->peak; p++) {
		t->least_error = fmin(t->least_error, transfer_linearity_error(t, p));
		t->most_error = fmax(t->most_error, transfer_linearity_error(t, p));
	}
}

/* Work out the figures, after transfer_find_peak(). */
void transfer_fit(struct transfer *t)
{
	fit_gain(t);
	fit_read_noise(t);
	fit_linearity(t);

	t->full_well = t->saturates ? point_signal(t->peak) / t->lsb_per_electron : NAN;
	t->dynamic_range = t->full_well / (t->dark_noise_lsb / t->lsb_per_electron + 0.5);
}
