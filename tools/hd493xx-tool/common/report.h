/* SPDX-License-Identifier: GPL-2.0-only */
/* Reports: built as JSON, printed as that or as tables. */

#ifndef REPORT_H
#define REPORT_H

#include <json.h>

#include "common/cli.h"

/**
 * struct column - A column of a table; one without a key ends a list
 * @key: the member of each row that it shows
 * @heading: its heading, whose length is the column's least width
 */
struct column {
	const char *key;
	const char *heading;
};

/**
 * struct report_stream - A report that is printed as it grows
 * @key: the name of its array
 * @items: the items that have not been printed
 * @begun: some have
 */
struct report_stream {
	const char *key;
	json_object *items;
	bool begun;
};

extern const struct cli_option report_options[];

json_object *report_new(void);
json_object *report_object(json_object *parent, const char *key);
json_object *report_array(json_object *parent, const char *key);
void report_bool(json_object *parent, const char *key, bool value);
void report_int(json_object *parent, const char *key, s64 value);
void report_real(json_object *parent, const char *key, double value, int decimals);
__printf(3, 4) void report_string(json_object *parent, const char *key, const char *fmt, ...);

__printf(1, 2) void report_print(const char *fmt, ...);
void report_print_table(json_object *rows, const struct column *columns);
void report_command(json_object *parent, const char *key, const char *introduction,
		    const char *const *words);
void report_finish(json_object *report);
char *shell_quote(const char *word);

void report_stream_start(struct report_stream *stream, const char *key);
void report_stream_flush(struct report_stream *stream);
void report_stream_finish(struct report_stream *stream, json_object *rest);

#endif /* REPORT_H */
