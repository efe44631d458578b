// SPDX-License-Identifier: GPL-2.0-only
/* SVG plots of the tables of a report: diagrams side by side. */

#include <math.h>

#include "files/plot.h"

#define PANEL_WIDTH	400
#define PANEL_HEIGHT	360
#define LEFT		64
#define RIGHT		384
#define TOP		72
#define BOTTOM		308

#define TICKS		6
#define BAR_SHARE	0.6
#define INK		"#1f5fa8"
#define LINE_INK	"#c2571a"

/**
 * struct axis - A scale
 * @low: its least value
 * @high: its greatest
 * @step: the distance between its ticks
 * @from: where @low is drawn
 * @to: where @high is drawn
 */
struct axis {
	double low;
	double high;
	double step;
	double from;
	double to;
};

static json_object *member(const struct panel *p, size_t row, const struct column *c)
{
	return json_object_object_get(json_object_array_get_idx(p->rows, row), c->key);
}

static double value(const struct panel *p, size_t row, const struct column *c)
{
	json_object *number = c->key ? member(p, row, c) : NULL;

	return number ? json_object_get_double(number) : NAN;
}

static size_t row_count(const struct panel *p)
{
	return json_object_array_length(p->rows);
}

static void axis_include(struct axis *a, const struct panel *p, const struct column *c)
{
	for (size_t row = 0; row < row_count(p); row++) {
		a->low = fmin(a->low, value(p, row, c));
		a->high = fmax(a->high, value(p, row, c));
	}
}

/* Widen the axis to whole steps of 1, 2 or 5 times a power of ten. */
static void axis_round(struct axis *a)
{
	static const double factors[] = { 1, 2, 5, 10 };
	double least = (a->high > a->low ? a->high - a->low : 1) / TICKS;
	double decade = pow(10, floor(log10(least)));
	const double *factor = factors;

	while (decade * *factor < least && *factor < 10)
		factor++;

	a->step = decade * *factor;
	a->low = floor(a->low / a->step) * a->step;
	a->high = fmax(ceil(a->high / a->step) * a->step, a->low + a->step);
}

static double place(const struct axis *a, double v)
{
	return a->from + (a->to - a->from) * (v - a->low) / (a->high - a->low);
}

/* XML has no way to hold control codes, and a stray byte is not UTF-8. */
static void draw_text(FILE *f, double x, double y, const char *attributes, const char *text)
{
	fprintf(f, "<text x='%.1f' y='%.1f'%s>", x, y, attributes);

	for (; *text; text++) {
		if (*text == '<' || *text == '>' || *text == '&')
			fprintf(f, "&#%d;", *text);
		else
			fputc(*text >= ' ' && *text <= '~' ? *text : '?', f);
	}

	fputs("</text>\n", f);
}

static void draw_ticks(FILE *f, const struct axis *a, bool vertical)
{
	for (long i = lround(a->low / a->step); i <= lround(a->high / a->step); i++) {
		double at = place(a, i * a->step);
		char label[32];

		snprintf(label, sizeof(label), "%g", i * a->step);

		if (vertical) {
			fprintf(f, "<path d='M%d %.1fH%d' stroke='#ddd'/>\n", LEFT, at, RIGHT);
			draw_text(f, LEFT - 6, at + 4, " text-anchor='end'", label);
		} else {
			fprintf(f, "<path d='M%.1f %dV%d' stroke='#ddd'/>\n", at, TOP, BOTTOM);
			draw_text(f, at, BOTTOM + 16, "", label);
		}
	}
}

static void draw_bars(FILE *f, const struct panel *p, const struct axis *y)
{
	double pitch = (double)(RIGHT - LEFT) / row_count(p);

	for (size_t row = 0; row < row_count(p); row++) {
		double centre = LEFT + pitch * (row + 0.5);

		fprintf(f, "<path d='M%.1f %dV%.1f' stroke='" INK "' stroke-width='%.1f'/>\n",
			centre, BOTTOM, place(y, value(p, row, &p->y)), pitch * BAR_SHARE);
		draw_text(f, centre, BOTTOM + 16, "",
			  json_object_get_string(member(p, row, &p->x)));
	}
}

static void draw_points(FILE *f, const struct panel *p, const struct axis *y)
{
	struct axis x = { .from = LEFT, .to = RIGHT };

	axis_include(&x, p, &p->x);
	axis_round(&x);
	draw_ticks(f, &x, false);

	if (p->line.key) {
		fputs("<polyline fill='none' stroke='" LINE_INK "' points='", f);
		for (size_t row = 0; row < row_count(p); row++)
			if (!isnan(value(p, row, &p->line)))
				fprintf(f, " %.1f,%.1f", place(&x, value(p, row, &p->x)),
					place(y, value(p, row, &p->line)));
		fputs("'/>\n", f);
		draw_text(f, LEFT + 8, TOP + 16, " text-anchor='start' fill='" LINE_INK "'",
			  p->line.heading);
	}

	for (size_t row = 0; row < row_count(p); row++)
		if (!isnan(value(p, row, &p->y)))
			fprintf(f, "<circle cx='%.1f' cy='%.1f' r='3' fill='" INK "'/>\n",
				place(&x, value(p, row, &p->x)), place(y, value(p, row, &p->y)));
}

static void draw_panel(FILE *f, const struct panel *p)
{
	struct axis y = { .from = BOTTOM, .to = TOP };

	axis_include(&y, p, &p->y);
	axis_include(&y, p, &p->line);
	axis_round(&y);
	draw_ticks(f, &y, true);

	if (json_object_is_type(member(p, 0, &p->x), json_type_string))
		draw_bars(f, p, &y);
	else
		draw_points(f, p, &y);

	fprintf(f, "<path d='M%d %dV%dH%d' fill='none' stroke='black'/>\n",
		LEFT, TOP, BOTTOM, RIGHT);
	draw_text(f, (LEFT + RIGHT) / 2.0, TOP - 12, " font-weight='bold'", p->title);
	draw_text(f, (LEFT + RIGHT) / 2.0, BOTTOM + 36, "", p->x.heading);
	draw_text(f, -(TOP + BOTTOM) / 2.0, LEFT - 40, " transform='rotate(-90)'", p->y.heading);
}

/* Every panel needs at least one row. Its axes always include zero. */
void plot_write(FILE *file, const char *title, const struct panel *panels,
		unsigned int count)
{
	unsigned int width = count * PANEL_WIDTH;

	fprintf(file,
		"<svg xmlns='http://www.w3.org/2000/svg' width='%u' height='%u' viewBox='0 0 %u %u'\n"
		" font-family='sans-serif' font-size='12' text-anchor='middle'>\n"
		"<rect width='%u' height='%u' fill='white'/>\n",
		width, PANEL_HEIGHT, width, PANEL_HEIGHT, width, PANEL_HEIGHT);
	draw_text(file, width / 2.0, 26, " font-size='16'", title);

	for (unsigned int i = 0; i < count; i++) {
		fprintf(file, "<g transform='translate(%u)'>\n", i * PANEL_WIDTH);
		draw_panel(file, &panels[i]);
		fputs("</g>\n", file);
	}

	fputs("</svg>\n", file);
}
