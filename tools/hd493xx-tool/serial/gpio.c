// SPDX-License-Identifier: GPL-2.0-only
/* Single GPIO lines, with either version of libgpiod. They are held until exit. */

#include <glob.h>
#include <gpiod.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "common/util.h"
#include "serial/gpio.h"

#if LIBGPIOD_MAJOR >= 2

struct gpio {
	const char *name;
	unsigned int offset;
	struct gpiod_line_request *request;
};

static bool chip_has_label(struct gpiod_chip *chip, const char *label)
{
	struct gpiod_chip_info *info = allocated(gpiod_chip_get_info(chip));
	bool has = !strcmp(gpiod_chip_info_get_label(info), label);

	gpiod_chip_info_free(info);

	return has;
}

static int find_line(struct gpiod_chip *chip, const char *name)
{
	return gpiod_chip_get_line_offset_from_name(chip, name);
}

static bool request_line(struct gpio *gpio, struct gpiod_chip *chip, enum gpio_mode mode)
{
	struct gpiod_request_config *request = allocated(gpiod_request_config_new());
	struct gpiod_line_settings *settings = allocated(gpiod_line_settings_new());
	struct gpiod_line_config *config = allocated(gpiod_line_config_new());

	gpiod_request_config_set_consumer(request, PROGRAM);
	gpiod_line_settings_set_direction(settings, mode == GPIO_INPUT ?
					  GPIOD_LINE_DIRECTION_INPUT : GPIOD_LINE_DIRECTION_OUTPUT);
	gpiod_line_settings_set_output_value(settings, mode == GPIO_HIGH);

	if (!gpiod_line_config_add_line_settings(config, &gpio->offset, 1, settings))
		gpio->request = gpiod_chip_request_lines(chip, request, config);

	gpiod_line_config_free(config);
	gpiod_line_settings_free(settings);
	gpiod_request_config_free(request);

	return gpio->request;
}

static int set_line(struct gpio *gpio, bool high)
{
	return gpiod_line_request_set_value(gpio->request, gpio->offset, high);
}

static int get_line(struct gpio *gpio)
{
	return gpiod_line_request_get_value(gpio->request, gpio->offset);
}

#else

struct gpio {
	const char *name;
	unsigned int offset;
	struct gpiod_line *line;
};

static bool chip_has_label(struct gpiod_chip *chip, const char *label)
{
	return !strcmp(gpiod_chip_label(chip), label);
}

static int find_line(struct gpiod_chip *chip, const char *name)
{
	struct gpiod_line *line = gpiod_chip_find_line(chip, name);

	return line ? (int)gpiod_line_offset(line) : -1;
}

static bool request_line(struct gpio *gpio, struct gpiod_chip *chip, enum gpio_mode mode)
{
	gpio->line = gpiod_chip_get_line(chip, gpio->offset);
	if (!gpio->line)
		return false;

	if (mode == GPIO_INPUT)
		return !gpiod_line_request_input(gpio->line, PROGRAM);

	return !gpiod_line_request_output(gpio->line, PROGRAM, mode == GPIO_HIGH);
}

static int set_line(struct gpio *gpio, bool high)
{
	return gpiod_line_set_value(gpio->line, high);
}

static int get_line(struct gpio *gpio)
{
	return gpiod_line_get_value(gpio->line);
}

#endif

/* The offset in the chip at @path of the line that @name means, or -1. */
static int match_line(struct gpiod_chip *chip, const char *path, const char *name)
{
	const char *colon = strrchr(name, ':');
	unsigned int offset;
	char *wanted;
	bool here;

	if (!colon)
		return find_line(chip, name);

	wanted = allocated(strndup(name, colon - name));
	here = !strcmp(wanted, path) || !strcmp(wanted, strrchr(path, '/') + 1) ||
	       chip_has_label(chip, wanted);
	free(wanted);

	if (!here)
		return -1;

	return parse_number(colon + 1, 10, &offset) ? (int)offset : find_line(chip, colon + 1);
}

/* Take the line @name: its own name, or CHIP:OFFSET or CHIP:NAME. */
struct gpio *gpio_open(const char *option, const char *name, enum gpio_mode mode)
{
	struct gpio *gpio = xcalloc(1, sizeof(*gpio));
	struct gpiod_chip *found = NULL;
	const char *refused = "";
	glob_t nodes = { };

	gpio->name = name;
	glob("/dev/gpiochip[0-9]*", 0, NULL, &nodes);

	for (size_t i = 0; i < nodes.gl_pathc; i++) {
		struct gpiod_chip *chip = gpiod_chip_open(nodes.gl_pathv[i]);
		int offset = chip ? match_line(chip, nodes.gl_pathv[i], name) : -1;

		if (offset >= 0 && found)
			die("%s: several GPIO chips have a line \"%s\": write gpiochipN:OFFSET",
			    option, name);

		if (offset >= 0) {
			found = chip;
			gpio->offset = offset;
		} else if (chip) {
			gpiod_chip_close(chip);
		} else {
			refused = " that this user may open";
		}
	}
	globfree(&nodes);

	if (!found)
		die("%s: no GPIO chip%s has a line \"%s\"; gpioinfo lists them", option, refused,
		    name);
	if (!request_line(gpio, found, mode))
		die("%s: cannot take the GPIO line \"%s\": %m", option, name);

	return gpio;
}

void gpio_set(struct gpio *gpio, bool high)
{
	if (set_line(gpio, high) < 0)
		die("cannot set the GPIO line \"%s\": %m", gpio->name);
}

bool gpio_get(struct gpio *gpio)
{
	int level = get_line(gpio);

	if (level < 0)
		die("cannot read the GPIO line \"%s\": %m", gpio->name);

	return level;
}
