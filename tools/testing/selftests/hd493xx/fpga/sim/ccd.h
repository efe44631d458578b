/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CCD_H
#define CCD_H

#include "sim.h"

/*
 * @scene is a file with a byte for each light-sensitive pixel, or NULL for noise
 * that differs in every frame. An exposure of @nominal clocks collects three
 * LSB for each of the scene's.
 */
void ccd_init(const char *name, const char *scene, long long nominal);
void ccd_drive(uint32_t pins, uint32_t changed);

/* The output's level, in LSB of the front end. Charge pulls it down. */
int ccd_output(void);

/* The steps for which the last readout's charge was collected. */
long long ccd_exposure(void);

/* Let @steps pass in which no pin matters. */
void ccd_skip(long long steps);

#endif /* CCD_H */
