/* SPDX-License-Identifier: GPL-2.0-only */
/* The ISC's hardware: its two clocks always run. No frame ever arrives. */

#include "registers.h"

#include "drivers/media/platform/microchip/microchip-isc-regs.h"

static inline void __iomem *isc_registers(struct platform_device *pdev, unsigned int index)
{
	void __iomem *registers = memory_registers(pdev, index);

	if (!IS_ERR(registers))
		writel(ISC_CLK(0) | ISC_CLK(1), registers + ISC_CLKSR);

	return registers;
}

#define devm_platform_ioremap_resource isc_registers
