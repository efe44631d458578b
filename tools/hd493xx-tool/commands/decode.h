/* SPDX-License-Identifier: GPL-2.0-only */
/* The options of the decode command that describe its input. */

#ifndef DECODE_H
#define DECODE_H

#include "common/cli.h"
#include "files/dump.h"

extern const struct cli_option input_options[];

bool parse_geometry(const char *text, const char *separators, unsigned int *const *values);
const char *parse_input(struct dump_format *format);

#endif /* DECODE_H */
