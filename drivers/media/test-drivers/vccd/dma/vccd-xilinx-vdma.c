// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the S2MM channel of Xilinx VDMA (PG020), with TUSER as its
 * frame sync. It has no genlock, no delay timer and no flip.
 *
 * Once started it never rests: each frame goes to a frame store, the same one
 * again if it is parked. It counts a frame only as the next one begins, by when it
 * has taken the address for that one.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "vccd-xilinx.h"

#define VDMA_PARK		0x28
#define VDMA_PARK_STORE		GENMASK(12, 8)
#define VDMA_CURRENT_STORE	GENMASK(28, 24)
#define VDMA_VSIZE		0xa0
#define VDMA_HSIZE		0xa4
#define VDMA_STRIDE		0xa8
#define VDMA_ADDRESS		0xac

/* In the control register */
#define VDMA_CIRCULAR		BIT(1)

/* In the status register (PG020, "Line and Frame Errors"); none of them halts */
#define VDMA_SOF_EARLY		BIT(7)
#define VDMA_EOL_EARLY		BIT(8)
#define VDMA_SOF_LATE		BIT(11)
#define VDMA_EOL_LATE		BIT(15)
#define VDMA_SIZE_ERRORS	(VDMA_SOF_EARLY | VDMA_EOL_EARLY | VDMA_SOF_LATE | VDMA_EOL_LATE)

struct vccd_video_regs {
	u32 vsize;
	u32 hsize;
	u32 stride;
	u32 address[VCCD_MAX_FRAME_STORES];
};

struct vccd_xilinx_vdma {
	struct vccd_engine engine;
	struct vccd_s2mm s2mm;

	/* A reset clears all from here on. */
	u32 park;
	/* A write to VSIZE has the next frame use what has been written. */
	struct vccd_video_regs written;
	struct vccd_video_regs used;
	bool committed;

	bool in_frame;		/* from one TUSER to the next */
	u32 store;
	u32 row;
	u32 column;		/* in bytes */
};

static struct vccd_xilinx_vdma *to_xilinx_vdma(struct vccd_engine *engine)
{
	return container_of(engine, struct vccd_xilinx_vdma, engine);
}

static void vccd_vdma_size_error(struct vccd_xilinx_vdma *vdma, u32 error)
{
	vdma->s2mm.status |= error | S2MM_IRQ_ERROR;
}

static void vccd_vdma_begin_frame(struct vccd_xilinx_vdma *vdma)
{
	u32 stores = vdma->engine.vccd->board.frame_stores;
	struct vccd_s2mm *s2mm = &vdma->s2mm;

	if (s2mm->busy)
		vccd_vdma_size_error(vdma, VDMA_SOF_EARLY | S2MM_INTERNAL_ERROR);
	if (vdma->in_frame)
		vccd_s2mm_complete(s2mm);

	if (vdma->committed)
		vdma->used = vdma->written;
	vdma->committed = false;

	if (!(s2mm->control & VDMA_CIRCULAR))
		vdma->store = FIELD_GET(VDMA_PARK_STORE, vdma->park) % stores;
	else if (vdma->in_frame)
		vdma->store = (vdma->store + 1) % stores;

	vdma->in_frame = (s2mm->control & S2MM_RUN) && vdma->used.vsize;
	s2mm->busy = vdma->in_frame;
	vdma->row = 0;
	vdma->column = 0;
	if (s2mm->busy)
		vccd_s2mm_check_address(&vdma->engine,
					vdma->used.address[vdma->store] | vdma->used.stride);
}

static void vccd_vdma_fill_row(struct vccd_xilinx_vdma *vdma, const struct vccd_burst *burst)
{
	const struct vccd_video_regs *regs = &vdma->used;
	u32 address = regs->address[vdma->store] + vdma->row * regs->stride + vdma->column;
	u32 size = min(burst->size, regs->hsize - vdma->column);
	u32 error = vccd_s2mm_store(&vdma->engine, address, burst->bytes, size);
	struct vccd *vccd = vdma->engine.vccd;

	if (error) {
		vccd_s2mm_break(&vdma->s2mm, error);
		return;
	}

	vdma->column += size;
	if (size < burst->size)
		vccd_vdma_size_error(vdma, VDMA_EOL_LATE);
	if (!burst->tlast)
		return;

	if (vdma->column < regs->hsize)
		vccd_vdma_size_error(vdma, VDMA_EOL_EARLY);

	vdma->column = 0;
	if (++vdma->row == regs->vsize) {
		vdma->s2mm.busy = false;
		vccd_tally_count(vccd, &vccd->dma_transfers);
	}
}

static void vccd_xilinx_vdma_take(struct vccd_engine *engine, struct vccd_burst *burst)
{
	struct vccd_xilinx_vdma *vdma = to_xilinx_vdma(engine);

	if (vccd_s2mm_halted(&vdma->s2mm)) {
		vdma->in_frame = false;
		return;
	}

	if (burst->tuser)
		vccd_vdma_begin_frame(vdma);

	/* What belongs to no frame is dropped. */
	if (vdma->s2mm.busy)
		vccd_vdma_fill_row(vdma, burst);
	else if (vdma->in_frame)
		vccd_vdma_size_error(vdma, VDMA_SOF_LATE);

	vccd_burst_skip(burst, burst->size);
}

/* The register at @reg among those that describe a frame, and its bits; or NULL. */
static u32 *vccd_vdma_video_reg(struct vccd_xilinx_vdma *vdma, u32 reg, u32 *mask)
{
	u32 stores = vdma->engine.vccd->board.frame_stores;

	*mask = U16_MAX;
	if (reg == VDMA_HSIZE)
		return &vdma->written.hsize;
	if (reg == VDMA_STRIDE)
		return &vdma->written.stride;

	*mask = GENMASK(12, 0);
	if (reg == VDMA_VSIZE)
		return &vdma->written.vsize;

	*mask = U32_MAX;
	if (in_range(reg, VDMA_ADDRESS, stores * sizeof(u32)))
		return &vdma->written.address[(reg - VDMA_ADDRESS) / sizeof(u32)];

	return NULL;
}

static u32 vccd_xilinx_vdma_read(struct vccd_engine *engine, u32 reg)
{
	struct vccd_xilinx_vdma *vdma = to_xilinx_vdma(engine);
	u32 mask;
	u32 *video = vccd_vdma_video_reg(vdma, reg, &mask);

	switch (reg) {
	case VDMA_PARK:
		return vdma->park | FIELD_PREP(VDMA_CURRENT_STORE, vdma->store);
	case S2MM_CONTROL:
		return vdma->s2mm.control;
	case S2MM_STATUS:
		return vdma->s2mm.status | (vccd_s2mm_halted(&vdma->s2mm) ? S2MM_HALTED : 0);
	default:
		return video ? *video : 0;
	}
}

static void vccd_vdma_commit(struct vccd_xilinx_vdma *vdma)
{
	if (!vdma->written.vsize || !vdma->written.hsize) {
		vccd_s2mm_break(&vdma->s2mm, S2MM_INTERNAL_ERROR);
		return;
	}

	vdma->committed = true;
	vccd_tally_arming(vdma->engine.vccd);
}

static void vccd_xilinx_vdma_write(struct vccd_engine *engine, u32 reg, u32 value)
{
	struct vccd_xilinx_vdma *vdma = to_xilinx_vdma(engine);
	struct vccd_s2mm *s2mm = &vdma->s2mm;
	u32 mask;
	u32 *video = vccd_vdma_video_reg(vdma, reg, &mask);

	if (video)
		*video = value & mask;

	if (reg == VDMA_VSIZE) {
		vccd_vdma_commit(vdma);
	} else if (reg == VDMA_PARK) {
		vdma->park = value & VDMA_PARK_STORE;
	} else if (reg == S2MM_CONTROL && (value & S2MM_RESET)) {
		vccd_s2mm_reset(engine, s2mm);
		memset_startat(vdma, 0, park);
	} else if (reg == S2MM_CONTROL) {
		vccd_s2mm_control(s2mm, value);
	} else if (reg == S2MM_STATUS) {
		s2mm->status &= ~(value & (S2MM_IRQS | VDMA_SIZE_ERRORS));
		if (!s2mm->broken)
			s2mm->status &= ~(value & S2MM_INTERNAL_ERROR);
	}
}

static bool vccd_xilinx_vdma_interrupts(struct vccd_engine *engine)
{
	const struct vccd_s2mm *s2mm = &to_xilinx_vdma(engine)->s2mm;

	return s2mm->status & s2mm->control & S2MM_IRQS;
}

static int vccd_xilinx_vdma_init(struct vccd_engine *engine)
{
	to_xilinx_vdma(engine)->s2mm.control = S2MM_CONTROL_DEFAULT;

	return 0;
}

const struct vccd_engine_ops vccd_xilinx_vdma_ops = {
	.size = sizeof(struct vccd_xilinx_vdma),
	.tlast_ends_line = true,
	.init = vccd_xilinx_vdma_init,
	.read = vccd_xilinx_vdma_read,
	.write = vccd_xilinx_vdma_write,
	.take = vccd_xilinx_vdma_take,
	.interrupts = vccd_xilinx_vdma_interrupts,
};
