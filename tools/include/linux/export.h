/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_EXPORT_H
#define _TOOLS_LINUX_EXPORT_H

/* A program exports nothing: only declare the symbol once more. */
#define EXPORT_NOTHING(symbol)	extern typeof(symbol) symbol

#endif /* _TOOLS_LINUX_EXPORT_H */
