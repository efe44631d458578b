/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_UNITS_H
#define _TOOLS_LINUX_UNITS_H

#define HZ_PER_MHZ	1000000UL

#endif /* _TOOLS_LINUX_UNITS_H */
