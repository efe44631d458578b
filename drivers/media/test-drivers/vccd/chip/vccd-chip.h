/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual CCD board: the digital half, which is the chip as its pins show it. */

#ifndef VCCD_CHIP_H
#define VCCD_CHIP_H

#include "../vccd.h"

/* Since when the chip has had its supplies and its clock; KTIME_MAX if it has not. */
static inline ktime_t vccd_clocked_since(const struct vccd *vccd)
{
	const struct vccd_generator *gen = &vccd->generator;

	if (!vccd->board.generator)
		return vccd->stable_since;

	return gen->running && !gen->starting ? max(vccd->stable_since, gen->started) : KTIME_MAX;
}

/* vccd-pins.c and vccd-spi.c */
int vccd_pins_init(struct vccd *vccd);
int vccd_spi_init(struct vccd *vccd);

/* vccd-chip.c; all but the first need the lock */
void vccd_switch(struct vccd *vccd, bool *input, bool on);
unsigned int vccd_supplies_on(const struct vccd *vccd);
bool vccd_powered(const struct vccd *vccd);
bool vccd_in_reset(const struct vccd *vccd);
void vccd_chip_update(struct vccd *vccd, ktime_t time);
void vccd_chip_disturb(struct vccd *vccd, ktime_t time);
void vccd_chip_write(struct vccd *vccd, u8 address, u16 value, ktime_t time);

/* vccd-rules.c; these need the lock */
extern const char *const vccd_rule_names[VCCD_RULES];
void vccd_break_rule(struct vccd *vccd, enum vccd_rule rule);
void vccd_check_word(struct vccd *vccd, unsigned int reg);
void vccd_follow_start_up(struct vccd *vccd, const struct vccd_write *write,
			  const u16 *old_field);

#endif /* VCCD_CHIP_H */
