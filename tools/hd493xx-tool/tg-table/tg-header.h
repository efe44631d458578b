/* SPDX-License-Identifier: GPL-2.0-only */
/* The names that people give to the columns of a TG table. */

#ifndef TG_HEADER_H
#define TG_HEADER_H

#include "tg-table/tg-reader.h"

/* How surely a name stands for a field. "Register" may head a column of names. */
enum tg_rank {
	TG_NO_FIELD,
	TG_PERHAPS,
	TG_SURELY,
};

/**
 * struct tg_column - What the name of a column says
 * @named: it has a name
 * @rank: whether it holds a field
 * @field: which
 * @base: the base of its numbers, or 0
 * @remarks: it holds names or other text
 * @known: every word of the name is a usual one
 */
struct tg_column {
	bool named;
	enum tg_rank rank;
	enum tg_field field;
	unsigned int base;
	bool remarks;
	bool known;
};

/**
 * struct tg_header - A line that names columns
 * @separator: what stands between its cells; a space stands for any blanks
 * @columns: the columns
 * @count: how many
 * @place: the best column for each field, or -1
 */
struct tg_header {
	char separator;
	struct tg_column columns[MAX_CELLS];
	unsigned int count;
	int place[TG_FIELDS];
};

struct tg_column tg_name_column(const char *name);
void tg_split(struct tg_reader *r, struct cells *cells, const char *line, char separator);
void tg_cut_header(struct tg_reader *r, struct tg_header *header, const char *line,
		   char separator);
bool tg_parse_header(struct tg_reader *r, struct tg_header *header, const char *line);
bool tg_header_is_usual(const struct tg_header *header);

#endif /* TG_HEADER_H */
