// SPDX-License-Identifier: GPL-2.0-only
/* The check command: find what is wrong with a running camera. */

#include <math.h>
#include <stdlib.h>

#include "camera/levels.h"
#include "commands/check.h"

#define BLACK_TOLERANCE_LSB	2.0
#define RATE_TOLERANCE		0.01
#define RATE_FRAMES		16

/* Add a finding to the report; the caller may add figures to the result. */
json_object *finding(struct check *check, enum verdict verdict, const char *kind,
		     const char *fmt, ...)
{
	static const char *const results[] = {
		[PASSED] = "ok", [FAILED] = "fault", [NOT_SHOWN] = "untested",
	};
	json_object *entry = report_object(check->findings, NULL);
	char *message;
	va_list args;

	va_start(args, fmt);
	message = xvasprintf(fmt, args);
	va_end(args);

	report_string(entry, "step", "%s", check->step);
	report_string(entry, "result", "%s", results[verdict]);
	report_string(entry, "kind", "%s", kind);
	report_string(entry, "message", "%s", message);
	report_print("%-10s%-14s%s\n", verdict == FAILED ? "FAULT" : results[verdict],
		     check->step, message);

	if (verdict == FAILED && !check->failures++)
		check->first_failure = message;
	else
		free(message);

	return entry;
}

static void check_black(struct check *check)
{
	const struct control *clamp = control_find(V4L2_CID_HD493XX_CLAMP_LEVEL);
	struct levels levels;
	json_object *entry;
	bool good;

	if (!clamp || !check->camera->black.width) {
		finding(check, NOT_SHOWN, "black-level", "%s",
			clamp ? "the device tree has no " BLACK_AREA : "ADCIN has no clamp");
		return;
	}

	levels_measure(&levels, check->camera, 1);
	good = fabs(levels.black - clamp->value) <= BLACK_TOLERANCE_LSB;

	entry = finding(check, good ? PASSED : FAILED, "black-level",
			"%.1f LSB for a clamp level of %lld, with %.2f LSB of noise%s",
			levels.black, clamp->value, levels.noise,
			good ? "" : ": check OBP, C3 and " BLACK_AREA);
	report_real(entry, "measured", levels.black, 2);
	report_int(entry, "expected", clamp->value);
}

static void check_frame_rate(struct check *check)
{
	double expected = 1 / check->camera->frame_period, rate;
	struct frame_info first, last;
	json_object *entry;
	u32 frames;
	bool good;

	camera_start();
	first = camera_read(NULL);
	for (unsigned int i = 0; i < RATE_FRAMES; i++)
		last = camera_read(NULL);
	camera_stop();

	frames = last.sequence - first.sequence;
	rate = frames / (last.seconds - first.seconds);
	good = fabs(rate / expected - 1) <= RATE_TOLERANCE;

	entry = finding(check, good ? PASSED : FAILED, "frame-rate",
			"%.2f frames a second, and the device tree gives %.2f%s", rate, expected,
			good ? "" : ": check the clock, and the line and frame length");
	report_real(entry, "measured", rate, 3);
	report_real(entry, "expected", expected, 3);

	if (frames > RATE_FRAMES)
		finding(check, FAILED, "lost-frames", "%u of %u frames were lost or damaged",
			frames - RATE_FRAMES, frames);
}

static int check_run(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(struct check *check);
		bool needs_bus;
	} steps[] = {
		{ "data bus", check_bus },
		{ "black level", check_black, true },
		{ "frame rate", check_frame_rate },
		{ "output codes", check_codes, true },
	};
	struct check check = { .camera = camera_open() };
	json_object *report = report_new();
	bool bus_works = false;

	report_string(report, "chip", "%s", frontend_compatible());
	check.findings = report_array(report, "findings");

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		check.step = steps[i].name;
		progress("checking the %s", check.step);

		if (steps[i].needs_bus && !bus_works)
			finding(&check, NOT_SHOWN, "skipped", "mend the data bus first");
		else
			steps[i].run(&check);

		if (steps[i].run == check_bus)
			bus_works = !check.failures;
	}

	report_bool(report, "ok", !check.failures);
	report_finish(report);

	if (check.failures > 1)
		die("%u faults; the first: %s", check.failures, check.first_failure);
	if (check.failures)
		die("1 fault: %s", check.first_failure);

	return EXIT_SUCCESS;
}

const struct command check_command = {
	.name = "check",
	.summary = "find the faults of a running camera",
	.usage = "[OPTION]...",
	.description =
		"Test the ten data lines with the chip's test words, then the black level and\n"
		"the frame rate, then compare each output code with plain binary. Point the\n"
		"camera at a still scene with some detail. The exit status is 1 for a fault.\n",
	.examples =
		"  " PROGRAM " check\n"
		"  " PROGRAM " check --device /dev/video2 --json\n",
	.options = { camera_options, report_options },
	.run = check_run,
};
