/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FRONTEND_H
#define FRONTEND_H

#include "sim.h"

void frontend_init(const char *name);

/* @input is the CCD's level just before the pins changed. */
void frontend_drive(uint32_t pins, uint32_t changed, int input);

/* The data pins at present. They are random while the datasheet promises nothing. */
unsigned int frontend_bus(void);

#endif /* FRONTEND_H */
