// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wire-order command: find the order of a 24-bit frame with the MON pin.
 *
 * In each order in turn, H'F4 is told to put ADCLK on MON and to take it off
 * again. Read in any other order, neither word reaches a factory test register.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "serial/board.h"
#include "serial/gpio.h"
#include "serial/pins.h"
#include "serial/saved-registers.h"
#include "serial/serial-frame.h"
#include "serial/spi.h"

#define MON_LOW		0
#define MON_ADCLK	1

/* Read at odd moments, a clock is high about half the time. */
#define MON_SAMPLES	1000

static struct {
	const char *chip, *mon;
} opt;

static const struct cli_option options[] = {
	{ "chip", "PART", &opt.chip, "hd49335[h]np or hd49351[h]bp" },
	{ "mon", "LINE", &opt.mon, "the GPIO on MON, in place of an oscilloscope" },
	{ }
};

static bool ask(const char *question)
{
	char answer[64];

	for (;;) {
		fflush(stdout);
		fprintf(stderr, "%s [y/n] ", question);
		if (!fgets(answer, sizeof(answer), stdin))
			die("no answer on standard input; with MON on a GPIO, give --mon");
		if (*answer && strchr("yYnN", *answer))
			return strchr("yY", *answer);
	}
}

static bool mon_shows_clock(struct gpio *mon)
{
	unsigned int high = 0;

	if (spi_dry_run())
		return false;
	if (!mon)
		return ask("Does MON show a clock?");

	for (unsigned int i = 0; i < MON_SAMPLES; i++)
		high += gpio_get(mon);

	return high && high < MON_SAMPLES;
}

static void set_mon(const struct hd493xx_board *board, json_object *steps, unsigned int code)
{
	const struct hd493xx_map *map = board->map;
	struct hd493xx_regs regs = { };
	struct hd493xx_range drive;
	struct hd493xx_write write;

	hd493xx_get_range(board, HD493XX_H_DRIVE, &drive);
	hd493xx_set_field(map, &regs, HD493XX_F_H_BUFFERS, drive.def);
	hd493xx_set_field(map, &regs, HD493XX_F_MON, code);
	write = hd493xx_reg_write(board, &regs, map->fields[HD493XX_F_MON].reg);

	spi_send(board, write);
	serial_frame_report(steps, board, write);
}

static bool try_order(const struct hd493xx_board *board, struct gpio *mon, json_object *tries)
{
	const char *name = hd493xx_wire_order_names[board->wire_order];
	json_object *try = report_object(tries, NULL), *steps;
	bool works;

	report_string(try, "order", "%s", name);
	steps = report_array(try, "steps");
	report_print("Trying %s:\n", name);

	set_mon(board, steps, MON_ADCLK);
	works = mon_shows_clock(mon);
	if (works) {
		set_mon(board, steps, MON_LOW);
		works = !mon_shows_clock(mon);
	}

	report_bool(try, "works", works);

	return works;
}

static void report_order(json_object *report, const char *name, bool was_reset)
{
	report_string(report, "wire_order", "%s", name);
	report_print("\nMON follows in this order. Give start --wire-order %s,\n"
		     "and add to the front end's node:\n  renesas,wire-order = \"%s\";\n",
		     name, name);

	if (!was_reset)
		note("stray words may have reached the timing generator: reset the chip");
}

static int wire_order_run(int argc, char **argv)
{
	struct hd493xx_board board = { .chip = find_chip(cli_required("--chip", opt.chip)) };
	json_object *report, *tries;
	struct gpio *mon = NULL;
	bool found = false, was_reset;

	board.map = board.chip->map;
	if (!hd493xx_has_tg(board.map))
		die_usage("%s has 16-bit frames, which have only one order", board.chip->name);

	spi_open(board.chip);
	if (opt.mon && !spi_dry_run())
		mon = gpio_open("--mon", opt.mon, GPIO_INPUT);
	saved_registers_forget();
	was_reset = pins_reset(board.chip);

	report = report_new();
	tries = report_array(report, "tries");

	for (unsigned int order = 0; order < HD493XX_NUM_WIRE_ORDERS && !found; order++) {
		board.wire_order = order;
		found = try_order(&board, mon, tries);
		pins_reset(board.chip);
	}

	if (found)
		report_order(report, hd493xx_wire_order_names[board.wire_order],
			     was_reset || !board.wire_order);
	report_finish(report);

	if (!found && !spi_dry_run())
		die("MON follows in no order: check CLK_in, reset, Test2, CS, SCK and SDATA");

	return EXIT_SUCCESS;
}

const struct command wire_order_command = {
	.name = "wire-order",
	.summary = "find the order of the 24-bit frames with the MON pin",
	.usage = "--chip PART [OPTION]...",
	.description =
		"The datasheets of HD49335 and HD49351 allow four orders of a serial frame. In\n"
		"each in turn, switch ADCLK onto the MON pin and off again, and ask whether it\n"
		"shows. Put an oscilloscope on MON, or wire it to a GPIO. CLK_in must run.\n",
	.examples =
		"  " PROGRAM " wire-order --chip hd49335np --reset gpiochip0:17\n"
		"  " PROGRAM " wire-order --chip hd49351bp --mon gpiochip0:22 --json\n",
	.options = { options, spi_options, reset_options, report_options },
	.run = wire_order_run,
};
