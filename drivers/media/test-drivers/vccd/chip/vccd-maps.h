/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the chips and their register maps. */

#ifndef VCCD_MAPS_H
#define VCCD_MAPS_H

#include <linux/types.h>

#define VCCD_REGS		9
#define VCCD_TG_REGS		0xf0
#define VCCD_MAX_SUPPLIES	5

/* Both go in the order SP1, SP2, ADCLK, RG, which has a delay for each edge. */
#define VCCD_PHASES		4
#define VCCD_DELAYS		5

enum vccd_field {
	VCCD_GAIN,
	VCCD_CLAMP,
	VCCD_RESET,
	VCCD_SLP,
	VCCD_STBY,
	VCCD_LINV,
	VCCD_MINV,
	VCCD_TEST,
	VCCD_SHA,
	VCCD_SHSW,
	VCCD_HGSTOP,
	VCCD_HGAIN,
	VCCD_LOPWR,
	VCCD_SPINV,
	VCCD_OBPINV,
	VCCD_ADCIN,
	VCCD_BIAS_OFF,
	VCCD_GRAY,
	VCCD_DIFFERENTIAL,
	VCCD_AVE_4H,
	VCCD_REFERENCE,
	VCCD_OBP_EDGE,
	VCCD_CIF,
	VCCD_VOFCON,
	VCCD_VOFD,
	VCCD_OFRST,
	VCCD_TEST_I1,
	VCCD_TEST_I2,
	VCCD_MON,
	VCCD_H_BUFFERS,
	VCCD_VD_LATCH,
	VCCD_DLL_STEPS,
	VCCD_DLL_CURRENT,
	VCCD_DUMMY_CURRENT,
	VCCD_DUMMY_THRESHOLD,
	VCCD_DIVIDE_BY_3,
	VCCD_QUARTER_PHASE,
	VCCD_SIXTH_PHASE = VCCD_QUARTER_PHASE + VCCD_PHASES,
	VCCD_DELAY = VCCD_SIXTH_PHASE + VCCD_PHASES,
	VCCD_FIELDS = VCCD_DELAY + VCCD_DELAYS,
};

enum vccd_monitor {
	VCCD_MON_LOW,
	VCCD_MON_ADCLK,
	VCCD_MON_SP1,
	VCCD_MON_SP2,
	VCCD_MON_OBP,
	VCCD_MON_PBLK,
	VCCD_MON_CPDM,
	VCCD_MON_DLL,
};

/* Where a field is, and the codes it allows. Without width the chip lacks it. */
struct vccd_bits {
	u8 reg;
	u8 lsb;
	u8 width;
	u8 min;
	u8 max;		/* 0: all that fit */
};

struct vccd_reg {
	u16 initial;
	u16 ones;	/* bits that are always written 1 */
};

struct vccd_map {
	u8 address_bits;	/* of a 16-bit frame; 0 with 24-bit frames */
	u8 first_address;
	u16 user_regs;		/* mask; the others are for the factory */
	u16 timing_regs;	/* mask of those that precede the calibration */
	struct vccd_reg regs[VCCD_REGS];
	struct vccd_bits fields[VCCD_FIELDS];
};

struct vccd_model {
	const char *name;
	const struct vccd_map *map;
	const struct vccd_map *cds_only_map;
	const char *const *supplies;
	unsigned int num_supplies;
	u32 max_pixel_rate;
	u32 max_sck;
	bool divides_by_3;
};

const struct vccd_model *vccd_find_model(const char *name);
u16 vccd_map_field(const struct vccd_map *map, const u16 *regs,
		   enum vccd_field field);
u16 vccd_map_free_bits(const struct vccd_map *map, unsigned int reg);

#endif /* VCCD_MAPS_H */
