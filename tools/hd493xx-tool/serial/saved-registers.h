/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip behind a spidev node was last told, since it cannot be asked. */

#ifndef SAVED_REGISTERS_H
#define SAVED_REGISTERS_H

#include "hd493xx-chip.h"

void shadow_forget(void);
void shadow_save(const struct hd493xx_regs *regs);
bool shadow_load(struct hd493xx_regs *regs);

#endif /* SAVED_REGISTERS_H */
