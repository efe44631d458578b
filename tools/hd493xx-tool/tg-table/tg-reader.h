/* SPDX-License-Identifier: GPL-2.0-only */
/* What the readers of the kinds of TG table share. */

#ifndef TG_READER_H
#define TG_READER_H

#include "files/cells.h"
#include "files/text.h"
#include "tg-table/tg-table.h"

#define TG_LIST_SEPARATORS	BLANKS ",;\""
#define LOWER_CASE		"abcdefghijklmnopqrstuvwxyz"

enum tg_field {
	TG_ADDRESS,
	TG_VALUE,
	TG_FIELDS,
};

/**
 * struct tg_line - A line of the file
 * @whole: as it stands, but for blanks in place of block comments
 * @code: the same, up to a comment that ends with the line
 */
struct tg_line {
	char *whole;
	char *code;
};

/**
 * struct tg_reader - A table that is being read
 * @table: the result
 * @text: the file, for messages
 * @lines: all its lines
 * @count: how many
 * @user_base: what --tg-base says of unmarked numbers, or 0
 * @c_numbers: numbers follow the rules of C
 * @base_overruled: the user has been told that the header overrules @user_base
 * @scratch: the copy of a line that tg_copy() made last
 */
struct tg_reader {
	struct tg_table *table;
	struct text text;
	struct tg_line *lines;
	size_t count;
	unsigned int user_base;
	bool c_numbers;
	bool base_overruled;
	char *scratch;
};

/**
 * struct tg_list - The state of reading rows that begin with their two numbers
 * @value_first: the value stands before the address
 * @base: the base that a header gives each field, or 0
 * @rows: how many have been read
 * @gap: the empty cells between the two numbers of the first
 * @name_mark: the operator that this table is known to put before names, or 0
 */
struct tg_list {
	bool value_first;
	unsigned int base[TG_FIELDS];
	unsigned int rows;
	unsigned int gap;
	char name_mark;
};

/**
 * struct tg_run - Numbers in a row, with only their layout to tell what each is
 * @numbers: each one's text and line
 * @count: how many
 */
struct tg_run {
	struct tg_run_number {
		char *word;
		size_t line;
	} *numbers;
	size_t count;
};

/* tg-table.c */
const char *tg_visit(struct tg_reader *r, size_t line);
char *tg_copy(struct tg_reader *r, const char *string);
void tg_add(struct tg_reader *r, unsigned int address, unsigned int value);

/* tg-comments.c */
void tg_strip_comments(struct tg_reader *r);
const char *tg_directive(const struct tg_line *line, const char *names);

/* tg-number.c */
bool tg_is_number(const char *word);
bool tg_looks_numeric(const char *word);
unsigned int tg_number(struct tg_reader *r, const char *word, enum tg_field field,
		       unsigned int base);
void tg_add_words(struct tg_reader *r, const char *address, const char *value);

/* tg-run.c */
void tg_run_append(struct tg_run *run, const char *word, size_t line);
void tg_run_read(struct tg_reader *r, struct tg_run *run, bool value_first);
void tg_run_free(struct tg_run *run);
bool tg_read_bare_run(struct tg_reader *r, size_t first);

/* tg-list.c */
bool tg_is_prose(struct tg_reader *r, const char *code);
bool tg_begins_with_pair(struct tg_reader *r, const char *code);
void tg_list_row(struct tg_reader *r, struct tg_list *list, const char *code);
void tg_read_list(struct tg_reader *r, size_t first, struct tg_list *list);

/* Each of these reads the table and returns true if it is of that kind. */
bool tg_read_device_tree(struct tg_reader *r);
bool tg_read_c_source(struct tg_reader *r);
bool tg_read_spreadsheet(struct tg_reader *r);

/* tg-title.c */
void tg_read_titles(struct tg_reader *r, size_t first, struct tg_list *list);

#endif /* TG_READER_H */
