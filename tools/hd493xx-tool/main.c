// SPDX-License-Identifier: GPL-2.0-only
/* Bring up, measure and tune a board with an HD493xx CCD front end. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/cli.h"
#include "common/spelling.h"

static const struct command *const commands[] = {
	&wire_order_command,
	&start_command,
	&write_command,
	&explain_command,
	&check_command,
	&measure_command,
	&tune_command,
	&decode_command,
};

static void print_help(FILE *out)
{
	fputs("Usage: " PROGRAM " COMMAND [OPTION]... [ARGUMENT]...\n\n"
	      "Bring up, measure and tune a board with an HD493xx CCD front end.\n\n"
	      "Commands:\n", out);

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %-12s%s\n", commands[i]->name, commands[i]->summary);

	fputs("\nExamples:\n"
	      "  " PROGRAM " start --chip hd49340np --clock 20MHz gain=12dB clamp=32\n"
	      "  " PROGRAM " check\n"
	      "  " PROGRAM " decode --size 1268x790 --code gray dump.bin frame.png\n\n"
	      "\"" PROGRAM " COMMAND --help\" describes a command, and\n"
	      "\"" PROGRAM " --version\" prints the version.\n", out);
}

static int dispatch(int argc, char **argv)
{
	struct spelling spelling = { .typed = argv[0] };

	if (!argc) {
		print_help(stderr);
		return EXIT_USAGE;
	}

	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h")) {
		print_help(stdout);
		return EXIT_SUCCESS;
	}

	if (!strcmp(argv[0], "--version")) {
		puts(PROGRAM " " VERSION);
		return EXIT_SUCCESS;
	}

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(argv[0], commands[i]->name))
			return cli_run(commands[i], argc, argv);
		spelling_consider(&spelling, commands[i]->name);
	}

	spelling_consider(&spelling, "--help");
	spelling_consider(&spelling, "--version");
	if (spelling.nearest)
		die_usage("there is no command \"%s\"; did you mean \"%s\"?", argv[0],
			  spelling.nearest);
	die_usage("there is no command \"%s\"; try --help", argv[0]);
}

int main(int argc, char **argv)
{
	int status = dispatch(argc - 1, argv + 1);

	progress_end();
	flush_stdout();

	return status;
}
