// SPDX-License-Identifier: GPL-2.0-only
/* The start command: the driver's start-up sequence, over spidev. */

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "common/setting.h"
#include "serial/board.h"
#include "serial/pins.h"
#include "serial/saved-registers.h"
#include "serial/serial-frame.h"
#include "serial/spi.h"
#include "tg-table/tg-table.h"

#define DEFAULT_FRAME_RATE	"10Hz"

/* A few waits are counted in lines. A real frame has more, so these are longer. */
#define LINES_IN_FRAME		100

static struct {
	const char *tg_table, *tg_base, *frame_rate, *wake;
} opt;

static const struct cli_option options[] = {
	{ "tg-table", "FILE", &opt.tg_table, "the timing generator's addresses and values" },
	{ "tg-base", "BASE", &opt.tg_base, "10 or 16, for its numbers that have no 0x" },
	{ "frame-rate", "RATE", &opt.frame_rate,
	  "for waits counted in frames (default " DEFAULT_FRAME_RATE ")" },
	{ "wake", NULL, &opt.wake, "the chip may be in standby or asleep" },
	{ }
};

/**
 * struct starter - One run of the command
 * @port: what the start-up sequence calls; the first member
 * @board: the board
 * @table: its timing generator's table
 * @steps: the report's array of words and waits
 */
struct starter {
	struct hd493xx_startup_ops port;
	struct hd493xx_board board;
	struct tg_table table;
	json_object *steps;
};

static struct starter *to_starter(struct hd493xx_startup_ops *port)
{
	return (struct starter *)port;
}

static int port_write(struct hd493xx_startup_ops *port, struct hd493xx_write write)
{
	struct starter *s = to_starter(port);

	spi_send(&s->board, write);
	serial_frame_report(s->steps, &s->board, write);

	return 0;
}

static int port_sleep(struct hd493xx_startup_ops *port, u32 us)
{
	report_int(report_object(to_starter(port)->steps, NULL), "wait_us", us);
	report_print("wait %g ms\n", us / 1000.0);
	spi_sleep(us);

	return 0;
}

static int port_await(struct hd493xx_startup_ops *port, enum hd493xx_moment moment)
{
	const char *what = moment == HD493XX_IN_PICTURE ? "picture lines" : "the next frame";
	struct starter *s = to_starter(port);

	report_string(report_object(s->steps, NULL), "wait_for", "%s", what);
	report_print("wait for %s\n", what);
	pins_await_vd(moment, hd493xx_lines_to_us(&s->board, LINES_IN_FRAME) / 1e6);

	return 0;
}

static void load_table(struct starter *s)
{
	static const char *const bases[] = { "10", "16" };
	unsigned int base = 0;

	if (!hd493xx_has_tg(s->board.map)) {
		if (opt.tg_table)
			die_usage("--tg-table: this board's timing generator is not in the chip");
		return;
	}

	if (opt.tg_base)
		base = atoi(bases[cli_choice("--tg-base", opt.tg_base, bases, ARRAY_SIZE(bases))]);

	tg_table_load(&s->table, cli_required("--tg-table or --cds-only", opt.tg_table), base);

	s->board.tg_table = s->table.writes;
	s->board.tg_entries = s->table.count;
}

static void parse_board(struct starter *s)
{
	double rate = cli_quantity("--frame-rate", opt.frame_rate ?: DEFAULT_FRAME_RATE, "Hz",
				   0.01, 1000);

	board_parse_chip(&s->board);
	board_parse_clock_and_wiring(&s->board);
	load_table(s);

	s->board.frame_length = LINES_IN_FRAME;
	s->board.line_length = ceil(s->board.pixel_rate / rate / LINES_IN_FRAME);
}

/* Report every setting; print those that are not the default. */
static void report_settings(json_object *report, const struct hd493xx_board *board,
			    const struct hd493xx_settings *settings)
{
	json_object *list = report_object(report, "settings");

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++) {
		struct assignment a = { i, settings->value[i] };
		struct hd493xx_range range;

		if (!hd493xx_get_range(board, i, &range))
			continue;

		report_int(list, hd493xx_setting_info[i].name, a.value);
		if (a.value != range.def)
			setting_print(board, a);
	}
}

static int start_run(int argc, char **argv)
{
	struct starter s = { .port = { port_write, port_sleep } };
	struct hd493xx_settings settings;
	struct hd493xx_regs regs;
	json_object *report;

	parse_board(&s);
	hd493xx_default_settings(&s.board, &settings);
	for (int i = 0; i < argc; i++) {
		struct assignment a = setting_parse(&s.board, argv[i]);

		settings.value[a.setting] = a.value;
	}
	hd493xx_make_regs(&s.board, &settings, &regs);

	spi_open(s.board.chip);
	pins_prepare(s.board.chip);
	if (pins_have_vd())
		s.port.await = port_await;

	report = report_new();
	report_settings(report, &s.board, &settings);
	s.steps = report_array(report, "steps");

	saved_registers_forget();
	hd493xx_start_chip(&s.port, &s.board, &regs, opt.wake);
	saved_registers_save(&regs);

	report_finish(report);
	pins_hold();

	return EXIT_SUCCESS;
}

const struct command start_command = {
	.name = "start",
	.summary = "send a chip its start-up sequence over spidev",
	.usage = "--chip PART --clock RATE [OPTION]... [NAME=VALUE]...",
	.description =
		"Calibrate the chip and bring it to its settings, with the words and waits of\n"
		"the kernel driver. Supplies and clock must be on. Settings have the names of\n"
		"the driver's controls, or gain, clamp, shsw, sha, code, test and mon for short.\n"
		"A value is a name, a quantity with its unit, or a bare number as for v4l2-ctl.\n",
	.examples =
		"  " PROGRAM " start --chip hd49340np --clock 20MHz gain=12dB clamp=32\n"
		"  " PROGRAM " start --chip hd49323 --clock 18MHz test=0x2AA --dry-run\n"
		"  " PROGRAM " start --chip hd49335hnp --clock 36MHz --tg-table tg.csv \\\n"
		"      --reset gpiochip0:17 shsw=63MHz code=gray\n",
	.options = { chip_options, board_options, options, spi_options, reset_options,
		     pin_options, report_options },
	.max_operands = INT_MAX,
	.run = start_run,
};
