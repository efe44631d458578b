/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_TIME64_H
#define _TOOLS_LINUX_TIME64_H

#define USEC_PER_SEC	1000000L

#endif /* _TOOLS_LINUX_TIME64_H */
