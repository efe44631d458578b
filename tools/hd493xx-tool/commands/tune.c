// SPDX-License-Identifier: GPL-2.0-only
/* The tune command: the filters and pulse timing with the best signal to noise. */

#include <stdlib.h>
#include <string.h>

#include "commands/tune-search.h"
#include "common/report.h"

#define MAX_PASSES		4

/* Pixels above this level may clip under a better setting. */
#define HEADROOM_LEVEL		640
#define LEAST_SHARE		0.05
#define LEAST_SIGNAL_LSB	16

/* The last round has this many times the frames of an ordinary measurement. */
#define LAST_ROUND_FACTOR	4

/* What is tuned together: a pulse's phase and delay add up. */
static const u32 groups[][SEARCH_CONTROLS] = {
	{ V4L2_CID_HD493XX_SP2_PHASE, V4L2_CID_HD493XX_SP2_DELAY },
	{ V4L2_CID_HD493XX_SP1_PHASE, V4L2_CID_HD493XX_SP1_DELAY },
	{ V4L2_CID_HD493XX_ADCLK_PHASE, V4L2_CID_HD493XX_ADCLK_DELAY },
	{ V4L2_CID_HD493XX_RG_PHASE, V4L2_CID_HD493XX_RG_RISE_DELAY },
	{ V4L2_CID_HD493XX_RG_FALL_DELAY },
	{ V4L2_CID_HD493XX_SHSW_FILTER },
	{ V4L2_CID_HD493XX_SHA_FILTER },
};

#define TUNED_CONTROLS		(ARRAY_SIZE(groups) * SEARCH_CONTROLS)

/**
 * struct tuning - One run of the command
 * @camera: the camera
 * @pairs: frame pairs for an ordinary measurement
 * @sweeps: the report's array of sweeps
 */
struct tuning {
	const struct camera *camera;
	unsigned int pairs;
	json_object *sweeps;
};

static double usable_share(const struct levels *levels)
{
	double share = levels_share_below(levels, HEADROOM_LEVEL);

	if (share < LEAST_SHARE)
		die("the picture is too bright: dim the light until most of it is below %u LSB",
		    HEADROOM_LEVEL);

	return share;
}

static void add_delays(struct search *search, s64 phase)
{
	for (s64 delay = search->controls[1]->min; delay <= search->controls[1]->max; delay++)
		search_add(search, phase, delay);
}

static s64 best_phase_without_delay(struct search *search)
{
	const struct candidate *end = search->candidates + search->count, *best = NULL;

	search_round(search, 1);

	for (const struct candidate *c = search->candidates; c < end; c++)
		if (!c->values[1] && (!best || candidate_score(c) > candidate_score(best)))
			best = c;

	return best->values[0];
}

/*
 * A delay only makes a pulse later, so the best place is behind the phase that
 * does best without one, or behind the phase before that.
 */
static void add_candidates(struct search *search)
{
	const struct control *first = search->controls[0], *second = search->controls[1];
	s64 phase;

	search_add(search, first->value, second ? second->value : 0);
	for (s64 value = first->min; value <= first->max; value++)
		search_add(search, value, 0);

	if (!second)
		return;

	phase = best_phase_without_delay(search);
	add_delays(search, phase);
	add_delays(search, phase > first->min ? phase - 1 : first->max);
}

static void report_sweep(const struct tuning *t, const struct search *search,
			 const struct candidate *best)
{
	const struct candidate *end = search->candidates + search->count;
	json_object *sweep = report_object(t->sweeps, NULL);
	double gain = candidate_score(best) - candidate_score(search->candidates);
	char *names = NULL, *from = NULL, *to = NULL;
	json_object *points;

	for (unsigned int i = 0; i < SEARCH_CONTROLS && search->controls[i]; i++) {
		append(&names, "%s%s", i ? ", " : "", search->controls[i]->name);
		append(&from, "%s%lld", i ? ", " : "", search->candidates->values[i]);
		append(&to, "%s%lld", i ? ", " : "", best->values[i]);
	}

	if (best == search->candidates)
		report_print("%-26s %5s stays\n", names, from);
	else
		report_print("%-26s %5s -> %-5s %+6.2f dB\n", names, from, to, gain);

	report_string(sweep, "controls", "%s", names);
	report_real(sweep, "improvement_db", gain, 2);
	points = report_array(sweep, "points");

	for (const struct candidate *c = search->candidates; c < end; c++) {
		json_object *point = report_object(points, NULL);

		for (unsigned int i = 0; i < SEARCH_CONTROLS && search->controls[i]; i++)
			report_int(point, search->controls[i]->name, c->values[i]);
		report_real(point, "snr_db", candidate_score(c), 2);
	}

	free(names);
	free(from);
	free(to);
}

/* Returns whether the group has moved. */
static bool sweep(const struct tuning *t, const u32 *group)
{
	struct search search = {
		.camera = t->camera,
		.controls = { control_find(group[0]), control_find(group[1]) },
		.pairs = LAST_ROUND_FACTOR * t->pairs,
	};
	const struct candidate *best;
	struct levels levels;
	bool moved;

	if (!search.controls[0])
		return false;

	levels_measure(&levels, t->camera, 1);
	search.share = usable_share(&levels);

	add_candidates(&search);
	best = search_finish(&search);
	moved = best != search.candidates;

	report_sweep(t, &search, best);
	free(search.candidates);

	return moved;
}

/* The groups act on each other: go round until each is best with all the others. */
static bool sweep_all(const struct tuning *t)
{
	const size_t count = ARRAY_SIZE(groups);
	size_t settled = 0;

	for (size_t i = 0; i < MAX_PASSES * count && settled < count; i++)
		settled = sweep(t, groups[i % count]) ? 1 : settled + 1;

	return settled == count;
}

/* Control @i of all the groups, or NULL if the board lacks it. */
static struct control *tuned_control(size_t i)
{
	return control_find(groups[i / SEARCH_CONTROLS][i % SEARCH_CONTROLS]);
}

/* Say how to get the tuned controls again. */
static void report_settings(json_object *report)
{
	json_object *settings = report_object(report, "controls");
	json_object *lines = report_array(report, "device_tree");
	char *list = NULL, *properties = NULL;

	for (size_t i = 0; i < TUNED_CONTROLS; i++) {
		const struct control *c = tuned_control(i);
		char *line;

		if (!c)
			continue;

		report_int(settings, c->name, c->value);
		append(&list, "%s%s=%lld", list ? "," : "", c->name, c->value);

		line = xasprintf("renesas,default-%s = <%lld>;", c->name, c->value);
		for (char *p = line; (p = strchr(p, '_'));)
			*p = '-';
		report_string(lines, NULL, "%s", line);
		append(&properties, "  %s\n", line);
		free(line);
	}

	report_command(report, "v4l2_ctl", "\nThe settings are in force. To set them again:\n",
		       (const char *[]){ "v4l2-ctl", "-d", frontend_path(), "-c", list, NULL });
	report_print("\nTo make them the board's defaults, add to the front end's node:\n%s",
		     properties);

	free(list);
	free(properties);
}

/* Make the tuned controls outlast the program, once nothing else can fail. */
static void keep_settings(void)
{
	flush_stdout();
	exit_if_interrupted();

	for (size_t i = 0; i < TUNED_CONTROLS; i++) {
		struct control *c = tuned_control(i);

		if (c)
			c->restore = c->value;
	}
}

static int tune_run(int argc, char **argv)
{
	struct tuning t = { .camera = camera_open() };
	struct levels before, after;
	json_object *report;
	double share;

	if (t.camera->adc_input)
		die("tune needs the CCD input, and this board has renesas,adc-input");
	if (!control_find(V4L2_CID_HD493XX_SHSW_FILTER))
		die("%s has no filters or phases to tune", frontend_compatible());

	t.pairs = levels_pairs(t.camera);
	levels_raise_black();

	levels_measure(&before, t.camera, t.pairs);
	if (!before.noise)
		die("the optical black shows no noise: raise analogue_gain and dim the light");

	report = report_new();
	t.sweeps = report_array(report, "sweeps");
	if (!sweep_all(&t))
		note("the settings still moved in pass %u: steady the light, or raise --pairs",
		     MAX_PASSES);

	levels_measure(&after, t.camera, t.pairs);
	share = usable_share(&after);
	if (levels_signal(&after, share) < LEAST_SIGNAL_LSB)
		die("the picture is too dark: at best %.1f LSB above black, and %u are needed",
		    levels_signal(&after, share), LEAST_SIGNAL_LSB);

	report_real(report, "snr_before_db", signal_to_noise(&before, share), 2);
	report_real(report, "snr_after_db", signal_to_noise(&after, share), 2);
	report_print("\nSignal to read noise: %.1f dB before, %.1f dB now.\n",
		     signal_to_noise(&before, share), signal_to_noise(&after, share));

	report_settings(report);
	report_finish(report);
	keep_settings();

	return EXIT_SUCCESS;
}

const struct command tune_command = {
	.name = "tune",
	.summary = "find the filters and phases with the best signal to noise",
	.usage = "[OPTION]...",
	.description =
		"Sweep the two filters, and the pulses' phases and delays where the chip has\n"
		"them, for the best ratio of signal to read noise. Set a high gain first, and\n"
		"light a still scene steadily to about a quarter of full scale. The best\n"
		"settings stay in force; a run that fails or is interrupted changes nothing.\n",
	.examples =
		"  v4l2-ctl -c analogue_gain=180 && " PROGRAM " tune\n"
		"  " PROGRAM " tune --json | jq -c '.device_tree[]'\n",
	.options = { camera_options, levels_options, report_options },
	.run = tune_run,
};
