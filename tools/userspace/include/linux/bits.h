/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_BITS_H
#define _TOOLS_LINUX_BITS_H

#include <linux/const.h>

#define BIT(n)			_BITUL(n)
#define GENMASK(high, low)	((BIT(high) << 1) - BIT(low))

#endif /* _TOOLS_LINUX_BITS_H */
