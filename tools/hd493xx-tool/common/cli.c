// SPDX-License-Identifier: GPL-2.0-only
/* Options and help. */

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/cli.h"
#include "common/number.h"
#include "common/spelling.h"

#define MAX_OPTIONS	48
#define HELP_COLUMN	26

/* getopt_long() returns this plus the index of a long option. */
#define FIRST_OPTION	0x100

static const char *help;

static const struct cli_option help_option = {
	"help", NULL, &help, "show this help"
};

static size_t gather_options(const struct command *command,
			     const struct cli_option **all)
{
	size_t n = 0;

	for (size_t i = 0; i < ARRAY_SIZE(command->options); i++)
		for (const struct cli_option *o = command->options[i]; o && o->name; o++)
			all[n++] = o;
	all[n++] = &help_option;

	return n;
}

static void print_help(const struct command *command,
		       const struct cli_option **all, size_t n)
{
	printf("Usage: " PROGRAM " %s %s\n\n%s\nOptions:\n", command->name,
	       command->usage, command->description);

	for (size_t i = 0; i < n; i++) {
		int used = printf("  --%s %s", all[i]->name, all[i]->argument ?: "");

		printf("%*s%s\n", HELP_COLUMN - used, "", all[i]->help);
	}

	printf("\nExamples:\n%s", command->examples);
}

static noreturn void refuse_option(const struct command *command, const char *word,
				   const struct cli_option **all, size_t n)
{
	const char *name = word + strspn(word, "-");
	struct spelling spelling = { .typed = allocated(strndup(name, strcspn(name, "="))) };

	for (size_t i = 0; i < n; i++)
		spelling_consider(&spelling, all[i]->name);

	if (spelling.nearest)
		die_usage("%s has no option %s; did you mean --%s?", command->name, word,
			  spelling.nearest);
	die_usage("%s has no option %s; try --help", command->name, word);
}

/* Run @command, whose name is @argv[0]. */
int cli_run(const struct command *command, int argc, char **argv)
{
	struct option longs[MAX_OPTIONS + 1] = { };
	const struct cli_option *all[MAX_OPTIONS];
	size_t n = gather_options(command, all);
	int c;

	for (size_t i = 0; i < n; i++) {
		longs[i].name = all[i]->name;
		longs[i].has_arg = all[i]->argument ? required_argument : no_argument;
		longs[i].val = FIRST_OPTION + i;
		*all[i]->value = NULL;
	}

	optind = 0;
	while ((c = getopt_long(argc, argv, ":h", longs, NULL)) != -1) {
		if (c == 'h')
			help = "";
		else if (c == ':')
			die_usage("%s needs a value", argv[optind - 1]);
		else if (c == '?' && optopt && optopt < FIRST_OPTION)
			die_usage("%s has no option -%c; try --help", command->name, optopt);
		else if (c == '?')
			refuse_option(command, argv[optind - 1], all, n);
		else
			*all[c - FIRST_OPTION]->value = optarg ?: "";
	}

	if (help) {
		print_help(command, all, n);
		return EXIT_SUCCESS;
	}

	if (argc - optind > command->max_operands)
		die_usage("%s does not expect \"%s\"; try --help", command->name,
			  argv[optind + command->max_operands]);

	return command->run(argc - optind, argv + optind);
}

const char *cli_required(const char *option, const char *text)
{
	if (!text)
		die_usage("%s is required; try --help", option);

	return text;
}

/* The whole number that @text holds, or @fallback if @text is NULL. */
unsigned int cli_number(const char *option, const char *text, unsigned int min,
			unsigned int max, unsigned int fallback)
{
	unsigned int value;

	if (!text)
		return fallback;

	if (!parse_number(text, 10, &value) || value < min || value > max)
		die_usage("%s: \"%s\" is not a whole number from %u to %u", option,
			  text, min, max);

	return value;
}

/* The index of @text among @names, or 0 if @text is NULL. */
unsigned int cli_choice(const char *option, const char *text,
			const char *const *names, unsigned int count)
{
	char *list = NULL;

	if (!text)
		return 0;

	for (unsigned int i = 0; i < count; i++)
		if (!strcasecmp(text, names[i]))
			return i;

	for (unsigned int i = 0; i < count; i++)
		append(&list, "%s%s", i ? ", " : "", names[i]);
	die_usage("%s: \"%s\" is not one of %s", option, text, list);
}

/* The quantity in @text, which has @unit; a bare number counts as so many of @unit. */
double cli_quantity(const char *option, const char *text, const char *unit, double min,
		    double max)
{
	double value;

	if (!parse_quantity(text, unit, &value) && !parse_quantity(text, "", &value))
		die_usage("%s: \"%s\" is not a number of %s, with or without a prefix like k or m",
			  option, text, unit);
	if (value < min || value > max)
		die_usage("%s: %s is outside %.10g to %.10g %s", option, text, min, max, unit);

	return value;
}
