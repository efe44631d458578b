// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bytes in hexadecimal, typed or as programs dump them:
 *
 *   52 09, 5209, 52:09 or {0x52, 0x09}
 *   sent: 52 09                                after a label
 *   00000000: 5209 0240            R..@        xxd
 *   TX | 52 09 __ __  |R.|                     spidev_test -v
 *   02 904a  [52 09]  CLAMP=9 (32 LSB)         this program
 */

#include <ctype.h>
#include <string.h>

#include "common/number.h"
#include "trace/trace-reader.h"

#define SEPARATORS	BLANKS ",;:-[]{}\""
#define OFFSET_DIGITS	8
#define LEAST_OFFSET_DIGITS 6
#define MAX_XXD_BYTES	256

/* Whether @line has one of @labels, and no other label before any column of text. */
static bool has_only_label(const char *line, const char *const *labels)
{
	for (; *labels; labels++) {
		const char *rest = after_prefix(line, *labels);

		if (rest)
			return !memmem(rest, strcspn(rest, "|"), ": ", 2);
	}

	return false;
}

/* Lines that spidev_test and this program print beside the bytes that were sent. */
static bool has_no_bytes(const char *line)
{
	static const char *const labels[] = {
		"spi mode:", "bits per word:", "max speed:", "RX |", "RX:", "MISO:", "wait for ",
		NULL
	};
	const char *time = after_prefix(line, "wait ");

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++) {
		const char *value = after_prefix(line, hd493xx_setting_info[i].name);

		if (value && *value == '=')
			return true;
	}

	return has_only_label(line, labels) ||
	       (time && after_prefix(time + strspn(time, DECIMAL_DIGITS "."), " ms"));
}

/* Whether @p is @text but for blanks, which do not show at the ends of a column. */
static bool is_text(const char *p, const char *text)
{
	for (p = skip_blanks(p); *p && *p == *text; text++)
		p = skip_blanks(p + 1);

	return !*p && !*text;
}

/* Cut off xxd's last column, which shows the same bytes as characters. */
static char *cut_text_column(char *line)
{
	char text[MAX_XXD_BYTES + 1] = "", *p = line;
	unsigned int length = 0, byte;

	for (unsigned int i = 0; i < MAX_XXD_BYTES; i++) {
		p = skip_blanks(p);
		if (!isxdigit(p[0]) || !isxdigit(p[1]))
			break;

		parse_digits((char[]){ p[0], p[1], '\0' }, 16, &byte);
		if (byte != ' ')
			text[length++] = byte > ' ' && byte <= '~' ? byte : '.';

		p += 2;
		if (after_prefix(p, "  ") && is_text(p, text))
			*p = '\0';
	}

	return line;
}

static char *cut_at(char *line, const char *end)
{
	char *place = strstr(line, end);

	if (place)
		*place = '\0';

	return line;
}

/* The part of @line that has the bytes. @continued: the frames go on across lines. */
static char *find_bytes(char *line, bool *continued)
{
	char *label_end;

	line = skip_blanks(line);
	*continued = hex_digits(line) == OFFSET_DIGITS && after_prefix(line + OFFSET_DIGITS, ": ");
	if (*continued)
		return cut_text_column(line + OFFSET_DIGITS + 2);
	if (after_prefix(line, "TX |"))
		return cut_at(cut_at(line + strlen("TX |"), "|"), "__");

	cut_at(cut_at(line, "#"), "//");
	if (has_no_bytes(line))
		return NULL;
	if (hex_digits(line) == 2 && line[2] == ' ' && hex_digits(line + 3) == 4 &&
	    after_prefix(line + 7, "  ["))
		return cut_at(line + strlen("02 904a  ["), "]");

	label_end = strstr(line, ": ");

	return label_end ? label_end + 1 : line;
}

/* Whether @line is the first of a dump by od or hexdump: a long zero, then shorter words. */
static bool begins_with_offset(char *line)
{
	size_t zeros, next;

	line = skip_blanks(line);
	zeros = strspn(line, "0");
	next = hex_digits(skip_blanks(line + zeros));

	return zeros >= LEAST_OFFSET_DIGITS && isblank(line[zeros]) && next && next < zeros;
}

/* A line has one byte or whole frames: anything else would shift all that follows. */
static void hex_read(struct trace *t)
{
	unsigned long total = 0;
	char *line, *word;

	while ((line = text_line(t->text))) {
		unsigned long before = t->counts.whole * t->frame_bytes + t->frame.count, count;
		bool continued;

		if (!total && begins_with_offset(line))
			text_die(t->text, "this begins with an offset: dump the bytes with xxd");

		line = find_bytes(line, &continued);
		while ((word = next_word(&line, SEPARATORS)))
			if (!trace_hex_word(t, word))
				text_die(t->text,
					 "\"%.32s\" is not hexadecimal bytes, two digits each; a table needs a header with a MOSI column",
					 word);

		total = t->counts.whole * t->frame_bytes + t->frame.count;
		count = total - before;
		if (count > 1 && !continued && (count % t->frame_bytes || before % t->frame_bytes))
			text_die(t->text,
				 "%lu bytes after %lu do not make whole frames of %u: check --chip, or remove a cut frame",
				 count, before, t->frame_bytes);
	}

	if (t->pass == DELIVER && t->frame.count)
		die("%s has %lu bytes, and this chip's frames have %u: check --chip and the bytes",
		    t->text->name, total, t->frame_bytes);
}

const struct trace_kind hex_trace = {
	.read = hex_read,
	.typed = true,
};
