/* SPDX-License-Identifier: GPL-2.0-only */
/* Serial frames: what they are on the wire, and what they mean. */

#ifndef SERIAL_FRAME_H
#define SERIAL_FRAME_H

#include "common/report.h"
#include "hd493xx-chip.h"

/* For word_register(): the frame is for the timing generator. */
#define TG_REGISTER	(-1)

int word_register(const struct hd493xx_map *map, struct hd493xx_write write);
bool word_is_factory_test(const struct hd493xx_map *map, struct hd493xx_write write);
struct hd493xx_write word_from_wire(const struct hd493xx_board *board, const u8 *bytes);
void word_report(json_object *list, const struct hd493xx_board *board,
		 struct hd493xx_write write);

#endif /* SERIAL_FRAME_H */
