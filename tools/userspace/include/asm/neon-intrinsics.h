/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_ASM_NEON_INTRINSICS_H
#define _TOOLS_ASM_NEON_INTRINSICS_H

#include <arm_neon.h>

#endif /* _TOOLS_ASM_NEON_INTRINSICS_H */
