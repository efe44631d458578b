/* SPDX-License-Identifier: GPL-2.0-only */
/* What the readers of the kinds of trace share. */

#ifndef TRACE_READER_H
#define TRACE_READER_H

#include "files/cells.h"
#include "trace/trace.h"

#define MAX_WORD_BYTES	3
#define SHOWN_BYTES	8
#define SHOWN_FAULTS	5

/* The first two passes see only the head of the text, and deliver nothing. */
enum trace_pass {
	FIND_RADIX,
	FIND_LAYOUT,
	DELIVER,
};

/**
 * struct trace_frame - The bytes between a fall and a rise of chip select
 * @bytes: the first of them, as they were on the wire
 * @mirrored: the same, had the analyser taken the other bit order
 * @count: how many there are
 * @line: where the first one stands
 */
struct trace_frame {
	u8 bytes[SHOWN_BYTES];
	u8 mirrored[SHOWN_BYTES];
	unsigned long count;
	unsigned long line;
};

/**
 * struct trace_words - How a trace writes its words
 * @radixes: the mask of those that every cell so far can be in
 * @radix: the one that they are in
 * @ascii_seen: a cell could be nothing but characters
 * @ascii_units: how many characters each cell has, or 0 before the first
 * @most_digits: the length of the longest word that can be decimal
 * @saleae: Logic wrote them, which marks hexadecimal with 0x
 * @bytes: the size of a word whose text does not show it
 * @unsized: how many of those there are
 * @largest: the largest of them
 * @unlike_frames: one of them makes no sense as a frame of its own
 */
struct trace_words {
	unsigned int radixes;
	enum trace_radix radix;
	bool ascii_seen;
	unsigned int ascii_units;
	unsigned int most_digits;
	bool saleae;
	unsigned int bytes;
	unsigned long unsized;
	u32 largest;
	bool unlike_frames;
};

/**
 * struct trace - A trace that is being read
 * @text: the file
 * @request: what the user wants
 * @kind: what the file is
 * @pass: what this reading of it is for
 * @frame_bytes: the length of the chip's frames
 * @words: how it writes words
 * @framed: it shows where chip select rises
 * @several_words: a frame has more than one word
 * @frame: the frame that is being gathered
 * @held: a short frame, which may turn out to be cut by an end of the recording
 * @last_faulty: the frame before @held was faulty
 * @counts: the frames so far
 * @single_bytes: the faulty frames of one byte
 * @empty: the frames with no whole word
 * @first_fault: the length of the first faulty frame
 * @senseless: the whole frames that no driver would send
 * @senseless_mirrored: how many there would be in the other bit order
 * @has_bits: for sigrok: each bit has a line
 * @has_transfers: for sigrok: there are lines for whole transfers
 */
struct trace {
	struct text *text;
	struct trace_request *request;
	const struct trace_kind *kind;
	enum trace_pass pass;
	unsigned int frame_bytes;
	struct trace_words words;
	bool framed;
	bool several_words;
	struct trace_frame frame;
	struct trace_frame held;
	bool last_faulty;
	struct trace_counts counts;
	unsigned long single_bytes;
	unsigned long empty;
	unsigned long first_fault;
	unsigned long senseless;
	unsigned long senseless_mirrored;
	bool has_bits;
	bool has_transfers;
};

/**
 * struct trace_kind - A kind of file
 * @claims: whether a line, which it may cut up, shows the file to be of this kind
 * @read: go through the text once
 * @self_evident: every line says all about itself, so one pass is enough
 * @typed: the words are only a way to group bytes, and may span frames
 */
struct trace_kind {
	bool (*claims)(char *line);
	void (*read)(struct trace *t);
	bool self_evident;
	bool typed;
};

extern const struct trace_kind kernel_trace, sigrok_trace, table_trace, hex_trace;

/* trace-words.c */
void trace_cell(struct trace *t, const char *cell);
void trace_miso_cell(struct trace *t, const char *cell);
void trace_choose_radix(struct trace *t);
bool trace_hex_word(struct trace *t, const char *word);
void trace_choose_word_size(struct trace *t);

/* trace-frames.c */
void trace_add_word(struct trace *t, u32 value, unsigned int bytes);
void trace_end_frame(struct trace *t, bool certain);
void trace_empty_frame(struct trace *t);
void trace_cut_frame(struct trace *t);
bool trace_could_be_frame(const struct trace *t, u32 value);
void trace_finish(struct trace *t);

/* trace-raw.c */
void trace_refuse_archive(const struct trace *t);
void trace_refuse_raw_line(const struct trace *t, const char *line);
void trace_refuse_raw_row(const struct trace *t, const char *line);

#endif /* TRACE_READER_H */
