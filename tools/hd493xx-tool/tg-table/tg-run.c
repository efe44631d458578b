// SPDX-License-Identifier: GPL-2.0-only
/*
 * TG tables as one run of numbers, as in a flat array or from fdtget:
 *
 *   0x00, 0x0001, 0x10, 0x8000     addresses and values in turn
 *   0x000001, 0x108000             words of 24 bits
 *   0x10, 0x80, 0x00,              three bytes on each line
 */

#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "tg-table/tg-reader.h"

#define BYTE_DIGITS	2
#define WORD_DIGITS	6

void tg_run_append(struct tg_run *run, const char *word, size_t line)
{
	/* The room is the next power of two. */
	if (!(run->count & (run->count - 1)))
		run->numbers = xreallocarray(run->numbers, 2 * run->count + 1,
					     sizeof(*run->numbers));

	run->numbers[run->count++] = (struct tg_run_number){ xasprintf("%s", word), line };
}

void tg_run_free(struct tg_run *run)
{
	for (size_t i = 0; i < run->count; i++)
		free(run->numbers[i].word);
	free(run->numbers);
	*run = (struct tg_run){ };
}

static bool all_have_digits(const struct tg_run *run, size_t digits)
{
	for (size_t i = 0; i < run->count; i++)
		if (!has_hex_mark(run->numbers[i].word) ||
		    hex_digits(run->numbers[i].word) != digits)
			return false;

	return true;
}

static bool all_lines_have(const struct tg_run *run, size_t count)
{
	for (size_t i = 1; i < run->count; i++) {
		bool new_line = run->numbers[i].line != run->numbers[i - 1].line;

		if (new_line != !(i % count))
			return false;
	}

	return !(run->count % count);
}

static bool is_words(const struct tg_run *run)
{
	return all_have_digits(run, WORD_DIGITS) && !all_lines_have(run, 2);
}

static bool is_bytes(const struct tg_run *run)
{
	return all_have_digits(run, BYTE_DIGITS) && all_lines_have(run, 3);
}

/* Each row is @per_row numbers of @digits hexadecimal digits, 24 bits in all. */
static void read_packed(struct tg_reader *r, const struct tg_run *run, size_t per_row,
			size_t digits)
{
	tg_visit(r, run->numbers[0].line);
	text_note(&r->text,
		  "each row is read as an address, a high byte and a low byte, in that order");

	for (size_t i = 0; i < run->count; i += per_row) {
		char row[WORD_DIGITS], address[sizeof("0x00")], value[sizeof("0x0000")];

		for (size_t k = 0; k < per_row; k++)
			memcpy(row + k * digits, skip_hex_prefix(run->numbers[i + k].word), digits);
		sprintf(address, "0x%.2s", row);
		sprintf(value, "0x%.4s", row + BYTE_DIGITS);

		tg_visit(r, run->numbers[i].line);
		tg_add_words(r, address, value);
	}
}

static void read_pairs(struct tg_reader *r, const struct tg_run *run, bool value_first)
{
	tg_visit(r, run->numbers[0].line);
	if (!(run->count % 3) && all_have_digits(run, BYTE_DIGITS) && !all_lines_have(run, 2))
		text_die(&r->text,
			 "a row may be two of these bytes or three: give each row a line");

	for (size_t i = 0; i < run->count; i += 2) {
		const struct tg_run_number *pair = &run->numbers[i];

		tg_visit(r, pair->line);
		if (i + 1 == run->count || pair[1].line != pair->line)
			text_die(&r->text,
				 "\"%.32s\" stands alone: a row is an address and a value, on one line",
				 pair->word);
		tg_add_words(r, pair[value_first].word, pair[!value_first].word);
	}
}

/* Add the rows of @run, which is not empty. */
void tg_run_read(struct tg_reader *r, struct tg_run *run, bool value_first)
{
	if (!value_first && is_words(run))
		read_packed(r, run, 1, WORD_DIGITS);
	else if (!value_first && is_bytes(run))
		read_packed(r, run, 3, BYTE_DIGITS);
	else
		read_pairs(r, run, value_first);
}

static bool ends_with_comma(const char *code)
{
	const char *comma = strrchr(code, ',');

	return comma && !*skip_blanks(comma + 1);
}

/*
 * With no braces around them, further numbers may be further columns. So a run
 * is one long line, or the lines of an array with their commas.
 */
bool tg_read_bare_run(struct tg_reader *r, size_t first)
{
	bool numbers = true, is_run;
	size_t lines = 0, commas = 0;
	struct tg_run run = { };

	for (size_t i = first; i < r->count && numbers; i++) {
		char *rest = tg_copy(r, r->lines[i].code), *word;

		lines += !!*skip_blanks(rest);
		commas += ends_with_comma(rest);
		while (numbers && (word = next_word(&rest, BLANKS ","))) {
			numbers = tg_is_number(word);
			tg_run_append(&run, word, i);
		}
	}

	is_run = (lines == 1 && run.count > 2 && !(run.count % 2)) ||
		 (commas && commas + 1 >= lines && (is_words(&run) || is_bytes(&run)));
	is_run &= numbers && run.count;
	if (is_run)
		tg_run_read(r, &run, false);
	tg_run_free(&run);

	return is_run;
}
