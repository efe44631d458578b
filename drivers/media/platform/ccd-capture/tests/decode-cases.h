/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Cases for the decoder, shared by its tests in the kernel and on the host.
 */

#ifndef CCD_DECODE_CASES_H
#define CCD_DECODE_CASES_H

#include "../decode/ccd-decode.h"

#define CCD_WORKED_WIDTH	7
#define CCD_WORKED_HEIGHT	2
#define CCD_WORKED_CASES	7

/* Codes, times bus layouts, times depths: consecutive seeds cover them all. */
#define CCD_CASE_KINDS		(4 * 8 * CCD_NUM_DEPTHS)

struct ccd_case {
	u32 seed;
	struct ccd_raster raster;
	struct ccd_coding coding;
	struct ccd_picture picture;
};

const char *ccd_worked_name(unsigned int index);
bool ccd_worked_passes(struct ccd_decoder *dec, unsigned int index);
bool ccd_worked_depths_pass(struct ccd_decoder *dec);

struct ccd_case ccd_case_random(u32 seed);
void ccd_case_encode(const struct ccd_case *c, u8 *raster);
long ccd_case_first_error(const struct ccd_case *c, const u8 *picture);

#endif /* CCD_DECODE_CASES_H */
