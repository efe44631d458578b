/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip behind a spidev node was last told, since it cannot be asked. */

#ifndef SAVED_REGISTERS_H
#define SAVED_REGISTERS_H

#include "hd493xx-chip.h"

void saved_registers_forget(void);
void saved_registers_save(const struct hd493xx_regs *regs);
bool saved_registers_load(struct hd493xx_regs *regs);

#endif /* SAVED_REGISTERS_H */
