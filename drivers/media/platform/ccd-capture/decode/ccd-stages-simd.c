// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder's inner loops on the vector unit of a little-endian CPU.
 *
 * Moving bytes about is written once, in the compiler's own vector types.
 * Decoding gains from particular instructions, and has a header for each set.
 */

#include "ccd-stages.h"

/* sparse knows neither vector types nor the compilers' intrinsics. */
#ifndef __CHECKER__

#include "ccd-stages-simd.h"

#ifdef __x86_64__
#include "ccd-stages-simd-avx2.h"
#else
#include "ccd-stages-simd-neon.h"
#endif

/*
 * Run @convert, which turns CCD_BLOCK items of @in_size bytes in all into
 * @out_size bytes, over @n items.
 */
static __always_inline void
ccd_convert(void (*convert)(void *out, const void *in), void *out,
	    size_t out_size, const void *in, size_t in_size, unsigned int n)
{
	size_t last = n - CCD_BLOCK;
	const void *last_in = in + last * in_size / CCD_BLOCK;
	void *last_out = out + last * out_size / CCD_BLOCK;

	for (; in < last_in; in += in_size, out += out_size)
		convert(out, in);

	convert(last_out, last_in);
}

/*
 * Eight words, 24 samples. Sample i of a word starts 2 * i bits into its byte i:
 * fetch that byte and the next, and even out the offsets with a product.
 */
static __always_inline void ccd_unpack_8(void *out, const void *in)
{
	static const u16x8 scale[] = {
		{ 16, 4, 1, 16, 4, 1, 16, 4 },
		{ 1, 16, 4, 1, 16, 4, 1, 16 },
		{ 4, 1, 16, 4, 1, 16, 4, 1 },
	};
	u8x16 first = ccd_load(u8x16, in);
	u8x16 middle = ccd_load(u8x16, in + 8);
	u8x16 last = ccd_load(u8x16, in + 16);

	first = ccd_shuffle(first, first,
			    0, 1, 1, 2, 2, 3, 4, 5, 5, 6, 6, 7, 8, 9, 9, 10);
	middle = ccd_shuffle(middle, middle,
			     2, 3, 4, 5, 5, 6, 6, 7, 8, 9, 9, 10, 10, 11, 12, 13);
	last = ccd_shuffle(last, last,
			   5, 6, 6, 7, 8, 9, 9, 10, 10, 11, 12, 13, 13, 14, 14, 15);

	ccd_store(out, (u16x8)first * scale[0] >> 4);
	ccd_store(out + 16, (u16x8)middle * scale[1] >> 4);
	ccd_store(out + 32, (u16x8)last * scale[2] >> 4);
}

static __always_inline void ccd_unpack_block(void *out, const void *in)
{
	ccd_unpack_8(out, in);
	ccd_unpack_8(out + 48, in + 32);
	ccd_unpack_8(out + 96, in + 64);
	ccd_unpack_8(out + 144, in + 96);
}

static void ccd_unpack(__le16 *out, const __le32 *in, unsigned int n)
{
	ccd_convert(ccd_unpack_block, out,
		    CCD_BLOCK * CCD_SAMPLES_PER_WORD * sizeof(*out),
		    in, CCD_BLOCK * sizeof(*in), n);
}

/* Eight bits of each of 16 samples, from bit @shift up. */
static __always_inline u8x16 ccd_narrow(const void *in, unsigned int shift)
{
	u16x8 a = ccd_load(u16x8, in) >> shift;
	u16x8 b = ccd_load(u16x8, in + 16) >> shift;

	return ccd_shuffle((u8x16)a, (u8x16)b, 0, 2, 4, 6, 8, 10, 12, 14,
			   16, 18, 20, 22, 24, 26, 28, 30);
}

static __always_inline void ccd_store_8_block(void *out, const void *in)
{
	u8x16 a = ccd_narrow(in, 2), b = ccd_narrow(in + 32, 2);

	ccd_store(out, a);
	ccd_store(out + 16, b);
}

static void ccd_store_8(void *out, const __le16 *in, unsigned int n)
{
	ccd_convert(ccd_store_8_block, out, CCD_BLOCK,
		    in, CCD_BLOCK * sizeof(*in), n);
}

/* Four groups: 20 bytes, as two stores that overlap. */
static __always_inline void ccd_pack_16(void *out, const void *in)
{
	u32x4 low = (u32x4)(ccd_narrow(in, 0) & 3);
	u8x16 high = ccd_narrow(in, 2);

	/* Gather each group's low bits in its first byte. */
	low += low >> 6;
	low += low >> 12;

	ccd_store(out, ccd_shuffle(high, (u8x16)low, 0, 1, 2, 3, 16, 4, 5, 6, 7,
				   20, 8, 9, 10, 11, 24, 12));
	ccd_store(out + 4, ccd_shuffle(high, (u8x16)low, 16, 4, 5, 6, 7, 20,
				       8, 9, 10, 11, 24, 12, 13, 14, 15, 28));
}

static __always_inline void ccd_store_10_packed_block(void *out, const void *in)
{
	ccd_pack_16(out, in);
	ccd_pack_16(out + 20, in + 32);
}

static void ccd_store_10_packed(void *out, const __le16 *in, unsigned int n)
{
	ccd_convert(ccd_store_10_packed_block, out,
		    CCD_BLOCK / CCD_GROUP_PIXELS * CCD_GROUP_BYTES,
		    in, CCD_BLOCK * sizeof(*in), n);
}

static __always_inline void ccd_scale_16(void *out, const void *in)
{
	u16x8 a = ccd_load(u16x8, in), b = ccd_load(u16x8, in + 16);

	ccd_store(out, (a << 6) + (a >> 4));
	ccd_store(out + 16, (b << 6) + (b >> 4));
}

static __always_inline void ccd_store_16_block(void *out, const void *in)
{
	ccd_scale_16(out, in);
	ccd_scale_16(out + 32, in + 32);
}

static void ccd_store_16(void *out, const __le16 *in, unsigned int n)
{
	ccd_convert(ccd_store_16_block, out, CCD_BLOCK * sizeof(u16),
		    in, CCD_BLOCK * sizeof(*in), n);
}

static __always_inline void
ccd_decode_blocks(const struct ccd_decoder *dec, __le16 *out, const __le16 *in,
		  unsigned int n, unsigned int steps)
{
	const __le16 *last_in = in + n - CCD_BLOCK;
	__le16 *last_out = out + n - CCD_BLOCK;
	struct ccd_block_state state;

	ccd_block_init(&state, dec);

	ccd_block_continue(&state, dec->last);
	do {
		ccd_block_decode(&state, &out, &in, steps);
	} while (in < last_in);

	ccd_block_continue(&state, ccd_load(u32, last_out - 2));
	ccd_block_decode(&state, &last_out, &last_in, steps);
}

/* Each combination of steps gets a loop of its own, with no branch in it. */
static __always_inline void
ccd_decode_shifted(const struct ccd_decoder *dec, __le16 *out, const __le16 *in,
		   unsigned int n, unsigned int steps)
{
	if (dec->raster.shift)
		ccd_decode_blocks(dec, out, in, n, steps | CCD_STEP_SHIFT);
	else
		ccd_decode_blocks(dec, out, in, n, steps);
}

static void ccd_decode_run(const struct ccd_decoder *dec, __le16 *out,
			   const __le16 *in, unsigned int n)
{
	if (dec->coding.differential && dec->coding.gray)
		ccd_decode_shifted(dec, out, in, n, CCD_STEP_GRAY | CCD_STEP_SUM);
	else if (dec->coding.differential)
		ccd_decode_shifted(dec, out, in, n, CCD_STEP_SUM);
	else if (dec->coding.gray)
		ccd_decode_shifted(dec, out, in, n, CCD_STEP_GRAY);
	else
		ccd_decode_shifted(dec, out, in, n, 0);
}

const struct ccd_stages ccd_stages_simd = {
	.name = CCD_BLOCK_NAME,
	.unpack = ccd_unpack,
	.decode = ccd_decode_run,
	.store = {
		[CCD_DEPTH_8] = ccd_store_8,
		[CCD_DEPTH_10_PACKED] = ccd_store_10_packed,
		[CCD_DEPTH_16] = ccd_store_16,
	},
};

#endif /* __CHECKER__ */
