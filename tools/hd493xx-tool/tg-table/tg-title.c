// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lines above a list that has no clear header. They are free text, but one
 * that speaks of the order of the columns must not go unheard.
 */

#include <string.h>

#include "tg-table/tg-header.h"

/* Whether the rows from @first on would also make a table with the value first. */
static bool could_be_swapped(struct tg_reader *r, size_t first)
{
	for (size_t i = first; i < r->count; i++) {
		struct cells words;
		const char *second;

		tg_split(r, &words, r->lines[i].code, ' ');
		second = cells_get(&words, 1);
		if (!tg_is_number(second))
			continue;

		second += strspn(second, "0xXH'");
		if (strcspn(second, "hHuUlL") > (r->user_base == 10 ? 3 : 2))
			return false;
	}

	return true;
}

/* A comment changes nothing, so one that contradicts the result stops it. */
static void check_comment(struct tg_reader *r, size_t line, size_t first)
{
	const char *comment = skip_blanks(r->lines[line].whole);
	struct tg_header h;

	if (!tg_parse_header(r, &h, comment + strspn(comment, "#/ \t")) || !tg_header_is_usual(&h))
		return;
	if (h.separator == ' ' && h.columns[h.place[TG_ADDRESS]].rank != TG_SURELY)
		return;

	if (h.place[TG_ADDRESS] > 1 ||
	    (h.place[TG_ADDRESS] && (h.place[TG_VALUE] || could_be_swapped(r, first))))
		text_die(&r->text,
			 "this comment names columns in another order: make it a header, or remove it");
}

/* Returns whether @code has two or more cells, as has the @first row, and names neither field. */
static bool check_cells(struct tg_reader *r, const char *code, size_t first, struct tg_list *list)
{
	const char *separator = strpbrk(code, "\t;,");
	struct cells row;
	unsigned int named = 0;
	bool strange = false;
	struct tg_header h;

	if (!separator || *skip_blanks(code) == ';')
		return false;

	tg_cut_header(r, &h, code, *separator);
	tg_split(r, &row, r->lines[first].code, *separator);
	if (row.count < 2 || h.place[TG_ADDRESS] >= (int)row.count ||
	    h.place[TG_VALUE] >= (int)row.count)
		return false;

	/* A sentence with commas may mention both fields. */
	if (!h.columns[0].known && h.place[TG_ADDRESS] > 0 && h.place[TG_VALUE] > 0)
		return false;

	for (const struct tg_column *c = h.columns; c < h.columns + h.count; c++) {
		if (!c->named)
			continue;

		strange |= !c->known;
		if (named < TG_FIELDS && c->base)
			list->base[named] = c->base;
		if (c->rank == TG_SURELY && c->known && c->field != named)
			text_die(&r->text, "no column is called %s: give one that name",
				 c->field == TG_VALUE ? "address" : "value");
		named++;
	}

	return strange && named > 1 && h.place[TG_ADDRESS] < 0 && h.place[TG_VALUE] < 0;
}

/* Returns whether the line begins with a field's name. It may say "Data for the registers". */
static bool read_order(struct tg_reader *r, const char *code, struct tg_list *list)
{
	struct cells words;
	const char *word;

	tg_split(r, &words, code, ' ');
	word = cells_get(&words, 0);

	if (after_prefix(word, "ad") || after_prefix(word, "reg")) {
		list->value_first = false;
		return true;
	}
	if (!after_prefix(word, "val") && !after_prefix(word, "data"))
		return false;

	for (unsigned int i = 1; i < words.count; i++) {
		if (after_prefix(words.cell[i], "ad") || after_prefix(words.cell[i], "reg")) {
			list->value_first = true;
			return true;
		}
	}

	return false;
}

static bool mentions_value_first(struct tg_reader *r, const char *code)
{
	struct tg_header h;

	return tg_parse_header(r, &h, code) && h.place[TG_VALUE] < h.place[TG_ADDRESS];
}

/* Set the order of @list from the lines before its @first row. */
void tg_read_titles(struct tg_reader *r, size_t first, struct tg_list *list)
{
	size_t order_line = first, last = first, comment = first;
	const char *title;

	for (size_t i = 0; i < first; i++) {
		const char *code = r->lines[i].code;

		if (code[strspn(code, TG_LIST_SEPARATORS "-=")])
			last = i;
		else if (!*skip_blanks(code) && *skip_blanks(r->lines[i].whole))
			comment = i;

		if (read_order(r, code, list))
			order_line = i;
	}

	if (list->value_first) {
		tg_visit(r, order_line);
		text_note(&r->text, "read as a header with the value first: start a title with #");
		return;
	}

	if (comment < first) {
		tg_visit(r, comment);
		check_comment(r, comment, first);
	}

	if (last == first)
		return;

	title = tg_visit(r, last);
	if ((check_cells(r, title, first, list) || mentions_value_first(r, title)) &&
	    could_be_swapped(r, first))
		text_note(&r->text,
			  "these names are not known, so the address is taken to be first: call the columns address and value");
}
