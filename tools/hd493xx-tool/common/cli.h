/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands, their options and their help. */

#ifndef CLI_H
#define CLI_H

#include "common/util.h"

/**
 * struct cli_option - A long option; one without a name ends a list
 * @name: its name, without the dashes
 * @argument: what the help calls its argument, or NULL for a flag
 * @value: receives the argument, "" for a flag, or NULL if it is not given
 * @help: one line
 */
struct cli_option {
	const char *name;
	const char *argument;
	const char **value;
	const char *help;
};

/**
 * struct command - A command of the program
 * @name: its name
 * @summary: one line for the list of commands
 * @usage: what follows the name
 * @description: a paragraph for its help
 * @examples: indented lines for its help
 * @options: lists of options, so that commands can share some
 * @max_operands: how many arguments may be left after the options
 * @run: gets those, and returns the exit status
 */
struct command {
	const char *name;
	const char *summary;
	const char *usage;
	const char *description;
	const char *examples;
	const struct cli_option *options[8];
	int max_operands;
	int (*run)(int argc, char **argv);
};

extern const struct command check_command, decode_command, explain_command,
	measure_command, start_command, tune_command, wire_order_command,
	write_command;

int cli_run(const struct command *command, int argc, char **argv);

const char *cli_required(const char *option, const char *text);
unsigned int cli_number(const char *option, const char *text, unsigned int min,
			unsigned int max, unsigned int fallback);
double cli_quantity(const char *option, const char *text, const char *unit, double min,
		    double max);
unsigned int cli_choice(const char *option, const char *text,
			const char *const *names, unsigned int count);

#endif /* CLI_H */
