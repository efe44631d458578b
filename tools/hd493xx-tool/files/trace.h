/* SPDX-License-Identifier: GPL-2.0-only */
/* Serial traffic as logic analysers and the kernel's tracer write it down. */

#ifndef TRACE_H
#define TRACE_H

#include "files/text.h"

u8 *trace_parse(struct text *text, unsigned int frame_bytes, size_t *frames);

#endif /* TRACE_H */
