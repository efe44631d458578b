/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_MATH64_H
#define _TOOLS_LINUX_MATH64_H

#include <linux/math.h>
#include <linux/types.h>

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

#define DIV_ROUND_UP_ULL(dividend, divisor)	DIV_ROUND_UP((u64)(dividend), divisor)

#endif /* _TOOLS_LINUX_MATH64_H */
