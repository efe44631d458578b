/* SPDX-License-Identifier: GPL-2.0-only */
/* Text files, however they were saved, a line at a time. */

#ifndef TEXT_H
#define TEXT_H

#include <stdio.h>

#include "common/util.h"

struct text_buffer {
	char *data;
	size_t size;
	size_t room;
};

/**
 * struct text - A text that is being read
 * @name: what to call it in messages
 * @line: the number of the line that messages are about, from 1
 * @bytes: how many have been taken from @file
 * @file: where it comes from
 * @queue: bytes that have been read from @file, but not taken
 * @queued: how many
 * @unit_bytes: the size of a code unit: 1, 2 or 4
 * @big_endian: the order of its bytes
 * @after_cr: the last character was a carriage return
 * @current: the line read last
 * @head: the first lines, kept to be read again
 * @overflow: a temporary file for the rest of a head that has been extended
 * @kept: the bytes in @head and @overflow together
 * @position: how many of them have been read since the last rewind
 * @head_end: how many make the head full
 * @head_only: the text seems to end once the head is full
 */
struct text {
	const char *name;
	unsigned long line;
	u64 bytes;
	FILE *file;
	u8 queue[4];
	unsigned int queued;
	unsigned int unit_bytes;
	bool big_endian;
	bool after_cr;
	struct text_buffer current;
	struct text_buffer head;
	FILE *overflow;
	u64 kept;
	u64 position;
	u64 head_end;
	bool head_only;
};

void text_open(struct text *text, const char *path);
void text_open_string(struct text *text, const char *name, char *string);
void text_close(struct text *text);

bool text_is_zip(const struct text *text);
char *text_line(struct text *text);
void text_extend_head(struct text *text);
void text_rewind(struct text *text, bool head_only);

__printf(2, 3) void text_note(const struct text *text, const char *fmt, ...);
__printf(2, 3) noreturn void text_die(const struct text *text, const char *fmt, ...);

#endif /* TEXT_H */
