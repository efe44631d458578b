/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_EXPORT_H
#define _TOOLS_LINUX_EXPORT_H

/* A program exports nothing: this leaves an empty declaration. */
#define EXPORT_NOTHING(...)

#endif /* _TOOLS_LINUX_EXPORT_H */
