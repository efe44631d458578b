/* SPDX-License-Identifier: GPL-2.0-only */
/* The tokens of C and of device-tree source. */

#ifndef TG_TOKENS_H
#define TG_TOKENS_H

#include "tg-table/tg-reader.h"

#define TG_TOKEN_SIZE	80

/**
 * struct tg_tokens - A place in the source
 * @r: the table
 * @line: the line of @token
 * @next: what follows @token in that line
 * @in_table: rows are being read, so an #include would hide some
 * @token: a name, a number or one sign; empty at the end of the file
 */
struct tg_tokens {
	struct tg_reader *r;
	size_t line;
	const char *next;
	bool in_table;
	char token[TG_TOKEN_SIZE];
};

void tg_tokens_start(struct tg_tokens *t, struct tg_reader *r, size_t line, const char *place);
void tg_advance(struct tg_tokens *t);
bool tg_at(const struct tg_tokens *t, const char *token);
bool tg_at_name(const struct tg_tokens *t);
bool tg_accept(struct tg_tokens *t, const char *token);
void tg_expect(struct tg_tokens *t, const char *token);
void tg_take_number(struct tg_tokens *t, struct tg_run *run);
noreturn void tg_unexpected(const struct tg_tokens *t, const char *wanted);

#endif /* TG_TOKENS_H */
