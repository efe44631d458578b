/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers as datasheets, programs and people write them. */

#ifndef NUMBER_H
#define NUMBER_H

#include <linux/types.h>

bool has_hex_mark(const char *text);
const char *skip_hex_prefix(const char *text);
size_t hex_digits(const char *text);
bool parse_number(const char *text, unsigned int base, unsigned int *value);
bool parse_quantity(const char *text, const char *unit, double *value);

#endif /* NUMBER_H */
