// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

char *board_folder(int number)
{
	char *folder;

	if (asprintf(&folder, "/sys/kernel/debug/vccd/vccd-%d", number) < 0)
		err(1, "board %d", number);

	return folder;
}

static FILE *board_open(const char *file, const char *mode)
{
	char path[PATH_MAX];
	FILE *stream;

	snprintf(path, sizeof(path), "%s/%s", getenv("VCCD") ?: ".", file);
	stream = fopen(path, mode);
	if (!stream)
		err(1, "%s", path);

	return stream;
}

void board_set(const char *file, long value)
{
	FILE *stream = board_open(file, "w");

	fprintf(stream, "%ld\n", value);
	if (fclose(stream))
		err(1, "%s: %ld", file, value);
}

void board_read(const char *file, char *text, size_t size)
{
	FILE *stream = board_open(file, "r");

	text[fread(text, 1, size - 1, stream)] = '\0';
	fclose(stream);
}

static long number_after(const char *text, const char *key)
{
	const char *found = strstr(text, key);

	if (!found)
		errx(1, "the board's state lacks%s", key);

	return strtol(found + strlen(key), NULL, 10);
}

void board_position(long *frame, long *line)
{
	char state[1024];

	board_read("state", state, sizeof(state));
	*frame = number_after(state, "\nframe ");
	*line = number_after(state, "\nline ");
}
