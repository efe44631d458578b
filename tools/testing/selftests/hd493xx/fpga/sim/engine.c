// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DMA engine that ends a transfer at TLAST. Like Xilinx's AXI DMA (PG021), it
 * takes four beats while it has no transfer, and they head the next one. Each
 * transfer is compared with what was on the bus.
 */

#include <stdlib.h>
#include <string.h>

#include "engine.h"

#define UNARMED_BEATS	4
#define CUT_MARGIN	16	/* bytes by which a cut packet must be short */

static struct engine_config config;
static int stride, raster_bytes, samples_end;

static uint16_t *rasters;
static int raster_count, raster_fill, oldest;

static struct stream queue[UNARMED_BEATS], offered;
static uint8_t *buffer;
static int queued, length, unarmed, stalled, in_reset;
static int whole, cut, resets, closest_cut;

/* The byte after sample @x of a line. */
static int sample_end(int x)
{
	return config.packed ? (x / 3 + 1) * 4 : (x + 1) * 2;
}

void engine_init(const struct engine_config *wanted)
{
	int line;

	config = *wanted;
	line = sample_end(config.width - 1);
	stride = (line + config.bytes - 1) / config.bytes * config.bytes;
	raster_bytes = stride * config.height;
	samples_end = raster_bytes - stride + line;
	closest_cut = samples_end;
	buffer = allocate(raster_bytes, 1);
}

static uint16_t *raster(int n)
{
	return rasters + (size_t)n * config.width * config.height;
}

void engine_begin_raster(void)
{
	raster_count++;
	raster_fill = 0;
	rasters = reallocarray(rasters, raster_count,
			       sizeof(*rasters) * config.width * config.height);
	if (!rasters)
		die("out of memory");
}

void engine_expect(unsigned int word)
{
	if (!raster_count || raster_fill == config.width * config.height)
		fault("engine: HSYNC is active outside the raster");
	else
		raster(raster_count - 1)[raster_fill++] = word;
}

static unsigned int received(int x, int y)
{
	const uint8_t *end = buffer + y * stride + sample_end(x);
	uint32_t word = end[-1] << 8 | end[-2];

	if (!config.packed)
		return word >> config.shift & 1023;

	word = word << 16 | end[-3] << 8 | end[-4];
	return word >> x % 3 * 10 & 1023;
}

static bool heads_raster(int n)
{
	for (int y = 0; y < config.height; y++)
		for (int x = 0; x < config.width && y * stride + sample_end(x) <= length; x++)
			if (received(x, y) != raster(n)[y * config.width + x])
				return false;

	return true;
}

static void end_transfer(void)
{
	int n = oldest;

	while (n < raster_count && !heads_raster(n))
		n++;
	if (n < raster_count)
		oldest = n + 1;
	else
		fault("engine: a packet is not the start of a new raster");

	if (length == raster_bytes) {
		whole++;
		if (config.out && fwrite(buffer, length, 1, config.out) != 1)
			die("cannot write a raster");
	} else {
		cut++;
		if (samples_end - length < closest_cut)
			closest_cut = samples_end - length;
		if (samples_end - length < CUT_MARGIN)
			fault("engine: a cut packet could pass as whole");
	}

	length = 0;
	unarmed = config.rearm + random_below(config.stall / 4 + 1);
}

static void store(const struct stream *beat)
{
	if (beat->user != !length)
		fault("engine: TUSER does not mark a packet's first beat alone");

	if (length == raster_bytes) {
		fault("engine: a packet is longer than the raster");
		length = 0;
	}
	for (int i = 0; i < config.bytes; i++)
		buffer[length++] = beat->data >> 8 * i;

	if (beat->last)
		end_transfer();
}

static void misbehave(void)
{
	if (!stalled && !random_below(4 * config.stall))
		stalled = random_below(config.stall);

	if (!random_below(64 * config.stall)) {
		resets++;
		in_reset = 1 + random_below(16);
		unarmed = random_below(config.stall);
		queued = 0;
		length = 0;
	}
}

void engine_clock(struct stream *stream)
{
	if (offered.valid && !offered.ready && !offered.reset &&
	    (!stream->valid || stream->data != offered.data ||
	     stream->last != offered.last || stream->user != offered.user))
		fault("engine: a beat changed before it was taken");
	offered = *stream;

	if (stream->valid && stream->ready)
		queue[queued++] = *stream;

	if (unarmed) {
		unarmed--;
	} else if (stalled) {
		stalled--;
	} else if (queued) {
		store(queue);
		memmove(queue, queue + 1, --queued * sizeof(*queue));
	}

	if (in_reset)
		in_reset--;
	if (config.stall)
		misbehave();

	stream->reset = in_reset;
	stream->ready = !in_reset && queued < UNARMED_BEATS;
}

void engine_report(void)
{
	printf("engine rasters %d whole %d cut %d resets %d closest_cut %d unfinished %d\n",
	       raster_count, whole, cut, resets, closest_cut, length);
}
