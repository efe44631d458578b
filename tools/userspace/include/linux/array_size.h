/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_ARRAY_SIZE_H
#define _TOOLS_LINUX_ARRAY_SIZE_H

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif

#endif /* _TOOLS_LINUX_ARRAY_SIZE_H */
