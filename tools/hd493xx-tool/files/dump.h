/* SPDX-License-Identifier: GPL-2.0-only */
/* Dumps of the data bus, read a frame at a time. */

#ifndef DUMP_H
#define DUMP_H

#include <stdio.h>

#include "files/dump-layout.h"

/**
 * struct dump_format - What the options say of a dump
 * @width: samples in a line
 * @height: lines in a frame
 * @layout: how the samples lie in the bytes
 * @shift: the position of D0, in a layout with spare bits
 * @stride: bytes from one line to the next
 * @offset: bytes to pass over at the start
 * @forced: read it even if it begins like another kind of file
 * @binary: the samples are in plain binary, so that neighbours are alike
 * @clock: ADCLK's mask if the words are a logic analyser's, or else 0
 * @falling: sample on its falling edge
 * @hd: the mask of the line pulse, or 0
 * @vd: the mask of the frame pulse, or 0
 */
struct dump_format {
	unsigned int width;
	unsigned int height;
	enum layout layout;
	unsigned int shift;
	unsigned int stride;
	u64 offset;
	bool forced;
	bool binary;
	u32 clock;
	bool falling;
	u32 hd;
	u32 vd;
};

/**
 * struct analyser - The way through a logic analyser's words
 * @next: the place of the next one in the dump's bytes
 * @word: the last one
 * @sampled: the one that the last edge of the clock sampled
 * @edges: how many edges there were
 * @unsteady: at how many of them the data changed
 * @frame_due: VD has fallen, and the frame begins with the next line
 * @assumed: the file began in the pulses, and their start is taken to be there
 * @taken: samples of the current frame so far
 */
struct analyser {
	size_t next;
	u32 word;
	u32 sampled;
	u64 edges;
	u64 unsteady;
	bool frame_due;
	bool assumed;
	size_t taken;
};

/**
 * struct dump - An open dump
 * @format: what it holds
 * @name: what to call it
 * @file: the stream
 * @position: bytes read or passed over
 * @frames: whole frames read or passed over
 * @bytes: a frame as it is in the file, or a piece of an analyser's words
 * @size: the room there
 * @filled: how much of it the last read filled
 * @samples: the frame in 16-bit words, unless the decoder takes @bytes as they are
 * @analyser: used if the format has a clock
 */
struct dump {
	struct dump_format format;
	const char *name;
	FILE *file;
	u64 position;
	u64 frames;
	u8 *bytes;
	size_t size;
	size_t filled;
	__le16 *samples;
	struct analyser analyser;
};

struct ccd_raster dump_raster(const struct dump_format *format);
void dump_open(struct dump *dump, const struct dump_format *format, const char *path);
void dump_skip_frames(struct dump *dump, u64 count);
const void *dump_read_frame(struct dump *dump);
void dump_check_length(struct dump *dump);
void dump_close(struct dump *dump);

/* Between the files that read a dump */
size_t dump_fill(struct dump *dump);
bool analyser_read_frame(struct dump *dump);
void analyser_finish(const struct dump *dump);
void dump_refuse_other_kinds(const struct dump *dump, const u8 *head, size_t size);
char *dump_contradiction(const struct dump *dump);
char *dump_size_advice(const struct dump *dump);

#endif /* DUMP_H */
