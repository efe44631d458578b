/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_BITOPS_H
#define _TOOLS_LINUX_BITOPS_H

#include <linux/bits.h>

#define __ffs(word)	__builtin_ctzl(word)
#define __fls(word)	(8 * (int)sizeof(long) - 1 - __builtin_clzl(word))

#endif /* _TOOLS_LINUX_BITOPS_H */
