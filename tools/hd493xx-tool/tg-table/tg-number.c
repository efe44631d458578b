// SPDX-License-Identifier: GPL-2.0-only
/* The numbers of TG tables: 0x1F, H'1F, 1Fh, 0b11111, 31U, 8'h1F, or unmarked. */

#include <ctype.h>
#include <string.h>

#include "common/number.h"
#include "tg-table/tg-reader.h"

#define MAX_LENGTH	64

static const struct {
	const char *name;
	unsigned int last;
} fields[TG_FIELDS] = {
	[TG_ADDRESS] = { "address", HD493XX_FIRST_CDS_ADDRESS - 1 },
	[TG_VALUE] = { "value", UINT16_MAX },
};

/* Copy @word without the suffix of C, as in 0x1FUL. */
static bool strip_suffix(const char *word, char *bare)
{
	size_t length = strcspn(word, "uUlL");

	if (length >= MAX_LENGTH)
		return false;
	if (word[length] &&
	    !(isdigit(*word) && is_one_of(word + length, strlen(word + length), "u l ul lu ull")))
		return false;

	memcpy(bare, word, length);
	bare[length] = '\0';

	return true;
}

static bool parse_verilog(const char *word, unsigned int *value)
{
	static const struct {
		const char *mark;
		unsigned int base;
	} marks[] = { { "'h", 16 }, { "'d", 10 }, { "'b", 2 } };
	unsigned int bits;
	const char *mark = parse_digits(word, 10, &bits);

	for (size_t i = 0; mark && i < ARRAY_SIZE(marks); i++)
		if (after_prefix(mark, marks[i].mark))
			return parse_all_digits(mark + 2, marks[i].base, value) &&
			       (bits >= 32 || !(*value >> bits));

	return false;
}

static bool parse_marked(const char *word, unsigned int *value)
{
	return has_hex_mark(word) ? parse_number(word, 16, value) : parse_verilog(word, value);
}

static bool parse_binary(const char *word, unsigned int *value)
{
	return after_prefix(word, "0b") && parse_all_digits(word + 2, 2, value);
}

/* Whether @word is a number in some base. */
bool tg_is_number(const char *word)
{
	char bare[MAX_LENGTH];
	unsigned int value;

	return strip_suffix(word, bare) &&
	       (parse_marked(bare, &value) || parse_all_digits(bare, 16, &value));
}

/* Whether @word is a number, or a number mistyped. */
bool tg_looks_numeric(const char *word)
{
	return isdigit(*word) || has_hex_mark(word) || tg_is_number(word);
}

static bool parse_c(struct tg_reader *r, const char *word, unsigned int *value)
{
	unsigned int other;

	if (parse_binary(word, value))
		return true;
	if (!parse_all_digits(word, *word == '0' ? 8 : 10, value))
		return false;

	if (r->user_base && parse_all_digits(word, r->user_base, &other) && other != *value)
		text_die(&r->text, "%s is %u in this syntax, but %u by --tg-base: leave that out",
			 word, *value, other);

	return true;
}

/* 0B10 is also how a hexadecimal word of four digits is written. */
static bool is_binary(struct tg_reader *r, const char *word, unsigned int base)
{
	unsigned int value, hex;

	if (!parse_binary(word, &value))
		return false;
	if (base == 10 || !parse_all_digits(word, 16, &hex) || hex > UINT16_MAX)
		return true;
	if (word[1] == 'B' || (base == 16 && strlen(word) == 4))
		return false;

	text_die(&r->text, "%s may be binary or hexadecimal: write 0x%X or 0x%X", word, value, hex);
}

static bool parse_unmarked(struct tg_reader *r, const char *word, enum tg_field field,
			   unsigned int header_base, unsigned int *value)
{
	unsigned int base = header_base ?: r->user_base, other;

	if (is_binary(r, word, base))
		return parse_binary(word, value);
	if (!parse_all_digits(word, base ?: 16, value))
		return false;

	if (!base && parse_all_digits(word, 10, &other) && other != *value)
		text_die(&r->text,
			 "the %s %s may be decimal or hexadecimal: write 0x or give --tg-base",
			 fields[field].name, word);

	if (r->user_base && !r->base_overruled && parse_all_digits(word, r->user_base, &other) &&
	    other != *value) {
		text_note(&r->text, "the %s %s is read in base %u: the header overrules --tg-base",
			  fields[field].name, word, base);
		r->base_overruled = true;
	}

	return true;
}

/* Read @word, or refuse it. @base is what a header says of its column, or 0. */
unsigned int tg_number(struct tg_reader *r, const char *word, enum tg_field field,
		       unsigned int base)
{
	char bare[MAX_LENGTH];
	unsigned int value;
	bool good = strip_suffix(word, bare);

	if (good && !parse_marked(bare, &value))
		good = r->c_numbers ? parse_c(r, bare, &value) :
				      parse_unmarked(r, bare, field, base, &value);

	if (!good)
		text_die(&r->text,
			 "the %s \"%.32s\" is not a number: write one like 0x1F, or start a comment with #",
			 fields[field].name, word);
	if (value > fields[field].last)
		text_die(&r->text, "the %s %.32s is outside the timing generator's 0 to 0x%X",
			 fields[field].name, word, fields[field].last);

	return value;
}

void tg_add_words(struct tg_reader *r, const char *address, const char *value)
{
	unsigned int number = tg_number(r, address, TG_ADDRESS, 0);

	tg_add(r, number, tg_number(r, value, TG_VALUE, 0));
}
