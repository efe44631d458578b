/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The hardware of one ISI: it ends a reset or a disable with an interrupt. No frame
 * ever arrives.
 */

#include <linux/interrupt.h>

#include "registers.h"

#include "drivers/media/platform/atmel/atmel-isi.h"

static void __iomem *isi_base;
static int isi_irq;

static inline void __iomem *isi_registers(struct platform_device *pdev, unsigned int index)
{
	isi_irq = platform_get_irq(pdev, 0);
	isi_base = memory_registers(pdev, index);

	return isi_base;
}

static inline void isi_register_write(u32 value, void __iomem *address)
{
	u32 mask = readl(isi_base + ISI_INTMASK);

	switch (address - isi_base) {
	case ISI_INTEN:
		writel(mask | value, isi_base + ISI_INTMASK);
		break;
	case ISI_INTDIS:
		writel(mask & ~value, isi_base + ISI_INTMASK);
		break;
	case ISI_CTRL:
		value &= ISI_CTRL_SRST | ISI_CTRL_DIS;
		writel(value, isi_base + ISI_STATUS);
		if (value & mask)
			WARN_ON(irq_set_irqchip_state(isi_irq, IRQCHIP_STATE_PENDING, true));
		break;
	default:
		writel(value, address);
	}
}

#define devm_platform_ioremap_resource isi_registers
#undef writel
#define writel isi_register_write
