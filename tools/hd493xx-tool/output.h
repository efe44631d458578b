/* SPDX-License-Identifier: GPL-2.0-only */
/* Output files that appear whole or not at all. */

#ifndef OUTPUT_H
#define OUTPUT_H

#include <linux/types.h>
#include <stdio.h>

void output_begin(const char *name, bool numbered);
bool output_is_numbered(const char *name);
FILE *output_next(void);
void output_check(void);
void output_commit(void);

#endif /* OUTPUT_H */
