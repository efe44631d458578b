// SPDX-License-Identifier: GPL-2.0-only
/* The explain command: from bytes on the wire back to registers and fields. */

#include <limits.h>
#include <stdlib.h>

#include "serial/board.h"
#include "serial/serial-frame.h"
#include "trace/trace.h"

static struct {
	const char *file, *lsb_first, *word_bits, *radix;
} opt;

static const struct cli_option options[] = {
	{ "file", "PATH", &opt.file, "read this, not standard input" },
	{ "lsb-first", NULL, &opt.lsb_first, "the analyser took the least significant bit first" },
	{ "word-bits", "N", &opt.word_bits, "its word size, if that does not show: 8, 16 or 24" },
	{ "radix", "RADIX", &opt.radix, "of its table, likewise: hex, decimal, binary or ascii" },
	{ }
};

/**
 * struct explainer - One run of the command
 * @request: what the reader calls; the first member
 * @board: the board
 * @report: the report
 */
struct explainer {
	struct trace_request request;
	struct hd493xx_board board;
	struct report_stream report;
};

static void explain_frame(struct trace_request *request, struct hd493xx_write write)
{
	struct explainer *e = (struct explainer *)request;
	const struct hd493xx_bits *adsel = &e->board.map->fields[HD493XX_F_ADSEL];

	/* The input that a word selects decides what the gain codes mean from then on. */
	if (serial_frame_register(e->board.map, write) == adsel->reg)
		e->board.wiring[HD493XX_F_ADSEL] = !!(write.value & adsel->mask);

	serial_frame_report(e->report.items, &e->board, write);
	report_stream_flush(&e->report);
	if (ferror(stdout))
		flush_stdout();
}

static void parse_options(struct explainer *e)
{
	static const char *const sizes[] = { "8", "16", "24" };

	board_parse_chip(&e->board);
	e->request = (struct trace_request){
		.board = &e->board,
		.lsb_first = opt.lsb_first,
		.radix = NUM_RADIXES,
		.deliver = explain_frame,
	};

	if (opt.word_bits)
		e->request.word_bytes = 1 + cli_choice("--word-bits", opt.word_bits, sizes,
						       ARRAY_SIZE(sizes));
	if (opt.radix)
		e->request.radix = cli_choice("--radix", opt.radix, trace_radix_names, NUM_RADIXES);
}

/* The arguments as one line, for the caller to free. */
static char *join(int argc, char **argv)
{
	size_t size;
	char *line;
	FILE *stream = allocated(open_memstream(&line, &size));

	for (int i = 0; i < argc; i++)
		fprintf(stream, " %s", argv[i]);

	return allocated(fclose(stream) ? NULL : line);
}

static int explain_run(int argc, char **argv)
{
	char *line = argc ? join(argc, argv) : NULL;
	struct trace_counts counts;
	struct explainer e;
	json_object *rest;
	struct text text;

	parse_options(&e);
	if (line && opt.file)
		die_usage("explain takes bytes or --file, not both");

	if (line)
		text_open_string(&text, "the command line", line);
	else
		text_open(&text, opt.file ?: "-");

	report_stream_start(&e.report, "steps");
	counts = trace_read(&text, &e.request);
	text_close(&text);
	free(line);

	rest = report_new();
	report_int(rest, "cut_frames", counts.cut);
	report_int(rest, "faulty_frames", counts.faulty);
	report_stream_finish(&e.report, rest);

	return counts.faulty ? EXIT_FAILURE : EXIT_SUCCESS;
}

const struct command explain_command = {
	.name = "explain",
	.summary = "tell what bytes on the serial port mean",
	.usage = "--chip PART [OPTION]... [BYTE]...",
	.description =
		"Print the register and the fields of each serial frame. The bytes are in\n"
		"hexadecimal, as an analyser shows them in SPI mode 0 with the most significant\n"
		"bit first. Without any, read standard input: plain bytes, an export of Saleae\n"
		"Logic, sigrok-cli, PulseView or DSView, or the kernel's SPI trace events.\n",
	.examples =
		"  " PROGRAM " explain --chip hd49340np 52 09\n"
		"  " PROGRAM " explain --chip hd49335np --file analyser.csv\n"
		"  " PROGRAM " explain --chip hd49323 </sys/kernel/tracing/trace\n",
	.options = { chip_options, options, report_options },
	.max_operands = INT_MAX,
	.run = explain_run,
};
