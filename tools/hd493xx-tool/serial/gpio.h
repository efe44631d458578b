/* SPDX-License-Identifier: GPL-2.0-only */
/* Single GPIO lines, with either version of libgpiod. */

#ifndef GPIO_H
#define GPIO_H

#include <linux/types.h>

enum gpio_mode {
	GPIO_INPUT,
	GPIO_LOW,
	GPIO_HIGH,
};

struct gpio;

struct gpio *gpio_open(const char *option, const char *name, enum gpio_mode mode);
void gpio_set(struct gpio *gpio, bool high);
bool gpio_get(struct gpio *gpio);

#endif /* GPIO_H */
