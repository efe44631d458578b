/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decoding one block with NEON, on arm64 and ARMv7.
 */

#ifndef CCD_STAGES_SIMD_NEON_H
#define CCD_STAGES_SIMD_NEON_H

#ifdef __aarch64__
#include <asm/neon-intrinsics.h>
#else
/* The compiler's <stdint.h> must agree with <linux/types.h>. */
#undef __INTPTR_TYPE__
#define __INTPTR_TYPE__ long
#include <arm_neon.h>
#endif

#include "ccd-stages-simd.h"

#define CCD_BLOCK_NAME	"neon"

/**
 * struct ccd_block_state - What stays in registers during a run
 * @shift: minus the position of a sample in its word
 * @invert: what all pins low decode to
 * @sums: the last pair of samples, in every 32-bit lane
 */
struct ccd_block_state {
	int16x8_t shift;
	u16 invert;
	u16x8 sums;
};

static __always_inline void ccd_block_init(struct ccd_block_state *state,
					   const struct ccd_decoder *dec)
{
	state->shift = vdupq_n_s16(-dec->raster.shift);
	state->invert = dec->table[0];
}

static __always_inline void ccd_block_continue(struct ccd_block_state *state,
					       u32 pair)
{
	state->sums = (u16x8)vdupq_n_u32(pair);
}

#ifdef __aarch64__

/*
 * Work on bytes, 16 samples at a time. A carry-less product with all ones gives
 * each bit the parity of those below, so in a mirror it undoes the Gray code of
 * the low byte. What the top two bits add, and the inversion, come from tables.
 */
static __always_inline void ccd_block_ungray(u16x8 *a, u16x8 *b, u16 invert)
{
	u8x16 to_low = (u8x16){ 0x00, 0xff, 0xff, 0x00 } ^ (u8)invert;
	u8x16 to_high = (u8x16){ 0, 1, 3, 2 } ^ (u8)(invert >> 8);
	u8x16 high = vuzp2q_u8((u8x16)*a, (u8x16)*b) & 3;
	u8x16 low = vuzp1q_u8((u8x16)*a, (u8x16)*b);

	low = (u8x16)vmulq_p8((poly8x16_t)vrbitq_u8(low), vdupq_n_p8(0xff));
	low = vrbitq_u8(low) ^ vqtbl1q_u8(to_low, high);
	high = vqtbl1q_u8(to_high, high);

	*a = (u16x8)vzip1q_u8(low, high);
	*b = (u16x8)vzip2q_u8(low, high);
}

#else

static __always_inline void ccd_block_ungray(u16x8 *a, u16x8 *b, u16 invert)
{
	*a = ccd_ungray(*a & CCD_SAMPLE_MASK) ^ invert;
	*b = ccd_ungray(*b & CCD_SAMPLE_MASK) ^ invert;
}

#endif

/* From words to the values that were sent. Bits 15:10 are left undefined. */
static __always_inline void ccd_block_values(const struct ccd_block_state *state,
					     u16x8 *a, u16x8 *b,
					     unsigned int steps)
{
	if (steps & CCD_STEP_SHIFT) {
		*a = vshlq_u16(*a, state->shift);
		*b = vshlq_u16(*b, state->shift);
	}

	if (steps & CCD_STEP_GRAY) {
		ccd_block_ungray(a, b, state->invert);
	} else {
		*a ^= state->invert;
		*b ^= state->invert;
	}
}

/*
 * The load deals the 16 pairs out to four vectors, so that each lane holds four
 * pairs in a row. Only their totals have to be summed across the lanes.
 */
static __always_inline void ccd_block_sum(struct ccd_block_state *state,
					  __le16 *out, const __le16 *in,
					  unsigned int steps)
{
	uint32x4x4_t pairs = vld4q_u32((const void *)in);
	u16x8 a = (u16x8)pairs.val[0], b = (u16x8)pairs.val[1];
	u16x8 c = (u16x8)pairs.val[2], d = (u16x8)pairs.val[3];
	u16x8 zero = { }, sum;

	ccd_block_values(state, &a, &b, steps);
	ccd_block_values(state, &c, &d, steps);

	sum = a + b + c + d;
	sum += vextq_u16(zero, sum, 6);
	sum += vextq_u16(zero, sum, 4);
	sum += state->sums;
	state->sums = (u16x8)ccd_shuffle((u32x4)sum, (u32x4)sum, 3, 3, 3, 3);

	pairs.val[3] = (u32x4)(sum & CCD_SAMPLE_MASK);
	sum -= d;
	pairs.val[2] = (u32x4)(sum & CCD_SAMPLE_MASK);
	sum -= c;
	pairs.val[1] = (u32x4)(sum & CCD_SAMPLE_MASK);
	sum -= b;
	pairs.val[0] = (u32x4)(sum & CCD_SAMPLE_MASK);

	vst4q_u32((void *)out, pairs);
}

static __always_inline void ccd_block_half(const struct ccd_block_state *state,
					   __le16 *out, const __le16 *in,
					   unsigned int steps)
{
	u16x8 a = ccd_load(u16x8, in), b = ccd_load(u16x8, in + 8);

	ccd_block_values(state, &a, &b, steps);

	ccd_store(out, a & CCD_SAMPLE_MASK);
	ccd_store(out + 8, b & CCD_SAMPLE_MASK);
}

static __always_inline void ccd_block_decode(struct ccd_block_state *state,
					     __le16 *out, const __le16 *in,
					     unsigned int steps)
{
	if (steps & CCD_STEP_SUM) {
		ccd_block_sum(state, out, in, steps);
	} else {
		ccd_block_half(state, out, in, steps);
		ccd_block_half(state, out + CCD_BLOCK / 2, in + CCD_BLOCK / 2, steps);
	}
}

#endif /* CCD_STAGES_SIMD_NEON_H */
