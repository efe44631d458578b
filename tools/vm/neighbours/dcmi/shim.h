/* SPDX-License-Identifier: GPL-2.0-only */
/* The DCMI's registers. Its only interrupt is a frame's end, which dcmi-dma.c raises. */

#include "registers.h"

#define DCMI_INTERRUPT_STATUS	0x10
#define DCMI_INTERRUPT_FRAME	BIT(0)

static inline void __iomem *dcmi_registers(struct platform_device *pdev, unsigned int index,
					   struct resource **res)
{
	void __iomem *registers = memory_registers(pdev, index);
	/* The driver tells the DMA engine the address of its data register. */
	static struct resource nowhere;

	*res = &nowhere;
	if (!IS_ERR(registers))
		writel(DCMI_INTERRUPT_FRAME, registers + DCMI_INTERRUPT_STATUS);

	return registers;
}

#define devm_platform_get_and_ioremap_resource dcmi_registers
