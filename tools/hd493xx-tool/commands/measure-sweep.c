// SPDX-License-Identifier: GPL-2.0-only
/* Taking the pictures for a photon-transfer curve, with the user's help if need be. */

#include <linux/minmax.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "commands/measure.h"
#include "files/emva.h"

/* This many differences give a point's variance to 2%. */
#define WANTED_PIXELS		5000
#define LEAST_PIXELS		16

/* Pairs in the longer sets that the standard's software wants. */
#define SERIES_PAIRS		8

#define LEAST_SIGNAL_LSB	16
#define LEAST_EXPOSURES		10

/* An exposure is saturated if half of it still gives this share of the signal. */
#define SATURATED_SHARE		0.75
#define PAST_SATURATION		1.1

/* A covered picture is near black. Dark current may add up to a share of saturation. */
#define DARK_LSB		2
#define DARK_SHARE		0.2

/* The pixels of the channel in @area: a rectangle of every @step-th one. */
static struct v4l2_rect channel_area(const struct sweep *s, const struct v4l2_rect *area,
				     unsigned int *step)
{
	const struct image filter = { .color_filter = s->camera->color_filter };
	const struct v4l2_rect *picture = &s->camera->picture;
	unsigned int site = 0, x, y;

	*step = image_has_colors(&filter) ? 2 : 1;
	while (*step > 1 && image_color(&filter, site % 2, site / 2) != s->channel)
		site++;

	x = (picture->left + site % 2 + area->left) % *step;
	y = (picture->top + site / 2 + area->top) % *step;

	return (struct v4l2_rect){
		area->left + x, area->top + y,
		(area->width + *step - 1 - x) / *step, (area->height + *step - 1 - y) / *step,
	};
}

static unsigned int channel_pixels(const struct sweep *s, const struct v4l2_rect *area)
{
	unsigned int step;
	struct v4l2_rect r = channel_area(s, area, &step);

	return r.width * r.height;
}

static bool has_black(const struct sweep *s)
{
	return channel_pixels(s, &s->camera->black) >= LEAST_PIXELS;
}

/* Copy the channel's pixels in @area of two rasters to the sweep's pictures. */
static void cut_out(struct sweep *s, u16 *const *rasters, const struct v4l2_rect *area)
{
	unsigned int step;
	struct v4l2_rect r = channel_area(s, area, &step);

	for (size_t i = 0; i < ARRAY_SIZE(s->pictures); i++) {
		__le16 *out = s->pictures[i].pixels;

		s->pictures[i].width = r.width;
		s->pictures[i].height = r.height;

		for (unsigned int y = 0; y < r.height; y++) {
			size_t first = (size_t)(r.top + y * step) * s->camera->width + r.left;

			for (unsigned int x = 0; x < r.width; x++)
				*out++ = htole16(rasters[i][first + x * step]);
		}
	}
}

/*
 * Measure at @exposure, and save the first @saved pairs. The result's dark is
 * the optical black, or failing that only the clamp level.
 */
static struct transfer_point take(struct sweep *s, s64 exposure, unsigned int pairs,
				  unsigned int saved)
{
	struct transfer_point point = { exposure, s->change_light ? NAN : exposure };
	u16 *rasters[] = { camera_new_raster(), camera_new_raster() };

	control_set(V4L2_CID_EXPOSURE, exposure);
	camera_start();

	for (unsigned int pair = 0; pair < pairs; pair++) {
		camera_read(rasters[0]);
		camera_read(rasters[1]);

		if (has_black(s)) {
			cut_out(s, rasters, &s->camera->black);
			moments_add(&point.dark, &s->pictures[0], &s->pictures[1], 1.0 / pairs);
		}

		cut_out(s, rasters, &s->camera->picture);
		moments_add(&point.bright, &s->pictures[0], &s->pictures[1], 1.0 / pairs);

		for (size_t i = 0; s->save && pair < saved && i < ARRAY_SIZE(s->pictures); i++)
			point.bright.first_file = emva_save(&s->pictures[i]) - point.bright.files++;
	}

	camera_stop();
	free(rasters[0]);
	free(rasters[1]);

	if (!has_black(s))
		point.dark.mean = control_get(V4L2_CID_HD493XX_CLAMP_LEVEL)->value;

	return point;
}

static struct transfer_point take_point(struct sweep *s, s64 exposure)
{
	unsigned int pixels = channel_pixels(s, &s->camera->picture);

	return take(s, exposure, levels_pairs_for(pixels, WANTED_PIXELS), 1);
}

static double signal_at(struct sweep *s, s64 exposure)
{
	struct transfer_point point = take(s, exposure, 1, 0);

	return point_signal(&point);
}

/* Of the exposures that the camera offers without a longer frame, the nearest. */
static s64 nearest_exposure(const struct sweep *s, double lines)
{
	const struct control *c = control_get(V4L2_CID_EXPOSURE);
	s64 steps = (min(c->max, s->camera->frame_lines) - c->min) / c->step;

	return c->min + c->step * llround(fmax(fmin((lines - c->min) / c->step, steps), 0));
}

/* An exposure a little past saturation, or the longest. */
static s64 find_last_exposure(struct sweep *s)
{
	s64 exposure = nearest_exposure(s, INFINITY);
	double most = signal_at(s, exposure), signal = most;

	if (most < LEAST_SIGNAL_LSB)
		die("too dark, at %.1f LSB above black: raise the light or vertical_blanking",
		    most);

	while (signal > SATURATED_SHARE * most) {
		s64 half = nearest_exposure(s, exposure / 2);

		if (half >= exposure)
			die("too bright even for an exposure of %lld lines: dim the light",
			    exposure);
		exposure = half;
		signal = signal_at(s, exposure);
	}

	return nearest_exposure(s, PAST_SATURATION * exposure * most / fmax(signal, 1));
}

static void sweep_exposure(struct sweep *s)
{
	s64 last = find_last_exposure(s), before = -1;
	struct transfer *t = &s->curve;

	for (unsigned int i = 1; i <= s->points; i++) {
		s64 exposure = nearest_exposure(s, (double)last * i / s->points);

		progress("measuring exposure %u of %u", i, s->points);
		if (exposure != before)
			t->points[t->count++] = take_point(s, exposure);
		before = exposure;
	}

	if (t->count < min(s->points, LEAST_EXPOSURES))
		die("only %u exposures lead up to saturation: dim the light",
		    t->count);
}

/* Put a request to the user. Returns the answer, or NULL at the end of the input. */
static const char *ask(const char *request)
{
	static char *answer;
	static size_t size;
	ssize_t length;

	progress_end();
	fprintf(stderr, "%s\n", request);

	exit_if_interrupted();
	clearerr(stdin);
	length = getline(&answer, &size, stdin);
	exit_if_interrupted();
	if (length < 0)
		return NULL;

	while (length && strchr(" \t\r\n", answer[length - 1]))
		answer[--length] = '\0';

	return answer + strspn(answer, " \t");
}

static void wait_for(const char *request)
{
	if (!ask(request))
		die("standard input ended with no answer to this: %s", request);
}

static void sweep_by_hand(struct sweep *s)
{
	const s64 exposure = control_get(V4L2_CID_EXPOSURE)->value;
	struct transfer *t = &s->curve;
	const char *answer;

	fputs("Take ten or more amounts of even light, from dim until the noise falls again.\n"
	      "For the linearity, type each amount, in any unit, before you press Enter.\n",
	      stderr);

	while (t->count < MAX_POINTS &&
	       (answer = ask("Change the light and press Enter, or type \"done\".")) &&
	       strcmp(answer, "done")) {
		struct transfer_point *point = &t->points[t->count];
		char *end;
		double light = strtod(answer, &end);

		if (*answer && (*end || !isfinite(light) || light < 0)) {
			note("\"%s\" is not an amount of light, like 12.5", answer);
			continue;
		}

		*point = take_point(s, exposure);
		point->light = *answer ? light : NAN;
		fprintf(stderr, "Point %u: %.1f LSB above black, with %.2f LSB of noise.\n",
			++t->count, point_signal(point), sqrt(point->bright.variance));
	}

	if (!t->count)
		die("no point was measured: each needs an answer on standard input");
}

static void take_series(struct sweep *s)
{
	if (s->change_light)
		wait_for("Set the light to about half of saturation and press Enter.");

	s->series = take(s, transfer_half_way(&s->curve)->exposure, SERIES_PAIRS, SERIES_PAIRS);
}

/* A little signal that stays after a second try may be the CCD's own. */
static void wait_for_darkness(struct sweep *s)
{
	const struct transfer_point *peak = s->curve.peak;
	double signal;

	wait_for("Cover the lens and press Enter.");

	for (bool again = false; (signal = signal_at(s, peak->exposure)) > DARK_LSB; again = true) {
		if (again && signal <= fmax(DARK_SHARE * point_signal(peak), LEAST_SIGNAL_LSB)) {
			note("the dark frames are %.1f LSB above black.\n"
			     "If light leaks in, the read noise comes out too high.", signal);
			return;
		}
		wait_for("The picture is not dark. Cover the lens and press Enter.");
	}
}

static void take_dark_frames(struct sweep *s)
{
	struct transfer *t = &s->curve;

	wait_for_darkness(s);

	for (struct transfer_point *p = t->points; p < t->points + t->count; p++) {
		progress("measuring dark frame %td of %u", p - t->points + 1, t->count);
		if (p > t->points && p->exposure == p[-1].exposure)
			p->dark = p[-1].dark;
		else
			p->dark = take_point(s, p->exposure).bright;
	}

	if (s->save)
		s->series.dark = take(s, s->series.exposure, SERIES_PAIRS, SERIES_PAIRS).bright;
}

/* Fill in the points and find their peak. What the board forces is set in @s as well. */
void sweep_light(struct sweep *s)
{
	if (channel_pixels(s, &s->camera->picture) < LEAST_PIXELS)
		die("the picture has fewer than %u pixels to measure", LEAST_PIXELS);

	s->change_light |= nearest_exposure(s, 0) == nearest_exposure(s, INFINITY);
	s->dark_frames |= s->save || !has_black(s);
	s->pictures[0].pixels = camera_new_raster();
	s->pictures[1].pixels = camera_new_raster();

	if (s->change_light)
		sweep_by_hand(s);
	else
		sweep_exposure(s);
	transfer_find_peak(&s->curve);

	if (s->save)
		take_series(s);
	if (s->dark_frames)
		take_dark_frames(s);

	free(s->pictures[0].pixels);
	free(s->pictures[1].pixels);
}
