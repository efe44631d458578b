// SPDX-License-Identifier: GPL-2.0-only
/* Numbers as datasheets, programs and people write them. */

#include <ctype.h>
#include <limits.h>
#include <linux/minmax.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/number.h"
#include "common/util.h"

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
 * Read the digits in @base that @text begins with, and return what follows them;
 * NULL if there are none. A number that is too large gives UINT_MAX, which every
 * caller's range refuses.
 */
const char *parse_digits(const char *text, unsigned int base, unsigned int *value)
{
	const char *p;

	*value = 0;

	for (p = text; isxdigit(*p); p++) {
		unsigned int digit = isdigit(*p) ? *p - '0' : tolower(*p) - 'a' + 10;

		if (digit >= base)
			break;
		*value = min((u64)*value * base + digit, UINT_MAX);
	}

	return p == text ? NULL : p;
}

/* Read a @text that is nothing but digits in @base. */
bool parse_all_digits(const char *text, unsigned int base, unsigned int *value)
{
	const char *end = parse_digits(text, base, value);

	return end && !*end;
}

/*
 * Read a whole number with no sign, in @base unless it is marked as hexadecimal.
 * A leading zero never means octal.
 */
bool parse_number(const char *text, unsigned int base, unsigned int *value)
{
	const char *end;

	end = parse_digits(skip_hex_prefix(text), has_hex_mark(text) ? 16 : base, value);

	return end && !end[has_hex_suffix(text)];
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
