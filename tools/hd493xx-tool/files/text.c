// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text files, however they were saved, a line at a time.
 *
 * Lines come out as UTF-8 with no control code but tabs. The head of a text can
 * be read again and again, even from a pipe, so that a reader can find out what
 * it has before it acts, and still needs no more memory for a longer text.
 */

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "files/text.h"

#define BYTE_ORDER_MARK		0xfeff
#define DOS_END_OF_FILE		0x1a
#define HEAD_BYTES		65536
#define MAX_LINE_BYTES		4194304

/* Whether the text has @count more bytes, which are then in the queue. */
static bool peek(struct text *text, unsigned int count)
{
	while (text->queued < count) {
		int byte = getc_unlocked(text->file);

		if (byte == EOF && ferror(text->file))
			die("cannot read %s: %m", text->name);
		if (byte == EOF)
			return false;
		text->queue[text->queued++] = byte;
	}

	return true;
}

static void take(struct text *text, unsigned int count)
{
	text->bytes += count;
	text->queued -= count;
	for (unsigned int i = 0; i < text->queued; i++)
		text->queue[i] = text->queue[i + count];
}

static u32 code_unit(const struct text *text)
{
	u32 unit = 0;

	for (unsigned int i = 0; i < text->unit_bytes; i++)
		unit = unit << 8 | text->queue[text->big_endian ? i : text->unit_bytes - 1 - i];

	return unit;
}

/* UTF-32 and UTF-16 show in their mark, or in the zeros of a first ASCII character. */
static void detect_encoding(struct text *text)
{
	for (text->unit_bytes = 4; text->unit_bytes > 1; text->unit_bytes /= 2) {
		for (int order = 0; order < 2 && peek(text, text->unit_bytes); order++) {
			u32 first;

			text->big_endian = order;
			first = code_unit(text);
			if (first == BYTE_ORDER_MARK || (first && first < 0x80))
				return;
		}
	}
}

/* Take UTF-8 of up to three bytes where it is valid, else one unit. False at the end. */
static bool next_character(struct text *text, u32 *c)
{
	unsigned int size = text->unit_bytes;

	if (!peek(text, size)) {
		if (text->queued)
			die("%s is UTF-%u, but ends in the middle of a character", text->name,
			    size * 8);
		return false;
	}

	*c = code_unit(text);
	if (size == 1 && *c >= 0xc2 && *c <= 0xef) {
		unsigned int wanted = *c < 0xe0 ? 2 : 3, i;
		u32 wide = *c & (0x7f >> wanted);

		for (i = 1; i < wanted && peek(text, i + 1) && text->queue[i] >> 6 == 2; i++)
			wide = wide << 6 | (text->queue[i] & 0x3f);
		if (i == wanted) {
			*c = wide;
			size = wanted;
		}
	}
	take(text, size);

	return true;
}

static void put(struct text_buffer *buffer, const char *data, size_t size)
{
	if (buffer->size + size > buffer->room) {
		buffer->room = 2 * (buffer->size + size);
		buffer->data = xreallocarray(buffer->data, buffer->room, 1);
	}

	memcpy(buffer->data + buffer->size, data, size);
	buffer->size += size;
}

/* Beyond ASCII, only the scripts of East Asia matter: a header may be in them. */
static void put_character(struct text_buffer *buffer, u32 c)
{
	switch (c) {
	case '\t':
	case ' ' ... '~':
		put(buffer, &(char){ c }, 1);
		break;
	case BYTE_ORDER_MARK:
	case DOS_END_OF_FILE:
	case 0x00a0:	/* no-break space */
	case 0x3000:	/* ideographic space */
		put(buffer, " ", 1);
		break;
	case 0x0092:	/* what word processors make of H'1F, in Windows-1252 */
	case 0x2019:	/* and in Unicode */
		put(buffer, "'", 1);
		break;
	case 0x2212:	/* minus sign */
		put(buffer, "-", 1);
		break;
	case 0x3041 ... 0x9fff:
		put(buffer, (char[]){ 0xe0 | c >> 12, 0x80 | (c >> 6 & 0x3f), 0x80 | (c & 0x3f) },
		    3);
		break;
	default:
		put(buffer, "?", 1);
	}
}

static bool read_line(struct text *text)
{
	u32 c;

	while (next_character(text, &c)) {
		bool crlf = text->after_cr && c == '\n';

		text->after_cr = c == '\r';
		if (crlf)
			continue;
		if (c == '\r' || c == '\n')
			return true;

		if (!c)
			die("%s is not plain text; export it as CSV", text->name);
		if (text->current.size > MAX_LINE_BYTES)
			text_die(text, "the line is longer than the limit of %u MiB: break it up",
				 MAX_LINE_BYTES >> 20);
		put_character(&text->current, c);
	}

	return text->current.size;
}

static void check_overflow(const struct text *text, bool ok)
{
	if (!ok)
		die("cannot keep %s in a temporary file: %m", text->name);
}

/* Add the current line to the head. */
static void keep_line(struct text *text)
{
	const struct text_buffer *line = &text->current;

	if (text->kept < HEAD_BYTES) {
		put(&text->head, line->data, line->size);
	} else {
		text->overflow = text->overflow ?: tmpfile();
		check_overflow(text, text->overflow &&
			       fwrite(line->data, line->size, 1, text->overflow));
	}

	text->kept += line->size;
	text->position = text->kept;
}

static void recall_line(struct text *text)
{
	struct text_buffer *line = &text->current;

	if (text->position < text->head.size) {
		const char *kept = text->head.data + text->position;

		put(line, kept, strlen(kept) + 1);
	} else {
		check_overflow(text, getdelim(&line->data, &line->room, '\0', text->overflow) > 0);
	}

	text->position += strlen(line->data) + 1;

	/* A stream needs a seek between a read and a write. */
	if (text->overflow && text->position == text->kept)
		check_overflow(text, !fseek(text->overflow, 0, SEEK_END));
}

/* The next line, for the caller to cut up until the next call; NULL at the end. */
char *text_line(struct text *text)
{
	struct text_buffer *line = &text->current;

	line->size = 0;
	text->line++;

	if (text->position < text->kept) {
		recall_line(text);
		return line->data;
	}

	if ((text->head_only && text->kept >= text->head_end) || !read_line(text)) {
		text->line--;
		return NULL;
	}

	put(line, "", 1);
	if (text->head_only)
		keep_line(text);

	return line->data;
}

/* Let the head go on for its usual length after the current line. */
void text_extend_head(struct text *text)
{
	text->head_end = text->position + HEAD_BYTES;
}

/* Go back to the first line. Without @head_only, that is for the last time. */
void text_rewind(struct text *text, bool head_only)
{
	text->line = 0;
	text->position = 0;
	text->head_only = head_only;
	if (text->overflow)
		check_overflow(text, !fseek(text->overflow, 0, SEEK_SET));
}

static void start(struct text *text, const char *name, FILE *file)
{
	if (!file)
		die("cannot read %s: %m", name);

	*text = (struct text){ .name = name, .file = file, .head_end = HEAD_BYTES };
	detect_encoding(text);
}

/* Open the file @path, or standard input for "-". */
void text_open(struct text *text, const char *path)
{
	if (strcmp(path, "-"))
		start(text, path, fopen(path, "re"));
	else
		start(text, "standard input", stdin);
}

void text_open_string(struct text *text, const char *name, char *string)
{
	start(text, name, fmemopen(string, strlen(string), "r"));
}

void text_close(struct text *text)
{
	if (text->file != stdin)
		fclose(text->file);
	if (text->overflow)
		fclose(text->overflow);
	free(text->current.data);
	free(text->head.data);
}

/* Comes before the first text_line(). */
bool text_is_zip(const struct text *text)
{
	return text->queued == 4 && !memcmp(text->queue, "PK\3\4", 4);
}

/* A quotation may have been cut in the middle of a character, so it is kept to ASCII. */
static __printf(2, 0) char *locate(const struct text *text, const char *fmt, va_list args)
{
	char *message = xvasprintf(fmt, args), *located;

	for (char *p = message; *p; p++)
		if (*p & 0x80)
			*p = '?';

	located = xasprintf("%s, line %lu: %s", text->name, text->line, message);
	free(message);

	return located;
}

/* Print a message about the current line. */
void text_note(const struct text *text, const char *fmt, ...)
{
	va_list args;
	char *message;

	va_start(args, fmt);
	message = locate(text, fmt, args);
	va_end(args);

	note("%s", message);
	free(message);
}

/* End the program with a message about the current line. */
void text_die(const struct text *text, const char *fmt, ...)
{
	va_list args;
	char *message;

	va_start(args, fmt);
	message = locate(text, fmt, args);
	va_end(args);

	die("%s", message);
}
