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

/* Deal a block's 16 pairs out to four vectors, and step past it. */
static __always_inline void ccd_block_deal(u16x8 v[4], const __le16 **in)
{
	uint32x4x4_t pairs = vld4q_u32((const void *)*in);

	v[0] = (u16x8)pairs.val[0];
	v[1] = (u16x8)pairs.val[1];
	v[2] = (u16x8)pairs.val[2];
	v[3] = (u16x8)pairs.val[3];
	*in += CCD_BLOCK;
}

/* The reverse. */
static __always_inline void ccd_block_collect(__le16 **out, u16x8 a, u16x8 b,
					      u16x8 c, u16x8 d)
{
	uint32x4x4_t pairs = { { (u32x4)a, (u32x4)b, (u32x4)c, (u32x4)d } };

	vst4q_u32((void *)*out, pairs);
	*out += CCD_BLOCK;
}

#else

/*
 * ARMv7 has no mirror, and only short tables. But the parity of a bit and all
 * above it is also that of the whole sample, less that of the bits below.
 */
static __always_inline void ccd_block_ungray(u16x8 *a, u16x8 *b, u16 invert)
{
	uint8x16x2_t bytes = vuzpq_u8((u8x16)*a, (u8x16)*b);
	u8x16 low = bytes.val[0], high = bytes.val[1] & 3;
	u8x16 below = (u8x16)vmulq_p8((poly8x16_t)low, vdupq_n_p8(0xfe));
	u8x16 whole;

	high ^= high >> 1;
	whole = vtstq_u8(vcntq_u8(low) ^ high, vdupq_n_u8(1));

	bytes = vzipq_u8(whole ^ below, high);
	*a = (u16x8)bytes.val[0] ^ invert;
	*b = (u16x8)bytes.val[1] ^ invert;
}

/* With vld4q_u32() and vst4q_u32(), GCC copies the vectors, partly by way of the stack. */
static __always_inline void ccd_block_deal(u16x8 v[4], const __le16 **in)
{
	register u16x8 a asm("q8"), b asm("q9"), c asm("q10"), d asm("q11");

	asm volatile("vld4.32 {d16, d18, d20, d22}, [%0]!\n"
		     "vld4.32 {d17, d19, d21, d23}, [%0]!"
		     : "+r" (*in), "=w" (a), "=w" (b), "=w" (c), "=w" (d) : : "memory");

	v[0] = a;
	v[1] = b;
	v[2] = c;
	v[3] = d;
}

static __always_inline void ccd_block_collect(__le16 **out, u16x8 v0, u16x8 v1,
					      u16x8 v2, u16x8 v3)
{
	register u16x8 a asm("q8") = v0, b asm("q9") = v1, c asm("q10") = v2, d asm("q11") = v3;

	asm volatile("vst4.32 {d16, d18, d20, d22}, [%0]!\n"
		     "vst4.32 {d17, d19, d21, d23}, [%0]!"
		     : "+r" (*out) : "w" (a), "w" (b), "w" (c), "w" (d) : "memory");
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
 * Once the pairs are dealt out, each lane holds four pairs in a row. Only their
 * totals have to be summed across the lanes.
 */
static __always_inline void ccd_block_sum(struct ccd_block_state *state,
					  __le16 **out, const __le16 **in,
					  unsigned int steps)
{
	u16x8 zero = { }, v[4], a, b, c, d;

	ccd_block_deal(v, in);
	ccd_block_values(state, &v[0], &v[1], steps);
	ccd_block_values(state, &v[2], &v[3], steps);

	d = v[0] + v[1] + v[2] + v[3];
	d += vextq_u16(zero, d, 6);
	d += vextq_u16(zero, d, 4);
	d += state->sums;
	state->sums = (u16x8)vdupq_lane_u32(vget_high_u32((u32x4)d), 1);

	c = d - v[3];
	b = c - v[2];
	a = b - v[1];

	ccd_block_collect(out, a & CCD_SAMPLE_MASK, b & CCD_SAMPLE_MASK,
			  c & CCD_SAMPLE_MASK, d & CCD_SAMPLE_MASK);
}

static __always_inline void ccd_block_half(const struct ccd_block_state *state,
					   __le16 **out, const __le16 **in,
					   unsigned int steps)
{
	u16x8 a = ccd_load(u16x8, *in), b = ccd_load(u16x8, *in + 8);

	ccd_block_values(state, &a, &b, steps);

	ccd_store(*out, a & CCD_SAMPLE_MASK);
	ccd_store(*out + 8, b & CCD_SAMPLE_MASK);
	*in += CCD_BLOCK / 2;
	*out += CCD_BLOCK / 2;
}

/* Decode a block, and step past it. */
static __always_inline void ccd_block_decode(struct ccd_block_state *state,
					     __le16 **out, const __le16 **in,
					     unsigned int steps)
{
	if (steps & CCD_STEP_SUM) {
		ccd_block_sum(state, out, in, steps);
	} else {
		ccd_block_half(state, out, in, steps);
		ccd_block_half(state, out, in, steps);
	}
}

#endif /* CCD_STAGES_SIMD_NEON_H */
