/* SPDX-License-Identifier: GPL-2.0-only */
/* The output codes, for rasters in the program's own memory. */

#ifndef CODING_H
#define CODING_H

#include "ccd-decode.h"

#define NUM_OUTPUT_CODES	4

extern const char *const output_code_names[NUM_OUTPUT_CODES];

void coding_select(struct ccd_coding *coding, unsigned int output_code);
void coding_encode(const struct ccd_coding *coding, u16 *raster,
		   unsigned int width, unsigned int height);
void coding_decode(const struct ccd_coding *coding, u16 *raster,
		   unsigned int width, unsigned int height);

#endif /* CODING_H */
