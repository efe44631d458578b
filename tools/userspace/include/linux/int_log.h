/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_INT_LOG_H
#define _TOOLS_LINUX_INT_LOG_H

#include <linux/types.h>
#include <math.h>

/* With 24 bits after the point. */
static inline unsigned int intlog10(u32 value)
{
	return log10(value) * (1 << 24);
}

#endif /* _TOOLS_LINUX_INT_LOG_H */
