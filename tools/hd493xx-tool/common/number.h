/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers as datasheets, programs and people write them. */

#ifndef NUMBER_H
#define NUMBER_H

#include <linux/types.h>

#define DECIMAL_DIGITS	"0123456789"
#define HEX_DIGITS	DECIMAL_DIGITS "abcdefABCDEF"

bool has_hex_mark(const char *text);
const char *skip_hex_prefix(const char *text);
size_t hex_digits(const char *text);
const char *parse_digits(const char *text, unsigned int base, unsigned int *value);
bool parse_all_digits(const char *text, unsigned int base, unsigned int *value);
bool parse_number(const char *text, unsigned int base, unsigned int *value);
bool parse_quantity(const char *text, const char *unit, double *value);

#endif /* NUMBER_H */
