/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: what the S2MM channels of Xilinx AXI DMA and VDMA have in common. */

#ifndef VCCD_XILINX_H
#define VCCD_XILINX_H

#include <linux/bitfield.h>
#include <linux/bits.h>

#include "vccd-engine.h"

#define S2MM_CONTROL		0x30
#define S2MM_RUN		BIT(0)
#define S2MM_RESET		BIT(2)
#define S2MM_THRESHOLD		GENMASK(23, 16)
#define S2MM_CONTROL_DEFAULT	0x00010002

#define S2MM_STATUS		0x34
#define S2MM_HALTED		BIT(0)
#define S2MM_INTERNAL_ERROR	BIT(4)
#define S2MM_SLAVE_ERROR	BIT(5)
#define S2MM_DECODE_ERROR	BIT(6)

/* In both registers: the enables, and the causes */
#define S2MM_IRQ_COMPLETE	BIT(12)
#define S2MM_IRQ_ERROR		BIT(14)
#define S2MM_IRQS		GENMASK(14, 12)

struct vccd_s2mm {
	u32 control;
	u32 status;
	u32 completions;	/* since the last interrupt for them */
	bool broken;		/* by an error that only a reset clears */
	bool busy;		/* it cannot halt until more data has come */
};

static inline void vccd_s2mm_reset(struct vccd_engine *engine, struct vccd_s2mm *s2mm)
{
	*s2mm = (struct vccd_s2mm){ .control = S2MM_CONTROL_DEFAULT };
	engine->reset_out = true;
	vccd_tally_termination(engine->vccd);
	vccd_tally_count(engine->vccd, &engine->vccd->dma_resets);
}

/* A threshold of 0 is ignored, and a new one starts the count again. */
static inline void vccd_s2mm_control(struct vccd_s2mm *s2mm, u32 value)
{
	if (!(value & S2MM_THRESHOLD))
		value |= s2mm->control & S2MM_THRESHOLD;
	if ((value ^ s2mm->control) & S2MM_THRESHOLD)
		s2mm->completions = 0;
	if (s2mm->broken)
		value &= ~S2MM_RUN;

	s2mm->control = value;
}

static inline bool vccd_s2mm_halted(const struct vccd_s2mm *s2mm)
{
	return !(s2mm->control & S2MM_RUN) && !s2mm->busy;
}

static inline void vccd_s2mm_complete(struct vccd_s2mm *s2mm)
{
	if (++s2mm->completions < FIELD_GET(S2MM_THRESHOLD, s2mm->control))
		return;

	s2mm->completions = 0;
	s2mm->status |= S2MM_IRQ_COMPLETE;
}

static inline void vccd_s2mm_break(struct vccd_s2mm *s2mm, u32 error)
{
	s2mm->status |= error | S2MM_IRQ_ERROR;
	s2mm->control &= ~S2MM_RUN;
	s2mm->broken = true;
	s2mm->busy = false;
}

/* Write to memory, and return the status bit of the error, if any. */
static inline u32 vccd_s2mm_store(struct vccd_engine *engine, u32 address,
				  const void *bytes, u32 size)
{
	if (engine->slave_error)
		return S2MM_SLAVE_ERROR;

	return vccd_memory_write(address, bytes, size) ? 0 : S2MM_DECODE_ERROR;
}

/* Without the realignment engine, the result of a misaligned address is undefined. */
static inline void vccd_s2mm_check_address(struct vccd_engine *engine, u32 address)
{
	if (!IS_ALIGNED(address, engine->vccd->board.align_bytes))
		vccd_tally_misuse(engine->vccd, "an address is not aligned to the bus");
}

#endif /* VCCD_XILINX_H */
