// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the S2MM channel of Xilinx AXI DMA (PG021), built for simple
 * or for scatter-gather mode. It has no delay timer.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "vccd-xilinx.h"

#define S2MM_CURRENT		0x38
#define S2MM_TAIL		0x40
#define S2MM_ADDRESS		0x48
#define S2MM_LENGTH		0x58

/* In the control register */
#define S2MM_CYCLIC		BIT(4)
#define S2MM_DELAY		GENMASK(31, 24)

/* In the status register */
#define S2MM_IDLE		BIT(1)
#define S2MM_HAS_SG		BIT(3)
#define S2MM_SG_INTERNAL_ERROR	BIT(8)
#define S2MM_SG_DECODE_ERROR	BIT(10)

/* In a descriptor's status, whose errors are those of the register, shifted */
#define S2MM_BD_END		BIT(26)
#define S2MM_BD_START		BIT(27)
#define S2MM_BD_ERROR_SHIFT	24
#define S2MM_BD_COMPLETE	BIT(31)
#define S2MM_BD_ALIGN		64

/* With nowhere to put them, it still takes so many beats before TREADY falls. */
#define S2MM_EARLY_BEATS	4

struct vccd_descriptor {
	__le32 next;
	__le32 next_high;
	__le32 address;
	__le32 address_high;
	__le32 reserved[2];
	__le32 control;
	__le32 status;
};

struct vccd_xilinx_dma {
	struct vccd_engine engine;
	struct vccd_fifo early;
	struct vccd_s2mm s2mm;

	/* A reset clears all from here on. */
	u32 current_bd;
	u32 tail_bd;
	u32 next_bd;
	bool more_bds;		/* the tail has not been fetched */
	bool idle;
	bool in_packet;
	u32 address_reg;
	u32 length_reg;

	/* The buffer being filled, while the channel is busy */
	u32 address;
	u32 length;
	u32 filled;
};

static struct vccd_xilinx_dma *to_xilinx_dma(struct vccd_engine *engine)
{
	return container_of(engine, struct vccd_xilinx_dma, engine);
}

static bool vccd_has_sg(const struct vccd_xilinx_dma *dma)
{
	return dma->engine.vccd->board.engine == VCCD_XILINX_DMA_SG;
}

static u32 vccd_length_mask(const struct vccd_xilinx_dma *dma)
{
	return BIT(dma->engine.vccd->board.length_bits) - 1;
}

static void vccd_open_buffer(struct vccd_xilinx_dma *dma, u32 address, u32 length)
{
	vccd_s2mm_check_address(&dma->engine, address);
	dma->address = address;
	dma->length = length;
	dma->filled = 0;
	dma->idle = false;
	dma->s2mm.busy = true;
}

static void vccd_fetch_descriptor(struct vccd_xilinx_dma *dma)
{
	struct vccd_s2mm *s2mm = &dma->s2mm;
	struct vccd_descriptor bd;
	u32 length;

	if (s2mm->busy || !dma->more_bds || !(s2mm->control & S2MM_RUN))
		return;

	dma->current_bd = dma->next_bd;
	if (!vccd_memory_read(dma->current_bd, &bd, sizeof(bd))) {
		vccd_s2mm_break(s2mm, S2MM_SG_DECODE_ERROR);
		return;
	}

	dma->next_bd = round_down(le32_to_cpu(bd.next), S2MM_BD_ALIGN);
	dma->more_bds = dma->current_bd != dma->tail_bd;
	length = le32_to_cpu(bd.control) & vccd_length_mask(dma);

	if ((le32_to_cpu(bd.status) & S2MM_BD_COMPLETE) && !(s2mm->control & S2MM_CYCLIC))
		vccd_s2mm_break(s2mm, S2MM_SG_INTERNAL_ERROR);
	else if (!length)
		vccd_s2mm_break(s2mm, S2MM_INTERNAL_ERROR);
	else
		vccd_open_buffer(dma, le32_to_cpu(bd.address), length);
}

static void vccd_update_descriptor(struct vccd_xilinx_dma *dma, u32 flags)
{
	__le32 status;

	if (!dma->in_packet)
		flags |= S2MM_BD_START;

	status = cpu_to_le32(S2MM_BD_COMPLETE | flags | dma->filled);
	vccd_memory_write(dma->current_bd + offsetof(struct vccd_descriptor, status),
			  &status, sizeof(status));
}

/* The buffer is full, or the packet has ended in it, or both. */
static void vccd_close_buffer(struct vccd_xilinx_dma *dma, bool tlast)
{
	struct vccd *vccd = dma->engine.vccd;
	struct vccd_s2mm *s2mm = &dma->s2mm;

	s2mm->busy = false;
	if (tlast)
		vccd_tally_count(vccd, &vccd->dma_transfers);

	if (vccd_has_sg(dma)) {
		vccd_update_descriptor(dma, tlast ? S2MM_BD_END : 0);
		dma->in_packet = !tlast;
		if (tlast)
			vccd_s2mm_complete(s2mm);
		vccd_fetch_descriptor(dma);
	} else {
		/* In simple mode, a packet must fit in its buffer. */
		dma->length_reg = dma->filled;
		s2mm->status |= S2MM_IRQ_COMPLETE;
		if (!tlast)
			vccd_s2mm_break(s2mm, S2MM_INTERNAL_ERROR);
	}

	dma->idle = !s2mm->busy;
}

static void vccd_fill_buffers(struct vccd_engine *engine, struct vccd_burst *burst)
{
	struct vccd_xilinx_dma *dma = to_xilinx_dma(engine);

	while (burst->size && dma->s2mm.busy) {
		u32 size = min(burst->size, dma->length - dma->filled);
		u32 error = vccd_s2mm_store(engine, dma->address + dma->filled, burst->bytes, size);
		bool tlast = burst->tlast && size == burst->size;

		vccd_burst_skip(burst, size);
		dma->filled += size;

		if (error) {
			if (vccd_has_sg(dma))
				vccd_update_descriptor(dma, error << S2MM_BD_ERROR_SHIFT);
			vccd_s2mm_break(&dma->s2mm, error);
		} else if (tlast || dma->filled == dma->length) {
			vccd_close_buffer(dma, tlast);
		}
	}
}

static void vccd_xilinx_dma_take(struct vccd_engine *engine, struct vccd_burst *burst)
{
	/* While the channel is busy, no early beats are left. */
	vccd_fill_buffers(engine, burst);
	vccd_fifo_put(&to_xilinx_dma(engine)->early, burst);
}

static u32 vccd_xilinx_dma_status(const struct vccd_xilinx_dma *dma)
{
	u32 status = dma->s2mm.status;

	if (vccd_has_sg(dma))
		status |= S2MM_HAS_SG;
	if (vccd_s2mm_halted(&dma->s2mm))
		status |= S2MM_HALTED;
	else if (dma->idle)
		status |= S2MM_IDLE;

	return status;
}

static u32 vccd_xilinx_dma_read(struct vccd_engine *engine, u32 reg)
{
	struct vccd_xilinx_dma *dma = to_xilinx_dma(engine);

	switch (reg) {
	case S2MM_CONTROL:
		return dma->s2mm.control;
	case S2MM_STATUS:
		return vccd_xilinx_dma_status(dma);
	case S2MM_CURRENT:
		return dma->current_bd;
	case S2MM_TAIL:
		return dma->tail_bd;
	case S2MM_ADDRESS:
		return dma->address_reg;
	case S2MM_LENGTH:
		return dma->length_reg;
	default:
		return 0;
	}
}

static void vccd_write_sg(struct vccd_xilinx_dma *dma, u32 reg, u32 value)
{
	bool halted = vccd_s2mm_halted(&dma->s2mm);

	/* The current descriptor is read-only while the channel runs. */
	if (reg == S2MM_CURRENT && halted) {
		dma->current_bd = round_down(value, S2MM_BD_ALIGN);
		dma->next_bd = dma->current_bd;
		dma->more_bds = false;
	} else if (reg == S2MM_TAIL) {
		dma->tail_bd = round_down(value, S2MM_BD_ALIGN);
		dma->more_bds = !halted;
		if (!halted)
			vccd_tally_arming(dma->engine.vccd);
	}

	vccd_fetch_descriptor(dma);
}

static void vccd_write_simple(struct vccd_xilinx_dma *dma, u32 reg, u32 value)
{
	if (reg == S2MM_ADDRESS)
		dma->address_reg = value;
	if (reg != S2MM_LENGTH)
		return;

	dma->length_reg = value & vccd_length_mask(dma);
	if (dma->s2mm.busy) {
		vccd_tally_misuse(dma->engine.vccd, "it was started while another ran");
	} else if (dma->length_reg && (dma->s2mm.control & S2MM_RUN)) {
		vccd_tally_arming(dma->engine.vccd);
		vccd_open_buffer(dma, dma->address_reg, dma->length_reg);
	}
}

static void vccd_xilinx_dma_write(struct vccd_engine *engine, u32 reg, u32 value)
{
	struct vccd_xilinx_dma *dma = to_xilinx_dma(engine);

	if (reg == S2MM_CONTROL && (value & S2MM_RESET)) {
		vccd_s2mm_reset(engine, &dma->s2mm);
		memset_startat(dma, 0, current_bd);
		dma->early.level = 0;
	} else if (reg == S2MM_CONTROL) {
		if (vccd_has_sg(dma) && (value & S2MM_DELAY))
			vccd_tally_misuse(engine->vccd, "the model has no delay timer");
		vccd_s2mm_control(&dma->s2mm, value);
	} else if (reg == S2MM_STATUS) {
		dma->s2mm.status &= ~(value & S2MM_IRQS);
	}

	if (vccd_has_sg(dma))
		vccd_write_sg(dma, reg, value);
	else
		vccd_write_simple(dma, reg, value);

	vccd_fifo_drain(&dma->early, engine, vccd_fill_buffers);
}

static bool vccd_xilinx_dma_interrupts(struct vccd_engine *engine)
{
	const struct vccd_s2mm *s2mm = &to_xilinx_dma(engine)->s2mm;

	return s2mm->status & s2mm->control & S2MM_IRQS;
}

static int vccd_xilinx_dma_init(struct vccd_engine *engine)
{
	struct vccd_xilinx_dma *dma = to_xilinx_dma(engine);

	dma->s2mm.control = S2MM_CONTROL_DEFAULT;

	return vccd_fifo_init(&dma->early, engine->vccd->dev,
			      S2MM_EARLY_BEATS * engine->vccd->board.align_bytes);
}

const struct vccd_engine_ops vccd_xilinx_dma_ops = {
	.size = sizeof(struct vccd_xilinx_dma),
	.init = vccd_xilinx_dma_init,
	.read = vccd_xilinx_dma_read,
	.write = vccd_xilinx_dma_write,
	.take = vccd_xilinx_dma_take,
	.interrupts = vccd_xilinx_dma_interrupts,
};
