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

#include <string.h>

#include "common/number.h"
#include "trace/trace-reader.h"

#define SEPARATORS	BLANKS ",;:-[]{}\""
#define OFFSET_DIGITS	8

static bool begins_with_any(const char *line, const char *const *prefixes)
{
	while (*prefixes && !after_prefix(line, *prefixes))
		prefixes++;

	return *prefixes;
}

/* Lines that spidev_test and this program print beside the bytes that were sent. */
static bool has_no_bytes(const char *line)
{
	static const char *const prefixes[] = {
		"spi mode:", "bits per word:", "max speed:", "RX |", "RX:", "MISO:", "wait ", NULL
	};
	size_t name = strspn(line, "abcdefghijklmnopqrstuvwxyz_");

	return begins_with_any(line, prefixes) || (name > 2 && line[name] == '=');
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
		return cut_at(line + OFFSET_DIGITS + 2, "  ");
	if (after_prefix(line, "TX |"))
		return cut_at(cut_at(line + strlen("TX |"), "|"), "__");
	if (has_no_bytes(line))
		return NULL;

	cut_at(cut_at(line, "#"), "//");
	if (hex_digits(line) == 2 && line[2] == ' ' && hex_digits(line + 3) == 4 &&
	    after_prefix(line + 7, "  ["))
		return cut_at(line + strlen("02 904a  ["), "]");

	label_end = strstr(line, ": ");

	return label_end ? label_end + 1 : line;
}

/* A line has one byte or whole frames: anything else would shift all that follows. */
static void hex_read(struct trace *t)
{
	unsigned long total = 0;
	char *line, *word;

	while ((line = text_line(t->text))) {
		unsigned long before = t->counts.whole * t->frame_bytes + t->frame.count, count;
		bool continued;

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
