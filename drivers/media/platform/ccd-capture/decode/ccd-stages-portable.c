// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder's inner loops in plain C, for any CPU and for short runs.
 */

#include <asm/byteorder.h>

#include "ccd-stages.h"

static void ccd_unpack(__le16 *out, const __le32 *in, unsigned int n)
{
	for (; n; n--) {
		u32 word = le32_to_cpu(*in++);

		*out++ = cpu_to_le16(word);
		*out++ = cpu_to_le16(word >> CCD_SAMPLE_BITS);
		*out++ = cpu_to_le16(word >> 2 * CCD_SAMPLE_BITS);
	}
}

static inline u16 ccd_look_up(const u16 *table, __le16 word, unsigned int shift)
{
	return table[le16_to_cpu(word) >> shift & CCD_SAMPLE_MASK];
}

static void ccd_decode_run(const struct ccd_decoder *dec, __le16 *out,
			   const __le16 *in, unsigned int n)
{
	unsigned int shift = dec->raster.shift;
	u32 even = dec->last, odd = dec->last >> 16;
	const u16 *table = dec->table;

	if (!dec->coding.differential) {
		for (; n; n--)
			*out++ = cpu_to_le16(ccd_look_up(table, *in++, shift));
		return;
	}

	for (; n >= 2; n -= 2) {
		even += ccd_look_up(table, *in++, shift);
		odd += ccd_look_up(table, *in++, shift);
		*out++ = cpu_to_le16(even & CCD_SAMPLE_MASK);
		*out++ = cpu_to_le16(odd & CCD_SAMPLE_MASK);
	}

	if (n) {
		even += ccd_look_up(table, *in, shift);
		*out = cpu_to_le16(even & CCD_SAMPLE_MASK);
	}
}

static void ccd_store_8(void *dst, const __le16 *in, unsigned int n)
{
	u8 *out = dst;

	for (; n; n--)
		*out++ = le16_to_cpu(*in++) >> 2;
}

static void ccd_store_10_packed(void *dst, const __le16 *in, unsigned int n)
{
	u8 *out = dst;

	for (; n; n -= CCD_GROUP_PIXELS) {
		u8 low_bits = 0;

		for (unsigned int i = 0; i < CCD_GROUP_PIXELS; i++) {
			u16 sample = le16_to_cpu(*in++);

			*out++ = sample >> 2;
			low_bits |= (sample & 3) << 2 * i;
		}
		*out++ = low_bits;
	}
}

/* Repeating the top bits below the sample takes 1023 to 65535. */
static void ccd_store_16(void *dst, const __le16 *in, unsigned int n)
{
	__le16 *out = dst;

	for (; n; n--) {
		u16 sample = le16_to_cpu(*in++);

		*out++ = cpu_to_le16(sample << 6 | sample >> 4);
	}
}

const struct ccd_stages ccd_stages_portable = {
	.name = "portable",
	.unpack = ccd_unpack,
	.decode = ccd_decode_run,
	.store = {
		[CCD_DEPTH_8] = ccd_store_8,
		[CCD_DEPTH_10_PACKED] = ccd_store_10_packed,
		[CCD_DEPTH_16] = ccd_store_16,
	},
};
