// SPDX-License-Identifier: GPL-2.0-only
/* The chip's control pins. A dry run leaves them alone. */

#include <unistd.h>

#include "serial/gpio.h"
#include "serial/pins.h"
#include "serial/spi.h"

/* Far more than the 6 clocks that REJ03F0097 wants after a reset. */
#define RESET_US		1000

#define VD_TIMEOUT_SECONDS	1.0
#define VD_TIMEOUT_FRAMES	4

static struct {
	const char *reset, *output_enable, *tg_enable, *vd, *vd_delay, *hold;
} opt;

const struct cli_option reset_options[] = {
	{ "reset", "LINE", &opt.reset, "the GPIO on the reset pin: NAME or gpiochipN:OFFSET" },
	{ }
};

const struct cli_option pin_options[] = {
	{ "output-enable", "LINE", &opt.output_enable, "the GPIO on HD49323's OE pin" },
	{ "tg-enable", "LINE", &opt.tg_enable, "the GPIO that starts an external TG when high" },
	{ "vd", "LINE", &opt.vd, "the GPIO on VD, to calibrate among picture lines" },
	{ "vd-delay", "TIME", &opt.vd_delay, "from VD falling to those (default: half a frame)" },
	{ "hold", NULL, &opt.hold, "keep the GPIO lines until interrupted" },
	{ }
};

static struct gpio *vd;
static double vd_delay;

/* Pulse the reset pin. Returns false if it is not on a GPIO. */
bool pins_reset(const struct hd493xx_chip *chip)
{
	static struct gpio *reset;

	if (opt.reset && !chip->reset_pin)
		die_usage("--reset: %s has no reset pin", chip->name);
	if (!opt.reset || spi_dry_run())
		return opt.reset;

	reset = reset ?: gpio_open("--reset", opt.reset, GPIO_LOW);
	gpio_set(reset, false);
	spi_sleep(RESET_US);
	gpio_set(reset, true);
	spi_sleep(RESET_US);

	return true;
}

/* Bring every pin to where the start-up sequence needs it. */
void pins_prepare(const struct hd493xx_chip *chip)
{
	if (opt.output_enable && !chip->output_enable_pin)
		die_usage("--output-enable: %s has no such pin", chip->name);
	if (opt.vd_delay && !opt.vd)
		die_usage("--vd-delay needs --vd");
	if (opt.vd_delay)
		vd_delay = cli_quantity("--vd-delay", opt.vd_delay, "s", 0, 10);

	if (!spi_dry_run()) {
		if (opt.vd)
			vd = gpio_open("--vd", opt.vd, GPIO_INPUT);
		if (opt.tg_enable)
			gpio_open("--tg-enable", opt.tg_enable, GPIO_HIGH);
		if (opt.output_enable)
			gpio_open("--output-enable", opt.output_enable, GPIO_LOW);
	}

	pins_reset(chip);
}

bool pins_have_vd(void)
{
	return opt.vd;
}

/* It polls, which works on GPIOs that have no interrupt. Returns the time. */
static double await_falling_edge(double timeout)
{
	double deadline = seconds_now() + timeout;
	bool was_high = false, high;

	while ((high = gpio_get(vd)) || !was_high) {
		was_high = high;
		if (seconds_now() > deadline)
			die("VD stays %s for %.1f s: check the clock and the timing generator",
			    high ? "high" : "low", timeout);
	}

	return seconds_now();
}

/* @frame_seconds is the longest that a frame may take. */
void pins_await_vd(enum hd493xx_moment moment, double frame_seconds)
{
	double timeout = VD_TIMEOUT_SECONDS + VD_TIMEOUT_FRAMES * frame_seconds;
	double edge, delay = vd_delay;

	if (spi_dry_run())
		return;

	edge = await_falling_edge(timeout);
	if (moment != HD493XX_IN_PICTURE)
		return;

	if (!opt.vd_delay)
		delay = (await_falling_edge(timeout) - edge) / 2;
	spi_sleep(delay * 1e6);
}

/* Some GPIO controllers let a line float once its user has gone. */
void pins_hold(void)
{
	if (!opt.hold || spi_dry_run())
		return;

	note("holding the GPIO lines; Ctrl-C lets them go");
	pause();
}
