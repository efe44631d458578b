// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables with a header, which says where the address and the value stand:
 *
 *   No.,Name,Address (hex),Value (dec)
 *   1,shutter,10,32768
 *
 * Commas, semicolons, tabs, bars or blanks stand between the cells.
 */

#include <linux/minmax.h>
#include <string.h>

#include "common/number.h"
#include "tg-table/tg-header.h"

/**
 * struct sheet - A spreadsheet that is being read
 * @r: the table
 * @header: its header
 * @header_line: where that is
 * @list: for rows that were typed without regard to the header's cells
 * @warned: the user knows of a column that is passed over
 */
struct sheet {
	struct tg_reader *r;
	struct tg_header header;
	size_t header_line;
	struct tg_list list;
	bool warned;
};

static const char *const field_names[TG_FIELDS] = { "address", "value" };

static const char *field_cell(const struct tg_header *h, const struct cells *row,
			      enum tg_field field)
{
	return cells_get(row, h->place[field]);
}

/* Whether @line has numbers for both fields, and nothing that the header leaves out. */
static bool fits(struct tg_reader *r, const struct tg_header *h, const char *line,
		 struct cells *row)
{
	unsigned int last = max(h->place[TG_ADDRESS], h->place[TG_VALUE]);

	tg_split(r, row, line, h->separator);

	/* Blanks cannot show that a cell is empty, or that a name has two words. */
	if (h->separator == ' ' && (last > 1 ? row->count != h->count : row->count > h->count))
		return false;

	/* The first column may number the rows. */
	for (unsigned int i = 1; i < row->count; i++) {
		if (i < h->count && !h->columns[i].named && tg_looks_numeric(row->cell[i]))
			return false;
		if (i >= h->count && *row->cell[i] && !row->open_quote)
			return false;
	}

	return tg_is_number(field_cell(h, row, TG_ADDRESS)) &&
	       tg_is_number(field_cell(h, row, TG_VALUE));
}

/* A "#" may be part of a name that stands before the numbers. */
static bool line_fits(struct tg_reader *r, const struct tg_header *h, size_t line,
		      struct cells *row)
{
	const struct tg_line *l = &r->lines[line];

	return fits(r, h, l->code, row) || (*skip_blanks(l->code) && fits(r, h, l->whole, row));
}

/* Whether the fields have the first two names. */
static bool fields_lead(const struct tg_header *h)
{
	for (int i = 0; i < max(h->place[TG_ADDRESS], h->place[TG_VALUE]); i++)
		if (h->columns[i].named && i != h->place[TG_ADDRESS] && i != h->place[TG_VALUE])
			return false;

	return true;
}

/* Whether a number could belong to no column but the two fields'. */
static bool only_fields_have_numbers(const struct tg_header *h, const struct cells *row)
{
	for (int i = 0; i < h->count; i++)
		if (h->columns[i].named && !h->columns[i].remarks &&
		    i != h->place[TG_ADDRESS] && i != h->place[TG_VALUE])
			return false;

	return h->columns[0].named || !*cells_get(row, 0) || row->count < h->count;
}

/* Whether @row may be read as in a list, with no number taken from another column. */
static bool is_list_row(const struct sheet *s, const struct cells *row)
{
	const struct tg_header *h = &s->header;
	unsigned int first = min(h->place[TG_ADDRESS], h->place[TG_VALUE]);
	unsigned int second = max(h->place[TG_ADDRESS], h->place[TG_VALUE]);

	if (!fields_lead(h))
		return false;
	if (h->separator == ' ' || row->count == 1)
		return true;

	/* No other column exists, and no row has kept to the header's cells. */
	if (h->count == TG_FIELDS && s->list.rows == s->r->table->count && *row->cell[0])
		return true;

	/* In a typed file, a run of tabs only lines the columns up. */
	if (h->separator == '\t' && only_fields_have_numbers(h, row))
		return true;

	for (unsigned int i = 0; i < first; i++)
		if (*cells_get(row, i))
			return false;

	return *cells_get(row, first) && (second >= row->count || *row->cell[second] ||
					  strpbrk(row->cell[first], BLANKS));
}

/* Two columns may give one field, in two bases for example. Then they must agree. */
static unsigned int read_field(struct sheet *s, const struct cells *row, enum tg_field field)
{
	const struct tg_header *h = &s->header;
	const struct tg_column *best = &h->columns[h->place[field]];
	const char *word = field_cell(h, row, field);
	unsigned int number = tg_number(s->r, word, field, best->base);

	for (unsigned int i = 0; i < min(h->count, row->count); i++) {
		const struct tg_column *c = &h->columns[i];

		if (c == best || c->rank != best->rank || c->field != field ||
		    !tg_is_number(row->cell[i]) || !strcmp(row->cell[i], word))
			continue;

		if (c->known == best->known) {
			if (tg_number(s->r, row->cell[i], field, c->base) != number)
				text_die(&s->r->text,
					 "the %s may be %s or %s: rename one of the two columns",
					 field_names[field], word, row->cell[i]);
		} else if (!s->warned) {
			text_note(&s->r->text,
				  "the %s is %s, from column %d; column %u is not used",
				  field_names[field], word, h->place[field] + 1, i + 1);
			s->warned = true;
		}
	}

	return number;
}

/* A rule, or a heading or a row number with no address and no value. */
static bool is_empty_row(struct sheet *s, const char *code, const struct cells *row)
{
	if (!code[strspn(code, TG_LIST_SEPARATORS "|-:+=")])
		return true;
	if (*field_cell(&s->header, row, TG_ADDRESS) || *field_cell(&s->header, row, TG_VALUE) ||
	    row->count < s->header.count)
		return false;

	for (unsigned int i = 1; i < row->count; i++)
		if (tg_looks_numeric(row->cell[i]))
			return false;

	return !strpbrk(row->cell[0], "xX'") || !tg_looks_numeric(row->cell[0]);
}

static noreturn void die_of_row(struct sheet *s, const struct cells *row)
{
	for (enum tg_field field = 0; field < TG_FIELDS; field++) {
		const char *word = field_cell(&s->header, row, field);

		if (!*word)
			text_die(&s->r->text, "the %s is empty: fill it in, or remove the row",
				 field_names[field]);
		tg_number(s->r, word, field, s->header.columns[s->header.place[field]].base);
	}

	text_die(&s->r->text, "the cells do not match the header in line %zu: name each column",
		 s->header_line + 1);
}

/* The line in which a quoted cell that is open after @line ends, or @line if none does. */
static size_t end_of_quote(const struct sheet *s, size_t line)
{
	for (size_t i = line + 1; i < s->r->count; i++) {
		const char *whole = s->r->lines[i].whole, *quote = strchr(whole, '"');

		while (quote && quote[1] == '"')
			quote = strchr(quote + 2, '"');
		if (!quote)
			continue;

		if ((quote[1] && quote[1] != s->header.separator) ||
		    (quote > whole && quote[-1] == s->header.separator))
			break;
		return i;
	}

	return line;
}

/* Returns the row's last line. */
static size_t read_row(struct sheet *s, size_t line)
{
	const char *code = tg_visit(s->r, line);
	struct cells row;

	if (line_fits(s->r, &s->header, line, &row)) {
		unsigned int address = read_field(s, &row, TG_ADDRESS);

		tg_add(s->r, address, read_field(s, &row, TG_VALUE));
		tg_split(s->r, &row, s->r->lines[line].whole, s->header.separator);

		return row.open_quote ? end_of_quote(s, line) : line;
	}

	if (!*code && !fields_lead(&s->header) &&
	    fits(s->r, &s->header, s->r->lines[line].whole, &row))
		text_note(&s->r->text, "this row begins like a comment, and is not sent");
	if (*skip_blanks(code) == ';' && tg_is_prose(s->r, code))
		return line;

	tg_split(s->r, &row, code, s->header.separator);
	if (is_empty_row(s, code, &row))
		return line;
	if (!is_list_row(s, &row))
		die_of_row(s, &row);
	tg_list_row(s->r, &s->list, code);

	return line;
}

/* Whether @line, below @h if that is not NULL, is a row or an attempt at one. */
static bool begins_rows(struct tg_reader *r, const struct tg_header *h, size_t line)
{
	struct cells row;

	if (!h)
		return tg_begins_with_pair(r, r->lines[line].code);

	return !tg_is_prose(r, r->lines[line].code) || line_fits(r, h, line, &row) ||
	       (h->separator != ' ' && strpbrk(field_cell(h, &row, TG_ADDRESS), DECIMAL_DIGITS) &&
		tg_is_number(field_cell(h, &row, TG_ADDRESS)) && *skip_blanks(r->lines[line].code));
}

/* A second line of the header may give the bases: "(hex),(dec)". */
static void read_bases(struct sheet *s, const char *code)
{
	struct tg_header units;

	tg_cut_header(s->r, &units, code, s->header.separator);
	for (unsigned int i = 0; i < min(units.count, s->header.count); i++)
		if (units.columns[i].known && !s->header.columns[i].base)
			s->header.columns[i].base = units.columns[i].base;
}

/* "A,D" is a header above marked or decimal numbers, and otherwise a row. */
static bool is_row(struct tg_reader *r, size_t line)
{
	const char *code = tg_visit(r, line);
	struct cells words;

	if (!tg_begins_with_pair(r, code))
		return false;

	tg_split(r, &words, code, ' ');
	if (strpbrk(words.cell[0], DECIMAL_DIGITS) || strpbrk(cells_get(&words, 1), DECIMAL_DIGITS))
		return true;

	while (++line < r->count && !tg_begins_with_pair(r, r->lines[line].code))
		;
	if (line < r->count) {
		tg_split(r, &words, r->lines[line].code, ' ');
		if (r->user_base == 10 || has_hex_mark(words.cell[0]))
			return false;
	}

	text_note(&r->text, "read as a row: in a header, call the columns address and value");

	return true;
}

/* In "#,Address,Value" and "Reg #,Value", the "#" starts no comment. */
static bool parse_header_line(struct tg_reader *r, struct tg_header *h, const struct tg_line *l)
{
	const char *hash = l->whole + strlen(l->code);

	if (tg_parse_header(r, h, l->code))
		return true;

	return *hash == '#' && hash[1] && strchr(",;\t\"", hash[1]) &&
	       tg_parse_header(r, h, l->whole);
}

/* Take the last header before the rows. Returns the first row, or 0 for no header. */
static size_t find_header(struct sheet *s)
{
	struct tg_reader *r = s->r;
	bool found = false, sure = false;
	struct tg_header h;
	struct cells row;
	size_t line;

	for (line = 0; line < r->count; line++) {
		const struct tg_line *l = &r->lines[line];

		if (parse_header_line(r, &h, l) && !is_row(r, line) &&
		    (tg_header_is_usual(&h) || (!sure && h.separator != ' '))) {
			s->header = h;
			s->header_line = line;
			found = true;
			sure = tg_header_is_usual(&h) && *skip_blanks(l->code) &&
			       (h.separator != ' ' || fields_lead(&h));
		} else if (begins_rows(r, found ? &s->header : NULL, line)) {
			break;
		} else if (found) {
			read_bases(s, l->code);
		}
	}

	/* What may be a title or a comment is a header only if the first row bears it out. */
	if (!found || line == r->count || !(sure || line_fits(r, &s->header, line, &row)))
		return 0;

	/* No line above a header is lost for looking like a title. */
	for (size_t i = 0; i < s->header_line; i++) {
		tg_split(r, &row, tg_visit(r, i), ' ');
		if (has_hex_mark(cells_get(&row, 0)))
			text_die(&r->text, "a row above the header: move it, or start it with #");
	}

	return line;
}

bool tg_read_spreadsheet(struct tg_reader *r)
{
	struct sheet s = { .r = r };
	const struct tg_header *h = &s.header;
	size_t line = find_header(&s);

	if (!line)
		return false;

	s.list.value_first = h->place[TG_VALUE] < h->place[TG_ADDRESS];
	for (enum tg_field field = 0; field < TG_FIELDS; field++)
		s.list.base[field] = h->columns[h->place[field]].base;

	tg_visit(r, s.header_line);
	if (s.list.value_first && !tg_header_is_usual(h))
		text_note(&r->text, "read as a header with the value first: start a title with #");

	/* The first rows may be comments. */
	while (line - 1 > s.header_line && !*r->lines[line - 1].code)
		line--;
	for (; line < r->count; line++)
		line = read_row(&s, line);

	return true;
}
