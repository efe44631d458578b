// SPDX-License-Identifier: GPL-2.0-only
/*
 * Serial traces: find the kind of file, and have its reader go through it.
 *
 * Few exports say what the analyser was set to. So the reader goes through the
 * head of the text twice to find the radix and the word size, and then through
 * all of it, which must keep to them.
 */

#include <linux/bits.h>
#include <stdlib.h>

#include "trace/trace-reader.h"

static const struct trace_kind *recognise(struct trace *t)
{
	static const struct trace_kind *const kinds[] = {
		&kernel_trace, &sigrok_trace, &table_trace,
	};
	bool timed = false;
	char *line;

	trace_refuse_archive(t);
	text_rewind(t->text, true);

	while ((line = text_line(t->text))) {
		trace_refuse_raw_line(t, line);
		if (timed)
			trace_refuse_raw_row(t, line);
		timed = after_prefix(line, "Time");

		for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
			char *copy = xasprintf("%s", line);
			bool claimed = kinds[i]->claims(copy);

			free(copy);
			if (claimed)
				return kinds[i];
		}
	}

	return &hex_trace;
}

static void run_pass(struct trace *t, enum trace_pass pass)
{
	t->pass = pass;
	t->frame.count = 0;
	text_rewind(t->text, pass != DELIVER);
	t->kind->read(t);
}

/* Deliver the frames of @text, and tell the user of those that cannot be. */
struct trace_counts trace_read(struct text *text, struct trace_request *request)
{
	struct trace t = {
		.text = text,
		.request = request,
		.frame_bytes = request->board->map->frame_bytes,
		.words.radixes = request->radix < NUM_RADIXES ? BIT(request->radix) :
								BIT(NUM_RADIXES) - 1,
		.words.bytes = request->word_bytes,
	};

	t.kind = recognise(&t);
	if (t.kind != &table_trace && !(t.words.radixes & BIT(RADIX_HEX)))
		die("--radix is for an analyser's table, and %s is none", text->name);

	if (!t.kind->self_evident) {
		run_pass(&t, FIND_RADIX);
		trace_choose_radix(&t);
		run_pass(&t, FIND_LAYOUT);
		trace_choose_word_size(&t);
	}

	run_pass(&t, DELIVER);
	trace_finish(&t);

	return t.counts;
}
