/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the timing generator's SPI port. */

#ifndef VCCD_GENERATOR_PORT_H
#define VCCD_GENERATOR_PORT_H

#include "../vccd.h"

#define VCCD_PORT_CHIP_SELECT	1

struct spi_device;
struct spi_transfer;

/* From CS falling to CS rising, when @bytes is to be zeroed. */
struct vccd_port {
	u32 bytes;
	u8 command;
	u32 value;
	u32 sampled[VCCD_GEN_LOST + 1];
};

int vccd_port_transfer(struct vccd *vccd, struct vccd_port *port,
		       const struct spi_device *spi, struct spi_transfer *xfer);

#endif /* VCCD_GENERATOR_PORT_H */
