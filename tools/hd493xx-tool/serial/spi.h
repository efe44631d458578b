/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip's serial port, through spidev. */

#ifndef SPI_H
#define SPI_H

#include "common/cli.h"
#include "hd493xx-chip.h"

extern const struct cli_option spi_options[];

bool spi_dry_run(void);
const char *spi_path(void);
void spi_open(const struct hd493xx_chip *chip);
void spi_send(const struct hd493xx_board *board, struct hd493xx_write write);
void spi_sleep(u32 us);

#endif /* SPI_H */
