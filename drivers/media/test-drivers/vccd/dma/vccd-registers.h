/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: what a DMA driver calls in place of ioremap(), readl() and writel(). */

#ifndef VCCD_REGISTERS_H
#define VCCD_REGISTERS_H

#include <linux/types.h>

struct device;

void __iomem *vccd_engine_map(struct device *dev);
u32 vccd_engine_read(const void __iomem *address);
void vccd_engine_write(u32 value, void __iomem *address);

#endif /* VCCD_REGISTERS_H */
