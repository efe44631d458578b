// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables: load the file, and hand it to the reader of its kind.
 *
 * A wrong word cannot be read back from the chip. So each reader accounts for all
 * that the file holds, and refuses what could be meant in two ways. Titles and
 * names are free text, and any wording may be in a stored table: one that could
 * mean something else gets a warning.
 */

#include <stdlib.h>

#include "tg-table/tg-reader.h"

#define MAX_FILE_BYTES	1048576

/* Make messages speak of @line, which counts from 0, and return it without comments. */
const char *tg_visit(struct tg_reader *r, size_t line)
{
	r->text.line = line + 1;

	return r->lines[line].code;
}

/* A copy to cut up, which lasts until the next call. */
char *tg_copy(struct tg_reader *r, const char *string)
{
	free(r->scratch);
	r->scratch = xasprintf("%s", string);

	return r->scratch;
}

void tg_add(struct tg_reader *r, unsigned int address, unsigned int value)
{
	if (r->table->count == TG_TABLE_MAX_WRITES)
		text_die(&r->text, "the table is longer than the limit of %u rows",
			 TG_TABLE_MAX_WRITES);

	r->table->writes[r->table->count++] = (struct hd493xx_write){ address, value };
}

static void load_lines(struct tg_reader *r)
{
	size_t room = 0;
	char *line;

	if (text_is_zip(&r->text))
		die("%s is not plain text; save a spreadsheet as CSV", r->text.name);

	while ((line = text_line(&r->text))) {
		if (r->text.bytes > MAX_FILE_BYTES)
			die("%s is larger than the limit of %u MiB", r->text.name,
			    MAX_FILE_BYTES >> 20);

		if (r->count == room) {
			room = 2 * room + 64;
			r->lines = xreallocarray(r->lines, room, sizeof(*r->lines));
		}
		r->lines[r->count++].whole = xasprintf("%s", line);
	}
}

/* What has no syntax and no header: titles, and then numbers. */
static void read_plain(struct tg_reader *r)
{
	struct tg_list list = { };
	size_t first = 0;

	while (first < r->count && tg_is_prose(r, r->lines[first].code))
		first++;
	if (first == r->count)
		return;

	tg_read_titles(r, first, &list);
	if (list.value_first || !tg_read_bare_run(r, first))
		tg_read_list(r, first, &list);
}

/* Read the file @path, whose unmarked numbers are in @base: 10, 16, or 0 for unknown. */
void tg_table_load(struct tg_table *table, const char *path, unsigned int base)
{
	struct tg_reader r = { .table = table, .user_base = base };

	table->count = 0;
	text_open(&r.text, path);
	load_lines(&r);
	tg_strip_comments(&r);

	if (!tg_read_device_tree(&r) && !tg_read_c_source(&r) && !tg_read_spreadsheet(&r))
		read_plain(&r);
	if (!table->count)
		die("%s has no row with an address and a value, like 0x10 0x8000", r.text.name);

	for (size_t i = 0; i < r.count; i++) {
		free(r.lines[i].whole);
		free(r.lines[i].code);
	}
	free(r.lines);
	free(r.scratch);
	text_close(&r.text);
}
