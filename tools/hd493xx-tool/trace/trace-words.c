// SPDX-License-Identifier: GPL-2.0-only
/*
 * The words of a trace, in any radix and size:
 *
 *   hex       0x52, 52, h52, 0x52 0x09, R (0x52)
 *   decimal   82
 *   binary    0b01010010, 0b  0101  0010, 01010010
 *   ASCII     R, '248', COMMA, \t, \xF8
 *
 * Leading zeros show the size of a word. Without them, it follows from the file.
 */

#include <ctype.h>
#include <linux/bitops.h>
#include <linux/minmax.h>
#include <string.h>

#include "common/number.h"
#include "trace/trace-reader.h"

#define MAX_WORD	0xffffff
#define WORD_SEPARATORS	BLANKS ",;-[]{}"

const char *const trace_radix_names[NUM_RADIXES] = { "hex", "decimal", "binary", "ascii" };

/* Add a word whose text shows @bytes bytes, or 0 if it does not show its size. */
static void add(struct trace *t, u32 value, unsigned int bytes)
{
	struct trace_words *w = &t->words;

	if (t->pass == FIND_RADIX)
		return;

	if (t->pass == FIND_LAYOUT && !bytes) {
		w->unsized++;
		w->largest = max(w->largest, value);
		w->unlike_frames |= !trace_could_be_frame(t, value);
	}
	t->several_words |= t->framed && t->frame.count;

	bytes = t->request->word_bytes ?: bytes;
	if (!bytes)
		bytes = t->pass == DELIVER ? w->bytes : MAX_WORD_BYTES;
	if (value >> 8 * bytes)
		text_die(t->text,
			 "0x%X is too large for a word of %u bits: give the right --word-bits",
			 value, 8 * bytes);

	trace_add_word(t, value, bytes);
}

/* Returns what follows the word at @p, or NULL if there is none. */
static const char *hex_word(struct trace *t, const char *p)
{
	const char *digits = tolower(*p) == 'h' && isxdigit(p[1]) ? p + 1 : skip_hex_prefix(p);
	unsigned int value, count;
	const char *end = parse_digits(digits, 16, &value);
	bool sized;

	if (!end)
		return NULL;

	count = end - digits;
	end += digits == p && tolower(*end) == 'h';
	sized = t->kind->typed || end - p > count || (*digits == '0' && count > 2);

	if (count % 2 && !t->request->word_bytes &&
	    (sized || (count == 1 && t->request->radix != RADIX_HEX)))
		return NULL;

	if (count <= 2 * MAX_WORD_BYTES) {
		add(t, value, sized ? count / 2 : 0);
		return end;
	}

	/* A longer run of digits is bytes. */
	if (count % 2 || t->request->word_bytes > 1)
		return NULL;
	for (; count; count -= 2, digits += 2) {
		parse_digits((char[]){ digits[0], digits[1], '\0' }, 16, &value);
		add(t, value, 1);
	}

	return end;
}

/* Add @word, and return true, if it is hexadecimal. */
bool trace_hex_word(struct trace *t, const char *word)
{
	const char *end = hex_word(t, word);

	return end && !*end;
}

static const char *decimal_word(struct trace *t, const char *p)
{
	unsigned int value;
	const char *end = parse_digits(p, 10, &value);

	if (!end || value > MAX_WORD || (*p == '0' && end > p + 1))
		return NULL;

	t->words.most_digits = max(t->words.most_digits, (unsigned int)(end - p));
	add(t, value, 0);

	return end;
}

/* After "0b", Logic 1 sets off each four bits with blanks. */
static const char *binary_word(struct trace *t, const char *p)
{
	const char *marked = after_prefix(p, "0b");
	unsigned int bits = 0;
	u32 value = 0;

	for (p = marked ?: p; *p == '0' || *p == '1' || (marked && *p == ' '); p++) {
		if (*p == ' ' && after_prefix(p + 1, "0b"))
			break;
		if (*p == ' ')
			continue;
		value = value << 1 | (*p - '0');
		bits++;
	}

	if (!bits || bits % 8 || bits > 8 * MAX_WORD_BYTES)
		return NULL;
	add(t, value, bits / 8);

	return p;
}

static bool read_words(struct trace *t, const char *p,
		       const char *(*word)(struct trace *t, const char *p), const char *separators)
{
	do {
		p = word(t, p);
		if (!p || (*p && !strchr(separators, *p)))
			return false;
		p += strspn(p, separators);
	} while (*p);

	return true;
}

static const char *character(const char *p, unsigned int *value)
{
	static const char names[] = "0abtnvfr\\", codes[] = "\0\a\b\t\n\v\f\r\\";
	const char *name = *p == '\\' && p[1] ? strchr(names, p[1]) : NULL;

	if (name) {
		*value = codes[name - names];
		return p + 2;
	}

	if (after_prefix(p, "\\x") && isxdigit(p[2]) && isxdigit(p[3])) {
		parse_digits((char[]){ p[2], p[3], '\0' }, 16, value);
		return p + 4;
	}

	*value = (u8)*p;

	return p + 1;
}

/* Logic 1 has one character or a number in quotes, and Logic 2 a character for each byte. */
static bool read_ascii(struct trace *t, const char *cell)
{
	struct trace_words *w = &t->words;
	unsigned int value = 0, units = 1, byte;
	const char *end = *cell == '\'' ? parse_digits(cell + 1, 10, &value) : NULL;

	if (!strcmp(cell, "COMMA") || !strcmp(cell, "' '")) {
		value = *cell == 'C' ? ',' : ' ';
	} else if (!end || strcmp(end, "'")) {
		for (end = cell, units = 0, value = 0; *end && units < MAX_WORD_BYTES; units++) {
			end = character(end, &byte);
			value = value << 8 | byte;
		}
		if (*end)
			return false;
	}

	if (value > MAX_WORD || (w->ascii_units && units != w->ascii_units))
		return false;

	w->ascii_units = units;
	w->ascii_seen |= cell[strspn(cell, HEX_DIGITS)];
	add(t, value, units > 1 ? units : 0);

	return true;
}

/* Logic 1 can show a character and then its code: R (0x52). */
static bool read_hex(struct trace *t, const char *cell)
{
	const char *code = strstr(cell, " (0x"), *end;

	if (!code)
		return read_words(t, cell + strspn(cell, "[{ "), hex_word, WORD_SEPARATORS);

	end = hex_word(t, code + strlen(" ("));

	return end && !strcmp(end, ")");
}

static bool read_cell(struct trace *t, const char *cell, enum trace_radix radix)
{
	switch (radix) {
	case RADIX_HEX:
		return read_hex(t, cell);
	case RADIX_DECIMAL:
		return read_words(t, cell, decimal_word, " ");
	case RADIX_BINARY:
		return read_words(t, cell, binary_word, " ");
	default:
		return read_ascii(t, cell);
	}
}

/* Add the words of a table's @cell, which is not empty. */
void trace_cell(struct trace *t, const char *cell)
{
	struct trace_words *w = &t->words;
	unsigned int before = w->radixes;

	if (t->pass != FIND_RADIX) {
		if (!read_cell(t, cell, w->radix))
			text_die(t->text,
				 "\"%.32s\" is not a word in %s like those before: mend it",
				 cell, trace_radix_names[w->radix]);
		return;
	}

	/* Only Logic is known to write characters. */
	if (t->request->radix == NUM_RADIXES && !w->saleae)
		w->radixes &= ~BIT(RADIX_ASCII);

	for (enum trace_radix radix = 0; radix < NUM_RADIXES; radix++)
		if (w->radixes & BIT(radix) && !read_cell(t, cell, radix))
			w->radixes &= ~BIT(radix);

	if (!w->radixes)
		text_die(t->text,
			 "\"%.32s\" is not a word of 8, 16 or 24 bits%s: export the data in hexadecimal",
			 cell, before == BIT(NUM_RADIXES) - 1 ? "" : " in the file's radix");
}

/* MISO is in the same radix, and an idle one shows hexadecimal as 00 or FF. */
void trace_miso_cell(struct trace *t, const char *cell)
{
	size_t digits = strspn(cell, "0F");

	if (t->pass == FIND_RADIX && t->request->radix == NUM_RADIXES && digits > 1 &&
	    !cell[digits])
		t->words.radixes &= ~BIT(RADIX_DECIMAL);
}

/* Comes after the first pass. */
void trace_choose_radix(struct trace *t)
{
	struct trace_words *w = &t->words;
	unsigned int left = w->radixes;

	/* Hexadecimal has two digits for each byte, but a spreadsheet drops leading zeros. */
	bool like_hex = t->request->radix == NUM_RADIXES && !(w->most_digits % 2);

	if (left == BIT(NUM_RADIXES) - 1) {
		left = BIT(RADIX_HEX);
	} else if (left & BIT(RADIX_BINARY)) {
		left = BIT(RADIX_BINARY);
	} else if (left & BIT(RADIX_DECIMAL) && w->saleae && w->most_digits > 1) {
		if (left & BIT(RADIX_HEX) && like_hex)
			note("%s is taken as decimal, as Logic marks hex: else give --radix",
			     t->text->name);
		left = BIT(RADIX_DECIMAL);
	} else if (left == BIT(RADIX_DECIMAL) && like_hex) {
		left |= BIT(RADIX_HEX);
	} else if (left == (BIT(RADIX_HEX) | BIT(RADIX_ASCII))) {
		left = BIT(RADIX_HEX);
	}

	w->radix = __ffs(left);
	if (left != BIT(w->radix))
		die("%s does not show whether its words are in %s or %s: give --radix",
		    t->text->name, trace_radix_names[w->radix],
		    trace_radix_names[__ffs(left & ~BIT(w->radix))]);
	if (w->radix == RADIX_ASCII && !w->ascii_seen && t->request->radix == NUM_RADIXES)
		die("%s does not show whether its words are characters: give --radix",
		    t->text->name);
}

/* Comes after the second pass. A word is a byte, or a whole frame without its leading zeros. */
void trace_choose_word_size(struct trace *t)
{
	struct trace_words *w = &t->words;
	unsigned int least = 1 + (w->largest > 0xff) + (w->largest > 0xffff);
	bool could_be_wider = w->unsized && !w->unlike_frames && !t->several_words;

	if (w->bytes)
		return;

	/* As frames, these would all be zero but for a byte. Any frame makes sense to a TG. */
	if (least + 1 < t->frame_bytes && could_be_wider && !t->framed &&
	    w->unsized >= t->frame_bytes)
		note("the words of %s are taken as bytes: if they have %u bits, give --word-bits",
		     t->text->name, 8 * t->frame_bytes);
	else if (least < t->frame_bytes && could_be_wider)
		die("%s does not show whether its words have %u bits or %u: give --word-bits",
		    t->text->name, 8 * least, 8 * t->frame_bytes);

	w->bytes = least;
}
