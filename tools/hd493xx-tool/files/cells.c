// SPDX-License-Identifier: GPL-2.0-only
/* Cutting a line of text into cells and words. */

#include <string.h>
#include <strings.h>

#include "files/cells.h"

char *skip_blanks(const char *string)
{
	return (char *)string + strspn(string, BLANKS);
}

/* What follows @prefix, in either case, at the start of @string; NULL if it is not there. */
char *after_prefix(const char *string, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncasecmp(string, prefix, length) ? NULL : (char *)string + length;
}

/* Whether @length characters of @word are, in either case, among the words of @list. */
bool is_one_of(const char *word, size_t length, const char *list)
{
	while (*list) {
		size_t size = strcspn(list, " ");

		if (size == length && !strncasecmp(word, list, size))
			return true;
		list = skip_blanks(list + size);
	}

	return false;
}

/* "#" or "//". What a spreadsheet saves for a broken formula must not hide its row. */
bool begins_comment(const char *string)
{
	size_t cell;

	if (*string != '#')
		return after_prefix(string, "//");

	cell = strcspn(string, ",;\t\"");

	return !string[cell] ||
	       !is_one_of(string, cell, "#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE!");
}

/* Cut the first word off *@line; NULL if there is none. */
char *next_word(char **line, const char *separators)
{
	if (!*line)
		return NULL;

	*line += strspn(*line, separators);

	return **line ? strsep(line, separators) : NULL;
}

/* The quote that closes the one at @open, past any doubled ones; NULL if there is none. */
static char *closing_quote(char *open)
{
	char *quote = strchr(open + 1, '"');

	while (quote && quote[1] == '"')
		quote = strchr(quote + 2, '"');

	return quote;
}

static char *unquote(char *open, const char *close)
{
	char *out = open;

	for (const char *in = open + 1; in < close; in += 1 + (*in == '"'))
		*out++ = *in;
	*out = '\0';

	return open;
}

/* As RFC 4180 has it, but a quote that does not enclose a whole cell is a character. */
static char *next_cell(struct cells *cells, char **line, char separator)
{
	const char *padding = separator == '\t' ? " " : BLANKS;
	char *cell = *line + strspn(*line, padding), *end;

	if (*cell == '"') {
		char *close = closing_quote(cell);

		cells->open_quote |= !close && cell[1];
		end = close ? close + 1 + strspn(close + 1, padding) : NULL;
		if (end && (!*end || *end == separator)) {
			*line = *end ? end + 1 : NULL;
			return unquote(cell, close);
		}
	}

	end = strchrnul(cell, separator);
	*line = *end ? end + 1 : NULL;
	while (end > cell && strchr(padding, end[-1]))
		end--;
	*end = '\0';

	return cell;
}

/* Cut @line at each @separator. An empty cell counts. */
void cells_split(struct cells *cells, char *line, char separator)
{
	cells->open_quote = false;

	for (cells->count = 0; line && cells->count < MAX_CELLS; cells->count++)
		cells->cell[cells->count] = next_cell(cells, &line, separator);
}

/* Cut @line at each run of @separators. No cell is empty. */
void cells_split_words(struct cells *cells, char *line, const char *separators)
{
	char *word;

	cells->open_quote = false;
	cells->count = 0;

	while (cells->count < MAX_CELLS && (word = next_word(&line, separators)))
		cells->cell[cells->count++] = word;
}

/* A cell past the end of the row is empty. */
const char *cells_get(const struct cells *cells, unsigned int column)
{
	return column < cells->count ? cells->cell[column] : "";
}
