// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables in device-tree source: the property anywhere in a file, or its
 * value alone.
 *
 *   renesas,tg-table = <0x00 0x0001>, <0x10 0x8000>;
 */

#include <ctype.h>
#include <string.h>

#include "tg-table/tg-tokens.h"

#define PROPERTY	"renesas,tg-table"

/* Whether the property is set in @line or later. Then @t is at its value. */
static bool find_property(struct tg_tokens *t, struct tg_reader *r, size_t line, const char *from)
{
	for (; line < r->count; line++, from = NULL) {
		const char *name = from ?: r->lines[line].code;

		while ((name = strstr(name, PROPERTY))) {
			name += strlen(PROPERTY);
			tg_tokens_start(t, r, line, name);
			if (tg_accept(t, "=") && !isdigit(*t->token))
				return true;
		}
	}

	return false;
}

static bool find_bare_value(struct tg_tokens *t, struct tg_reader *r)
{
	if (!r->count)
		return false;

	tg_tokens_start(t, r, 0, r->lines[0].code);

	return tg_at(t, "<") && isdigit(*skip_blanks(t->next)) && !tg_is_prose(r, t->next);
}

static void read_cells(struct tg_tokens *t)
{
	tg_expect(t, "<");

	while (!tg_accept(t, ">")) {
		struct tg_run pair = { };

		tg_take_number(t, &pair);
		tg_take_number(t, &pair);
		tg_visit(t->r, pair.numbers[0].line);
		tg_add_words(t->r, pair.numbers[0].word, pair.numbers[1].word);
		tg_visit(t->r, t->line);
		tg_run_free(&pair);
	}
}

bool tg_read_device_tree(struct tg_reader *r)
{
	struct tg_tokens t;
	bool named = find_property(&t, r, 0, NULL);

	if (!named && !find_bare_value(&t, r))
		return false;

	r->c_numbers = true;
	t.in_table = true;
	do {
		read_cells(&t);
	} while (tg_accept(&t, ",") && *t.token);

	if (!named) {
		tg_accept(&t, ";");
		if (*t.token)
			tg_unexpected(&t, "\",\" or the end");
		return true;
	}

	if (!tg_at(&t, ";"))
		tg_unexpected(&t, "\",\" or \";\"");
	if (find_property(&t, r, t.line, t.next))
		text_die(&r->text,
			 "a second " PROPERTY ": copy the wanted one to a file of its own");

	return true;
}
