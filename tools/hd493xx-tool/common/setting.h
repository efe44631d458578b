/* SPDX-License-Identifier: GPL-2.0-only */
/* Settings by name, and in natural units. */

#ifndef SETTING_H
#define SETTING_H

#include "hd493xx-chip.h"

struct assignment {
	enum hd493xx_setting setting;
	s32 value;
};

struct assignment setting_parse(const struct hd493xx_board *board, const char *text);
void setting_print(const struct hd493xx_board *board, struct assignment assignment);
void setting_apply(const struct hd493xx_board *board, struct assignment assignment,
		   struct hd493xx_regs *regs, unsigned long *touched);

#endif /* SETTING_H */
