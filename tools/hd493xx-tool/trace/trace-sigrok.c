// SPDX-License-Identifier: GPL-2.0-only
/*
 * The annotations of sigrok's SPI decoder, always in hexadecimal:
 *
 *   spi-1: 52 09                           sigrok-cli
 *   0-170 SPI: MOSI transfer: 52 09        PulseView
 *
 * sigrok-cli does not say which row of the decoder a line is from. A bit has
 * one digit, and a word two or more; a transfer has all its words on one line.
 */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "trace/trace-reader.h"

#define REMEDY		"give sigrok-cli -A spi=mosi-transfer"
#define MIN_IDLE_LINES	4

/**
 * struct reader - One pass
 * @t: the trace
 * @decoder: the name in the first line
 * @bits: how many lines with a bit have come since the last word
 * @words: the last lines of one word each, as a transfer would repeat them
 * @lines: how many unlabelled lines there have been
 * @busy: whether an even one, and an odd one, was not all zeros or all ones
 */
struct reader {
	struct trace *t;
	char *decoder;
	unsigned int bits;
	char words[64];
	unsigned long lines;
	bool busy[2];
};

/* Cut the decoder's name off *@line, after any sample numbers. NULL if it has none. */
static char *cut_decoder(char **line)
{
	char *name = skip_blanks(*line), *colon;
	bool samples = isdigit(*name);

	if (samples)
		name = skip_blanks(name + strspn(name, DECIMAL_DIGITS "-"));

	colon = strchr(name, ':');
	if (!colon || !after_prefix(name, "spi") || !(samples || after_prefix(name, "spi-")))
		return NULL;

	*colon = '\0';
	*line = skip_blanks(colon + 1);

	return name;
}

static bool sigrok_claims(char *line)
{
	return cut_decoder(&line);
}

static void add_words(struct trace *t, char *line)
{
	char *word;

	while ((word = next_word(&line, BLANKS "\"")))
		if (!trace_hex_word(t, word))
			text_die(t->text, "\"%.32s\" is not a word in hexadecimal: " REMEDY, word);
}

/*
 * Transfers show chip select, so words count only in a file that has none. An
 * export may have one row after another, so the first transfer can be anywhere.
 */
static void read_labelled(struct trace *t, char *row, char *words)
{
	bool mosi = after_prefix(row, "MOSI") && !strcasestr(row, "bit");
	bool transfer = mosi && strcasestr(row, "transfer");

	if (t->pass == FIND_RADIX && !t->has_transfers) {
		text_extend_head(t->text);
		t->has_transfers = transfer;
	}

	if (!mosi || transfer != t->has_transfers)
		return;
	add_words(t, words);
	if (transfer && !*words)
		trace_empty_frame(t);
	else if (transfer)
		trace_end_frame(t, false);
}

static void remember_word(struct reader *r, const char *word)
{
	size_t used = strlen(r->words);

	snprintf(r->words + used, sizeof(r->words) - used, "%s%s", used ? " " : "", word);
}

/* With every row shown, each word follows its bits, and each transfer repeats its words. */
static void read_all_rows(struct reader *r, char *line)
{
	struct trace *t = r->t;

	if (!line[1]) {
		r->bits++;
		return;
	}

	if (!r->bits) {
		if (strncmp(line, r->words, sizeof(r->words) - 1))
			text_die(t->text, "the lines for MOSI and MISO look the same: " REMEDY);
		*r->words = '\0';
		trace_end_frame(t, false);
		return;
	}

	if (r->bits % 8 || r->bits > 8 * MAX_WORD_BYTES ||
	    (t->words.bytes && r->bits != 8 * t->words.bytes))
		text_die(t->text, "a word after %u bits does not fit the word size: " REMEDY,
			 r->bits);

	t->words.bytes = r->bits / 8;
	r->bits = 0;
	remember_word(r, line);
	add_words(t, line);
}

static void read_one_row(struct reader *r, char *line)
{
	struct trace *t = r->t;
	bool several = strchr(line, ' ');

	if (several && !strcmp(line, r->words))
		text_die(t->text, "this transfer repeats the words before it: " REMEDY);
	if (several)
		*r->words = '\0';
	else
		remember_word(r, line);

	r->busy[r->lines++ % 2] |= line[strspn(line, "0 ")] && line[strspn(line, "F ")];
	t->has_transfers |= several;
	add_words(t, line);
	if (t->has_transfers)
		trace_end_frame(t, false);
}

static void read_line(struct reader *r, char *line)
{
	struct trace *t = r->t;
	char *decoder = cut_decoder(&line), *colon;

	if (!decoder)
		text_die(t->text, "\"%.32s\" is not from the SPI decoder: remove the line", line);
	if (!r->decoder)
		r->decoder = xasprintf("%s", decoder);
	if (strcmp(decoder, r->decoder))
		text_die(t->text, "this line is from %.32s, the first from %.32s: grep for one",
			 decoder, r->decoder);

	for (char *end = line + strlen(line); end > line && strchr(BLANKS, end[-1]); end--)
		end[-1] = '\0';
	if (!*line) {
		t->has_transfers = true;
		trace_empty_frame(t);
		return;
	}

	colon = strchr(line, ':');
	if (colon) {
		*colon = '\0';
		read_labelled(t, line, colon + 1);
		return;
	}

	t->has_bits |= !strcmp(line, "0") || !strcmp(line, "1");
	if (t->has_bits)
		read_all_rows(r, line);
	else
		read_one_row(r, line);
}

/* One row alone may be another than it seems. */
static void note_doubts(const struct reader *r)
{
	const struct trace *t = r->t;

	if (r->lines >= MIN_IDLE_LINES && r->busy[0] != r->busy[1])
		note("every other line of %s is all 00 or FF, and may be MISO: " REMEDY,
		     t->text->name);
	else if (!t->framed && r->lines > t->counts.whole)
		note("each line of %s has only a part of a frame.\n"
		     "If the lines are transfers, chip select rises too early, and the chip discards them.\n"
		     "To find out, run sigrok-cli without -A and without MISO.", t->text->name);
}

static void sigrok_read(struct trace *t)
{
	struct reader r = { .t = t };
	char *line;

	while ((line = text_line(t->text))) {
		line = skip_blanks(line);
		if (*line && !begins_comment(line))
			read_line(&r, line);
	}

	if (t->pass == DELIVER)
		note_doubts(&r);
	free(r.decoder);
}

const struct trace_kind sigrok_trace = {
	.claims = sigrok_claims,
	.read = sigrok_read,
};
