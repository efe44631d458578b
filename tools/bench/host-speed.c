// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder's time on this machine, as a multiple of memcpy()'s.
 *
 * Both go through the same frames, in turns, and the median of the rounds'
 * ratios is printed. The frames together are far larger than any cache.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "ccd-stages.h"

/* An ICX204, with every clock captured. */
#define WIDTH		1268
#define HEIGHT		790
#define REFERENCE	1231
#define FRAME_BYTES	((size_t)WIDTH * HEIGHT * sizeof(u16))

#define FRAMES		128
#define ROUNDS		9

static struct ccd_decoder decoder;
static u8 *rasters, *pictures;

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

static void copy(void *out, const void *in)
{
	memcpy(out, in, FRAME_BYTES);
}

static void decode(void *out, const void *in)
{
	ccd_decode(&decoder, out, in);
}

static double seconds(void (*work)(void *out, const void *in))
{
	double start = now();

	for (size_t i = 0; i < FRAMES; i++)
		work(pictures + i * FRAME_BYTES, rasters + i * FRAME_BYTES);

	return now() - start;
}

static int ascending(const void *a, const void *b)
{
	return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

static void measure(const char *routines)
{
	double ratios[ROUNDS];

	for (int i = 0; i < ROUNDS; i++)
		ratios[i] = seconds(decode) / seconds(copy);

	qsort(ratios, ROUNDS, sizeof(*ratios), ascending);
	printf("host diff-gray, %s: %.2f times memcpy (%.2f to %.2f)\n", routines,
	       ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
}

int main(void)
{
	const struct ccd_raster raster = { WIDTH, HEIGHT, WIDTH * sizeof(u16) };
	const struct ccd_picture picture = {
		0, 0, WIDTH, HEIGHT, raster.stride, CCD_DEPTH_10
	};
	const struct ccd_coding coding = {
		.gray = true,
		.differential = true,
		.continuous = true,
		.reference = REFERENCE,
	};

	rasters = malloc(FRAMES * FRAME_BYTES);
	pictures = malloc(FRAMES * FRAME_BYTES);
	if (!rasters || !pictures)
		err(1, "memory for %d frames", FRAMES);

	for (size_t i = 0; i < FRAME_BYTES; i++)
		rasters[i] = random();
	for (size_t i = 1; i < FRAMES; i++)
		copy(rasters + i * FRAME_BYTES, rasters);

	/* Take the page faults now. */
	seconds(copy);

	if (ccd_decoder_init(&decoder, &raster, &coding, &picture))
		errx(1, "the decoder refuses its set-up");

	if (decoder.simd)
		measure(decoder.simd->name);

	decoder.simd = NULL;
	measure(ccd_stages_portable.name);

	return 0;
}
