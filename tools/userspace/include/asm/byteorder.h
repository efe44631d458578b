/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_ASM_BYTEORDER_H
#define _TOOLS_ASM_BYTEORDER_H

#include_next <asm/byteorder.h>

#define cpu_to_le16	__cpu_to_le16
#define cpu_to_le32	__cpu_to_le32
#define le16_to_cpu	__le16_to_cpu
#define le32_to_cpu	__le32_to_cpu

#endif /* _TOOLS_ASM_BYTEORDER_H */
