/* SPDX-License-Identifier: GPL-2.0-only */
/* Output files that appear whole or not at all. */

#ifndef OUTPUT_H
#define OUTPUT_H

#include <linux/types.h>
#include <stdio.h>

void output_protect(FILE *file);
void output_begin(const char *name);
void output_try(const char *name);
void output_begin_series(const char *name, unsigned long first);
bool output_is_numbered(const char *name);
FILE *output_next(void);
void output_check(void);
void output_commit(void);

#endif /* OUTPUT_H */
