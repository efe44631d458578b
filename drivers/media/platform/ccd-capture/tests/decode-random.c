// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random rasters of awkward sizes.
 *
 * The reference goes the chip's way, from samples to pins, one sample at a time.
 * It shares no step with the decoder, which has to give the samples back.
 */

#include "decode-cases.h"

enum stream { GEOMETRY, SAMPLE, JUNK };

static u32 noise(u32 seed, enum stream stream, u32 index)
{
	u32 x = seed * 0x9e3779b1 + stream * 0x7f4a7c15 + index;

	for (unsigned int round = 0; round < 3; round++)
		x = (x ^ x >> 15) * 0x2c1b3c6d;

	return x ^ x >> 16;
}

struct dice {
	u32 seed;
	u32 throws;
};

/* 0 to @n - 1 */
static u32 below(struct dice *dice, u32 n)
{
	return noise(dice->seed, GEOMETRY, dice->throws++) % n;
}

/* The same, but one of the ends half of the time. */
static u32 edgy(struct dice *dice, u32 n)
{
	if (below(dice, 2))
		return below(dice, n);

	return below(dice, 2) * (n - 1);
}

static void random_raster(struct ccd_raster *r, struct dice *dice,
			  unsigned int layout)
{
	r->packed = layout > CCD_MAX_SHIFT;
	r->shift = r->packed ? 0 : layout;
	r->width = 2 + below(dice, below(dice, 2) ? 110 : 420);
	r->height = 1 + below(dice, 6);

	/* Now and then, enough for the decoder to give up the FPU on the way. */
	if (!below(dice, 100))
		r->width = CCD_MAX_WIDTH - edgy(dice, CCD_MAX_WIDTH * 3 / 4);

	if (r->packed)
		r->stride = 4 * ((r->width + 2) / 3 + edgy(dice, 5));
	else
		r->stride = 2 * (r->width + edgy(dice, 5));
}

static void random_picture(struct ccd_picture *p, struct dice *dice,
			   const struct ccd_raster *r)
{
	p->width = r->width - edgy(dice, r->width);
	p->height = r->height - edgy(dice, r->height);
	p->left = edgy(dice, r->width - p->width + 1);
	p->top = edgy(dice, r->height - p->height + 1);

	if (p->depth == CCD_DEPTH_8)
		p->stride = p->width + edgy(dice, 4);
	else if (p->depth == CCD_DEPTH_10_PACKED)
		p->stride = (p->width + 3) / 4 * 5 + edgy(dice, 4);
	else
		p->stride = 2 * (p->width + edgy(dice, 4));
}

struct ccd_case ccd_case_random(u32 seed)
{
	struct ccd_case c = { .seed = seed };
	struct dice dice = { .seed = seed };

	c.coding.gray = seed & 1;
	c.coding.differential = seed & 2;
	random_raster(&c.raster, &dice, seed / 4 % 8);
	c.picture.depth = seed / 32 % CCD_NUM_DEPTHS;
	random_picture(&c.picture, &dice, &c.raster);

	c.coding.invert = below(&dice, 2) * 0x200;
	c.coding.invert |= below(&dice, 2) * 0x1ff;
	c.coding.continuous = below(&dice, 2);
	c.coding.reference = edgy(&dice, c.raster.width - 1);

	return c;
}

/* Samples before the raster's first, and in blanking, have numbers too. */
static u32 sample(const struct ccd_case *c, int x, int y)
{
	int clocks = c->raster.width + (c->coding.continuous ? 0 : 9);

	return noise(c->seed, SAMPLE, y * clocks + x) % 1024;
}

static u32 pins(const struct ccd_case *c, int x, int y)
{
	int reference = c->coding.reference;
	u32 value = sample(c, x, y);

	if (c->coding.differential && x != reference && x != reference + 1)
		value = (value + 1024 - sample(c, x - 2, y)) % 1024;
	if (c->coding.gray)
		value ^= value / 2;

	return value ^ c->coding.invert;
}

/* Fill @raster, stride times height bytes, with junk wherever no sample is. */
void ccd_case_encode(const struct ccd_case *c, u8 *raster)
{
	const struct ccd_raster *r = &c->raster;

	for (unsigned int i = 0; i < r->stride * r->height; i++)
		raster[i] = noise(c->seed, JUNK, i);

	for (unsigned int y = 0; y < r->height; y++) {
		for (unsigned int x = 0; x < r->width; x++) {
			unsigned int bit = r->packed ? x / 3 * 32 + x % 3 * 10 :
						       x * 16 + r->shift;
			u8 *bytes = raster + y * r->stride + bit / 8;
			u32 both = bytes[0] | bytes[1] << 8;

			both &= ~(1023 << bit % 8);
			both |= pins(c, x, y) << bit % 8;
			bytes[0] = both;
			bytes[1] = both >> 8;
		}
	}
}

static u32 pixel(const struct ccd_case *c, unsigned int x, unsigned int y)
{
	if (x >= c->picture.width)
		return 0;

	x += c->picture.left;
	y += c->picture.top;
	if (c->coding.differential && x < c->coding.reference &&
	    !(c->coding.continuous && y))
		return 0;

	return sample(c, x, y);
}

static u8 picture_byte(const struct ccd_case *c, unsigned int i, unsigned int y)
{
	unsigned int group = i / 5 * 4;
	u32 value;

	switch (c->picture.depth) {
	case CCD_DEPTH_8:
		return pixel(c, i, y) / 4;
	case CCD_DEPTH_10_PACKED:
		if (i % 5 < 4)
			return pixel(c, group + i % 5, y) / 4;
		return pixel(c, group, y) % 4 + pixel(c, group + 1, y) % 4 * 4 +
		       pixel(c, group + 2, y) % 4 * 16 +
		       pixel(c, group + 3, y) % 4 * 64;
	default:
		value = pixel(c, i / 2, y);
		if (c->picture.depth == CCD_DEPTH_16)
			value = value * 64 + value / 16;
		return i % 2 ? value / 256 : value % 256;
	}
}

/* The offset of the first wrong byte, padding included, or -1. */
long ccd_case_first_error(const struct ccd_case *c, const u8 *picture)
{
	unsigned int stride = c->picture.stride;

	for (unsigned int y = 0; y < c->picture.height; y++)
		for (unsigned int i = 0; i < stride; i++)
			if (picture[y * stride + i] != picture_byte(c, i, y))
				return y * stride + i;

	return -1;
}
