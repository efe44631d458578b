// SPDX-License-Identifier: GPL-2.0-only
/* The explain command: from bytes on the wire back to registers and fields. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "files/trace.h"
#include "serial/board.h"
#include "serial/serial-frame.h"

#define MAX_TRACE_BYTES	4194304

static const char *file;

static const struct cli_option options[] = {
	{ "file", "PATH", &file, "read this, not standard input" },
	{ }
};

static void load(struct text *text, int argc, char **argv)
{
	char *line = NULL;

	if (!argc) {
		text_load(text, file ?: "-", MAX_TRACE_BYTES);
		return;
	}

	if (file)
		die_usage("explain takes bytes or --file, not both");

	for (int i = 0; i < argc; i++)
		append(&line, " %s", argv[i]);
	text_init(text, "the command line", line, strlen(line));
	free(line);
}

/* The input that a word selects decides what the gain codes mean from then on. */
static void follow_input(struct hd493xx_board *board, struct hd493xx_write write)
{
	const struct hd493xx_bits *adsel = &board->map->fields[HD493XX_F_ADSEL];

	if (word_register(board->map, write) == adsel->reg)
		board->wiring[HD493XX_F_ADSEL] = !!(write.value & adsel->mask);
}

static int explain_run(int argc, char **argv)
{
	struct hd493xx_board board;
	json_object *report, *steps;
	struct text text;
	size_t frames;
	u8 *bytes;

	board_parse_chip(&board);
	load(&text, argc, argv);
	bytes = trace_parse(&text, board.map->frame_bytes, &frames);
	text_free(&text);

	report = report_new();
	steps = report_array(report, "steps");

	for (size_t i = 0; i < frames; i++) {
		struct hd493xx_write write =
			word_from_wire(&board, bytes + i * board.map->frame_bytes);

		follow_input(&board, write);
		word_report(steps, &board, write);
	}

	report_finish(report);
	free(bytes);

	return EXIT_SUCCESS;
}

const struct command explain_command = {
	.name = "explain",
	.summary = "tell what bytes on the serial port mean",
	.usage = "--chip PART [OPTION]... [BYTE]...",
	.description =
		"Print the register and the fields of each serial frame. The bytes are in\n"
		"hexadecimal, as an analyser shows them in SPI mode 0 with the most significant\n"
		"bit first. Without any, read them from standard input: plain bytes, sigrok's\n"
		"output, a CSV file with a MOSI column, or the kernel's spi_transfer_start events.\n",
	.examples =
		"  " PROGRAM " explain --chip hd49340np 52 09\n"
		"  " PROGRAM " explain --chip hd49335np --file analyser.csv\n"
		"  " PROGRAM " explain --chip hd49323 </sys/kernel/tracing/trace\n",
	.options = { chip_options, options, report_options },
	.max_operands = INT_MAX,
	.run = explain_run,
};
