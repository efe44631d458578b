// SPDX-License-Identifier: GPL-2.0-only
/* Numbers as datasheets, programs and people write them. */

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/number.h"
#include "common/util.h"

#define DECIMAL_DIGITS	"0123456789"
#define HEX_DIGITS	DECIMAL_DIGITS "abcdefABCDEF"

static bool has_hex_prefix(const char *text)
{
	return !strncasecmp(text, "0x", 2) || !strncasecmp(text, "h'", 2);
}

static bool has_hex_suffix(const char *text)
{
	size_t digits = strspn(text, HEX_DIGITS);

	return digits && !strcasecmp(text + digits, "h");
}

/* Whether @text is in one of the forms 0x1F, H'1F and 1Fh. */
bool has_hex_mark(const char *text)
{
	return has_hex_prefix(text) || has_hex_suffix(text);
}

const char *skip_hex_prefix(const char *text)
{
	return has_hex_prefix(text) ? text + 2 : text;
}

/* How many hexadecimal digits @text begins with, after any mark. */
size_t hex_digits(const char *text)
{
	return strspn(skip_hex_prefix(text), HEX_DIGITS);
}

/*
 * Read a whole number with no sign, in @base (10 or 16) unless it is marked as
 * hexadecimal. A leading zero never means octal. One that is too large gives
 * UINT_MAX, which every caller's range refuses.
 */
bool parse_number(const char *text, unsigned int base, unsigned int *value)
{
	unsigned long long number;
	bool suffix = has_hex_suffix(text);
	size_t digits;

	if (has_hex_mark(text))
		base = 16;
	text = skip_hex_prefix(text);

	digits = strspn(text, base == 16 ? HEX_DIGITS : DECIMAL_DIGITS);
	if (!digits || text[digits + suffix])
		return false;

	number = strtoull(text, NULL, base);
	*value = number < UINT_MAX ? number : UINT_MAX;

	return true;
}

/* Read a decimal number and then @unit, with or without a prefix: 28.6MHz. */
bool parse_quantity(const char *text, const char *unit, double *value)
{
	static const struct {
		const char *name;
		int exponent;
	} prefixes[] = {
		{ "p", -12 }, { "n", -9 }, { "u", -6 }, { "\u00b5", -6 },
		{ "m", -3 }, { "", 0 }, { "k", 3 }, { "M", 6 },
	};
	char *end;

	*value = strtod(text, &end);
	if (end == text || !isfinite(*value))
		return false;

	end += strspn(end, " ");

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		size_t length = strlen(prefixes[i].name);

		if (!strncmp(end, prefixes[i].name, length) &&
		    !strcasecmp(end + length, unit)) {
			*value *= pow(10, prefixes[i].exponent);
			return true;
		}
	}

	return false;
}
