/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_KUNIT_VISIBILITY_H
#define _TOOLS_KUNIT_VISIBILITY_H

#include <linux/export.h>

#define EXPORT_SYMBOL_IF_KUNIT	EXPORT_NOTHING

#endif /* _TOOLS_KUNIT_VISIBILITY_H */
