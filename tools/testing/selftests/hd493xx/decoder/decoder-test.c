// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder's cases, in user space.
 *
 * Usage: decoder-test worked
 *        decoder-test portable|neon|avx2 ROUNDS
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ccd-stages.h"
#include "../tests/decode-cases.h"

static struct ccd_decoder decoder;

static void run_worked(void)
{
	for (unsigned int i = 0; i < CCD_WORKED_CASES; i++)
		if (!ccd_worked_passes(&decoder, i))
			errx(1, "wrong samples: %s", ccd_worked_name(i));

	if (!ccd_worked_depths_pass(&decoder))
		errx(1, "wrong bytes in one of the depths");
}

/* No larger than asked, so that the address sanitiser sees any overrun. */
static u8 *dirty_memory(size_t size)
{
	u8 *memory = malloc(size);

	if (!memory)
		err(1, "malloc");

	return memset(memory, 0xa5, size);
}

/* What the decoder says that it does not read may hold anything. */
static void spoil_unread_lines(u8 *in)
{
	struct ccd_lines lines = ccd_decoder_lines(&decoder);
	unsigned int stride = decoder.raster.stride;

	for (unsigned int y = 0; y < decoder.raster.height; y++)
		if (y < lines.first || y >= lines.first + lines.count)
			memset(in + y * stride, 0x5a, stride);
}

static void run_random(const char *routines, u32 seed)
{
	struct ccd_case c = ccd_case_random(seed);
	u8 *out = dirty_memory(c.picture.stride * c.picture.height);
	u8 *in = dirty_memory(c.raster.stride * c.raster.height);
	long error;

	if (ccd_decoder_init(&decoder, &c.raster, &c.coding, &c.picture))
		errx(1, "seed %u: the set-up is refused", seed);

	if (!strcmp(routines, ccd_stages_portable.name))
		decoder.simd = NULL;
	else if (!decoder.simd || strcmp(routines, decoder.simd->name))
		errx(1, "this CPU does not run the %s routines", routines);

	ccd_case_encode(&c, in);
	spoil_unread_lines(in);
	ccd_decode(&decoder, out, in);

	error = ccd_case_first_error(&c, out);
	if (error >= 0)
		errx(1, "seed %u: byte %ld is wrong", seed, error);

	free(in);
	free(out);
}

int main(int argc, char **argv)
{
	u32 cases = 0;

	if (argc == 2 && !strcmp(argv[1], "worked")) {
		run_worked();
		return 0;
	}

	if (argc == 3)
		cases = atoi(argv[2]) * CCD_CASE_KINDS;
	if (!cases)
		errx(2, "usage: decoder-test worked | portable|neon|avx2 ROUNDS");

	for (u32 seed = 0; seed < cases; seed++)
		run_random(argv[1], seed);

	printf("%u rasters\n", cases);

	return 0;
}
