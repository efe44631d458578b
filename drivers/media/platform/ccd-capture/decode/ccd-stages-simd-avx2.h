/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decoding one block with AVX2.
 */

#ifndef CCD_STAGES_SIMD_AVX2_H
#define CCD_STAGES_SIMD_AVX2_H

#include "ccd-stages-simd.h"

#define CCD_BLOCK_NAME	"avx2"

typedef u16 u16x16 __attribute__((vector_size(32)));
typedef u32 u32x8 __attribute__((vector_size(32)));

static const u32x8 ccd_no_pairs;

/**
 * struct ccd_block_state - What stays in registers during a run
 * @shift: position of a sample in its word
 * @invert: what all pins low decode to
 * @sums: the last pair of samples, in every 32-bit lane
 */
struct ccd_block_state {
	unsigned int shift;
	u16 invert;
	u16x16 sums;
};

static __always_inline void ccd_block_init(struct ccd_block_state *state,
					   const struct ccd_decoder *dec)
{
	state->shift = dec->raster.shift;
	state->invert = dec->table[0];
}

static __always_inline void ccd_block_continue(struct ccd_block_state *state,
					       u32 pair)
{
	state->sums = (u16x16)(ccd_no_pairs + pair);
}

/*
 * Each bit becomes the parity of itself and all above. This is linear, so an
 * inversion can be undone afterwards, with the value that all pins low stand for.
 */
static __always_inline u16x16 ccd_block_ungray(u16x16 bits)
{
	bits ^= bits >> 1;
	bits ^= bits >> 2;
	bits ^= bits >> 4;

	return bits ^ bits >> 8;
}

/* Pick pairs of samples by number, or 8 and up for zeros. */
#define ccd_pairs(v, ...)	((u16x16)ccd_shuffle((u32x8)(v), ccd_no_pairs, __VA_ARGS__))

/* Sum within each half, where shuffles are cheap, then join the halves. */
static __always_inline u16x16 ccd_block_sum(struct ccd_block_state *state,
					    u16x16 v)
{
	u16x16 before = state->sums;

	v += ccd_pairs(v, 11, 0, 1, 2, 15, 4, 5, 6);
	v += ccd_pairs(v, 10, 11, 0, 1, 14, 15, 4, 5);
	v += ccd_pairs(ccd_pairs(v, 3, 3, 3, 3, 7, 7, 7, 7), 8, 9, 10, 11, 0, 1, 2, 3);
	state->sums += ccd_pairs(v, 7, 7, 7, 7, 7, 7, 7, 7);

	return v + before;
}

static __always_inline void ccd_block_half(struct ccd_block_state *state,
					   __le16 **out, const __le16 **in,
					   unsigned int steps)
{
	u16x16 v = ccd_load(u16x16, *in);

	if (steps & CCD_STEP_SHIFT)
		v >>= state->shift;
	if (steps & CCD_STEP_GRAY)
		v = ccd_block_ungray(v & CCD_SAMPLE_MASK);
	v ^= state->invert;
	if (steps & CCD_STEP_SUM)
		v = ccd_block_sum(state, v);

	ccd_store(*out, v & CCD_SAMPLE_MASK);
	*in += CCD_BLOCK / 2;
	*out += CCD_BLOCK / 2;
}

/* Decode a block, and step past it. */
static __always_inline void ccd_block_decode(struct ccd_block_state *state,
					     __le16 **out, const __le16 **in,
					     unsigned int steps)
{
	ccd_block_half(state, out, in, steps);
	ccd_block_half(state, out, in, steps);
}

#endif /* CCD_STAGES_SIMD_AVX2_H */
