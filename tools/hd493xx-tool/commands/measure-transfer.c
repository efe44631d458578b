// SPDX-License-Identifier: GPL-2.0-only
/* The measurement of the photon transfer: its options and its report. */

#include <math.h>
#include <string.h>

#include "commands/measure.h"
#include "files/emva.h"

/* Noise clips at 0 unless black is so many of its deviations above that. */
#define BLACK_DEVIATIONS	4

/* Pixels that differ by more than this share of the signal saturate at different times. */
#define UNEVEN_SHARE		0.1

/* A standard error of the conversion gain above this gets a note. */
#define DOUBTFUL_SHARE		0.025

/* A curve that ends this near to full scale is cut off by the ADC. */
#define FULL_SCALE_LSB		1000

static struct {
	const char *wanted, *channel, *change_light, *dark_frames, *emva;
} opt;

const struct cli_option transfer_options[] = {
	{ "photon-transfer", NULL, &opt.wanted, "measure in electrons instead, by EMVA 1288" },
	{ "channel", "COLOR", &opt.channel, "on the green (default), red or blue pixels" },
	{ "change-light", NULL, &opt.change_light, "ask for other light, not other exposures" },
	{ "dark-frames", NULL, &opt.dark_frames, "ask for the lens to be covered" },
	{ "emva", "FOLDER", &opt.emva, "save the frames, with an EMVA 1288 descriptor file" },
	{ }
};

/* Each of its options implies the measurement. */
bool transfer_is_wanted(void)
{
	return opt.wanted || opt.channel || opt.change_light || opt.dark_frames || opt.emva;
}

static double gain_factor(const struct camera *camera, int code)
{
	return pow(10, gain_law_db(camera, code) / 20);
}

static struct levels *black_at(const struct camera *camera, int code, struct levels *levels)
{
	control_set(V4L2_CID_ANALOGUE_GAIN, code);
	levels_measure(levels, camera, levels_pairs(camera));

	return levels;
}

/*
 * The part of the read noise that arises before the amplifier, in LSB at 0 dB.
 * It grows with the gain and the rest does not, so two gains tell them apart.
 */
static double measure_input_noise(const struct camera *camera)
{
	const struct control *gain = control_get(V4L2_CID_ANALOGUE_GAIN);
	struct levels low, high;
	int code = gain->max;

	if (!camera->black.width)
		return NAN;

	control_set(V4L2_CID_EXPOSURE, control_get(V4L2_CID_EXPOSURE)->min);
	levels_raise_black();
	black_at(camera, gain->min, &low);

	while (BLACK_DEVIATIONS * black_at(camera, code, &high)->noise > high.black) {
		code = gain->min + (code - gain->min) * 2 / 3;
		if (code == gain->min)
			return NAN;
	}

	return sqrt((pow(high.noise, 2) - pow(low.noise, 2)) /
		    (pow(gain_factor(camera, code), 2) - pow(gain_factor(camera, gain->min), 2)));
}

static void report_points(struct measurement *m, json_object *report, const struct sweep *s)
{
	const struct column light = { "light", s->change_light ? "light" : "exposure lines" };
	const struct column signal = { "signal_lsb", "signal LSB" };
	const struct column variance = { "variance", "variance less dark" };
	const struct column error = { "linearity_error_percent", "off linear %" };
	json_object *rows = report_array(report, "points");
	const struct transfer *t = &s->curve;

	for (const struct transfer_point *p = t->points; p < t->points + t->count; p++) {
		json_object *row = report_object(rows, NULL);
		double fitted = p <= t->peak ? 1 : NAN;

		report_int(row, "exposure_lines", p->exposure);
		report_real(row, light.key, p->light, s->change_light ? 3 : 0);
		report_real(row, signal.key, point_signal(p), 2);
		report_real(row, variance.key, point_variance(p), 2);
		report_real(row, "dark_variance", p->dark.variance, 3);
		report_real(row, "fitted_signal_lsb", fitted * transfer_fitted_signal(t, p), 2);
		report_real(row, "fitted_variance",
			    fitted * t->lsb_per_electron * point_signal(p), 2);
		report_real(row, error.key, 100 * transfer_linearity_error(t, p), 2);
	}

	report_print_table(rows, (struct column[]){ light, signal, variance, error, { } });

	m->panels[m->panel_count++] = (struct panel){
		xasprintf("Photon transfer: %.3g electrons an LSB", 1 / t->lsb_per_electron),
		rows, signal, variance, { "fitted_variance", "fit" }
	};
	if (isnan(t->most_error))
		return;

	m->panels[m->panel_count++] = (struct panel){
		"Response", rows, light, signal, { "fitted_signal_lsb", "fit" }
	};
	m->panels[m->panel_count++] = (struct panel){ "Linearity", rows, light, error };
}

static void report_figure(json_object *report, const char *key, const char *name, double value,
			  int decimals, const char *unit)
{
	report_real(report, key, value, decimals);

	if (isfinite(value))
		report_print("%-28s%10.*f %s\n", name, decimals, value, unit);
	else
		report_print("%-28s%10s\n", name, "-");
}

static void report_figures(json_object *report, const struct transfer *t, double gain_db,
			   double input_noise)
{
	bool clips = t->points[t->count - 1].bright.mean > FULL_SCALE_LSB;

	report_print("\n");
	report_figure(report, "gain_db", "Analogue gain", gain_db, 2, "dB");
	report_figure(report, "conversion_gain_e_per_lsb", "Conversion gain",
		      1 / t->lsb_per_electron, 3, "electrons an LSB");
	report_figure(report, "conversion_gain_error_percent", "  its standard error",
		      100 * t->gain_uncertainty, 1, "%");
	report_figure(report, "dark_noise_lsb", "Dark noise", t->dark_noise_lsb, 3, "LSB");
	report_figure(report, "read_noise_e", "Read noise", t->read_noise, 2, "electrons");
	report_figure(report, "input_noise_e", "  before the amplifier",
		      input_noise * pow(10, gain_db / 20) / t->lsb_per_electron, 2, "electrons");
	report_figure(report, "full_well_e", "Full well", t->full_well, 0,
		      clips ? "electrons, or more: the ADC clips first" : "electrons");
	report_bool(report, "adc_clips", clips);
	report_figure(report, "dynamic_range_db", "Dynamic range", 20 * log10(t->dynamic_range), 1,
		      "dB");
	report_figure(report, "linearity_error_min_percent", "Linearity error, lowest",
		      100 * t->least_error, 2, "%");
	report_figure(report, "linearity_error_max_percent", "Linearity error, highest",
		      100 * t->most_error, 2, "%");
}

/* Say what makes the figures less than they seem. */
static void note_doubts(const struct transfer *t)
{
	const struct transfer_point *half = transfer_half_way(t);
	double uneven = sqrt(half->bright.pattern) / point_signal(half);

	if (!t->saturates)
		note("the picture did not saturate, so the full well is unknown: raise the light");
	if (t->gain_uncertainty > DOUBTFUL_SHARE)
		note("the points scatter, so the conversion gain is uncertain: raise --pairs");
	if (uneven > UNEVEN_SHARE)
		note("the light is uneven by %.0f%%, which spoils the figures: use a diffuser",
		     100 * uneven);
	if (half->dark.mean < BLACK_DEVIATIONS * t->dark_noise_lsb)
		note("the dark noise clips at 0: raise clamp_level, or lower the gain");
}

void measure_transfer(struct measurement *m)
{
	static const char *const names[] = { "green", "red", "blue" };
	static const enum color channels[] = { GREEN, RED, BLUE };
	static struct sweep sweep;
	unsigned int choice = cli_choice("--channel", opt.channel, names, ARRAY_SIZE(names));
	json_object *report = report_object(m->report, "photon_transfer");
	const struct camera *camera = m->camera;
	bool colors = strcmp(camera->color_filter, "none");
	double gain_db;

	if (camera->adc_input)
		die("this needs the CCD input, and the board has renesas,adc-input");
	if (opt.channel && !colors)
		die("--channel needs a colour CCD, and this one is monochrome");

	gain_db = gain_law_db(camera, control_get(V4L2_CID_ANALOGUE_GAIN)->value);
	sweep = (struct sweep){
		camera, m->points, channels[choice], opt.change_light, opt.dark_frames, opt.emva
	};

	if (opt.emva)
		emva_begin(opt.emva);
	sweep_light(&sweep);
	transfer_fit(&sweep.curve);
	if (opt.emva)
		emva_finish(&sweep.curve, &sweep.series, sweep.pictures,
			    camera->frame_period / camera->frame_lines);

	report_string(report, "channel", "%s", colors ? names[choice] : "mono");
	report_string(report, "dark", "%s", sweep.dark_frames ? "frames" : "optical black");
	report_points(m, report, &sweep);
	report_figures(report, &sweep.curve, gain_db, measure_input_noise(camera));
	note_doubts(&sweep.curve);
}
