/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Virtual CCD board: a DMA engine in an FPGA, and the AXI4-Stream that feeds it.
 *
 * An engine is a state machine that knows nothing of time. Its caller holds the
 * FPGA's lock. Its bus is as wide as the lines' alignment, and its addresses have
 * 32 bits.
 */

#ifndef VCCD_ENGINE_H
#define VCCD_ENGINE_H

#include "vccd-dma.h"

/* Beats of the stream. TUSER can mark only the first of them, and TLAST the last. */
struct vccd_burst {
	const void *bytes;
	u32 size;
	bool tuser;
	bool tlast;
};

static inline void vccd_burst_skip(struct vccd_burst *burst, u32 size)
{
	burst->bytes += size;
	burst->size -= size;
	if (size)
		burst->tuser = false;
}

struct vccd_engine {
	const struct vccd_engine_ops *ops;
	struct vccd *vccd;
	bool slave_error;	/* a fault: memory refuses what is written */
	bool reset_out;		/* a pulse, which the FPGA takes back */
};

/**
 * struct vccd_engine_ops - one kind of engine
 * @size: of its state, which begins with struct vccd_engine
 * @tlast_ends_line: it wants TLAST after each line, not only after a raster
 * @init: set the state, which is zeroed, to that after power-on
 * @read: read a register
 * @write: write a register
 * @take: take bytes from the front of a burst, until TREADY falls
 * @interrupts: the level of its interrupt line
 */
struct vccd_engine_ops {
	size_t size;
	bool tlast_ends_line;
	int (*init)(struct vccd_engine *engine);
	u32 (*read)(struct vccd_engine *engine, u32 reg);
	void (*write)(struct vccd_engine *engine, u32 reg, u32 value);
	void (*take)(struct vccd_engine *engine, struct vccd_burst *burst);
	bool (*interrupts)(struct vccd_engine *engine);
};

extern const struct vccd_engine_ops vccd_adi_dmac_ops;
extern const struct vccd_engine_ops vccd_xilinx_dma_ops;
extern const struct vccd_engine_ops vccd_xilinx_vdma_ops;

/* vccd-fifo.c */
struct vccd_fifo {
	u8 *bytes;
	u8 *marks;		/* TUSER and TLAST, for each byte */
	u32 level;
	u32 capacity;		/* may be changed, up to what was allocated */
};

int vccd_fifo_init(struct vccd_fifo *fifo, struct device *dev, u32 capacity);
void vccd_fifo_put(struct vccd_fifo *fifo, struct vccd_burst *burst);
void vccd_fifo_end_packet(struct vccd_fifo *fifo, u32 dropped);
void vccd_fifo_drain(struct vccd_fifo *fifo, struct vccd_engine *engine,
		     void (*take)(struct vccd_engine *engine, struct vccd_burst *burst));

#endif /* VCCD_ENGINE_H */
