/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef METER_H
#define METER_H

#include "sim.h"

void meter_drive(uint32_t pins, uint32_t changed);
void meter_skip(long long steps);

/* Print the frame that has not ended. */
void meter_report(void);

#endif /* METER_H */
