// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables as lists: each line has two numbers, and then perhaps a name.
 *
 *   0x10 0x8000 shutter
 *   0x10, 0x8000,
 *   10: 8000
 *   0x10 = 0x8000
 */

#include <ctype.h>
#include <string.h>

#include "common/number.h"
#include "tg-table/tg-reader.h"

#define ASSIGNMENT	":="
#define OPERATORS	"+-*/%|&^<>"
#define NAME_MARKS	"-|*/%"
#define CELL_ENDS	"\t,;\")}"

/* What follows an operator, from the least to the most like arithmetic. */
enum operand {
	WORD,
	MACRO,
	FORMULA,
};

/**
 * struct row - A line, cut up
 * @number: its first two words; an absent one is empty
 * @gap: the empty cells between them
 * @rest: what follows them, within the line itself
 */
struct row {
	const char *number[2];
	unsigned int gap;
	const char *rest;
};

static struct row cut_row(struct tg_reader *r, const char *code)
{
	char *copy = tg_copy(r, code), *first = copy + strspn(copy, TG_LIST_SEPARATORS);
	char *end = first + strcspn(first, TG_LIST_SEPARATORS ASSIGNMENT), *second, *rest;
	unsigned int separators = 0;

	second = end + strspn(end, BLANKS);
	if (*second && strchr(ASSIGNMENT, *second))
		second++;
	for (; *second && strchr(TG_LIST_SEPARATORS, *second); second++)
		separators += *second == ',' || *second == ';';

	rest = second + strcspn(second, TG_LIST_SEPARATORS);
	*end = '\0';
	*rest = '\0';

	return (struct row){
		.number = { first, second },
		.gap = separators ? separators - 1 : 0,
		.rest = code + (rest - copy),
	};
}

bool tg_begins_with_pair(struct tg_reader *r, const char *code)
{
	struct row row = cut_row(r, code);

	return tg_is_number(row.number[0]) && tg_is_number(row.number[1]);
}

/*
 * Whether the line is words, and not a row, however badly typed. In a longer
 * line, a word such as "a" or "each" does not pass for a number on its own.
 */
bool tg_is_prose(struct tg_reader *r, const char *code)
{
	struct row row = cut_row(r, code);
	struct cells words;

	if (strlen(row.number[0]) == 2 && tg_is_number(row.number[0]) &&
	    tg_is_number(row.number[1]) && !*skip_blanks(row.rest))
		return false;

	cells_split_words(&words, tg_copy(r, code), TG_LIST_SEPARATORS);
	if (words.count > 1 && tg_looks_numeric(words.cell[0]) && tg_looks_numeric(words.cell[1]))
		return false;

	for (unsigned int i = 0; i < words.count; i++) {
		const char *word = words.cell[i];

		if (words.count > 2 && !strpbrk(word, DECIMAL_DIGITS))
			continue;
		if (i < 2 ? tg_looks_numeric(word) : has_hex_mark(word))
			return false;
	}

	return true;
}

/* Skip a number, a name or something in brackets. Returns NULL if there is none. */
static const char *skip_operand(const char *p)
{
	const char *start = p += strspn(p, "~!");
	unsigned int depth = 0;

	for (; *p && (depth || isalnum(*p) || strchr("_.'([", *p)); p++) {
		depth += *p == '(' || *p == '[';
		depth -= *p == ')' || *p == ']';
	}

	return p == start ? NULL : p;
}

/* If @p is an operator and an operand, that operand; else NULL. */
static const char *after_operator(const char *p)
{
	size_t length = strspn(p, OPERATORS);

	/* "--" and "<-" lead to a remark. "?" is any sign beyond ASCII. */
	if (*p == '?' && isdigit(*skip_blanks(p + 1)))
		length = 1;
	else if (!is_one_of(p, length, "+ - * / % | & ^ << >>"))
		return NULL;

	p = skip_blanks(p + length);

	return skip_operand(p) ? p : NULL;
}

/* If @p is operators and operands in turn up to the end of its cell, that end; else NULL. */
static const char *skip_expression(const char *p)
{
	while ((p = after_operator(skip_blanks(p)))) {
		p = skip_operand(p);
		p += strspn(p, " ");
		if (!*p || (strchr(CELL_ENDS, *p) && !after_operator(skip_blanks(p))))
			return p;
	}

	return NULL;
}

/* Judge @p up to a blank. "on/off", "H-sync" and "5V" are words; "n-1" and "f(x)" are not. */
static enum operand judge_operand(struct tg_reader *r, const char *p)
{
	char *text = tg_copy(r, p), *part;
	enum operand kind = MACRO;

	text[strcspn(text, " " CELL_ENDS)] = '\0';
	if (*text && strpbrk(text + 1, "(["))
		return FORMULA;

	while ((part = next_word(&text, OPERATORS "(.~!"))) {
		if (tg_is_number(part) && (isdigit(*part) || strchr(part, '\'')))
			return FORMULA;
		if (isdigit(*part) || (strpbrk(part, LOWER_CASE) && !strchr(part, '_')))
			kind = WORD;
	}

	return kind;
}

/* Whether the table shows that @mark sets off names: before prose, or in every row. */
static bool sets_off_names(struct tg_reader *r, char mark)
{
	size_t rows = 0, marked = 0;

	for (size_t i = 0; i < r->count; i++) {
		const char *code = r->lines[i].code, *rest, *operand;

		/* The header "A,D" is a pair too. */
		if (!strpbrk(code, DECIMAL_DIGITS) || !tg_begins_with_pair(r, code))
			continue;

		rows++;
		rest = skip_blanks(cut_row(r, code).rest);
		if (*rest != mark)
			continue;

		marked++;
		operand = after_operator(rest);
		if (operand && !skip_expression(rest) && judge_operand(r, operand) == WORD)
			return true;
	}

	return marked > 1 && marked == rows && strchr("-|", mark);
}

static noreturn void die_of_arithmetic(struct tg_reader *r, const char *rest)
{
	text_die(&r->text,
		 "\"%.32s\" may be more of the value: write the result, or start a comment with #",
		 rest);
}

/*
 * Some operators also set off a name. What has the form of arithmetic passes for
 * one only if it is a single word, and never without a warning.
 */
static void check_arithmetic(struct tg_reader *r, struct tg_list *list, const char *rest)
{
	const char *operand = after_operator(rest), *end = skip_expression(rest);
	enum operand kind;

	if (!operand)
		return;

	kind = judge_operand(r, operand);
	if (end) {
		/* A row of an array ends with a comma or a brace. */
		bool in_array = *skip_blanks(end) && !end[strspn(end, " " CELL_ENDS)];

		if (kind == FORMULA || in_array || !strchr(NAME_MARKS, *rest) ||
		    after_operator(skip_blanks(operand + strcspn(operand, BLANKS))))
			die_of_arithmetic(r, rest);

		if (kind == MACRO && list->name_mark != *rest) {
			if (list->name_mark || !sets_off_names(r, *rest))
				die_of_arithmetic(r, rest);
			list->name_mark = *rest;
		}
	} else if (kind == WORD) {
		return;
	} else if (kind == FORMULA && !strchr(NAME_MARKS "?", *rest)) {
		die_of_arithmetic(r, rest);
	}

	text_note(&r->text,
		  "\"%.32s\" is taken for a name, not for arithmetic: start a comment with #",
		  rest);
}

/* Words after the value are its name, unless they look like more numbers. */
static void check_name(struct tg_reader *r, const char *rest)
{
	struct cells words;
	const char *first;

	cells_split_words(&words, tg_copy(r, rest), TG_LIST_SEPARATORS);
	first = cells_get(&words, 0);

	if (tg_looks_numeric(first))
		text_die(&r->text,
			 "\"%.32s\" may be a third number: start a comment with #, or name the columns in a header",
			 first);
	if (*first && !first[strspn(first, "+|<")] && isdigit(*cells_get(&words, 1)))
		die_of_arithmetic(r, rest + strspn(rest, TG_LIST_SEPARATORS));

	for (unsigned int i = 1; i < words.count; i++) {
		if (has_hex_mark(words.cell[i - 1]) && has_hex_mark(words.cell[i])) {
			text_note(&r->text, "\"%.32s %.32s\" is not sent: a row needs its own line",
				  words.cell[i - 1], words.cell[i]);
			break;
		}
	}
}

/* Read the current line, @code, which is a row or a comment after ";". */
void tg_list_row(struct tg_reader *r, struct tg_list *list, const char *code)
{
	unsigned int address, value;
	struct row row;

	if (!code[strspn(code, TG_LIST_SEPARATORS)])
		return;

	if (*skip_blanks(code) == ';') {
		if (!tg_is_prose(r, code))
			text_die(&r->text,
				 "\";\" may start a comment or end an empty cell: use # or remove it");
		return;
	}

	row = cut_row(r, code);
	if (!*row.number[1])
		text_die(&r->text, "\"%.32s\" stands alone: a row is an address and a value",
			 row.number[0]);

	if (!list->rows++)
		list->gap = row.gap;
	if (row.gap != list->gap)
		text_die(&r->text,
			 "the empty cells differ from those of the first row: fill in the value, or remove them");

	address = tg_number(r, row.number[list->value_first], TG_ADDRESS, list->base[TG_ADDRESS]);
	value = tg_number(r, row.number[!list->value_first], TG_VALUE, list->base[TG_VALUE]);
	check_name(r, row.rest);
	check_arithmetic(r, list, skip_blanks(row.rest));
	tg_add(r, address, value);
}

void tg_read_list(struct tg_reader *r, size_t first, struct tg_list *list)
{
	for (size_t i = first; i < r->count; i++)
		tg_list_row(r, list, tg_visit(r, i));
}
