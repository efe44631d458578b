// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel's SPI events, from tracefs, trace-cmd or perf script:
 *
 *   ... spi_set_cs: spi0.0 activate
 *   ... spi_transfer_start: spi0.0 00000000a1b2c3d4 len=2 tx=[52-09] rx=[]
 *
 * A frame lasts while chip select is active; without those events, for a message;
 * and without those, for a transfer. Lines of other events are passed over.
 */

#include <fnmatch.h>
#include <linux/minmax.h>
#include <string.h>

#include "common/number.h"
#include "trace/trace-reader.h"

#define EVENTS	"spi_set_cs spi_message_start spi_message_done spi_transfer_start spi_transfer_stop"

/* The kernel records no more of a transfer than this. */
#define TRACED_BYTES	64

#define EVENT_HEAD_BYTES	100

/**
 * struct reader - One pass
 * @t: the trace
 * @device: the device of the first transfer; before that, the last to begin something
 * @settled: there has been a transfer
 * @selected: its chip select is active
 * @in_message: one of its messages is being sent
 * @has_cs: the trace has events for chip select
 * @has_messages: and for messages
 * @start_seen: the current frame began after the recording did
 * @after_gap: the kernel has lost events since the last frame
 */
struct reader {
	struct trace *t;
	char device[32];
	bool settled;
	bool selected;
	bool in_message;
	bool has_cs;
	bool has_messages;
	bool start_seen;
	bool after_gap;
};

/* Cut *@line up to the end of the event's name, and return that; NULL if it has none. */
static char *cut_event(char **line)
{
	for (char *name = *line; (name = strstr(name, "spi_")); name++) {
		size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz_");

		if (name[length] == ':' && is_one_of(name, length, EVENTS)) {
			name[length] = '\0';
			*line = name + length + 1;
			return name;
		}
		name += length - 1;
	}

	return NULL;
}

/* Any event has "[001] FLAGS 100.000000: NAME: ", perhaps without the flags. */
static bool is_event(const char *line)
{
	const char *cpu = strstr(line, " [");

	return cpu && !fnmatch(" [[][0-9][0-9][0-9]] *[0-9].[0-9]*: *: *",
			       strndupa(cpu, EVENT_HEAD_BYTES), 0);
}

static bool kernel_claims(char *line)
{
	return after_prefix(line, "# tracer:") || after_prefix(line, "cpus=") || is_event(line) ||
	       cut_event(&line);
}

/* A word of more than 8 bits lies in memory in 2 or 4 bytes, taken to be little-endian. */
static void read_transfer(struct trace *t, char *line)
{
	const char *len = strstr(line, " len="), *tx = strstr(line, " tx=[");
	unsigned int word_bytes = t->request->word_bytes ?: 1;
	unsigned int stride = word_bytes == 3 ? 4 : word_bytes, length, byte;
	u32 word = 0;

	if (!len || !tx || !strchr(tx, ']') || !parse_digits(len + strlen(" len="), 10, &length))
		text_die(t->text, "the transfer has no whole len= and tx=[...]: remove a cut line");
	if (length % stride)
		text_die(t->text, "%u bytes are not words of %u bits: check --word-bits", length,
			 8 * word_bytes);

	tx += strlen(" tx=[");
	length = min(length, TRACED_BYTES);
	for (unsigned int i = 0; i < length; i++, tx += 3) {
		if (parse_digits(tx, 16, &byte) != tx + 2 || tx[2] != (i + 1 < length ? '-' : ']'))
			text_die(t->text,
				 "tx=[...] does not hold the transfer's %u bytes: is it a write?",
				 length);

		word |= byte << 8 * (i % stride);
		if (i % stride == stride - 1) {
			trace_add_word(t, word, word_bytes);
			word = 0;
		}
	}
}

static void end_frame(struct reader *r)
{
	if (r->after_gap)
		trace_cut_frame(r->t);
	else
		trace_end_frame(r->t, r->start_seen);
	r->after_gap = false;
}

/* What follows a gap may be the rest of another frame, up to the next sign of an end. */
static void read_gap(struct reader *r)
{
	text_note(r->t->text, "the kernel lost events here: raise buffer_size_kb");
	trace_cut_frame(r->t);
	r->after_gap = true;
	r->selected = r->has_cs;
	r->in_message = r->has_messages;
}

static void read_event(struct reader *r, const char *event, char *line)
{
	bool transfer = !strcmp(event, "spi_transfer_start");
	const char *device = next_word(&line, BLANKS);
	bool begins = !strcmp(event, "spi_message_start"), activates;
	struct trace *t = r->t;

	if (!device || !line)
		text_die(t->text, "the event has no device and details: remove a cut line");

	activates = after_prefix(skip_blanks(line), "activate");
	if (strcmp(device, r->device)) {
		if (r->settled && transfer)
			text_die(t->text,
				 "this transfer is for %.32s, the first for %s: grep for one",
				 device, r->device);
		if (r->settled || !(transfer || activates || begins))
			return;
		*r = (struct reader){ .t = t };
		snprintf(r->device, sizeof(r->device), "%s", device);
	}

	if (transfer) {
		r->settled = true;
		read_transfer(t, line);
	} else if (!strcmp(event, "spi_set_cs")) {
		r->has_cs = true;
		r->selected = activates;
		end_frame(r);
	} else if (after_prefix(event, "spi_message_")) {
		r->has_messages = true;
		r->in_message = begins;
	}

	if (!r->selected && !r->in_message)
		end_frame(r);
	r->start_seen |= activates || begins || t->counts.whole;
}

static void kernel_read(struct trace *t)
{
	struct reader r = { .t = t };
	char *line, *event;

	t->framed = true;

	while ((line = text_line(t->text))) {
		if (*skip_blanks(line) == '#')
			continue;

		event = cut_event(&line);
		if (event)
			read_event(&r, event, line);
		else if (strstr(line, "[LOST ") || strstr(line, "EVENTS DROPPED]"))
			read_gap(&r);
	}
}

const struct trace_kind kernel_trace = {
	.claims = kernel_claims,
	.read = kernel_read,
	.self_evident = true,
};
