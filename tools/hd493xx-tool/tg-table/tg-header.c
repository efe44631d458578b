// SPDX-License-Identifier: GPL-2.0-only
/* The names that people give to the columns of a TG table. */

#include <ctype.h>
#include <string.h>

#include "tg-table/tg-header.h"

/* In English, German, French, Japanese and Chinese. */
static const struct {
	enum tg_field field;
	enum tg_rank rank;
	const char *words;
} field_words[] = {
	{ TG_ADDRESS, TG_SURELY, "address addresses addr adr adrs adresse regaddr subaddress" },
	{ TG_ADDRESS, TG_SURELY, "アドレス 番地 地址" },
	{ TG_ADDRESS, TG_PERHAPS, "register registers reg regs offset a ad add" },
	{ TG_ADDRESS, TG_PERHAPS, "レジスタ 寄存器" },
	{ TG_VALUE, TG_SURELY, "value values val data dat regval regdata wert daten valeur" },
	{ TG_VALUE, TG_SURELY, "データ 値 設定値 值 数据" },
	{ TG_VALUE, TG_PERHAPS, "setting word content contents d" },
};

static const char hex_words[] = "hex hexadecimal";
static const char decimal_words[] = "dec decimal";
static const char remark_words[] =
	"name names description comment comments note notes remark remarks meaning function type";
static const char index_words[] = "no nr index idx step row";
static const char other_words[] = "default reset min max mask range width size high low msb lsb";
static const char filler_words[] = "bit bits tg in h x";

static bool is_letter(char c)
{
	return isalpha(c) || c & 0x80;
}

/* A word ends at anything but a letter, and where RegAddr changes case. */
static size_t word_length(const char *word)
{
	size_t n = 1;

	while (is_letter(word[n]) && !(islower(word[n - 1]) && isupper(word[n])))
		n++;

	return n;
}

static bool name_field(struct tg_column *column, const char *word, size_t length)
{
	for (size_t i = 0; i < ARRAY_SIZE(field_words); i++) {
		if (!is_one_of(word, length, field_words[i].words))
			continue;
		if (field_words[i].rank > column->rank) {
			column->rank = field_words[i].rank;
			column->field = field_words[i].field;
		}
		return true;
	}

	return false;
}

/* "Register name" is no address, and "Default value" gives way to "Value". */
struct tg_column tg_name_column(const char *name)
{
	struct tg_column column = { .named = *name, .known = true };
	bool other = false;
	size_t length;

	for (const char *word = name; *word; word += length) {
		length = is_letter(*word) ? word_length(word) : 1;
		column.known &= *word != '?';
		if (!is_letter(*word) || name_field(&column, word, length))
			continue;

		if (is_one_of(word, length, hex_words))
			column.base = 16;
		else if (is_one_of(word, length, decimal_words))
			column.base = 10;
		else if (is_one_of(word, length, remark_words))
			column.remarks = true;
		else if (is_one_of(word, length, other_words))
			other = true;
		else if (!is_one_of(word, length, index_words) &&
			 !is_one_of(word, length, filler_words))
			column.known = false;
	}

	/* As in a datasheet: A[7:0] and D[15:0]. */
	if (column.rank && name[1] == '[')
		column.rank = TG_SURELY;

	if (column.remarks || (column.rank == TG_PERHAPS && (other || !column.known)))
		column.rank = TG_NO_FIELD;
	else if (column.rank && other)
		column.rank = TG_PERHAPS;

	return column;
}

/* Cut a copy of @line, which lasts until the next tg_copy(). */
void tg_split(struct tg_reader *r, struct cells *cells, const char *line, char separator)
{
	if (separator == ' ')
		cells_split_words(cells, tg_copy(r, line), TG_LIST_SEPARATORS);
	else
		cells_split(cells, tg_copy(r, line), separator);
}

/*
 * With only blanks between columns, a name may still have two words, as in
 * "Value (hex)", "Hex value" and "Register address". Join those.
 */
static void join_names(struct cells *words)
{
	bool base_leads = false, has_field = false, has_address = false, joined = false;
	unsigned int count = 0;

	for (unsigned int i = 0; i < words->count; i++) {
		struct tg_column c = tg_name_column(words->cell[i]);

		has_field |= c.rank;
		base_leads |= c.base && !has_field;
		has_address |= c.rank == TG_SURELY && c.field == TG_ADDRESS;
	}

	for (unsigned int i = 0; i < words->count; i++) {
		char *word = words->cell[i];
		struct tg_column c = tg_name_column(word);
		bool base = c.base && !c.rank;

		if (count && (joined || strchr("([", *word) || (base && !base_leads))) {
			char *last = words->cell[count - 1];

			memset(last + strlen(last), ' ', word - last - strlen(last));
		} else {
			words->cell[count++] = word;
		}

		joined = (base && base_leads) ||
			 (has_address && c.rank == TG_PERHAPS && c.field == TG_ADDRESS);
	}

	words->count = count;
}

static unsigned int merit(const struct tg_column *column)
{
	return 2 * column->rank + column->known;
}

void tg_cut_header(struct tg_reader *r, struct tg_header *header, const char *line,
		   char separator)
{
	struct cells cells;

	tg_split(r, &cells, line, separator);
	if (separator == ' ')
		join_names(&cells);

	header->separator = separator;
	header->count = cells.count;
	header->place[TG_ADDRESS] = -1;
	header->place[TG_VALUE] = -1;

	for (unsigned int i = 0; i < cells.count; i++) {
		struct tg_column column = tg_name_column(cells.cell[i]);
		int *best = &header->place[column.field];

		header->columns[i] = column;
		if (column.rank && (*best < 0 || merit(&column) > merit(&header->columns[*best])))
			*best = i;
	}
}

/* Whether @line has a column for the address and another for the value. */
bool tg_parse_header(struct tg_reader *r, struct tg_header *header, const char *line)
{
	for (const char *separator = "\t;,| "; *separator; separator++) {
		if (!strchr(line, *separator))
			continue;

		tg_cut_header(r, header, line, *separator);
		if (header->place[TG_ADDRESS] >= 0 && header->place[TG_VALUE] >= 0)
			return true;
	}

	return false;
}

/* Whether both fields have usual names, which a sentence about them would not. */
bool tg_header_is_usual(const struct tg_header *header)
{
	const struct tg_column *address = &header->columns[header->place[TG_ADDRESS]];
	const struct tg_column *value = &header->columns[header->place[TG_VALUE]];

	if (header->separator != ' ')
		return address->known && value->known;

	for (const struct tg_column *c = header->columns; c <= address || c <= value; c++)
		if (!c->known)
			return false;

	return address < value || address->rank == TG_SURELY || value->rank == TG_SURELY;
}
