/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_EXPORT_H
#define _TOOLS_LINUX_EXPORT_H

/* A program exports nothing. The name must exist all the same. */
#define EXPORT_NOTHING(symbol)	_Static_assert(sizeof(&(symbol)), "")

#endif /* _TOOLS_LINUX_EXPORT_H */
