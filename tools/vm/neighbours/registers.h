/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For the shim of an SoC's receiver. QEMU's machine has no such hardware, so the
 * registers are plain memory, and there is no reset line.
 */

#ifndef NEIGHBOUR_REGISTERS_H
#define NEIGHBOUR_REGISTERS_H

#include <linux/io.h>
#include <linux/platform_device.h>
#include <linux/reset.h>
#include <linux/sizes.h>

static inline void __iomem *memory_registers(struct platform_device *pdev, unsigned int index)
{
	void *registers = devm_kzalloc(&pdev->dev, SZ_4K, GFP_KERNEL);

	return registers ? (void __iomem __force *)registers : IOMEM_ERR_PTR(-ENOMEM);
}

static inline struct reset_control *no_reset_line(struct device *dev, const char *id)
{
	return NULL;
}

#define devm_reset_control_get_exclusive	no_reset_line
#define devm_reset_control_get_shared		no_reset_line

#endif /* NEIGHBOUR_REGISTERS_H */
