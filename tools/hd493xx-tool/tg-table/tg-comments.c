// SPDX-License-Identifier: GPL-2.0-only
/* Comments in TG tables, and the lines of the C preprocessor that look like them. */

#include <ctype.h>
#include <string.h>

#include "tg-table/tg-reader.h"

/* Whether @p opens a comment inside a word that has no digit, as a pattern of file names does. */
static bool is_inside_word(const char *line, const char *p)
{
	const char *start = p;

	while (start > line && isalpha(start[-1]))
		start--;

	return start < p && (start == line || strchr(TG_LIST_SEPARATORS "/", start[-1])) &&
	       !strchr(BLANKS "*", p[2]);
}

/* Blank out the block comment at @p, if it has an end. */
static bool blank_block(struct tg_reader *r, size_t line, char *p)
{
	char *end = strstr(p + 2, "*/");
	bool borrowed = false;
	size_t last = line;

	while (!end && ++last < r->count)
		end = strstr(r->lines[last].whole, "*/");
	if (!end)
		return false;

	/* The end may be that of a later comment, and this one's forgotten. */
	for (char *q = r->lines[last].whole; line < last && q < end; q++)
		borrowed |= begins_comment(q) || after_prefix(q, "/*");
	if (borrowed)
		text_note(&r->text, "this comment runs to line %zu, and no row in it is sent",
			  last + 1);

	for (; line < last; p = r->lines[++line].whole)
		*p = '\0';
	memset(p, ' ', end + 2 - p);

	return true;
}

/* An opening that is taken for text gets a warning, and the rest of its line is text too. */
static void strip_line(struct tg_reader *r, size_t line, bool *ends_left)
{
	char *whole = r->lines[line].whole, *p;
	bool row = tg_begins_with_pair(r, whole);
	const char *flaw = NULL;

	r->text.line = line + 1;
	for (p = whole; *p && !begins_comment(p); p++) {
		if (flaw || !after_prefix(p, "/*"))
			continue;

		if (is_inside_word(whole, p) && (row || !strstr(p + 2, "*/"))) {
			flaw = "is inside a word";
		} else if (!*ends_left || !blank_block(r, line, p)) {
			flaw = "has no end";
			*ends_left = false;
		}
		if (!*p)
			break;
	}

	if (flaw)
		text_note(&r->text, "\"/*\" %s, so it starts no comment", flaw);
	r->lines[line].code = allocated(strndup(whole, p - whole));
}

/* If @line is one of the preprocessor's directives @names, what follows that; else NULL. */
const char *tg_directive(const struct tg_line *line, const char *names)
{
	const char *name = after_prefix(skip_blanks(line->whole), "#");
	size_t length;

	if (!name)
		return NULL;

	name = skip_blanks(name);
	length = strspn(name, LOWER_CASE);

	return is_one_of(name, length, names) ? skip_blanks(name + length) : NULL;
}

static bool is_include_guard(const struct tg_reader *r, size_t line)
{
	const char *tested = tg_directive(&r->lines[line], "ifndef"), *defined;

	if (!tested || line + 1 == r->count)
		return false;

	defined = tg_directive(&r->lines[line + 1], "define");

	return defined && after_prefix(defined, tested);
}

/* "# if the CCD is..." is a comment, unless an #endif shows that the file is for cpp. */
static void refuse_conditions(struct tg_reader *r)
{
	bool has_endif = false;

	for (size_t i = 0; i < r->count; i++)
		has_endif |= !!tg_directive(&r->lines[i], "endif");

	for (size_t i = 0; i < r->count; i++) {
		const char *line = skip_blanks(r->lines[i].whole);
		const char *condition = tg_directive(&r->lines[i], "if ifdef ifndef elif else");

		if (!condition || is_include_guard(r, i))
			continue;

		tg_visit(r, i);
		if (has_endif || (after_prefix(line, "#if") && !strpbrk(condition, BLANKS)))
			text_die(&r->text,
				 "\"%.32s\" is not evaluated: run the file through cpp -P",
				 line);
	}
}

/* Fill in each line's code. */
void tg_strip_comments(struct tg_reader *r)
{
	bool ends_left = true;

	for (size_t i = 0; i < r->count; i++)
		strip_line(r, i, &ends_left);

	refuse_conditions(r);
}
