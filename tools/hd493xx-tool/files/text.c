// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text files, however they were saved.
 *
 * Everything that matters in the program's inputs is ASCII, so a text is
 * reduced to that. Its code page then makes no difference, and a message can
 * quote it without sending control codes to the terminal.
 */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files/text.h"

#define BYTE_ORDER_MARK		0xfeff
#define DOS_END_OF_FILE		0x1a
#define READ_BYTES		65536

/**
 * struct encoding - How characters are stored
 * @width: bytes in a code unit
 * @big_endian: their order
 */
struct encoding {
	unsigned int width;
	bool big_endian;
};

static u32 code_unit(const struct encoding *e, const u8 *p)
{
	u32 unit = 0;

	for (unsigned int i = 0; i < e->width; i++)
		unit = unit << 8 | p[e->big_endian ? i : e->width - 1 - i];

	return unit;
}

/* UTF-32 and UTF-16 show in their mark, or in the zeros of a first ASCII character. */
static const struct encoding *detect_encoding(const u8 *data, size_t size)
{
	static const struct encoding wide[] = {
		{ 4, false }, { 4, true }, { 2, false }, { 2, true },
	};
	static const struct encoding bytes = { 1 };

	for (const struct encoding *e = wide; e < wide + ARRAY_SIZE(wide); e++) {
		u32 first = size < e->width ? 0 : code_unit(e, data);

		if (first == BYTE_ORDER_MARK || (first && first < 0x80))
			return e;
	}

	return &bytes;
}

/* Take a character: UTF-8 of up to three bytes where it is valid, else one unit. */
static u32 next_character(const struct encoding *e, const u8 **p, const u8 *end)
{
	u32 first = code_unit(e, *p), c;
	int more;

	*p += e->width;
	if (e->width > 1 || first < 0xc2 || first > 0xef)
		return first;

	more = first < 0xe0 ? 1 : 2;
	if (end - *p < more)
		return first;

	c = first & (0x3f >> more);
	for (int i = 0; i < more; i++) {
		if (((*p)[i] & 0xc0) != 0x80)
			return first;
		c = c << 6 | ((*p)[i] & 0x3f);
	}
	*p += more;

	return c;
}

static char to_ascii(u32 c)
{
	switch (c) {
	case '\t':
	case '\n':
	case ' ' ... '~':
		return c;
	case '\r':
		return '\n';
	case BYTE_ORDER_MARK:
	case DOS_END_OF_FILE:
	case 0x00a0:	/* no-break space */
	case 0x3000:	/* ideographic space */
		return ' ';
	case 0x0092:	/* what word processors make of H'1F, in Windows-1252 */
	case 0x2019:	/* and in Unicode */
		return '\'';
	default:
		return '?';
	}
}

void text_init(struct text *text, const char *name, const void *data, size_t size)
{
	const struct encoding *e = detect_encoding(data, size);
	const u8 *p = data, *end = p + size;
	char *out = xcalloc(size + 1, 1);
	u32 last = 0;

	*text = (struct text){ .name = name, .data = out, .next = out };

	if (size % e->width)
		die("%s is UTF-%u, but ends in the middle of a character", name, e->width * 8);

	while (p < end) {
		u32 c = next_character(e, &p, end);

		if (!c)
			die("%s is not plain text; save a spreadsheet as CSV", name);
		if (c != '\n' || last != '\r')
			*out++ = to_ascii(c);
		last = c;
	}
}

/* Read the file @path, or standard input for "-", of at most @limit bytes. */
void text_load(struct text *text, const char *path, size_t limit)
{
	bool named = strcmp(path, "-");
	const char *name = named ? path : "standard input";
	FILE *file = named ? fopen(path, "re") : stdin;
	size_t size = 0;
	u8 *data = NULL;

	if (!file)
		die("cannot read %s: %m", name);

	do {
		data = xreallocarray(data, size + READ_BYTES, 1);
		size += fread(data + size, 1, READ_BYTES, file);
		if (ferror(file))
			die("cannot read %s: %m", name);
		if (size > limit)
			die("%s is larger than the limit of %zu MiB", name, limit >> 20);
	} while (!feof(file));

	if (named)
		fclose(file);
	text_init(text, name, data, size);
	free(data);
}

void text_free(struct text *text)
{
	free(text->data);
}

/* What a spreadsheet saves for a broken formula must not hide its row as a comment. */
static bool is_spreadsheet_error(const char *text)
{
	static const char *const errors[] = {
		"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
	};
	size_t cell = strcspn(text, ",;\t\"");

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (text[cell] && cell == strlen(errors[i]) && !strncmp(text, errors[i], cell))
			return true;

	return false;
}

/* The next line without its comment, for the caller to cut up; NULL at the end. */
char *text_line(struct text *text)
{
	char *line = strsep(&text->next, "\n");

	if (!line)
		return NULL;

	text->line++;

	for (char *p = line; *p; p++) {
		if ((*p == '#' && !is_spreadsheet_error(p)) || !strncmp(p, "//", 2)) {
			*p = '\0';
			break;
		}
	}

	return line;
}

/* End the program with a message about the line read last. */
void text_die(const struct text *text, const char *fmt, ...)
{
	char message[512];
	va_list args;

	va_start(args, fmt);
	vsnprintf(message, sizeof(message), fmt, args);
	va_end(args);

	die("%s, line %u: %s", text->name, text->line, message);
}
