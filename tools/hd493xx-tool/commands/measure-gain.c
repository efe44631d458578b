// SPDX-License-Identifier: GPL-2.0-only
/* The measurement of the front end: read noise, the gain law, and the bus's switching. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "commands/measure.h"
#include "serial/board.h"

/* A step of gain is measured on the pixels that stay below this at its top. */
#define LINEAR_LEVEL		960
#define LEAST_SHARE		0.01
#define LEAST_SIGNAL_LSB	6

/**
 * struct point - The figures at one gain
 * @code: the gain code
 * @law: the datasheet's gain, in dB
 * @gain: the measured gain, or NAN
 * @noise: the read noise, in LSB
 */
struct point {
	int code;
	double law;
	double gain;
	double noise;
};

/* The datasheet's gain for @code. */
double gain_law_db(const struct camera *camera, int code)
{
	struct hd493xx_board board = { .chip = find_chip(strchr(frontend_compatible(), ',') + 1) };

	board.wiring[HD493XX_F_ADSEL] = camera->adc_input;

	return hd493xx_gain_mdb(&board, code) / 1000.0;
}

/* The step from @low to @high in dB, or NAN if the scene is too dark or too bright. */
static double gain_step(const struct levels *low, const struct levels *high)
{
	double share = levels_share_below(high, LINEAR_LEVEL);

	if (share < LEAST_SHARE || levels_signal(low, share) < LEAST_SIGNAL_LSB)
		return NAN;

	return 20 * log10(levels_signal(high, share) / levels_signal(low, share));
}

/* The steps add up from the first that can be measured until one cannot. */
static void sweep_gain(const struct camera *camera, struct point *points, unsigned int count)
{
	const struct control *gain = control_get(V4L2_CID_ANALOGUE_GAIN);
	unsigned int pairs = levels_pairs(camera);
	struct levels low, high = { };
	bool begun = false;

	for (unsigned int i = 0; i < count; i++) {
		struct point *p = &points[i];
		double step;

		progress("measuring gain %u of %u", i + 1, count);
		p->code = gain->min + (gain->max - gain->min) * i / (count - 1);
		p->law = gain_law_db(camera, p->code);

		low = high;
		control_set(gain->id, p->code);
		levels_measure(&high, camera, pairs);
		p->noise = high.noise;

		step = i ? gain_step(&low, &high) : NAN;
		if (!begun && isfinite(step)) {
			p[-1].gain = 0;
			begun = true;
		}
		p->gain = begun ? p[-1].gain + step : NAN;
	}
}

/* The light is unknown, so the measured curve is laid over the law's. */
static unsigned int align_with_law(struct point *points, unsigned int count)
{
	unsigned int measured = 0;
	double offset = 0;

	for (unsigned int i = 0; i < count; i++) {
		if (isfinite(points[i].gain)) {
			offset += points[i].law - points[i].gain;
			measured++;
		}
	}

	for (unsigned int i = 0; measured && i < count; i++)
		points[i].gain += offset / measured;

	return measured;
}

static const struct column gain_columns[] = {
	{ "code", "gain code" },
	{ "law_db", "datasheet dB" },
	{ "gain_db", "measured dB" },
	{ "error_db", "error dB" },
	{ "noise_lsb", "read noise LSB" },
	{ }
};

static json_object *measure_gain(json_object *report, const struct camera *camera,
				 unsigned int count)
{
	json_object *rows = report_array(report, "gain");
	struct point points[MAX_POINTS];
	unsigned int measured;
	double worst = NAN;

	levels_raise_black();
	sweep_gain(camera, points, count);
	measured = align_with_law(points, count);

	for (const struct point *p = points; p < points + count; p++) {
		json_object *row = report_object(rows, NULL);

		report_int(row, "code", p->code);
		report_real(row, "law_db", p->law, 2);
		report_real(row, "gain_db", p->gain, 2);
		report_real(row, "error_db", p->gain - p->law, 2);
		report_real(row, "noise_lsb", p->noise, 2);
		worst = fmax(worst, fabs(p->gain - p->law));
	}

	report_real(report, "worst_gain_error_db", worst, 2);
	report_print_table(rows, gain_columns);

	if (measured)
		report_print("\nThe gain is within %.2f dB of the datasheet's law.\n", worst);
	if (measured < count)
		note("no gain at %u of %u codes: the scene is too dark below or too bright above",
		     count - measured, count);

	return rows;
}

/* The mean number of lines that change from one clock to the next in the picture. */
static double count_toggles(const struct camera *camera, const u16 *pins)
{
	u64 toggles = 0;

	for (struct walk w = walk_picture(camera); w.i < w.end; walk_on(&w))
		toggles += w.i ? __builtin_popcount(pins[w.i] ^ pins[w.i - 1]) : 0;

	return (double)toggles / camera->picture.width / camera->picture.height;
}

static const struct column toggle_columns[] = {
	{ "code", "output code" },
	{ "lines_per_clock", "lines toggling per clock" },
	{ "percent_of_binary", "% of binary" },
	{ }
};

static json_object *measure_toggles(json_object *report, const struct camera *camera)
{
	const struct control *codes = control_find(V4L2_CID_HD493XX_OUTPUT_CODE);
	json_object *rows = report_array(report, "toggles");
	u16 *pins = camera_new_raster();
	double binary = 0;

	for (unsigned int code = 0; code < NUM_OUTPUT_CODES; code++) {
		json_object *row;
		double toggles;

		if (code && !control_offers(codes, code))
			continue;

		control_set(V4L2_CID_HD493XX_OUTPUT_CODE, code);
		camera_snap_pins(pins);
		toggles = count_toggles(camera, pins);
		binary = code ? binary : toggles;

		row = report_object(rows, NULL);
		report_string(row, "code", "%s", output_code_names[code]);
		report_real(row, "lines_per_clock", toggles, 3);
		report_real(row, "percent_of_binary", 100 * toggles / binary, 0);
	}

	control_set(V4L2_CID_HD493XX_OUTPUT_CODE, V4L2_HD493XX_CODE_BINARY);
	free(pins);

	report_print_table(rows, toggle_columns);
	report_print("\n");

	return rows;
}

void measure_gain_and_bus(struct measurement *m)
{
	json_object *toggles = measure_toggles(m->report, m->camera);
	json_object *gains = measure_gain(m->report, m->camera, m->points);

	m->panels[m->panel_count++] =
		(struct panel){ "Gain", gains, gain_columns[0], gain_columns[2], gain_columns[1] };
	m->panels[m->panel_count++] =
		(struct panel){ "Read noise", gains, gain_columns[0], gain_columns[4] };
	m->panels[m->panel_count++] =
		(struct panel){ "Bus switching", toggles, toggle_columns[0], toggle_columns[1] };
}
