// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reports: built as JSON, printed as that or as tables.
 *
 * The functions that add a value take an object and a key, or an array and NULL.
 */

#include <linux/minmax.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/report.h"

#define MAX_COLUMNS	8
#define STYLE		(JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | \
			 JSON_C_TO_STRING_NOSLASHESCAPE)
#define SHELL_SAFE	"abcdefghijklmnopqrstuvwxyz0123456789_-=,./"

static const char *json;

const struct cli_option report_options[] = {
	{ "json", NULL, &json, "print the report as JSON" },
	{ }
};

static json_object *add(json_object *parent, const char *key, json_object *value)
{
	if (key ? json_object_object_add(parent, key, value) :
		  json_object_array_add(parent, value))
		die("out of memory");

	return value;
}

json_object *report_new(void)
{
	return allocated(json_object_new_object());
}

json_object *report_object(json_object *parent, const char *key)
{
	return add(parent, key, report_new());
}

json_object *report_array(json_object *parent, const char *key)
{
	return add(parent, key, allocated(json_object_new_array()));
}

void report_bool(json_object *parent, const char *key, bool value)
{
	add(parent, key, allocated(json_object_new_boolean(value)));
}

void report_int(json_object *parent, const char *key, s64 value)
{
	add(parent, key, allocated(json_object_new_int64(value)));
}

/* NAN stands for a figure that could not be measured: null in JSON, "-" in a table. */
void report_real(json_object *parent, const char *key, double value, int decimals)
{
	char *text = xasprintf("%.*f", decimals, value);
	bool minus_zero = *text == '-' && !atof(text);

	add(parent, key, isfinite(value) ?
	    allocated(json_object_new_double_s(value, text + minus_zero)) : NULL);
	free(text);
}

void report_string(json_object *parent, const char *key, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvasprintf(fmt, args);
	va_end(args);

	add(parent, key, allocated(json_object_new_string(text)));
	free(text);
}

/* Print a part of the report as people read it, unless JSON is wanted. */
void report_print(const char *fmt, ...)
{
	va_list args;

	if (json)
		return;

	progress_end();
	va_start(args, fmt);
	vprintf(fmt, args);
	va_end(args);
}

static json_object *cell(json_object *rows, size_t row, const struct column *column)
{
	return json_object_object_get(json_object_array_get_idx(rows, row), column->key);
}

static const char *cell_text(json_object *rows, size_t row, const struct column *column)
{
	return json_object_get_string(cell(rows, row, column)) ?: "-";
}

/* Columns of text align left, the others right. */
void report_print_table(json_object *rows, const struct column *columns)
{
	size_t count = json_object_array_length(rows), n;
	int widths[MAX_COLUMNS];

	for (n = 0; columns[n].key; n++) {
		size_t width = strlen(columns[n].heading);
		bool text = false;

		for (size_t row = 0; row < count; row++) {
			width = max(width, strlen(cell_text(rows, row, &columns[n])));
			text |= json_object_is_type(cell(rows, row, &columns[n]),
						    json_type_string);
		}

		widths[n] = width;
		if (text)
			widths[n] = columns[n + 1].key ? -widths[n] : 0;
	}

	for (size_t line = 0; line <= count; line++)
		for (size_t i = 0; i < n; i++)
			report_print("%*s%s", widths[i],
				     line ? cell_text(rows, line - 1, &columns[i]) :
					    columns[i].heading,
				     i + 1 < n ? "  " : "\n");
}

/* @word as one argument of a shell command, for the caller to free. */
char *shell_quote(const char *word)
{
	char *quoted = NULL;

	if (*word && !word[strspn(word, SHELL_SAFE)])
		return xasprintf("%s", word);

	append(&quoted, "'");
	for (; *word; word++)
		append(&quoted, *word == '\'' ? "'\\%c'" : "%c", *word);
	append(&quoted, "'");

	return quoted;
}

/* Add and print a shell command, made of @words up to a NULL. */
void report_command(json_object *parent, const char *key, const char *introduction,
		    const char *const *words)
{
	char *line = NULL;

	for (; *words; words++) {
		char *word = shell_quote(*words);

		append(&line, "%s%s", line ? " " : "", word);
		free(word);
	}

	report_string(parent, key, "%s", line);
	report_print("%s  %s\n", introduction, line);
	free(line);
}

/* Print @report if JSON is wanted, and free it. */
void report_finish(json_object *report)
{
	progress_end();
	if (json)
		puts(json_object_to_json_string_ext(report, STYLE));
	json_object_put(report);
}

/* Print @text with @indent before each line but the first. */
static void print_indented(const char *text, const char *indent)
{
	for (const char *end; (end = strchr(text, '\n')); text = end + 1)
		printf("%.*s\n%s", (int)(end - text), text, indent);
	fputs(text, stdout);
}

/* If JSON is wanted, print the items of @stream's array, and empty it. */
void report_stream_flush(struct report_stream *stream)
{
	size_t count = json_object_array_length(stream->items);

	for (size_t i = 0; json && i < count; i++) {
		json_object *item = json_object_array_get_idx(stream->items, i);

		if (stream->begun)
			fputs(",\n    ", stdout);
		else
			printf("{\n  \"%s\": [\n    ", stream->key);
		print_indented(json_object_to_json_string_ext(item, STYLE), "    ");
		stream->begun = true;
	}

	json_object_array_del_idx(stream->items, 0, count);
}

/* Begin a report whose first member, the array @key, may be too long to keep. */
void report_stream_start(struct report_stream *stream, const char *key)
{
	*stream = (struct report_stream){ .key = key, .items = allocated(json_object_new_array()) };
}

/* End the report with the members of @rest, which has some, and free both. */
void report_stream_finish(struct report_stream *stream, json_object *rest)
{
	report_stream_flush(stream);

	if (json && !stream->begun)
		printf("{\n  \"%s\": [", stream->key);
	if (json)
		printf("\n  ],%s\n", json_object_to_json_string_ext(rest, STYLE) + strlen("{"));

	json_object_put(stream->items);
	json_object_put(rest);
}
