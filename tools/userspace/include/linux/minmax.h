/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_MINMAX_H
#define _TOOLS_LINUX_MINMAX_H

#define min(a, b)		({ __auto_type _min_a = (a); __auto_type _min_b = (b); \
				   _min_a < _min_b ? _min_a : _min_b; })
#define max(a, b)		({ __auto_type _max_a = (a); __auto_type _max_b = (b); \
				   _max_a > _max_b ? _max_a : _max_b; })
#define clamp(value, lo, hi)	min(max(value, lo), hi)

#endif /* _TOOLS_LINUX_MINMAX_H */
