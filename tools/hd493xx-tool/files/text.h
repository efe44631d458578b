/* SPDX-License-Identifier: GPL-2.0-only */
/* Text files, however they were saved. */

#ifndef TEXT_H
#define TEXT_H

#include "common/util.h"

/**
 * struct text - A text that is being read
 * @name: what to call it in messages
 * @data: all of it, as printable ASCII, tabs and newlines
 * @next: the first line not yet read
 * @line: the number of the line read last, from 1
 */
struct text {
	const char *name;
	char *data;
	char *next;
	unsigned int line;
};

void text_init(struct text *text, const char *name, const void *data, size_t size);
void text_load(struct text *text, const char *path, size_t limit);
void text_free(struct text *text);

char *text_line(struct text *text);
__printf(2, 3) noreturn void text_die(const struct text *text, const char *fmt, ...);

#endif /* TEXT_H */
