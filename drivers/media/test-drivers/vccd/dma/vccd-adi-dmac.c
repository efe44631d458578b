// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: Analog Devices' AXI DMAC, version 4.4, from a stream to
 * memory. It is built with SYNC_TRANSFER_START, and without cyclic, 2D or
 * scatter-gather transfers.
 *
 * The core has no reset output, so disabling it leaves the logic's FIFO as it is.
 */

#include <linux/bitfield.h>
#include <linux/kfifo.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "vccd-engine.h"

#define DMAC_VERSION		0x000
#define DMAC_VERSION_4_4_A	0x00040461
#define DMAC_INTERFACE		0x010
#define DMAC_FROM_STREAM	BIT(12)
#define DMAC_SOURCE_WIDTH	GENMASK(11, 8)
#define DMAC_DEST_WIDTH		GENMASK(3, 0)
#define DMAC_IRQ_MASK		0x080
#define DMAC_IRQ_PENDING	0x084
#define DMAC_IRQ_SOURCE		0x088
#define DMAC_IRQ_QUEUED		BIT(0)
#define DMAC_IRQ_ENDED		BIT(1)
#define DMAC_IRQS		(DMAC_IRQ_QUEUED | DMAC_IRQ_ENDED)
#define DMAC_CONTROL		0x400
#define DMAC_ENABLE		BIT(0)
#define DMAC_NEXT_ID		0x404
#define DMAC_SUBMIT		0x408
#define DMAC_FLAGS		0x40c
#define DMAC_FLAG_LAST		BIT(1)
#define DMAC_FLAG_REPORT	BIT(2)
#define DMAC_ADDRESS		0x410
#define DMAC_LENGTH		0x418
#define DMAC_DONE		0x428
#define DMAC_DONE_PARTIAL	BIT(31)
#define DMAC_ACTIVE_ID		0x42c
#define DMAC_PARTIAL_LENGTH	0x44c
#define DMAC_PARTIAL_ID		0x450

#define DMAC_IDS		4
/* How many requests the real core holds depends on its pipeline. */
#define DMAC_QUEUE_DEPTH	3

struct vccd_request {
	u32 address;
	u32 length;
	u32 flags;
};

struct vccd_partial {
	u32 length;
	u32 id;
};

struct vccd_adi_dmac {
	struct vccd_engine engine;
	u32 irq_mask;
	u32 irq_source;
	bool enabled;
	struct vccd_request written;
	DECLARE_KFIFO(partials, struct vccd_partial, DMAC_IDS);

	/* Disabling clears all from here on. */
	bool submitted;
	struct vccd_request queue[DMAC_IDS];
	u32 queued;		/* so far; an ID is the remainder */
	u32 ended;
	u32 done;
	u32 filled;		/* of the oldest request */
	bool aborting;		/* up to a request with DMAC_FLAG_LAST */
};

static struct vccd_adi_dmac *to_adi_dmac(struct vccd_engine *engine)
{
	return container_of(engine, struct vccd_adi_dmac, engine);
}

static void vccd_dmac_end_request(struct vccd_adi_dmac *dmac)
{
	struct vccd *vccd = dmac->engine.vccd;
	u32 id = dmac->ended++ % DMAC_IDS;

	if (dmac->queue[id].flags & DMAC_FLAG_LAST) {
		dmac->aborting = false;
		vccd_tally_count(vccd, &vccd->dma_transfers);
	}

	dmac->filled = 0;
	dmac->done |= BIT(id);
	dmac->irq_source |= DMAC_IRQ_ENDED;
}

static void vccd_dmac_move_queue(struct vccd_adi_dmac *dmac)
{
	if (dmac->submitted && dmac->queued - dmac->ended < DMAC_QUEUE_DEPTH) {
		u32 id = dmac->queued++ % DMAC_IDS;

		dmac->queue[id] = dmac->written;
		dmac->done &= ~BIT(id);
		dmac->submitted = false;
		dmac->irq_source |= DMAC_IRQ_QUEUED;
		vccd_tally_arming(dmac->engine.vccd);
	}

	while (dmac->aborting && dmac->ended != dmac->queued)
		vccd_dmac_end_request(dmac);
}

static void vccd_dmac_fill(struct vccd_adi_dmac *dmac, struct vccd_burst *burst)
{
	u32 id = dmac->ended % DMAC_IDS;
	const struct vccd_request *request = &dmac->queue[id];
	u32 size = min(burst->size, request->length - dmac->filled);
	bool tlast = burst->tlast && size == burst->size;
	bool full;

	/* The core ignores the bus's errors. */
	if (!dmac->engine.slave_error)
		vccd_memory_write(request->address + dmac->filled, burst->bytes, size);

	vccd_burst_skip(burst, size);
	dmac->filled += size;
	full = dmac->filled == request->length;

	if (tlast && !(full && (request->flags & DMAC_FLAG_LAST))) {
		struct vccd_partial partial = { dmac->filled, id };

		if (request->flags & DMAC_FLAG_REPORT)
			kfifo_put(&dmac->partials, partial);
		dmac->aborting = true;
	}

	if (tlast || full) {
		vccd_dmac_end_request(dmac);
		vccd_dmac_move_queue(dmac);
	}
}

static void vccd_adi_dmac_take(struct vccd_engine *engine, struct vccd_burst *burst)
{
	struct vccd_adi_dmac *dmac = to_adi_dmac(engine);

	while (burst->size && dmac->ended != dmac->queued) {
		/* Each request drops beats until one has TUSER. */
		if (dmac->filled || burst->tuser)
			vccd_dmac_fill(dmac, burst);
		else
			vccd_burst_skip(burst, burst->size);
	}
}

static u32 vccd_adi_dmac_read(struct vccd_engine *engine, u32 reg)
{
	u32 width = ilog2(engine->vccd->board.align_bytes);
	struct vccd_adi_dmac *dmac = to_adi_dmac(engine);
	struct vccd_partial partial;

	switch (reg) {
	case DMAC_VERSION:
		return DMAC_VERSION_4_4_A;
	case DMAC_INTERFACE:
		return DMAC_FROM_STREAM | FIELD_PREP(DMAC_SOURCE_WIDTH, width) |
		       FIELD_PREP(DMAC_DEST_WIDTH, width);
	case DMAC_IRQ_MASK:
		return dmac->irq_mask;
	case DMAC_IRQ_PENDING:
		return dmac->irq_source & ~dmac->irq_mask;
	case DMAC_IRQ_SOURCE:
		return dmac->irq_source;
	case DMAC_CONTROL:
		return dmac->enabled;
	case DMAC_NEXT_ID:
		return dmac->queued % DMAC_IDS;
	case DMAC_SUBMIT:
		return dmac->submitted;
	case DMAC_FLAGS:
		return dmac->written.flags;
	case DMAC_ADDRESS:
		return dmac->written.address;
	case DMAC_LENGTH:
		return dmac->written.length - 1;
	case DMAC_DONE:
		return dmac->done | (kfifo_is_empty(&dmac->partials) ? 0 : DMAC_DONE_PARTIAL);
	case DMAC_ACTIVE_ID:
		return dmac->ended % DMAC_IDS;
	case DMAC_PARTIAL_LENGTH:
		return kfifo_peek(&dmac->partials, &partial) ? partial.length : 0;
	case DMAC_PARTIAL_ID:
		return kfifo_get(&dmac->partials, &partial) ? partial.id : 0;
	default:
		return 0;
	}
}

static void vccd_dmac_disable(struct vccd_adi_dmac *dmac)
{
	struct vccd *vccd = dmac->engine.vccd;

	memset_startat(dmac, 0, submitted);
	kfifo_reset(&dmac->partials);
	vccd_tally_termination(vccd);
	vccd_tally_count(vccd, &vccd->dma_resets);
}

static void vccd_adi_dmac_write(struct vccd_engine *engine, u32 reg, u32 value)
{
	const struct vccd_board *board = &engine->vccd->board;
	struct vccd_adi_dmac *dmac = to_adi_dmac(engine);

	switch (reg) {
	case DMAC_IRQ_MASK:
		dmac->irq_mask = value & DMAC_IRQS;
		break;
	case DMAC_IRQ_PENDING:
		dmac->irq_source &= ~value;
		break;
	case DMAC_CONTROL:
		dmac->enabled = value & DMAC_ENABLE;
		if (!dmac->enabled)
			vccd_dmac_disable(dmac);
		break;
	case DMAC_SUBMIT:
		dmac->submitted |= dmac->enabled && (value & 1);
		vccd_dmac_move_queue(dmac);
		break;
	case DMAC_FLAGS:
		dmac->written.flags = value & (DMAC_FLAG_LAST | DMAC_FLAG_REPORT);
		break;
	case DMAC_ADDRESS:
		dmac->written.address = round_down(value, board->align_bytes);
		break;
	case DMAC_LENGTH:
		/* The register holds one less than the length, which is whole beats. */
		value &= BIT(board->length_bits) - 1;
		dmac->written.length = round_up(value + 1, board->align_bytes);
		break;
	}
}

static bool vccd_adi_dmac_interrupts(struct vccd_engine *engine)
{
	return vccd_adi_dmac_read(engine, DMAC_IRQ_PENDING);
}

static int vccd_adi_dmac_init(struct vccd_engine *engine)
{
	struct vccd_adi_dmac *dmac = to_adi_dmac(engine);

	dmac->irq_mask = DMAC_IRQS;
	dmac->written.flags = DMAC_FLAG_LAST;
	dmac->written.length = engine->vccd->board.align_bytes;
	INIT_KFIFO(dmac->partials);

	return 0;
}

const struct vccd_engine_ops vccd_adi_dmac_ops = {
	.size = sizeof(struct vccd_adi_dmac),
	.init = vccd_adi_dmac_init,
	.read = vccd_adi_dmac_read,
	.write = vccd_adi_dmac_write,
	.take = vccd_adi_dmac_take,
	.interrupts = vccd_adi_dmac_interrupts,
};
