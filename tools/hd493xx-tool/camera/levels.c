// SPDX-License-Identifier: GPL-2.0-only
/* Black level, noise and signal of a still scene. */

#include <linux/math.h>
#include <linux/minmax.h>
#include <math.h>
#include <stdlib.h>

#include "camera/levels.h"

/* This many differences give the noise to 0.5%, or 0.04 dB. */
#define WANTED_NOISE_SAMPLES	20000
#define MAX_DEFAULT_PAIRS	32
#define MAX_PAIRS		1000
#define HALF_SCALE		512

static const char *pairs_option;

const struct cli_option levels_options[] = {
	{ "pairs", "N", &pairs_option, "frame pairs for each point (default: by the area)" },
	{ }
};

/* The direct ADC input needs no optical black: its zero is half scale. */
static const struct v4l2_rect *noise_area(const struct camera *camera)
{
	if (camera->black.width)
		return &camera->black;
	if (!camera->adc_input)
		die("black and noise cannot be measured: the device tree has no " BLACK_AREA);

	return &camera->picture;
}

/* What --pairs says, or else enough pairs of an area of so many @samples for @wanted. */
unsigned int levels_pairs_for(unsigned int samples, unsigned int wanted)
{
	return cli_number("--pairs", pairs_option, 1, MAX_PAIRS,
			  min(DIV_ROUND_UP(wanted, samples), MAX_DEFAULT_PAIRS));
}

unsigned int levels_pairs(const struct camera *camera)
{
	const struct v4l2_rect *area = noise_area(camera);

	return levels_pairs_for(area->width * area->height, WANTED_NOISE_SAMPLES);
}

/* Lift black as far as it goes, so that its noise does not clip at zero. */
void levels_raise_black(void)
{
	const struct control *clamp = control_find(V4L2_CID_HD493XX_CLAMP_LEVEL);

	if (clamp)
		control_set(clamp->id, clamp->max);
}

/* The direct ADC input swings both ways from half scale: count it as one. */
static unsigned int fold(const struct camera *camera, unsigned int value)
{
	return camera->adc_input && value < HALF_SCALE ?
	       min(2 * HALF_SCALE - value, CCD_SAMPLE_MASK) : value;
}

/*
 * The fixed pattern cancels in the difference of two frames, which has twice
 * the variance of one. The front end must be set to plain binary.
 */
void levels_measure(struct levels *levels, const struct camera *camera, unsigned int pairs)
{
	const struct v4l2_rect *area = noise_area(camera);
	u16 *a = camera_new_raster(), *b = camera_new_raster();
	s64 sum = 0, squares = 0;

	*levels = (struct levels){ };
	camera_start();

	for (unsigned int pair = 0; pair < pairs; pair++) {
		camera_read(a);
		camera_read(b);

		for (struct walk w = walk_area(camera, area); w.i < w.end; walk_on(&w)) {
			sum += a[w.i] + b[w.i];
			squares += (a[w.i] - b[w.i]) * (a[w.i] - b[w.i]);
		}

		for (struct walk w = walk_picture(camera); w.i < w.end; walk_on(&w)) {
			levels->histogram[fold(camera, a[w.i])]++;
			levels->histogram[fold(camera, b[w.i])]++;
		}
	}

	camera_stop();
	free(a);
	free(b);

	levels->noise_samples = (u64)pairs * area->width * area->height;
	levels->pixels = 2ULL * pairs * camera->picture.width * camera->picture.height;
	levels->black = camera->black.width ? sum / (2.0 * levels->noise_samples) : HALF_SCALE;
	levels->noise = sqrt(squares / (2.0 * levels->noise_samples));
}

double levels_share_below(const struct levels *levels, unsigned int value)
{
	u64 count = 0;

	while (value)
		count += levels->histogram[--value];

	return (double)count / levels->pixels;
}

/*
 * The mean above black of the darkest @share of the picture. That is the same
 * part of the scene at any gain, and it is linear while the rest clips.
 */
double levels_signal(const struct levels *levels, double share)
{
	double wanted = share * levels->pixels, left = wanted, sum = 0;

	for (unsigned int value = 0; value <= CCD_SAMPLE_MASK; value++) {
		double taken = fmin(left, levels->histogram[value]);

		sum += taken * value;
		left -= taken;
	}

	return sum / wanted - levels->black;
}
