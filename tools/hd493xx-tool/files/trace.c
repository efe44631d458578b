// SPDX-License-Identifier: GPL-2.0-only
/*
 * Serial traffic as logic analysers and the kernel's tracer write it down:
 *
 *   52 09, 0x52 0x09 or 5209                     typed or copied
 *   spi-1: 52 09                                 sigrok
 *   Time [s],Packet ID,MOSI,MISO                 a table with a MOSI column
 *   spi_transfer_start: spi0.0 ... tx=[52-09]    the kernel
 */

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/number.h"
#include "files/trace.h"

#define BYTE_SEPARATORS		" \t,;-[]\""
#define CELL_SEPARATORS		",;\t"
#define CELL_PADDING		" \""

/**
 * struct reader - A trace that is being read
 * @text: the file
 * @frame_bytes: the length of a frame
 * @column: the MOSI column, or -1 if the file is not a table
 * @separator: what stands between its cells; any other mark may be a decimal comma
 * @device: the SPI device of the first transfer that the kernel traced
 * @bytes: the bytes so far
 * @count: how many
 * @room: how many fit
 */
struct reader {
	struct text *text;
	unsigned int frame_bytes;
	int column;
	char separator[2];
	const char *device;
	u8 *bytes;
	size_t count;
	size_t room;
};

static void add_byte(struct reader *r, u8 byte)
{
	if (r->count == r->room) {
		r->room = 2 * r->room + 64;
		r->bytes = xreallocarray(r->bytes, r->room, 1);
	}

	r->bytes[r->count++] = byte;
}

/* Returns how many bytes @line has. A group of digits may hold several. */
static size_t read_bytes(struct reader *r, char *line)
{
	size_t before = r->count;
	char *word;

	while ((word = strsep(&line, BYTE_SEPARATORS))) {
		size_t digits = hex_digits(word);
		unsigned int value;

		if (!*word)
			continue;
		if (!parse_number(word, 16, &value) || digits % 2)
			text_die(r->text, "\"%.32s\" is not hexadecimal bytes, two digits each",
				 word);

		for (const char *p = skip_hex_prefix(word); digits; digits -= 2, p += 2)
			add_byte(r, strtoul((char[]){ p[0], p[1], '\0' }, NULL, 16));
	}

	return r->count - before;
}

/* Each transfer is a frame, and appears once at its start and once at its stop. */
static void read_kernel_event(struct reader *r, char *line)
{
	static const char event[] = "spi_transfer_start: ", tx[] = "tx=[";
	char *device = strstr(line, event), *data = strstr(line, tx);
	size_t count;

	if (!device)
		return;
	if (!data || data < device || !strchr(data, ']'))
		text_die(r->text, "the transfer has no whole tx=[...]");

	*strchr(data, ']') = '\0';
	count = read_bytes(r, data + strlen(tx));

	device += strlen(event);
	*strchrnul(device, ' ') = '\0';
	r->device = r->device ?: device;
	if (strcmp(device, r->device))
		text_die(r->text, "this transfer is for %.32s, the first for %.32s: grep for one",
			 device, r->device);

	if (count != r->frame_bytes)
		text_die(r->text, "a transfer of %zu bytes, but this chip's frames have %u",
			 count, r->frame_bytes);
}

/* The length of the cell at @text, which ends at one of @separators outside quotes. */
static size_t cell_length(const char *text, const char *separators)
{
	bool quoted = false;
	size_t n;

	for (n = 0; text[n] && (quoted || !strchr(separators, text[n])); n++)
		quoted ^= text[n] == '"';

	return n;
}

/* Cut the first cell off *@line, as strsep() would if it knew of quotes. */
static char *next_cell(const struct reader *r, char **line)
{
	char *cell = *line;

	if (cell) {
		*line += cell_length(cell, r->separator);
		strsep(line, r->separator);
	}

	return cell;
}

static void read_header(struct reader *r, char *line)
{
	char *cell;

	r->separator[0] = line[cell_length(line, CELL_SEPARATORS)];

	for (int i = 0; (cell = next_cell(r, &line)); i++)
		if (!strncasecmp(cell + strspn(cell, CELL_PADDING), "mosi", 4))
			r->column = i;

	if (r->column < 0)
		text_die(r->text, "no cell of this header begins with MOSI");
}

static char *find_cell(const struct reader *r, char *line)
{
	for (int i = 0; i < r->column; i++)
		next_cell(r, &line);

	return next_cell(r, &line);
}

/* A line has one byte or whole frames: anything else would shift all that follows. */
static void read_line(struct reader *r, char *line)
{
	char *label_end = strstr(line, ": ");
	size_t before = r->count, count;

	if (r->column < 0 && !r->count && strcasestr(line, "mosi") && !label_end) {
		read_header(r, line);
		return;
	}

	if (r->column >= 0)
		line = find_cell(r, line);
	else if (label_end)
		line = label_end + 1;

	count = read_bytes(r, line);
	if (count > 1 && (count % r->frame_bytes || before % r->frame_bytes))
		text_die(r->text, "%zu bytes after %zu do not make whole frames of %u", count,
			 before, r->frame_bytes);
}

/* Returns the bytes of @frames frames, at least one, for the caller to free. */
u8 *trace_parse(struct text *text, unsigned int frame_bytes, size_t *frames)
{
	struct reader r = { .text = text, .frame_bytes = frame_bytes, .column = -1 };
	bool kernel = strstr(text->data, "spi_transfer_");
	char *line;

	while ((line = text_line(text))) {
		if (kernel)
			read_kernel_event(&r, line);
		else
			read_line(&r, line);
	}

	if (!r.count || r.count % frame_bytes)
		die("%s has %zu bytes, and this chip's frames have %u", text->name, r.count,
		    frame_bytes);

	*frames = r.count / frame_bytes;

	return r.bytes;
}
