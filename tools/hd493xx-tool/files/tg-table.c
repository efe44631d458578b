// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables: an address and a value on each line.
 *
 * A wrong word cannot be read back from the chip, so a number that could be meant
 * in two ways is refused. Headers and names are free text, and any wording may be
 * in a stored table: one that could mean something else gets a warning.
 */

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "common/number.h"
#include "files/tg-table.h"

#define SEPARATORS	" \t,;\""
#define OPERATORS	"+|<"
#define MAX_WORDS	16
#define LAST_ADDRESS	(HD493XX_FIRST_CDS_ADDRESS - 1)
#define LAST_VALUE	0xffff

/**
 * struct parser - A table that is being read
 * @table: the result
 * @text: the file
 * @base: the base of unmarked numbers, or 0 if the user has not said
 * @value_first: the header puts the value before the address
 * @unclear_line: a line that may be such a header or a title, or 0
 * @words: the first words of the current line
 * @count: how many
 */
struct parser {
	struct tg_table *table;
	struct text *text;
	unsigned int base;
	bool value_first;
	unsigned int unclear_line;
	const char *words[MAX_WORDS];
	unsigned int count;
};

static void split(struct parser *p, char *line)
{
	char *word;

	p->count = 0;
	while (p->count < MAX_WORDS && (word = strsep(&line, SEPARATORS)))
		if (*word)
			p->words[p->count++] = word;
}

/* Whether @word is a number, or a number mistyped. */
static bool looks_numeric(const char *word)
{
	unsigned int value;

	return isdigit(*word) || has_hex_mark(word) || parse_number(word, 16, &value);
}

/*
 * Whether the line is words, and not a row, however badly typed. In a longer
 * line, a word such as "a" or "each" does not pass for a number on its own.
 */
static bool is_prose(const struct parser *p)
{
	if (p->count > 1 && looks_numeric(p->words[0]) && looks_numeric(p->words[1]))
		return false;

	for (unsigned int i = 0; i < p->count; i++) {
		const char *word = p->words[i];

		if (p->count > 2 && !strpbrk(word, "0123456789"))
			continue;
		if (i < 2 ? looks_numeric(word) : has_hex_mark(word))
			return false;
	}

	return true;
}

static bool begins(const char *word, const char *start)
{
	return !strncasecmp(word, start, strlen(start));
}

static bool names_value(const char *word)
{
	return begins(word, "val") || begins(word, "data");
}

static bool names_address(const char *word)
{
	return begins(word, "ad") || begins(word, "reg");
}

/* Whether both of two columns have the same qualifier, as their word @i. */
static bool repeats(const struct parser *p, unsigned int i)
{
	return p->count > 3 && !strcasecmp(p->words[i], p->words[i + 2]);
}

/* A line that names neither column, such as a rule under the header, changes nothing. */
static void read_header(struct parser *p)
{
	unsigned int first = 0, second = 1;

	if (repeats(p, 0)) {
		/* Hex value, Hex address */
		first = 1;
		second = 3;
	} else if (repeats(p, 1) || (p->count > 2 && strchr("([", *p->words[1]))) {
		/* Value (hex), Address */
		second = 2;
	}

	if (names_address(p->words[first])) {
		p->value_first = false;
		p->unclear_line = 0;
	} else if (names_value(p->words[first])) {
		for (unsigned int i = second; i < p->count; i++) {
			if (!names_address(p->words[i]))
				continue;
			p->value_first = true;
			p->unclear_line = i == second ? 0 : p->text->line;
			break;
		}
	}
}

static unsigned int read_number(const struct parser *p, const char *word,
				const char *what, unsigned int last)
{
	unsigned int value, decimal;

	if (!parse_number(word, p->base ?: 16, &value))
		text_die(p->text, "the %s \"%.32s\" is not a number like 0x1F or H'1F",
			 what, word);
	if (!p->base && parse_number(word, 10, &decimal) && decimal != value)
		text_die(p->text,
			 "the %s %.32s may be decimal or hexadecimal: write 0x or give --tg-base",
			 what, word);
	if (value > last)
		text_die(p->text, "the %s %.32s is outside the timing generator's 0 to 0x%X",
			 what, word, last);

	return value;
}

/* Words after the value are its name, unless they look like more of the value. */
static void check_name(const struct parser *p)
{
	if (p->count > 2 && looks_numeric(p->words[2]))
		text_die(p->text, "\"%.32s\" may be a third number: start a comment with #",
			 p->words[2]);

	if (p->count > 3 && !p->words[2][strspn(p->words[2], OPERATORS)] && isdigit(*p->words[3]))
		text_die(p->text,
			 "\"%.32s %.32s\" may be more of the value: start a comment with #",
			 p->words[2], p->words[3]);

	for (unsigned int i = 3; i < p->count; i++) {
		if (has_hex_mark(p->words[i - 1]) && has_hex_mark(p->words[i])) {
			note("%s, line %u: \"%.32s %.32s\" is not sent: a row needs its own line",
			     p->text->name, p->text->line, p->words[i - 1], p->words[i]);
			break;
		}
	}
}

static void read_row(struct parser *p)
{
	struct hd493xx_write *write = &p->table->writes[p->table->count];

	if (p->unclear_line && !p->table->count)
		note("%s, line %u: read as a header with the value first: start a title with #",
		     p->text->name, p->unclear_line);
	if (p->table->count == TG_TABLE_MAX_WRITES)
		text_die(p->text, "the table is longer than the limit of %u rows",
			 TG_TABLE_MAX_WRITES);
	if (p->count < 2)
		text_die(p->text, "\"%.32s\" stands alone: a row is an address and a value",
			 p->words[0]);
	check_name(p);

	write->address = read_number(p, p->words[p->value_first], "address", LAST_ADDRESS);
	write->value = read_number(p, p->words[!p->value_first], "value", LAST_VALUE);
	p->table->count++;
}

/* Read @text, whose unmarked numbers are in @base: 10, 16, or 0 for unknown. */
void tg_table_parse(struct tg_table *table, struct text *text, unsigned int base)
{
	struct parser p = { .table = table, .text = text, .base = base };
	char *line;

	table->count = 0;

	while ((line = text_line(text))) {
		bool semicolon = line[strspn(line, " \t")] == ';';

		split(&p, line);
		if (!p.count)
			continue;

		if (!table->count && is_prose(&p))
			read_header(&p);
		else if (!semicolon)
			read_row(&p);
		else if (!is_prose(&p))
			text_die(text,
				 "\";\" may start a comment or end an empty cell: use # or remove it");
	}

	if (!table->count)
		die("%s has no row with an address and a value", text->name);
}
