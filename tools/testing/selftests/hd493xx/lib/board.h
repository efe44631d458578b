/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of the virtual board $VCCD, in debugfs. A failure ends the test. */

#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>

/* The folder of board @number, to be freed. */
char *board_folder(int number);

void board_set(const char *file, long value);
void board_read(const char *file, char *text, size_t size);

/* Where the timing generator is, at one instant. */
void board_position(long *frame, long *line);

#endif /* BOARD_H */
