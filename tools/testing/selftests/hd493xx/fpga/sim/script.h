/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCRIPT_H
#define SCRIPT_H

#include "cores.h"

void script_open(const char *path, double sck_hz);

/* Set the SPI and trigger pins for this step. Returns false at the script's end. */
bool script_step(struct cores *cores);

#endif /* SCRIPT_H */
