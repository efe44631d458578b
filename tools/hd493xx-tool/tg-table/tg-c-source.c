// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables in C: one initialiser, its rows alone, or calls of one function.
 *
 *   static const u16 tg[] = { 0x00, 0x0001, 0x10, 0x8000 };
 *   { 0x00, 0x0001 }, { .address = 0x10, .value = 0x8000 },
 *   tg_write(0x00, 0x0001);
 */

#include <ctype.h>
#include <string.h>

#include "tg-table/tg-header.h"
#include "tg-table/tg-tokens.h"

/**
 * struct parser - A source that is being read
 * @t: the place in it
 * @value_first: a structure or a prototype has the value before the address
 * @function: the name in the first call, or empty
 */
struct parser {
	struct tg_tokens t;
	bool value_first;
	char function[TG_TOKEN_SIZE];
};

/* Whether the next tokens are a name, "(" and a number. */
static bool at_call(const struct tg_tokens *t)
{
	const char *open = after_prefix(skip_blanks(t->next), "(");

	return tg_at_name(t) && open && isdigit(*skip_blanks(open));
}

/* Whether the "{" that is the next token holds rows, and is not a row itself. */
static bool at_nested_rows(const struct tg_tokens *t)
{
	struct tg_tokens ahead = *t;

	tg_advance(&ahead);
	tg_visit(t->r, t->line);

	return tg_at(&ahead, "{") || at_call(&ahead);
}

static void add_row(struct parser *p, struct tg_run *row, bool value_first)
{
	struct tg_reader *r = p->t.r;

	tg_visit(r, row->numbers[0].line);
	if (row->count != 2)
		text_die(&r->text, "a row of %zu numbers: write an address and a value",
			 row->count);

	tg_add_words(r, row->numbers[value_first].word, row->numbers[!value_first].word);
	tg_visit(r, p->t.line);
	tg_run_free(row);
}

static void read_call(struct parser *p)
{
	struct tg_tokens *t = &p->t;
	struct tg_run row = { };

	if (!*p->function)
		memcpy(p->function, t->token, sizeof(p->function));
	if (!tg_accept(t, p->function))
		tg_unexpected(t, p->function);

	tg_expect(t, "(");
	tg_take_number(t, &row);
	tg_expect(t, ",");
	tg_take_number(t, &row);
	tg_expect(t, ")");
	add_row(p, &row, p->value_first);
}

/* Read ".name =", and return the field that the name stands for. */
static enum tg_field read_designator(struct tg_tokens *t)
{
	struct tg_column column;

	tg_expect(t, ".");
	column = tg_name_column(t->token);
	if (!column.rank)
		tg_unexpected(t, "\"address\" or \"value\"");
	tg_advance(t);
	tg_expect(t, "=");

	return column.field;
}

static void read_designated_row(struct parser *p)
{
	struct tg_tokens *t = &p->t;
	enum tg_field first = read_designator(t);
	struct tg_run row = { };

	tg_take_number(t, &row);
	tg_expect(t, ",");
	if (read_designator(t) == first)
		text_die(&t->r->text, "both members mean the same: name them address and value");
	tg_take_number(t, &row);
	tg_accept(t, ",");
	add_row(p, &row, first == TG_VALUE);
}

/* Numbers with commas, up to "}" or the end of the file. */
static void read_numbers(struct tg_tokens *t, struct tg_run *run)
{
	while (*t->token && !tg_at(t, "}")) {
		tg_take_number(t, run);
		if (*t->token && !tg_at(t, "}"))
			tg_expect(t, ",");
	}
}

/* An empty row, which ends many tables, adds nothing. */
static void read_row(struct parser *p)
{
	struct tg_tokens *t = &p->t;
	struct tg_run row = { };

	if (at_call(t)) {
		read_call(p);
		return;
	}

	tg_expect(t, "{");
	if (tg_at(t, "."))
		read_designated_row(p);
	else
		read_numbers(t, &row);
	tg_expect(t, "}");

	if (row.count)
		add_row(p, &row, p->value_first);
}

static void read_rows(struct parser *p)
{
	do {
		read_row(p);
	} while ((tg_accept(&p->t, ",") || (*p->function && tg_accept(&p->t, ";"))) &&
		 *p->t.token && !tg_at(&p->t, "}"));
}

/* What stands between the braces of an initialiser or a function. */
static void read_block(struct parser *p)
{
	struct tg_tokens *t = &p->t;
	bool nested = at_nested_rows(t);
	struct tg_run run = { };

	tg_expect(t, "{");
	if (nested)
		read_rows(p);
	else
		read_numbers(t, &run);

	if (run.count)
		tg_run_read(t->r, &run, p->value_first);
	tg_run_free(&run);
	tg_visit(t->r, t->line);

	t->in_table = false;
	if (*t->token)
		tg_expect(t, "}");
	else
		text_note(&t->r->text, "the file ends before the closing brace: is it whole?");
}

/* Whether the "{" that is the next token opens numbers, and not a structure's members. */
static bool at_data(const struct tg_tokens *t)
{
	struct tg_tokens ahead = *t;

	tg_advance(&ahead);

	return !tg_at_name(&ahead) || at_call(&ahead);
}

/* Skip declarations, in which the last two names of fields give their order. */
static bool skip_to_data(struct parser *p)
{
	struct tg_tokens *t = &p->t;
	bool declared = false, assigned = false;
	int last = -1;

	while (*t->token && !at_call(t) && !(tg_at(t, "{") && (assigned || at_data(t)))) {
		struct tg_column column = tg_name_column(t->token);
		bool bit_field = tg_at(t, ":");

		if (isdigit(*t->token) || (assigned && tg_at_name(t)))
			tg_unexpected(t, "a declaration or \"{\"");

		declared = true;
		assigned = tg_at(t, "=");
		if (tg_at(t, "["))
			while (*t->token && !tg_at(t, "]"))
				tg_advance(t);
		tg_advance(t);
		if (bit_field && isdigit(*t->token))
			tg_advance(t);

		if (!column.rank || !*t->token || !strchr(";,):", *t->token))
			continue;
		if (last >= 0 && last != column.field)
			p->value_first = last == TG_VALUE;
		last = last < 0 ? column.field : -1;
	}
	tg_visit(t->r, t->line);

	return declared;
}

/* Whether @code opens an initialiser or a function, or is a call. */
static bool shows_c(const char *code)
{
	const char *brace = strchr(code, '{'), *open = strchr(code, '(');

	if (brace) {
		while (brace > code && strchr(BLANKS, brace[-1]))
			brace--;
		return brace == code || brace[-1] == '=' || !*skip_blanks(strchr(brace, '{') + 1);
	}

	return open && open > code && isalnum(open[-1]) && isdigit(*skip_blanks(open + 1)) &&
	       strstr(open, ");");
}

/* Whether @code begins with two numbers that have no comma between them. */
static bool lacks_comma(struct tg_reader *r, const char *code)
{
	const char *first = code + strspn(code, TG_LIST_SEPARATORS);

	return tg_begins_with_pair(r, code) &&
	       *skip_blanks(first + strcspn(first, TG_LIST_SEPARATORS)) != ',';
}

/* A declaration that is never closed, above rows of their own, is only their title. */
static bool is_c(struct tg_reader *r)
{
	bool opened = false;
	size_t i;

	for (i = 0; i < r->count; i++) {
		const char *code = r->lines[i].code;
		bool shows = !tg_begins_with_pair(r, code) && shows_c(code);

		if (!tg_is_prose(r, code)) {
			if (shows || lacks_comma(r, code))
				return shows;
			break;
		}
		opened |= shows;
	}

	if (opened && i == r->count)
		return true;

	/* Braces in a row's name close nothing. */
	for (; opened && i < r->count; i++) {
		const char *code = r->lines[i].code, *brace = strpbrk(code, "{}");

		if (strchr(code, '}') && (*brace == '}' || !tg_begins_with_pair(r, code)))
			return true;
	}

	return false;
}

bool tg_read_c_source(struct tg_reader *r)
{
	struct parser p = { };
	struct tg_tokens *t = &p.t;
	bool declared;

	if (!is_c(r))
		return false;

	r->c_numbers = true;
	tg_tokens_start(t, r, 0, r->lines[0].code);
	declared = skip_to_data(&p);

	t->in_table = true;
	if (tg_at(t, "{") && (declared || at_nested_rows(t) || !strchr(t->next, '}')))
		read_block(&p);
	else
		read_rows(&p);

	tg_accept(t, "}");
	tg_accept(t, ";");
	if (*t->token)
		text_die(&r->text,
			 "\"%s%.24s\" follows the table: copy the table to a file of its own",
			 t->token, t->next);

	return true;
}
