/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_MATH_H
#define _TOOLS_LINUX_MATH_H

#include <linux/const.h>

#define DIV_ROUND_UP	__KERNEL_DIV_ROUND_UP

#endif /* _TOOLS_LINUX_MATH_H */
