/* SPDX-License-Identifier: GPL-2.0-only */
/* Serial traffic as logic analysers and the kernel's tracer write it down. */

#ifndef TRACE_H
#define TRACE_H

#include "files/text.h"
#include "hd493xx-chip.h"

enum trace_radix {
	RADIX_HEX,
	RADIX_DECIMAL,
	RADIX_BINARY,
	RADIX_ASCII,
	NUM_RADIXES,
};

extern const char *const trace_radix_names[NUM_RADIXES];

/**
 * struct trace_request - What the user says of a trace, and who gets its frames
 * @board: the board that it was recorded on
 * @lsb_first: the analyser took the least significant bit of each word first
 * @word_bytes: the size of its words, or 0 to find that out
 * @radix: how a table writes them, or NUM_RADIXES to find that out
 * @deliver: called for each whole frame, as soon as it is known to be one
 */
struct trace_request {
	const struct hd493xx_board *board;
	bool lsb_first;
	unsigned int word_bytes;
	enum trace_radix radix;
	void (*deliver)(struct trace_request *request, struct hd493xx_write write);
};

/**
 * struct trace_counts - The frames of a trace
 * @whole: those that were delivered
 * @cut: those that the start or the end of the recording cut
 * @faulty: those that the board sent with the wrong length
 */
struct trace_counts {
	unsigned long whole;
	unsigned long cut;
	unsigned long faulty;
};

struct trace_counts trace_read(struct text *text, struct trace_request *request);

#endif /* TRACE_H */
