// SPDX-License-Identifier: GPL-2.0-only
/*
 * One small picture in several codes, as literal numbers that follow from the
 * rules in Documentation/output-codes.rst.
 */

#include <asm/byteorder.h>
#include <linux/string.h>

#include "decode-cases.h"

#define SAMPLES		(CCD_WORKED_WIDTH * CCD_WORKED_HEIGHT)

static const u16 samples[SAMPLES] = {
	0x000, 0x3ff, 0x200, 0x1ff, 0x001, 0x155, 0x2aa,
	0x020, 0x3fe, 0x100, 0x0ff, 0x301, 0x040, 0x07b,
};

/* @unknown counts the samples at the start of each line that come out as 0. */
static const struct {
	const char *name;
	struct ccd_coding coding;
	unsigned int unknown[CCD_WORKED_HEIGHT];
	u16 pins[SAMPLES];
} worked[CCD_WORKED_CASES] = {
	{
		"Gray", { .gray = true }, { 0, 0 },
		{ 0x000, 0x200, 0x300, 0x100, 0x001, 0x1ff, 0x3ff,
		  0x030, 0x201, 0x180, 0x080, 0x281, 0x060, 0x046 },
	}, {
		"binary, top bit inverted", { .invert = 0x200 }, { 0, 0 },
		{ 0x200, 0x1ff, 0x000, 0x3ff, 0x201, 0x355, 0x0aa,
		  0x220, 0x1fe, 0x300, 0x2ff, 0x101, 0x240, 0x27b },
	}, {
		"Gray, low bits inverted", { .gray = true, .invert = 0x1ff }, { 0, 0 },
		{ 0x1ff, 0x3ff, 0x2ff, 0x0ff, 0x1fe, 0x000, 0x200,
		  0x1cf, 0x3fe, 0x07f, 0x17f, 0x37e, 0x19f, 0x1b9 },
	}, {
		"differential binary, lines apart",
		{ .differential = true, .reference = 1 }, { 1, 1 },
		{ 0x3b3, 0x3ff, 0x200, 0x200, 0x201, 0x356, 0x2a9,
		  0x3d3, 0x3fe, 0x100, 0x101, 0x201, 0x341, 0x17a },
	}, {
		"differential Gray, lines apart, all inverted",
		{ .differential = true, .gray = true, .invert = 0x3ff }, { 0, 0 },
		{ 0x3ff, 0x1ff, 0x0ff, 0x0ff, 0x0fe, 0x102, 0x002,
		  0x3cf, 0x1fe, 0x36f, 0x27e, 0x0fe, 0x11e, 0x238 },
	}, {
		"differential binary, every clock",
		{ .differential = true, .continuous = true, .reference = 4 }, { 4, 0 },
		{ 0x3b3, 0x3b2, 0x200, 0x200, 0x001, 0x155, 0x2a9,
		  0x2cb, 0x154, 0x0e0, 0x101, 0x301, 0x040, 0x17a },
	}, {
		"differential Gray, every clock, top bit inverted",
		{ .differential = true, .gray = true, .continuous = true,
		  .reference = 5, .invert = 0x200 }, { 5, 0 },
		{ 0x06a, 0x06b, 0x100, 0x100, 0x101, 0x3ff, 0x1ff,
		  0x1ae, 0x3fe, 0x290, 0x381, 0x101, 0x260, 0x246 },
	},
};

const char *ccd_worked_name(unsigned int index)
{
	return worked[index].name;
}

bool ccd_worked_passes(struct ccd_decoder *dec, unsigned int index)
{
	const struct ccd_raster raster = {
		.width = CCD_WORKED_WIDTH,
		.height = CCD_WORKED_HEIGHT,
		.stride = CCD_WORKED_WIDTH * sizeof(u16),
	};
	const struct ccd_picture picture = {
		.width = raster.width,
		.height = raster.height,
		.stride = raster.stride,
		.depth = CCD_DEPTH_10,
	};
	__le16 in[SAMPLES], out[SAMPLES], expected[SAMPLES];

	for (unsigned int i = 0; i < SAMPLES; i++) {
		bool known = i % raster.width >= worked[index].unknown[i / raster.width];

		in[i] = cpu_to_le16(worked[index].pins[i]);
		expected[i] = cpu_to_le16(known ? samples[i] : 0);
	}

	if (ccd_decoder_init(dec, &raster, &worked[index].coding, &picture))
		return false;

	memset(out, 0xff, sizeof(out));
	ccd_decode(dec, out, in);

	return !memcmp(out, expected, sizeof(out));
}

/* 0x3ff, 0x001, 0x202, 0x154 and 0x2ab, from a packed raster to each depth. */
bool ccd_worked_depths_pass(struct ccd_decoder *dec)
{
	static const struct {
		unsigned int size;
		u8 bytes[10];
	} expected[CCD_NUM_DEPTHS] = {
		[CCD_DEPTH_8] = { 5, { 0xff, 0x00, 0x80, 0x55, 0xaa } },
		[CCD_DEPTH_10] = { 10, { 0xff, 0x03, 0x01, 0x00, 0x02, 0x02,
					 0x54, 0x01, 0xab, 0x02 } },
		[CCD_DEPTH_10_PACKED] = { 10, { 0xff, 0x00, 0x80, 0x55, 0x27,
						0xaa, 0x00, 0x00, 0x00, 0x03 } },
		[CCD_DEPTH_16] = { 10, { 0xff, 0xff, 0x40, 0x00, 0xa0, 0x80,
					 0x15, 0x55, 0xea, 0xaa } },
	};
	const __le32 in[] = { cpu_to_le32(0xe02007ff), cpu_to_le32(0x555aad54) };
	const struct ccd_raster raster = { 5, 1, sizeof(in), .packed = true };
	const struct ccd_coding binary = { };

	for (unsigned int depth = 0; depth < CCD_NUM_DEPTHS; depth++) {
		struct ccd_picture picture = { 0, 0, 5, 1, expected[depth].size, depth };
		__le16 out[5];

		if (ccd_decoder_init(dec, &raster, &binary, &picture))
			return false;

		memset(out, 0x77, sizeof(out));
		ccd_decode(dec, out, in);
		if (memcmp(out, expected[depth].bytes, expected[depth].size))
			return false;
	}

	return true;
}
