/* SPDX-License-Identifier: GPL-2.0-only */
/* Forced in front of the unmodified DMA drivers: their registers are vccd's. */

#include <linux/io.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>

#include "dma/vccd-registers.h"

#undef ioread32
#undef iowrite32
#undef readl
#undef writel
#define readl(address)			vccd_engine_read((const void __iomem *)(address))
#define writel(value, address)		vccd_engine_write(value, (void __iomem *)(address))
#define ioread32(address)		readl(address)
#define iowrite32(value, address)	writel(value, address)

#define devm_platform_ioremap_resource(pdev, index) ((void)(index), vccd_engine_map(&(pdev)->dev))

/* dma-axi-dmac makes a regmap only for debugfs, which would go round the shim. */
#undef devm_regmap_init_mmio
#define devm_regmap_init_mmio(dev, base, config) ((void)(dev), (void)(base), (void)(config), NULL)
