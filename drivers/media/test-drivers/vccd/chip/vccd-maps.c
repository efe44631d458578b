// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the chips and their register maps.
 *
 * Only the HD49335 and HD49351 have documented defaults. Those of the other two
 * are invented: awake, lowest gain code, black at 32.
 */

#include <linux/array_size.h>
#include <linux/bits.h>
#include <linux/string.h>

#include "vccd-maps.h"

/* ADE-207-262A, table 8 */
static const struct vccd_map vccd_hd49323_map = {
	.address_bits = 2,
	.user_regs = GENMASK(2, 0),
	.regs = { { 0x0000 }, { 0x2001 }, { 0xe802, 0xe800 } },
	.fields = {
		[VCCD_GAIN]		= { 0, 2, 11 },
		[VCCD_STBY]		= { 0, 15, 1 },
		[VCCD_SPINV]		= { 1, 2, 1 },
		[VCCD_OBPINV]		= { 1, 3, 1 },
		[VCCD_CIF]		= { 1, 4, 1 },
		[VCCD_VOFCON]		= { 1, 5, 1 },
		[VCCD_VOFD]		= { 1, 6, 4 },
		[VCCD_LINV]		= { 1, 10, 1 },
		[VCCD_MINV]		= { 1, 11, 1 },
		[VCCD_TEST]		= { 1, 12, 1 },
		[VCCD_RESET]		= { 1, 13, 1 },
		[VCCD_OFRST]		= { 1, 14, 1 },
		[VCCD_SLP]		= { 1, 15, 1 },
		[VCCD_CLAMP]		= { 2, 2, 5, .max = 24 },
	},
};

/* Registers 0 to 2, as far as the HD49340 and the CDS-only mode agree. */
#define VCCD_SHORT_FRAME_FIELDS				\
	[VCCD_GAIN]		= { 0, 5, 8 },		\
	[VCCD_SLP]		= { 1, 3, 1 },		\
	[VCCD_STBY]		= { 1, 4, 1 },		\
	[VCCD_LINV]		= { 1, 5, 1 },		\
	[VCCD_MINV]		= { 1, 6, 1 },		\
	[VCCD_TEST]		= { 1, 7, 1 },		\
	[VCCD_SHSW]		= { 1, 10, 4 },		\
	[VCCD_CLAMP]		= { 2, 3, 5 },		\
	[VCCD_HGSTOP]		= { 2, 8, 2 },		\
	[VCCD_HGAIN]		= { 2, 10, 2 },		\
	[VCCD_LOPWR]		= { 2, 12, 1 },		\
	[VCCD_RESET]		= { 2, 15, 1 }

/* REJ03F0109 */
static const struct vccd_map vccd_hd49340_map = {
	.address_bits = 3,
	.user_regs = GENMASK(3, 0),
	.regs = { { 0x0000 }, { 0x0001 }, { 0x904a }, { 0x9003, 0x9000 } },
	.fields = {
		VCCD_SHORT_FRAME_FIELDS,
		[VCCD_ADCIN]		= { 0, 15, 1 },
		[VCCD_SHA]		= { 1, 8, 2, .min = 1 },
		[VCCD_SPINV]		= { 2, 13, 1 },
		[VCCD_OBPINV]		= { 2, 14, 1 },
		[VCCD_BIAS_OFF]		= { 3, 3, 1 },
		[VCCD_GRAY]		= { 3, 4, 1 },
		[VCCD_DIFFERENTIAL]	= { 3, 5, 1 },
		[VCCD_AVE_4H]		= { 3, 6, 1 },
		[VCCD_REFERENCE]	= { 3, 7, 2 },
		[VCCD_OBP_EDGE]		= { 3, 9, 1 },
	},
};

/* Fields of the HD49335 and HD49351; 16-bit frames move H'F4 to H'F7 up. */
#define VCCD_TG_CHIP_FIELDS						\
	[VCCD_TEST_I1]		= { 0, 13, 3 },				\
	[VCCD_SHA]		= { 1, 8, 2 },				\
	[VCCD_TEST_I2]		= { 1, 14, 2 },				\
	[VCCD_ADCIN]		= { 2, 14, 1 },				\
	[VCCD_MON]		= { 4, VCCD_UP + 0, 3 },		\
	[VCCD_H_BUFFERS]	= { 4, VCCD_UP + 3, 4 },		\
	[VCCD_VD_LATCH]		= { 4, VCCD_UP + 7, 1 },		\
	[VCCD_GRAY]		= { 4, VCCD_UP + 8, 1 },		\
	[VCCD_DIFFERENTIAL]	= { 4, VCCD_UP + 9, 1 },		\
	[VCCD_REFERENCE]	= { 4, VCCD_UP + 10, 2 },		\
	[VCCD_OBP_EDGE]		= { 4, VCCD_UP + 12, 1 },		\
	[VCCD_QUARTER_PHASE]	= { 5, VCCD_UP + 0, 2 },		\
				  { 5, VCCD_UP + 2, 2 },		\
				  { 5, VCCD_UP + 4, 2 },		\
				  { 5, VCCD_UP + 6, 2 },		\
	[VCCD_DLL_STEPS]	= { 5, VCCD_UP + 8, 4, .min = 3 },	\
	[VCCD_DLL_CURRENT]	= { 5, VCCD_UP + 12, 1 },		\
	[VCCD_DELAY]		= { 6, VCCD_UP + 0, 4 },		\
				  { 6, VCCD_UP + 4, 4 },		\
				  { 6, VCCD_UP + 8, 4 },		\
				  { 7, VCCD_UP + 0, 4 },		\
				  { 7, VCCD_UP + 4, 4 },		\
	[VCCD_DUMMY_CURRENT]	= { 7, VCCD_UP + 8, 2 },		\
	[VCCD_DUMMY_THRESHOLD]	= { 7, VCCD_UP + 10, 3 }

#define VCCD_UP 0

/* REJ03F0097 and REJ03F0110, "Explanation of Serial Data of CDS Part" */
static const struct vccd_map vccd_tg_map = {
	.first_address = VCCD_TG_REGS,
	.user_regs = GENMASK(8, 4) | GENMASK(2, 0),
	.timing_regs = GENMASK(7, 4),
	.regs = {
		{ 0x8000 }, { 0x0000 }, { 0x9009 }, { 0x0000 }, { 0x0040 },
		{ 0x1e19 }, { 0x0000 }, { 0x0000 }, { 0x5130 },
	},
	.fields = {
		VCCD_TG_CHIP_FIELDS,
		[VCCD_GAIN]		= { 0, 0, 8 },
		[VCCD_SLP]		= { 1, 0, 1 },
		[VCCD_STBY]		= { 1, 1, 1 },
		[VCCD_LINV]		= { 1, 2, 1 },
		[VCCD_MINV]		= { 1, 3, 1 },
		[VCCD_TEST]		= { 1, 4, 1 },
		[VCCD_SHSW]		= { 1, 10, 4 },
		[VCCD_CLAMP]		= { 2, 0, 5 },
		[VCCD_HGSTOP]		= { 2, 8, 2 },
		[VCCD_HGAIN]		= { 2, 10, 2 },
		[VCCD_LOPWR]		= { 2, 12, 1 },
		[VCCD_RESET]		= { 2, 15, 1 },
		[VCCD_SIXTH_PHASE]	= { 8, 0, 3, .max = 5 },
					  { 8, 4, 3, .max = 5 },
					  { 8, 8, 3, .max = 5 },
					  { 8, 12, 3, .max = 5 },
		[VCCD_DIVIDE_BY_3]	= { 8, 15, 1 },
	},
};

#undef VCCD_UP
#define VCCD_UP 3

/* REJ03F0097 and REJ03F0110, "CDS single operating mode" */
static const struct vccd_map vccd_cds_only_map = {
	.address_bits = 3,
	.user_regs = GENMASK(7, 4) | GENMASK(2, 0),
	.timing_regs = GENMASK(7, 4),
	.regs = {
		{ 0x8000 }, { 0x0001 }, { 0x904a }, { 0x0003 },
		{ 0x0204 }, { 0xf0cd }, { 0x0006 }, { 0x0007 },
	},
	.fields = { VCCD_SHORT_FRAME_FIELDS, VCCD_TG_CHIP_FIELDS },
};

static const char *const vccd_plain_supplies[] = { "avdd", "dvdd", "drdvdd" };

static const char *const vccd_tg_supplies[] = {
	"avdd", "dvdd1", "dvdd2", "dvdd3", "dvdd4",
};

#define VCCD_HD49340(_name, _rate) {					\
	.name = _name, .map = &vccd_hd49340_map,			\
	.supplies = vccd_plain_supplies, .num_supplies = 3,		\
	.max_pixel_rate = _rate, .max_sck = 5000000,			\
}

#define VCCD_TG_CHIP(_name, _rate, _by_3) {				\
	.name = _name, .map = &vccd_tg_map,				\
	.cds_only_map = &vccd_cds_only_map,				\
	.supplies = vccd_tg_supplies, .num_supplies = 5,		\
	.max_pixel_rate = _rate, .max_sck = 5000000,			\
	.divides_by_3 = _by_3,						\
}

static const struct vccd_model vccd_models[] = {
	{
		.name = "hd49323", .map = &vccd_hd49323_map,
		.supplies = vccd_plain_supplies, .num_supplies = 2,
		.max_pixel_rate = 20000000, .max_sck = 3000000,
	},
	VCCD_HD49340("hd49340np", 25000000),
	VCCD_HD49340("hd49340hnp", 36000000),
	VCCD_TG_CHIP("hd49335np", 25000000, true),
	VCCD_TG_CHIP("hd49335hnp", 36000000, true),
	VCCD_TG_CHIP("hd49351bp", 25000000, false),
	VCCD_TG_CHIP("hd49351hbp", 36000000, false),
};

const struct vccd_model *vccd_find_model(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(vccd_models); i++)
		if (!strcmp(vccd_models[i].name, name))
			return &vccd_models[i];

	return NULL;
}

/* A field that the chip lacks reads 0. */
u16 vccd_map_field(const struct vccd_map *map, const u16 *regs,
		   enum vccd_field field)
{
	const struct vccd_bits *bits = &map->fields[field];

	return regs[bits->reg] >> bits->lsb & (BIT(bits->width) - 1);
}

/* The bits of @reg that belong to the address or to a field. */
u16 vccd_map_free_bits(const struct vccd_map *map, unsigned int reg)
{
	u16 mask = BIT(map->address_bits) - 1;

	for (unsigned int i = 0; i < VCCD_FIELDS; i++) {
		const struct vccd_bits *bits = &map->fields[i];

		if (bits->reg == reg)
			mask |= (BIT(bits->width) - 1) << bits->lsb;
	}

	return mask;
}
