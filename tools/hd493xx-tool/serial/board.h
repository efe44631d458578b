/* SPDX-License-Identifier: GPL-2.0-only */
/* A board as the command line describes it, where the driver has a device tree. */

#ifndef BOARD_H
#define BOARD_H

#include "common/cli.h"
#include "hd493xx-chip.h"

/* What tells the meaning of a word, and what decides which words to send. */
extern const struct cli_option chip_options[], board_options[];

const struct hd493xx_chip *find_chip(const char *name);
bool board_is_named(void);
void board_parse_chip(struct hd493xx_board *board);
void board_parse_clock_and_wiring(struct hd493xx_board *board);

#endif /* BOARD_H */
