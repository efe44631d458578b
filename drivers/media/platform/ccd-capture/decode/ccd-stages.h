/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The decoder's inner loops, which exist once for each instruction set.
 */

#ifndef CCD_STAGES_H
#define CCD_STAGES_H

#include "ccd-decode.h"

#define CCD_SAMPLES_PER_WORD	3	/* of a packed raster */
#define CCD_GROUP_PIXELS	4	/* of CCD_DEPTH_10_PACKED */
#define CCD_GROUP_BYTES		5

/*
 * Vector routines work on blocks of CCD_BLOCK items. They end a run with a
 * block that overlaps the one before, so that they need no scalar tail and
 * touch nothing outside the run. That block takes its sums from the two
 * samples before it.
 */
#define CCD_BLOCK		32
#define CCD_SIMD_MIN_RUN	(CCD_BLOCK + 2)

/**
 * struct ccd_stages - The steps that a line goes through
 * @name: the instruction set
 * @unpack: spread @n packed words over 3 * @n 16-bit words; the bits above
 *	each sample are left undefined
 * @decode: turn @n 16-bit words into samples; a differential code goes on
 *	from the decoder's last two samples
 * @store: convert @n samples to each depth but CCD_DEPTH_10, which they have
 *	already; for CCD_DEPTH_10_PACKED, @n counts whole groups' pixels
 *
 * Input and output never overlap.
 */
struct ccd_stages {
	const char *name;
	void (*unpack)(__le16 *out, const __le32 *in, unsigned int n);
	void (*decode)(const struct ccd_decoder *dec, __le16 *out,
		       const __le16 *in, unsigned int n);
	void (*store[CCD_NUM_DEPTHS])(void *out, const __le16 *in,
				      unsigned int n);
};

extern const struct ccd_stages ccd_stages_portable;
extern const struct ccd_stages ccd_stages_simd;

#endif /* CCD_STAGES_H */
