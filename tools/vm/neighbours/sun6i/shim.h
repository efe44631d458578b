/* SPDX-License-Identifier: GPL-2.0-only */
/* The CSI's hardware: registers that do nothing. No frame ever arrives. */

#include "registers.h"

#define devm_platform_ioremap_resource memory_registers
