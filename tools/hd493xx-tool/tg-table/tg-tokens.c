// SPDX-License-Identifier: GPL-2.0-only
/* The tokens of C and of device-tree source. */

#include <ctype.h>
#include <string.h>

#include "tg-table/tg-tokens.h"

/* The first token is the one at or after @place, which is in @line. */
void tg_tokens_start(struct tg_tokens *t, struct tg_reader *r, size_t line, const char *place)
{
	*t = (struct tg_tokens){ .r = r, .line = line, .next = place };
	tg_visit(r, line);
	tg_advance(t);
}

void tg_advance(struct tg_tokens *t)
{
	const char *start = skip_blanks(t->next);
	size_t length = 0;

	while (!*start && t->line + 1 < t->r->count) {
		start = skip_blanks(tg_visit(t->r, ++t->line));
		if (t->in_table && tg_directive(&t->r->lines[t->line], "include"))
			text_die(&t->r->text,
				 "#include is not followed: run the file through cpp -P");
	}

	while (length < sizeof(t->token) - 1 && (isalnum(start[length]) || start[length] == '_'))
		length++;
	if (!length && *start)
		length = 1;

	memcpy(t->token, start, length);
	t->token[length] = '\0';
	t->next = start + length;
}

bool tg_at(const struct tg_tokens *t, const char *token)
{
	return !strcmp(t->token, token);
}

bool tg_at_name(const struct tg_tokens *t)
{
	return isalpha(*t->token) || *t->token == '_';
}

bool tg_accept(struct tg_tokens *t, const char *token)
{
	if (!tg_at(t, token))
		return false;

	tg_advance(t);

	return true;
}

void tg_unexpected(const struct tg_tokens *t, const char *wanted)
{
	if (!*t->token)
		text_die(&t->r->text, "the file ends where %s belongs: is it whole?", wanted);

	text_die(&t->r->text,
		 "\"%s%.24s\" stands where %s belongs: write rows of two plain numbers, with no arithmetic or macro",
		 t->token, t->next, wanted);
}

void tg_expect(struct tg_tokens *t, const char *token)
{
	char quoted[8];

	snprintf(quoted, sizeof(quoted), "\"%s\"", token);
	if (!tg_accept(t, token))
		tg_unexpected(t, quoted);
}

void tg_take_number(struct tg_tokens *t, struct tg_run *run)
{
	if (!isdigit(*t->token))
		tg_unexpected(t, "a number");

	tg_run_append(run, t->token, t->line);
	tg_advance(t);
}
