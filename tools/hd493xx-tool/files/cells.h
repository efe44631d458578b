/* SPDX-License-Identifier: GPL-2.0-only */
/* Cutting a line of text into cells and words. */

#ifndef CELLS_H
#define CELLS_H

#include "common/util.h"

#define BLANKS		" \t"
#define MAX_CELLS	64

/**
 * struct cells - A row of a table
 * @cell: its first cells, without their quotes and the blanks around them
 * @count: how many
 * @open_quote: the line ends inside a quoted cell
 */
struct cells {
	char *cell[MAX_CELLS];
	unsigned int count;
	bool open_quote;
};

void cells_split(struct cells *cells, char *line, char separator);
void cells_split_words(struct cells *cells, char *line, const char *separators);
const char *cells_get(const struct cells *cells, unsigned int column);

char *next_word(char **line, const char *separators);
char *skip_blanks(const char *string);
char *after_prefix(const char *string, const char *prefix);
bool begins_comment(const char *string);
bool is_one_of(const char *word, size_t length, const char *list);

#endif /* CELLS_H */
