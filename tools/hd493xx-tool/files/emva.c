// SPDX-License-Identifier: GPL-2.0-only
/*
 * A folder of pictures with a descriptor file, for EMVA 1288's own software.
 *
 * A line "b NANOSECONDS PHOTONS" begins a set of bright pictures, "d NANOSECONDS"
 * one of dark pictures, and "i FILE" names each. A set of two is a point of the
 * curve; one longer set of each kind gives the differences between pixels.
 */

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "common/util.h"
#include "files/emva.h"
#include "files/output.h"

#define PICTURE_NAME	"frame-%04d.png"
#define DESCRIPTOR_NAME	"EMVA1288_Data.txt"

/* Bright sets at one exposure are told apart by their photons, and 0 means dark. */
#define PHOTON_STEP	0.002

static struct {
	char *pictures;
	char *descriptor;
	unsigned int saved;
} emva;

void emva_begin(const char *folder)
{
	if (mkdir(folder, 0777) && errno != EEXIST)
		die("cannot make the folder %s: %m", folder);

	emva.pictures = xasprintf("%s/%s", folder, PICTURE_NAME);
	emva.descriptor = xasprintf("%s/%s", folder, DESCRIPTOR_NAME);
	output_try(emva.descriptor);
	output_begin_series(emva.pictures, 0);
}

/* Returns the picture's number. */
unsigned int emva_save(const struct image *image)
{
	png_write_samples(output_next(), image);
	output_check();

	return emva.saved++;
}

static void list_pictures(FILE *file, const struct moments *set)
{
	for (unsigned int i = 0; i < set->files; i++)
		fprintf(file, "i " PICTURE_NAME "\n", set->first_file + i);
}

static double electrons(const struct transfer *t, const struct transfer_point *point)
{
	double signal = point->light * t->response.slope;

	return (signal > 0 ? signal : point_signal(point)) / t->lsb_per_electron;
}

static void describe(FILE *file, const struct transfer_point *point, double photons,
		     bool with_dark, double line_seconds)
{
	double nanoseconds = point->exposure * line_seconds * 1e9;

	fprintf(file, "b %.1f %.3f\n", nanoseconds, photons);
	list_pictures(file, &point->bright);

	if (with_dark) {
		fprintf(file, "d %.1f\n", nanoseconds);
		list_pictures(file, &point->dark);
	}
}

/* @series is the point with the longer sets, and @size any of the pictures. */
void emva_finish(const struct transfer *t, const struct transfer_point *series,
		 const struct image *size, double line_seconds)
{
	double photons = 0;
	FILE *file;

	output_commit();
	output_begin(emva.descriptor);
	file = output_next();

	fprintf(file, "# The light was not measured in photons. These counts are electrons,\n"
		"# so the quantum efficiency that follows from them means nothing%s.\n"
		"v 3.1\nn %u %u %u\n", t->response.slope > 0 ? "" : ", nor does the linearity",
		CCD_SAMPLE_BITS, size->width, size->height);

	for (const struct transfer_point *p = t->points; p < t->points + t->count; p++) {
		photons = fmax(electrons(t, p), photons + PHOTON_STEP);
		describe(file, p, photons, p == t->points || p->exposure != p[-1].exposure,
			 line_seconds);
	}
	describe(file, series, electrons(t, series), true, line_seconds);

	output_commit();
	free(emva.pictures);
	free(emva.descriptor);
}
