// SPDX-License-Identifier: GPL-2.0-only
/*
 * Traces as tables, whose header names a column for MOSI:
 *
 *   Time [s],Packet ID,MOSI,MISO                         Saleae Logic 1 and 2
 *   name,type,start_time,duration,"mosi","miso"          Logic 2's data table
 *   Time [s], Analyzer Name, Decoded Protocol Result     Logic 1's search results
 *   Id,Time[ns],0:SPI: MOSI data                         DSView
 */

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "trace/trace-reader.h"

#define NO_COLUMN	MAX_CELLS

/**
 * struct table - What the header says
 * @separator: what stands between the cells; any other mark may be a decimal comma
 * @count: how many columns have names
 * @mosi: the column of the words
 * @miso: that of the other direction
 * @packet: that of a number which changes when chip select rises
 * @type: that of "enable", "result" and "disable"
 * @name: that of the decoder's name
 * @rank: how good a claim @mosi's name makes
 * @tied: another column makes as good a one
 * @transfers: each cell of @mosi is a whole transfer
 * @labelled: each is like "MOSI: 0x52;  MISO: 0x00"
 * @last_packet: the packet of the row before
 * @selected: the last row was an "enable"
 * @errors: how many rows were an "error"
 * @decoder: the name in the first row with a word
 */
struct table {
	char separator;
	unsigned int count;
	unsigned int mosi, miso, packet, type, name;
	unsigned int rank;
	bool tied;
	bool transfers;
	bool labelled;
	char *last_packet;
	bool selected;
	unsigned long errors;
	char *decoder;
};

static bool is(const char *cell, const char *name)
{
	return !strcasecmp(cell, name);
}

/* Of several columns for MOSI, the one with transfers shows chip select too. */
static unsigned int rank_mosi(const char *cell)
{
	if (strcasestr(cell, "transfer"))
		return 4;
	if (is(cell, "MOSI") || strcasestr(cell, "hex"))
		return 3;

	return after_prefix(cell, "MOSI") ? 2 : 1;
}

static void name_column(struct table *table, unsigned int i, const char *cell)
{
	bool mosi = strcasestr(cell, "mosi") && !strcasestr(cell, "bit");

	if (is(cell, "Packet ID"))
		table->packet = i;
	else if (is(cell, "type"))
		table->type = i;
	else if (is(cell, "name") || is(cell, "Analyzer Name"))
		table->name = i;
	else if (strcasestr(cell, "miso") && !mosi)
		table->miso = i;

	if (!(mosi || is(cell, "Decoded Protocol Result")) || rank_mosi(cell) < table->rank)
		return;

	table->tied = rank_mosi(cell) == table->rank;
	table->rank = rank_mosi(cell);
	table->mosi = i;
	table->labelled = !mosi;
	table->transfers = strcasestr(cell, "transfer");
}

static char find_separator(const char *line)
{
	bool quoted = false;

	for (; *line && (quoted || !strchr(",;\t", *line)); line++)
		quoted ^= *line == '"';

	return *line;
}

/* "MOSI: 52 09" is a label with its bytes, and "# MOSI on pin 3" a comment. */
static bool read_header(struct table *table, char *line)
{
	struct cells cells;

	*table = (struct table){
		.separator = find_separator(line),
		.mosi = NO_COLUMN, .miso = NO_COLUMN, .packet = NO_COLUMN,
		.type = NO_COLUMN, .name = NO_COLUMN,
	};

	if (after_prefix(line, "//") || after_prefix(line, "MOSI:") ||
	    (*line == '#' && line[1] != table->separator) ||
	    (!table->separator && strstr(line, ": ")))
		return false;

	cells_split(&cells, line, table->separator);
	for (unsigned int i = 0; i < cells.count; i++) {
		name_column(table, i, cells.cell[i]);
		if (*cells.cell[i])
			table->count = i + 1;
	}

	return table->mosi != NO_COLUMN;
}

static bool table_claims(char *line)
{
	struct table table;

	return read_header(&table, line);
}

static void check_decoder(struct trace *t, struct table *table, const char *name)
{
	if (!table->decoder)
		table->decoder = xasprintf("%s", name);
	if (strcmp(name, table->decoder))
		text_die(t->text,
			 "this word is from \"%.32s\", the first from \"%.32s\": export one",
			 name, table->decoder);
}

/* Logic 2 gives every row the same number, and then there is no framing. */
static void follow_packet(struct trace *t, struct table *table, const char *packet)
{
	if (table->last_packet && !strcmp(packet, table->last_packet))
		return;

	if (table->last_packet)
		trace_end_frame(t, false);
	free(table->last_packet);
	table->last_packet = xasprintf("%s", packet);
}

/* Returns whether a row of this @type must have a word. */
static bool follow_type(struct trace *t, struct table *table, const char *type)
{
	if (is(type, "disable") && table->selected)
		trace_empty_frame(t);
	else if (is(type, "enable") || is(type, "disable"))
		trace_end_frame(t, false);
	else if (is(type, "error") && t->pass == DELIVER && table->errors++ < SHOWN_FAULTS)
		text_note(t->text,
			  "the analyser left a frame out, as SCK was idle at the other level: check its clock polarity");
	table->selected = is(type, "enable");

	return is(type, "result");
}

/* The word in "MOSI: 0x52;  MISO: 0x00". */
static char *cut_label(struct trace *t, char *cell)
{
	char *word = after_prefix(cell, "MOSI: "), *miso;

	if (!word)
		text_die(t->text, "\"%.32s\" is not a word on MOSI: export only the SPI analyser",
			 cell);

	miso = strstr(word, ";  MISO:") ?: strstr(word, "; MISO:");
	if (miso)
		*miso = '\0';

	return word;
}

static unsigned int cells_used(const struct cells *row)
{
	unsigned int count = row->count;

	while (count && !*row->cell[count - 1])
		count--;

	return count;
}

static void read_row(struct trace *t, struct table *table, struct cells *row)
{
	bool result, needs_word, saleae, transfer;
	char *word;

	if (!cells_used(row))
		return;

	result = follow_type(t, table, cells_get(row, table->type));
	needs_word = result || table->packet != NO_COLUMN;
	saleae = needs_word || table->labelled;
	if (cells_used(row) > table->count ||
	    (row->count <= table->mosi && (needs_word || table->type == NO_COLUMN)))
		text_die(t->text, "%u cells under a header of %u: mend or remove the row",
			 row->count, table->count);

	if (!*cells_get(row, table->mosi)) {
		if (needs_word)
			text_die(t->text,
				 "the row has no word on MOSI: decode SDATA as MOSI, in hexadecimal");
		return;
	}

	word = row->cell[table->mosi];
	if (table->labelled)
		word = cut_label(t, word);
	if (result || table->labelled)
		check_decoder(t, table, cells_get(row, table->name));
	follow_packet(t, table, cells_get(row, table->packet));

	/* Where one cell has several words, each cell is a transfer. */
	table->transfers |= !saleae && strchr(word, ' ') && !after_prefix(word, "0b ") &&
			    !strchr(word, '(');
	transfer = table->transfers || (!saleae && t->has_transfers);
	t->has_transfers = transfer;

	t->words.saleae |= saleae;
	trace_miso_cell(t, cells_get(row, table->miso));
	trace_cell(t, word);
	if (transfer)
		trace_end_frame(t, false);
}

static void table_read(struct trace *t)
{
	struct table table;
	struct cells row;
	char *line;

	do {
		line = text_line(t->text);
	} while (!read_header(&table, line));
	if (table.tied)
		text_die(t->text, "several columns are for MOSI: keep only this chip's");

	while ((line = text_line(t->text))) {
		if (begins_comment(skip_blanks(line)))
			continue;
		if (!table.last_packet && table.packet == NO_COLUMN)
			trace_refuse_raw_row(t, line);

		cells_split(&row, line, table.separator);
		read_row(t, &table, &row);
	}

	if (t->pass == DELIVER && table.packet != NO_COLUMN && !t->framed && t->counts.whole > 1)
		note("%s does not show chip select, as its packet ID never changes.\n"
		     "That is usual from Logic 2. From Logic 1, chip select may have stayed low.",
		     t->text->name);

	free(table.last_packet);
	free(table.decoder);
}

const struct trace_kind table_trace = {
	.claims = table_claims,
	.read = table_read,
};
