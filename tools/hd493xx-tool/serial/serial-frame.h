/* SPDX-License-Identifier: GPL-2.0-only */
/* Serial frames: what they are on the wire, and what they mean. */

#ifndef SERIAL_FRAME_H
#define SERIAL_FRAME_H

#include "common/report.h"
#include "hd493xx-chip.h"

/* For serial_frame_register(): the frame is for the timing generator. */
#define TG_REGISTER	(-1)

int serial_frame_register(const struct hd493xx_map *map, struct hd493xx_write write);
bool serial_frame_is_factory_test(const struct hd493xx_map *map, struct hd493xx_write write);
bool serial_frame_is_valid(const struct hd493xx_map *map, struct hd493xx_write write);
struct hd493xx_write serial_frame_from_wire(const struct hd493xx_board *board, const u8 *bytes);
void serial_frame_report(json_object *list, const struct hd493xx_board *board,
			 struct hd493xx_write write);

#endif /* SERIAL_FRAME_H */
