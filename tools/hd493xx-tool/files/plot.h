/* SPDX-License-Identifier: GPL-2.0-only */
/* SVG plots of the tables of a report. */

#ifndef PLOT_H
#define PLOT_H

#include <stdio.h>

#include "common/report.h"

/**
 * struct panel - One diagram
 * @title: its title
 * @rows: an array of objects
 * @x: the member for the horizontal axis; if it is text, each row gets a bar
 * @y: the member for the vertical axis, drawn as dots or bars
 * @line: a member to draw as a line behind the dots, if any
 */
struct panel {
	const char *title;
	json_object *rows;
	struct column x;
	struct column y;
	struct column line;
};

void plot_write(FILE *file, const char *title, const struct panel *panels,
		unsigned int count);

#endif /* PLOT_H */
