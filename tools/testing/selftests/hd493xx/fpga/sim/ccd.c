// SPDX-License-Identifier: GPL-2.0-only
/*
 * An interline CCD behind a CXD1267 vertical driver. It knows nothing of lines
 * or frames: charge sits under the electrodes that attract it, and moves only
 * when they hand it on.
 */

#include <stdio.h>
#include <string.h>

#include "ccd.h"

#define FULL_WELL	2000
#define RG_FEEDTHROUGH	500

/**
 * struct ccd_type - A CCD's geometry
 * @name: as on the command line
 * @phases: the electrodes over each row of the vertical register
 * @electrodes: the pins that drive them, in the direction of transfer
 * @cells: the horizontal register's length
 * @rows: the vertical register's length
 * @left: the cells before the light-sensitive ones
 * @top: the rows before the light-sensitive ones
 * @width: the light-sensitive columns
 * @height: the light-sensitive rows
 */
struct ccd_type {
	const char *name;
	int phases;
	uint32_t electrodes[4];
	int cells, rows;
	int left, top, width, height;
};

static const struct ccd_type types[] = {
	{
		"icx204", 3, { XV1 | XV3, XV2, XV4 },
		29 + 3 + 1034 + 40, 1 + 7 + 779 + 2, 29 + 3, 1 + 7, 1034, 779
	},
	{ "small", 4, { XV1, XV3, XV2, XV4 }, 72, 19, 6, 3, 40, 16 },
};

static const struct ccd_type *ccd;
static uint8_t *light;
static long long nominal_steps, emptied, exposure;

/* Both registers are rings, whose cell or row nearest the output is "next". */
static int *vertical, *horizontal;
static int next_row, next_cell;

/* The first and last electrode over a packet, counted from its resting place. */
static int tail, head;

static int node, reset_noise;
static bool resetting, amplifier_off;

void ccd_init(const char *name, const char *scene, long long nominal)
{
	size_t pixels;
	FILE *file;

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strcmp(name, types[i].name))
			ccd = &types[i];
	if (!ccd)
		die("no CCD \"%s\": use icx204 or small", name);

	vertical = allocate(ccd->rows * ccd->cells, sizeof(*vertical));
	horizontal = allocate(ccd->cells, sizeof(*horizontal));
	nominal_steps = nominal * STEPS;
	head = ccd->phases - 3;
	if (!scene)
		return;

	pixels = ccd->width * ccd->height;
	light = allocate(pixels, 1);
	file = fopen(scene, "rb");
	if (!file || fread(light, 1, pixels, file) != pixels || getc(file) != EOF)
		die("%s: cannot read it as %d by %d bytes", scene, ccd->width, ccd->height);
	fclose(file);
}

static int *row(int n)
{
	return &vertical[(next_row + n) % ccd->rows * ccd->cells];
}

static int collected(int x, int y)
{
	long long charge;

	if (!light)
		return random_below(900);

	charge = 3 * light[y * ccd->width + x] * exposure / nominal_steps;
	return charge < FULL_WELL ? charge : FULL_WELL;
}

static void read_photodiodes(void)
{
	exposure = now - emptied;
	emptied = now;

	for (int y = 0; y < ccd->height; y++)
		for (int x = 0; x < ccd->width; x++)
			row(ccd->top + y)[ccd->left + x] += collected(x, y);
}

static void shift_rows(void)
{
	int *first = row(0);

	for (int x = 0; x < ccd->cells; x++) {
		horizontal[(next_cell + x) % ccd->cells] += first[x];
		first[x] = 0;
	}
	next_row = (next_row + 1) % ccd->rows;
}

/* The driver inverts: a low pin gives the middle level, which holds charge. */
static void switch_electrode(int n, bool attracts)
{
	if (attracts && head - tail + 2 == ccd->phases)
		fault("CCD: no electrode keeps the rows apart");
	else if (attracts && n == (head + 1) % ccd->phases)
		head++;
	else if (!attracts && head == tail)
		fault("CCD: no electrode holds the charge");
	else if (!attracts && n == tail % ccd->phases)
		tail++;
	else if (!attracts && n == head % ccd->phases)
		head--;
	else
		fault("CCD: the vertical clocks are out of order");

	if (tail == ccd->phases) {
		tail -= ccd->phases;
		head -= ccd->phases;
		shift_rows();
	}
}

static void drive_vertical(uint32_t pins, uint32_t changed)
{
	int switched = 0;

	for (int n = 0; n < ccd->phases; n++) {
		uint32_t mask = ccd->electrodes[n];

		if (!(changed & mask))
			continue;
		if ((changed & mask) != mask)
			fault("CCD: the two halves of a phase differ");
		if (switched++)
			fault("CCD: two vertical clocks change at once");
		switch_electrode(n, !(pins & mask));
	}

	if (!(pins & XSG) && pins & (XV1 | XV3))
		fault("CCD: XSG is low while XV1 or XV3 is high, so the driver floats");
	else if (!(pins & (XSG | XSUB)))
		fault("CCD: the photodiodes are drained while they are read");
	else if (changed & pins & XSG)
		read_photodiodes();

	if (changed & pins & XSUB)
		emptied = now;
}

static void drive_horizontal(uint32_t pins)
{
	if (!(pins & H1) == !(pins & H2)) {
		fault("CCD: H1 and H2 are not opposites");
		return;
	}
	if (pins & H1)
		return;

	if (tail)
		fault("CCD: H1 runs during a vertical transfer");
	if (!(pins & XSUB))
		fault("CCD: XSUB is pulsed outside horizontal blanking");

	node += horizontal[next_cell];
	horizontal[next_cell] = 0;
	next_cell = (next_cell + 1) % ccd->cells;
}

void ccd_drive(uint32_t pins, uint32_t changed)
{
	if (changed & (XV1 | XV2 | XV3 | XV4 | XSG | XSUB))
		drive_vertical(pins, changed);
	if (changed & (H1 | H2))
		drive_horizontal(pins);

	/* Each reset leaves another level, which only double sampling removes. */
	if (changed & pins & RG)
		reset_noise = random_below(64);
	resetting = pins & RG;
	if (resetting)
		node = 0;
	amplifier_off = pins & AMP_OFF;
}

int ccd_output(void)
{
	if (amplifier_off)
		return 0;

	return resetting ? RG_FEEDTHROUGH : reset_noise - node;
}

long long ccd_exposure(void)
{
	return exposure;
}

void ccd_skip(long long steps)
{
	emptied -= steps;
}
