// SPDX-License-Identifier: GPL-2.0-only
/* The measure command: the front end by its datasheet, or the camera in electrons. */

#include <stdlib.h>

#include "commands/measure.h"
#include "files/output.h"

#define DEFAULT_GAINS		16
#define DEFAULT_EXPOSURES	50

static struct {
	const char *points, *plot;
} opt;

static const struct cli_option options[] = {
	{ "points", "N", &opt.points, "gain codes (default 16) or exposures (default 50)" },
	{ "plot", "FILE", &opt.plot, "also draw the results, as SVG" },
	{ }
};

static void draw(const struct measurement *m)
{
	char *title = xasprintf("%s at %s", frontend_compatible(), m->camera->path);

	output_begin(opt.plot);
	plot_write(output_next(), title, m->panels, m->panel_count);
	output_commit();
	free(title);
}

static int measure_run(int argc, char **argv)
{
	struct measurement m = { };

	m.points = cli_number("--points", opt.points, 2, MAX_POINTS,
			      transfer_is_wanted() ? DEFAULT_EXPOSURES : DEFAULT_GAINS);
	m.camera = camera_open();
	m.report = report_new();

	/* A name that cannot be written should not cost a whole run. */
	if (opt.plot)
		output_try(opt.plot);

	report_string(m.report, "chip", "%s", frontend_compatible());
	if (transfer_is_wanted())
		measure_transfer(&m);
	else
		measure_gain_and_bus(&m);

	if (opt.plot)
		draw(&m);
	report_finish(m.report);

	return EXIT_SUCCESS;
}

const struct command measure_command = {
	.name = "measure",
	.summary = "measure noise, gain, bus switching or the photon transfer",
	.usage = "[OPTION]...",
	.description =
		"Count the bus lines that toggle in each output code. Then step through the\n"
		"gain, and compare it with the datasheet's law and take the read noise from\n"
		"pairs of frames. Light a still scene steadily, and so dimly that part of it\n"
		"does not clip at the highest gain.\n\n"
		"With --photon-transfer, sweep the exposure instead, for the conversion gain,\n"
		"read noise and full well in electrons, the dynamic range and the linearity.\n"
		"Light the CCD steadily and evenly, so that the longest exposure saturates it.\n"
		"If the exposure is fixed, you are asked to change the light.\n",
	.examples =
		"  " PROGRAM " measure --plot board.svg\n"
		"  " PROGRAM " measure --points 64 --json >board.json\n"
		"  " PROGRAM " measure --photon-transfer --plot camera.svg\n",
	.options = { camera_options, options, transfer_options, levels_options, report_options },
	.run = measure_run,
};
