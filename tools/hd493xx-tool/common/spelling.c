// SPDX-License-Identifier: GPL-2.0-only
/* The name that a mistyped one may have meant. */

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "common/spelling.h"

#define MAX_EDITS	2
#define LEAST_PREFIX	3

/* Whether so many @edits turn @a into @b: a letter added, dropped, changed or swapped. */
static bool within(const char *a, const char *b, unsigned int edits)
{
	for (; *a && tolower((unsigned char)*a) == *b; b++)
		a++;

	if (!*a || !*b)
		return strlen(a) + strlen(b) <= edits;
	if (!edits--)
		return false;

	return within(a + 1, b, edits) || within(a, b + 1, edits) || within(a + 1, b + 1, edits) ||
	       (a[0] == b[1] && a[1] == b[0] && within(a + 2, b + 2, edits));
}

/* The beginning of @name counts as one edit away. */
void spelling_consider(struct spelling *spelling, const char *name)
{
	size_t length = strlen(spelling->typed);
	unsigned int edits = 0;

	while (edits <= MAX_EDITS && !within(spelling->typed, name, edits))
		edits++;

	if (edits && length >= LEAST_PREFIX && !strncasecmp(spelling->typed, name, length))
		edits = 1;
	if (edits > MAX_EDITS || 2 * edits > length)
		return;

	if (!spelling->nearest || edits < spelling->edits) {
		spelling->nearest = name;
		spelling->edits = edits;
	}
}
