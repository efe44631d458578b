/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip's control pins. A dry run leaves them alone. */

#ifndef PINS_H
#define PINS_H

#include "common/cli.h"
#include "hd493xx-chip.h"

extern const struct cli_option reset_options[], pin_options[];

bool pins_reset(const struct hd493xx_chip *chip);
void pins_prepare(const struct hd493xx_chip *chip);
bool pins_have_vd(void);
void pins_await_vd(enum hd493xx_moment moment, double frame_seconds);
void pins_hold(void);

#endif /* PINS_H */
