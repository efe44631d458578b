// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: a FIFO in an AXI4-Stream. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "vccd-engine.h"

#define VCCD_TUSER	BIT(0)
#define VCCD_TLAST	BIT(1)

/* Take from the front of @burst what there is room for. */
void vccd_fifo_put(struct vccd_fifo *fifo, struct vccd_burst *burst)
{
	u32 size = min(burst->size, fifo->capacity - min(fifo->level, fifo->capacity));
	u8 *marks = fifo->marks + fifo->level;

	if (!size)
		return;

	memcpy(fifo->bytes + fifo->level, burst->bytes, size);
	memset(marks, 0, size);
	if (burst->tuser)
		marks[0] |= VCCD_TUSER;
	if (burst->tlast && size == burst->size)
		marks[size - 1] |= VCCD_TLAST;

	fifo->level += size;
	vccd_burst_skip(burst, size);
}

/* Forget the newest @dropped bytes, and set TLAST on what came before them. */
void vccd_fifo_end_packet(struct vccd_fifo *fifo, u32 dropped)
{
	fifo->level -= dropped;
	fifo->marks[fifo->level - 1] |= VCCD_TLAST;
}

/* The longest burst that begins at @start. Only TLAST can come before TUSER. */
static struct vccd_burst vccd_fifo_peek(const struct vccd_fifo *fifo, u32 start)
{
	const u8 *marks = fifo->marks + start;
	u32 size = fifo->level - start;
	const u8 *end = marks;

	if (!(marks[0] & VCCD_TLAST))
		end = memchr_inv(marks + 1, 0, size - 1);

	return (struct vccd_burst){
		.bytes = fifo->bytes + start,
		.size = end ? end - marks + 1 : size,
		.tuser = marks[0] & VCCD_TUSER,
		.tlast = end,
	};
}

/* Offer the contents to @take, and keep what it leaves. */
void vccd_fifo_drain(struct vccd_fifo *fifo, struct vccd_engine *engine,
		     void (*take)(struct vccd_engine *engine, struct vccd_burst *burst))
{
	struct vccd_burst burst = {};
	u32 taken = 0;

	while (taken < fifo->level && !burst.size) {
		burst = vccd_fifo_peek(fifo, taken);
		taken += burst.size;
		take(engine, &burst);
		taken -= burst.size;
	}

	if (!taken)
		return;

	fifo->level -= taken;
	memmove(fifo->bytes, fifo->bytes + taken, fifo->level);
	memmove(fifo->marks, fifo->marks + taken, fifo->level);
}

static void vccd_fifo_free(void *bytes)
{
	kvfree(bytes);
}

int vccd_fifo_init(struct vccd_fifo *fifo, struct device *dev, u32 capacity)
{
	fifo->bytes = kvmalloc_array(2, capacity, GFP_KERNEL);
	if (!fifo->bytes)
		return -ENOMEM;

	fifo->marks = fifo->bytes + capacity;
	fifo->capacity = capacity;

	return devm_add_action_or_reset(dev, vccd_fifo_free, fifo->bytes);
}
