// SPDX-License-Identifier: GPL-2.0-only
/*
 * From words to frames: by chip select where the trace has it, else by counting.
 *
 * A short frame at either end of a recording was cut by the analyser. Anywhere
 * else, or next to another of the wrong length, it is the board's doing.
 */

#include <linux/bitrev.h>
#include <linux/minmax.h>

#include "serial/serial-frame.h"
#include "trace/trace-reader.h"

static bool makes_sense(const struct trace *t, const u8 *bytes)
{
	const struct hd493xx_board *board = t->request->board;

	return serial_frame_is_valid(board->map, serial_frame_from_wire(board, bytes));
}

static void note_frame(const struct trace *t, const struct trace_frame *frame, const char *what)
{
	char bytes[3 * SHOWN_BYTES + 1], *p = bytes;

	for (unsigned int i = 0; i < min(frame->count, SHOWN_BYTES); i++)
		p += sprintf(p, " %02x", frame->bytes[i]);

	note("%s, line %lu: [%s%s] has %lu of a frame's %u bytes: %s", t->text->name, frame->line,
	     bytes + 1, frame->count > SHOWN_BYTES ? " ..." : "", frame->count, t->frame_bytes,
	     what);
}

static void add_fault(struct trace *t, struct trace_frame *frame)
{
	if (t->counts.faulty < SHOWN_FAULTS)
		note_frame(t, frame, frame->count < t->frame_bytes ?
			   "chip select rises too early" : "chip select rises too late");

	if (!t->counts.faulty++)
		t->first_fault = frame->count;
	t->single_bytes += frame->count == 1;
	t->last_faulty = true;
	frame->count = 0;
}

static void add_cut(struct trace *t, struct trace_frame *frame)
{
	note_frame(t, frame, "passed over as cut by an end of the recording, or a gap");
	t->counts.cut++;
	frame->count = 0;
}

static void deliver(struct trace *t)
{
	const struct hd493xx_board *board = t->request->board;
	struct hd493xx_write write = serial_frame_from_wire(board, t->frame.bytes);

	t->senseless += !serial_frame_is_valid(board->map, write);
	t->senseless_mirrored += !makes_sense(t, t->frame.mirrored);
	t->counts.whole++;
	t->last_faulty = false;
	t->frame.count = 0;

	t->request->deliver(t->request, write);
}

static bool is_first(const struct trace *t)
{
	return !t->counts.whole && !t->counts.faulty && !t->counts.cut;
}

/*
 * Chip select rises. Unless it is @certain that all of the frame was recorded, the
 * file would look the same if the recording began or ended inside it.
 */
void trace_end_frame(struct trace *t, bool certain)
{
	bool whole = t->frame.count == t->frame_bytes;

	t->framed = true;
	if (t->pass != DELIVER)
		t->frame.count = 0;
	if (!t->frame.count)
		return;

	if (t->held.count && whole && is_first(t))
		add_cut(t, &t->held);
	else if (t->held.count)
		add_fault(t, &t->held);

	if (whole) {
		deliver(t);
	} else if (t->frame.count > t->frame_bytes || certain) {
		add_fault(t, &t->frame);
	} else {
		t->held = t->frame;
		t->frame.count = 0;
	}
}

/* Chip select falls and rises with no word between. The file does not show if clocks came. */
void trace_empty_frame(struct trace *t)
{
	trace_end_frame(t, false);

	if (t->pass == DELIVER && t->empty++ < SHOWN_FAULTS)
		text_note(t->text,
			  "chip select frames no whole word: it rises too early, or pulses with no clock");
}

/* End a frame next to a gap in the recording, where a short one is no fault. */
void trace_cut_frame(struct trace *t)
{
	if (t->frame.count && t->frame.count < t->frame_bytes)
		add_cut(t, &t->frame);
	else
		trace_end_frame(t, false);
}

static void put_word(const struct trace *t, struct trace_frame *frame, u32 value,
		     unsigned int bytes, unsigned int i)
{
	u8 msb_first = value >> 8 * (bytes - 1 - i), lsb_first = bitrev8(value >> 8 * i);

	if (frame->count < SHOWN_BYTES) {
		frame->bytes[frame->count] = t->request->lsb_first ? lsb_first : msb_first;
		frame->mirrored[frame->count] = t->request->lsb_first ? msb_first : lsb_first;
	}
	frame->count++;
}

/* Whether @value would make sense as a word that is a whole frame. */
bool trace_could_be_frame(const struct trace *t, u32 value)
{
	struct trace_frame frame = { };

	for (unsigned int i = 0; i < t->frame_bytes; i++)
		put_word(t, &frame, value, t->frame_bytes, i);

	return makes_sense(t, frame.bytes);
}

/* Add a word of @bytes bytes, as the analyser shows it. */
void trace_add_word(struct trace *t, u32 value, unsigned int bytes)
{
	if (t->pass != DELIVER) {
		t->frame.count += bytes;
		return;
	}

	if (!t->framed && !t->kind->typed && t->frame.count + bytes > t->frame_bytes)
		text_die(t->text,
			 "words of %u bits do not make this chip's frames of %u: check --chip, or set the analyser to 8 bits",
			 8 * bytes, 8 * t->frame_bytes);

	for (unsigned int i = 0; i < bytes; i++) {
		if (!t->frame.count)
			t->frame.line = t->text->line;
		put_word(t, &t->frame, value, bytes, i);
		if (!t->framed && t->frame.count == t->frame_bytes)
			deliver(t);
	}
}

static void sum_up_faults(const struct trace *t)
{
	const struct hd493xx_board *board = t->request->board;

	if (t->single_bytes == t->counts.faulty && !t->counts.whole)
		note("the board's fault: chip select rises after each byte, not after %u.\n"
		     "The chip discards every frame. Send each frame as one transfer.",
		     t->frame_bytes);
	else if (!t->counts.whole)
		note("the board's fault: chip select frames %lu bytes, not the %u that %s takes.\n"
		     "Check the sender, --chip and --cds-only.",
		     t->first_fault, t->frame_bytes, board->chip->name);
	else
		note("the board's fault: %lu of %lu frames have the wrong length.\n"
		     "Look for glitches on chip select and the clock.",
		     t->counts.faulty, t->counts.faulty + t->counts.whole);
}

static void hint_at_settings(const struct trace *t)
{
	if (2 * t->senseless_mirrored < t->senseless)
		note("%lu of %lu frames make no sense to the chip, and %lu in the other order.\n"
		     "If the analyser took the %s significant bit first, %s --lsb-first.",
		     t->senseless, t->counts.whole, t->senseless_mirrored,
		     t->request->lsb_first ? "most" : "least",
		     t->request->lsb_first ? "leave out" : "give");
	else if (!t->framed && !t->kind->typed && t->senseless)
		note("%lu of %lu frames make no sense to the chip.\n"
		     "%s does not show chip select, and may begin inside a frame.",
		     t->senseless, t->counts.whole, t->text->name);
}

/* The recording ends. */
void trace_finish(struct trace *t)
{
	if (t->framed)
		trace_end_frame(t, false);
	else if (t->frame.count)
		add_cut(t, &t->frame);

	if (t->held.count && t->last_faulty)
		add_fault(t, &t->held);
	else if (t->held.count)
		add_cut(t, &t->held);

	if (t->counts.faulty)
		sum_up_faults(t);
	else if (!t->counts.whole)
		die("%s has no whole frame of %u bytes: check that SDATA is decoded as MOSI",
		    t->text->name, t->frame_bytes);

	hint_at_settings(t);
}
