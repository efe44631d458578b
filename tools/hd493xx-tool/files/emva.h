/* SPDX-License-Identifier: GPL-2.0-only */
/* A folder of pictures with a descriptor file, for EMVA 1288's own software. */

#ifndef EMVA_H
#define EMVA_H

#include "camera/photon-transfer.h"

void emva_begin(const char *folder);
unsigned int emva_save(const struct image *image);
void emva_finish(const struct transfer *t, const struct transfer_point *series,
		 const struct image *size, double line_seconds);

#endif /* EMVA_H */
