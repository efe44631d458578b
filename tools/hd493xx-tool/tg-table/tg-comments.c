// SPDX-License-Identifier: GPL-2.0-only
/* Comments in TG tables, and the lines of the C preprocessor that look like them. */

#include <string.h>

#include "tg-table/tg-reader.h"

#define LOWER_CASE	"abcdefghijklmnopqrstuvwxyz"

/* Blank out the block comment at @p, if it has an end. */
static bool blank_block(struct tg_reader *r, size_t line, char *p)
{
	char *end = strstr(p + 2, "*/");
	size_t last = line;

	while (!end && ++last < r->count)
		end = strstr(r->lines[last].whole, "*/");
	if (!end)
		return false;

	for (; line < last; p = r->lines[++line].whole)
		*p = '\0';
	memset(p, ' ', end + 2 - p);

	return true;
}

static void strip_line(struct tg_reader *r, size_t line, bool *ends_left)
{
	char *whole = r->lines[line].whole, *p;

	for (p = whole; *p; p++) {
		if (begins_comment(p))
			break;
		if (!after_prefix(p, "/*"))
			continue;

		*ends_left = *ends_left && blank_block(r, line, p);
		if (!*p)
			break;
		if (!*ends_left && (p == whole || strchr(BLANKS, p[-1])) && line + 1 < r->count) {
			r->text.line = line + 1;
			text_die(&r->text, "this comment has no end: close it with */");
		}
	}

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
