// SPDX-License-Identifier: GPL-2.0-only
/* The write command: settings, single fields or raw words, over spidev. */

#include <limits.h>
#include <linux/bitops.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "common/setting.h"
#include "serial/board.h"
#include "serial/saved-registers.h"
#include "serial/serial-frame.h"
#include "serial/spi.h"

static const char *force;

static const struct cli_option options[] = {
	{ "force", NULL, &force, "write even to a factory test register" },
	{ }
};

/**
 * struct writer - One run of the command
 * @board: the board; only its chip and wire order unless @known
 * @regs: the registers after the words so far, if @known
 * @known: @regs holds what the chip does, or what "start" would have sent
 * @pending: the mask of the registers that have changed since their last word
 * @words: the words to send
 * @count: how many
 */
struct writer {
	struct hd493xx_board board;
	struct hd493xx_regs regs;
	bool known;
	unsigned long pending;
	struct hd493xx_write *words;
	unsigned int count;
};

static void track(const struct hd493xx_map *map, struct hd493xx_regs *regs,
		  struct hd493xx_write write)
{
	int reg = serial_frame_register(map, write);

	if (reg != TG_REGISTER && !serial_frame_is_factory_test(map, write))
		regs->value[reg] = write.value;
}

static void add_word(struct writer *w, struct hd493xx_write write)
{
	w->words = xreallocarray(w->words, w->count + 1, sizeof(*w->words));
	w->words[w->count++] = write;
	track(w->board.map, &w->regs, write);
}

static void add_pending_words(struct writer *w)
{
	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		if (w->pending & BIT(reg))
			add_word(w, hd493xx_reg_write(&w->board, &w->regs, reg));
	w->pending = 0;
}

/* A word carries a whole register, so the fields beside the wanted one need values. */
static void need_registers(struct writer *w)
{
	struct hd493xx_settings settings;

	if (w->known)
		return;

	board_parse_clock_and_wiring(&w->board);
	note("\"start\" has not run on this chip: the other fields get their defaults");
	hd493xx_default_settings(&w->board, &settings);
	hd493xx_make_regs(&w->board, &settings, &w->regs);
	for (unsigned int i = 0; i < w->count; i++)
		track(w->board.map, &w->regs, w->words[i]);
	w->known = true;
}

/* WORD for a 16-bit frame, ADDRESS=VALUE for a 24-bit one; all hexadecimal. */
static bool parse_raw(struct writer *w, const char *text, const char *name, const char *value)
{
	const struct hd493xx_map *map = w->board.map;
	unsigned int address, word;
	struct hd493xx_write write;

	if (!parse_number(name, 16, &address))
		return false;

	/* These are hexadecimal digits too, and would reach some register. */
	if (!has_hex_mark(name) && strstr(name, "dB"))
		die_usage("%s: write a gain like gain=12dB, with no space, or a word with 0x",
			  text);

	if (hd493xx_has_tg(map)) {
		if (!value || !parse_number(value, 16, &word) || address > UINT8_MAX ||
		    word > UINT16_MAX)
			die_usage("%s: a 24-bit frame is written like F2=9009", text);
		write = (struct hd493xx_write){ address, word };
	} else {
		if (value || address > UINT16_MAX)
			die_usage("%s: a 16-bit frame is one word with its address, like 0x904A",
				  text);
		write = (struct hd493xx_write){ address & map->address_mask, address };
	}

	if (serial_frame_is_factory_test(map, write) && !force)
		die("%s: register %X is a factory test register; --force writes it all the same",
		    text, write.address);

	add_pending_words(w);
	add_word(w, write);

	return true;
}

static bool parse_field(struct writer *w, const char *name, const char *value)
{
	const struct hd493xx_map *map = w->board.map;

	for (unsigned int field = 0; value && field < HD493XX_NUM_FIELDS; field++) {
		const struct hd493xx_bits *bits = &map->fields[field];

		if (strcmp(name, hd493xx_field_names[field]))
			continue;
		if (!bits->mask)
			die_usage("%s has no field %s", w->board.chip->name, name);

		need_registers(w);
		hd493xx_set_field(map, &w->regs, field,
				  cli_number(name, value, 0,
					     bits->mask >> __ffs(bits->mask), 0));
		w->pending |= BIT(bits->reg);

		return true;
	}

	return false;
}

static void parse_operand(struct writer *w, const char *text)
{
	char *value = xasprintf("%s", text), *name = strsep(&value, "=");

	if (!parse_field(w, name, value) && !parse_raw(w, text, name, value)) {
		struct assignment a;

		need_registers(w);
		a = setting_parse(&w->board, text);
		setting_apply(&w->board, a, &w->regs, &w->pending);
		setting_print(&w->board, a);
	}

	free(name);
}

static int write_run(int argc, char **argv)
{
	struct hd493xx_regs sent = { };
	struct writer w = { };
	json_object *report, *steps;
	bool started;

	if (!argc)
		die_usage("write needs a setting, a field or a word; try --help");

	started = saved_registers_load(&sent);
	if (!started && !board_is_named())
		die_usage("no earlier \"start\" is known: give --chip, or the --spi that it had");

	board_parse_chip(&w.board);

	/* The options are saved again, and a bad one would fail every later run. */
	if (started)
		board_parse_clock_and_wiring(&w.board);
	w.regs = sent;
	w.known = started;

	for (int i = 0; i < argc; i++)
		parse_operand(&w, argv[i]);
	add_pending_words(&w);

	spi_open(w.board.chip);
	report = report_new();
	steps = report_array(report, "steps");

	for (unsigned int i = 0; i < w.count; i++) {
		spi_send(&w.board, w.words[i]);
		track(w.board.map, &sent, w.words[i]);
		if (started)
			saved_registers_save(&sent);
		serial_frame_report(steps, &w.board, w.words[i]);
	}

	report_finish(report);
	free(w.words);

	return EXIT_SUCCESS;
}

const struct command write_command = {
	.name = "write",
	.summary = "send settings, single fields or raw words over spidev",
	.usage = "[OPTION]... NAME=VALUE|FIELD=CODE|WORD|ADDRESS=WORD...",
	.description =
		"Change settings (as for start), or fields by their names in capitals (as\n"
		"explain prints them), or send raw words in hexadecimal. After start, the board\n"
		"needs no options and every other field keeps its value. Nothing is sent unless\n"
		"all arguments are good.\n",
	.examples =
		"  " PROGRAM " write gain=6dB test=0x155\n"
		"  " PROGRAM " write STBY=1\n"
		"  " PROGRAM " write --chip hd49340np 0x904A\n"
		"  " PROGRAM " write --chip hd49335np --dry-run F2=9009\n",
	.options = { chip_options, board_options, options, spi_options, report_options },
	.max_operands = INT_MAX,
	.run = write_run,
};
