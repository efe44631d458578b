// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: raster-levels NODE FRAMES COLUMN...
 *
 * Stream whole rasters in binary code. For each, print a line with its time in
 * microseconds and the mean of each COLUMN in the middle half of its lines.
 */

#include <stdio.h>
#include <stdlib.h>

#include "../lib/camera.h"

static double column_mean(const struct camera *cam, const struct frame *frame,
			  unsigned int column)
{
	unsigned int first = cam->format.height / 4;
	unsigned int sum = 0;

	for (unsigned int y = first; y < 3 * first; y++)
		sum += camera_pixel(cam, frame, column, y) & 0x3ff;

	return sum / (2.0 * first);
}

int main(int argc, char **argv)
{
	struct camera cam;

	if (argc < 3)
		return EXIT_FAILURE;

	setlinebuf(stdout);
	MUST(camera_open(&cam, argv[1]));
	MUST(camera_start(&cam, 4));

	for (int left = atoi(argv[2]); left > 0; left--) {
		struct frame frame;

		MUST(camera_dequeue(&cam, &frame));
		printf("%lld", (long long)frame.time_ns / 1000);
		for (int i = 3; i < argc; i++)
			printf(" %.1f", column_mean(&cam, &frame, atoi(argv[i])));
		putchar('\n');
		MUST(camera_queue(&cam, &frame));
	}

	MUST(camera_stop(&cam));

	return EXIT_SUCCESS;
}
