/* SPDX-License-Identifier: GPL-2.0-only */
/* Files that hold a board's values for the timing generator's registers. */

#ifndef TG_TABLE_H
#define TG_TABLE_H

#include "hd493xx-chip.h"

#define TG_TABLE_MAX_WRITES	1024

struct tg_table {
	struct hd493xx_write writes[TG_TABLE_MAX_WRITES];
	unsigned int count;
};

void tg_table_load(struct tg_table *table, const char *path, unsigned int base);

#endif /* TG_TABLE_H */
