// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the timing generator's registers and its trigger pin. */

#include <linux/minmax.h>

#include "vccd-generator.h"

#define VCCD_GEN_ID_VALUE	0x43434454
#define VCCD_GEN_VERSION_VALUE	0x00010000

/* STATUS */
#define VCCD_GEN_RUNNING	BIT(0)
#define VCCD_GEN_PENDING	BIT(1)
#define VCCD_GEN_WAITING	BIT(2)
#define VCCD_GEN_EXPOSING	BIT(3)
#define VCCD_GEN_HELD		BIT(4)

/* COMMAND */
#define VCCD_GEN_COMMIT		BIT(0)
#define VCCD_GEN_TRIGGER	BIT(1)
#define VCCD_GEN_ABORT		BIT(2)

/* The bits of a shadow register; 0 if @reg is not one. */
static u32 vccd_shadow_bits(u32 reg)
{
	switch (reg) {
	case VCCD_GEN_MODE:
		return GENMASK(5, 0);
	case VCCD_GEN_FRAME_LINES ... VCCD_GEN_STROBE_CLOCKS:
	case VCCD_GEN_RASTER_COLUMNS ... VCCD_GEN_PBLK:
		return U32_MAX;
	case VCCD_GEN_LINE_CLOCKS:
	case VCCD_GEN_READOUT_LINES:
	case VCCD_GEN_OBP_FIRST_LINE:
	case VCCD_GEN_AMP_WAKE:
		return U16_MAX;
	case VCCD_GEN_POLARITY:
		return GENMASK(12, 0);
	case VCCD_GEN_SYNC_DELAY:
		return GENMASK(3, 0);
	case VCCD_GEN_H1:
	case VCCD_GEN_H2:
		return BIT(16) | GENMASK(13, 0);
	case VCCD_GEN_RG ... VCCD_GEN_ADCLK:
		return GENMASK(13, 0);
	default:
		return 0;
	}
}

static u32 vccd_generator_status(const struct vccd_generator *gen, u64 line)
{
	u32 status = gen->pending ? VCCD_GEN_PENDING : 0;

	if (!gen->running)
		return status;

	status |= VCCD_GEN_RUNNING;
	if (gen->starting || gen->stopping)
		return status;

	if (gen->planned && line > gen->shutter_line)
		status |= VCCD_GEN_EXPOSING;
	else if (gen->held)
		status |= VCCD_GEN_HELD;
	else if (vccd_generator_triggered(gen) && line >= vccd_generator_readout_lines(gen))
		status |= VCCD_GEN_WAITING;

	return status;
}

/* @line is the board's present one. */
u32 vccd_generator_read(const struct vccd_generator *gen, u32 reg, u64 line)
{
	line = gen->running && !gen->starting ? line - gen->first_line : 0;

	switch (reg) {
	case VCCD_GEN_ID:
		return VCCD_GEN_ID_VALUE;
	case VCCD_GEN_VERSION:
		return VCCD_GEN_VERSION_VALUE;
	case VCCD_GEN_STATUS:
		return vccd_generator_status(gen, line);
	case VCCD_GEN_FRAME:
		return gen->frame;
	case VCCD_GEN_COMMIT_FRAME:
		return gen->commit_frame;
	case VCCD_GEN_LINE:
		return min_t(u64, line, U32_MAX);
	case VCCD_GEN_LOST:
		return gen->lost;
	case VCCD_GEN_CONTROL:
		return gen->control;
	default:
		return vccd_shadow_bits(reg) ? gen->shadow[reg] : 0;
	}
}

void vccd_generator_write(struct vccd_generator *gen, u32 reg, u32 value)
{
	if (reg == VCCD_GEN_CONTROL) {
		if (value & ~gen->control & VCCD_GEN_LEVEL)
			gen->got_edge = true;
		if (!(value & VCCD_GEN_ENABLE))
			gen->got_stop = true;
		gen->control = value & (VCCD_GEN_ENABLE | VCCD_GEN_LEVEL);
	} else if (reg == VCCD_GEN_COMMAND) {
		gen->pending |= !!(value & VCCD_GEN_COMMIT);
		gen->got_trigger |= !!(value & VCCD_GEN_TRIGGER);
		gen->got_abort |= !!(value & VCCD_GEN_ABORT);
	} else if (vccd_shadow_bits(reg)) {
		gen->shadow[reg] = value & vccd_shadow_bits(reg);
		gen->pending = false;
	}

	if (!gen->running)
		vccd_generator_rest(gen);
}

void vccd_generator_set_pin(struct vccd_generator *gen, bool level)
{
	bool was_active = vccd_generator_pin_active(gen);

	gen->pin = level;
	if (gen->running && !was_active && vccd_generator_pin_active(gen))
		gen->got_edge = true;
}
