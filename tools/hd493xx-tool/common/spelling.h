/* SPDX-License-Identifier: GPL-2.0-only */
/* The name that a mistyped one may have meant. */

#ifndef SPELLING_H
#define SPELLING_H

/**
 * struct spelling - A search for the nearest name
 * @typed: what the user typed
 * @nearest: the nearest name so far, or NULL if none is near
 * @edits: how many letters it is away
 */
struct spelling {
	const char *typed;
	const char *nearest;
	unsigned int edits;
};

void spelling_consider(struct spelling *spelling, const char *name);

#endif /* SPELLING_H */
