// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: fuzz SEED ROUNDS
 *
 * Run the commands that need no hardware on seeded mutations of good command
 * lines and input files, in one process under the sanitizers. A refusal comes
 * back here through exit(). It writes in the current directory, and leaves the
 * last case there.
 */

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/cli.h"

#define MAX_BYTES	512
#define MAX_WORDS	32
#define MAX_EDITS	4

#define TG_TABLE(input)		{ &start_command, "--chip hd49335 --clock 20MHz", \
				  "--dry-run --tg-table in", input }
#define TRACE(options, input)	{ &explain_command, "--chip hd49340 " options, "--file in", input }
#define BITS			"spi-1: 0\nspi-1: 1\nspi-1: 0\nspi-1: 1\n"

/**
 * struct sample - A good case
 * @command: the command
 * @arguments: its arguments that are mutated
 * @fixed: those that are not, since they name files or keep it off the hardware
 * @input: the file "in"
 */
static const struct sample {
	const struct command *command;
	const char *arguments;
	const char *fixed;
	const char *input;
} samples[] = {
	{ &start_command, "--chip hd49335hnp --clock 36MHz gain=3dB",
	  "--dry-run --tg-table in",
	  "\xef\xbb\xbfTitle\r\naddress;value\r\nH'01;1Fh # a\r\n\"0x10\",0x8abc,name\r\n; z\n" },
	{ &start_command,
	  "--chip hd49351 --clock 9.6MHz --tg-base 16 --c3 0.1uF --dll 0x1e shsw=36MHz mon=sp1",
	  "--dry-run --json --tg-table in", "data\treg\n1234\t10\n0\tef // c\n" },
	TG_TABLE("Date,2024-03-01\n#,Name,Addr (dec),Addr (hex),Value\n,,,,(hex)\n"
		 "1,\"a, b\",16,0x10,8abc,\"c\nd\"\n2,#2,1,0x01,1f\n3,,,,\n"),
	TG_TABLE("| Value | Address |\n|---|---|\n| 16'h8abc | 8'd16 |\n"),
	TG_TABLE("No Hex value Hex address\n1 8abc 10\n"),
	TG_TABLE("A,D\n0x1,0b10101 - MODE\n0x2\t0x3 - SHUT /* a\n*/ 0x4: 0x5 - B\n"),
	TG_TABLE("# reg, data\nfoo,bar\n0x1 = 0x2 (x)\n"),
	TG_TABLE("0x01, 0x00, 0x1f,\n0x10, 0x8a, 0xbc\n"),
	TG_TABLE("0x00001f,\n0x108abc"),
	TG_TABLE("a { renesas,tg-table = <1 0x1f>, /* b */\n<020 0x8abc 2 3>; };\n"),
	TG_TABLE("#ifndef T\n#define T\nstruct { u16 val; u8 reg; } t[2] = {\n"
		 "{ 0x1fU, 1 }, { .addr = 2, .value = 3 }, { } };\n#endif\n"),
	TG_TABLE("u16 t[] = { 1, 0x1f,\n0x10, 0x8abc };"),
	TG_TABLE("void f(void)\n{\nw(1, 0x1f);\nw(2, 3);\n}\n"),
	{ &start_command,
	  "--chip hd49323 --clock 20e6 --frame-rate 5Hz --wake gain=-81 ccd_offset=-30mV test=off",
	  "--dry-run", "" },
	{ &write_command, "--chip hd49340 --clock 20MHz --adc-input 0x904A STBY=1 code=gray",
	  "--dry-run", "" },
	{ &write_command, "--chip hd49335 --clock 20MHz --force F3=9009 h_drive=14mA clamp=40LSB",
	  "--dry-run", "" },
	{ &explain_command, "--chip hd49340", "--file in",
	  " a-1 [0] 1.5: spi_transfer_start: spi0.0 01 len=2 tx=[52-09] rx=[]\n" },
	{ &explain_command, "--chip hd49335 --wire-order low-byte-first", "--json --file in",
	  "Time,\"MOSI\",MISO\n0.1,0x90,0\n0.2,0x09,0\n0.3,0x4f,0\n" },
	{ &explain_command, "--chip hd49323", "--file in", "sent: 52 09\n00f8, 0x52 0x09\n" },
	TRACE("", "Time [s],Packet ID,MOSI,MISO\n0,0,R,'0'\n1,0,\\t,'0'\n2,1,'248',COMMA\n"),
	TRACE("--radix decimal --word-bits 16", "Time [s],Packet ID,MOSI\n0,0,21001\n1,1,64\n"),
	TRACE("--lsb-first",
	      "name,type,\"mosi\"\nS,enable,\nS,result,0b0100 1010\n"
	      "S,result,0b10010000\nS,disable,"),
	TRACE("", "Time, Analyzer Name, Decoded Protocol Result\n"
		  "0,S,MOSI: R (0x52);  MISO: 0\n1,S,MOSI: h09\n"),
	TRACE("", "Id,Time[ns],0:SPI: MOSI transfer\n1,0,09\n2,9,52 F8\n"),
	TRACE("", "0-9 SPI: MISO data: 00\n0-9 SPI: MOSI transfer: 52 09\n"),
	TRACE("", "00000000: 5209 0240  R..@\nwait 2 ms\nRX: 00 00\n"),
	TRACE("", " a-1 [000] 1.5: b: c\nspi_set_cs: spi0.0 activate\nCPU:0 [LOST 1 EVENTS]\n"
		  "spi_transfer_start: spi0.0 1 len=2 tx=[52-09] rx=[]\n"),
	TRACE("", "spi-1: 09\nspi-1:\nspi-1: 52 09\nspi-1: 02 40\n"),
	TRACE("", BITS BITS "spi-1: 52\n" BITS BITS "spi-1: 09\nspi-1: 52 09\n"),
	TRACE("--word-bits 16", "spi_set_cs: spi0.0 activate\nspi_message_start: spi0.0 1\n"
				"spi_transfer_start: spi0.0 1 len=2 tx=[09-52] rx=[]\n"),
	TRACE("", "00000000: 5209 0240  R..@\nTX | 52 09 __ |R.|\n02 904a  [52 09] A\n{52:09}"),
	{ &decode_command,
	  "--size 6x2 --code diff-gray --reference 3 --continuous --invert 1ff --crop 3x2+1+0",
	  "in out.png", "twenty-four bytes, these" },
	{ &decode_command,
	  "--size 4x1 --code gray --packed --stride 12 --color-filter gbrg --frame 1",
	  "in out.dng", "twenty-four bytes, these" },
	{ &decode_command, "--size 3x2 --code diff-binary --reference 1 --shift 6 --format pgm",
	  "in out", "twenty-four bytes, these" },
};

static const char *const tokens[] = {
	"0", "1", "9", "-", "=", ",", ";", "\"", "#", "x", "+", ".", "e", " ", "\n", "\r", "0x",
	"H'", "[", "]", ": ", "255", "16384", "65536", "2147483648", "4294967295",
	"99999999999999999999", "nan", "1e308", "%s%n", "\xff\xfe", "\xe2\x80", "\xc2",
	"/*", "*/", "{", "}", "<", ">", "(", ")", "|", "\t", "'", "\\", "0b", "#if 0\n", "#endif\n",
	"address", "value", "MOSI", "$var ", ",0,1,0", "PK\3\4", "\xe5\x80\xa4",
};

struct buffer {
	char data[MAX_BYTES];
	size_t size;
};

static jmp_buf refusal;

/* This takes the place of the C library's. */
void exit(int status)
{
	longjmp(refusal, 1);
}

static size_t below(size_t limit)
{
	return limit ? random() % limit : 0;
}

static void replace(struct buffer *b, size_t at, size_t cut, const char *text, size_t size)
{
	if (at + cut > b->size || b->size - cut + size >= MAX_BYTES)
		return;

	memmove(b->data + at + size, b->data + at + cut, b->size - at - cut);
	memcpy(b->data + at, text, size);
	b->size += size - cut;
}

static void edit(struct buffer *b)
{
	const char *token = tokens[below(ARRAY_SIZE(tokens))];
	size_t at = below(b->size + 1), from = below(b->size);
	const struct buffer old = *b;
	char byte = random();

	switch (below(5)) {
	case 0:
		replace(b, at, 1, &byte, 1);
		break;
	case 1:
		replace(b, at, below(b->size - at + 1), "", 0);
		break;
	case 2:
		replace(b, at, 0, old.data + from, below(old.size - from + 1));
		break;
	default:
		replace(b, at, below(3), token, strlen(token));
	}
}

static void widen_to_utf16(struct buffer *b)
{
	size_t side = below(2);

	for (size_t at = b->size; at--;)
		replace(b, at + side, 0, "", 1);
}

static struct buffer mutate(const char *text, bool wide, unsigned int edits)
{
	struct buffer b = { };

	replace(&b, 0, 0, text, strlen(text));
	if (wide)
		widen_to_utf16(&b);
	while (edits--)
		edit(&b);
	b.data[b.size] = '\0';

	return b;
}

static void save(const char *name, const struct buffer *b)
{
	FILE *file = fopen(name, "w");

	if (!file || fwrite(b->data, 1, b->size, file) != b->size || fclose(file))
		abort();
}

/* Each word gets a block of its own, so that reading past one shows. */
static void add_words(char **argv, int *argc, const char *text, int limit)
{
	for (size_t size; *argc < limit && *text; text += size + !!text[size]) {
		size = strcspn(text, " ");
		argv[(*argc)++] = strndup(text, size);
	}
}

/* Returns whether the command took the case. */
static bool run(const struct sample *sample, unsigned int argument_edits, unsigned int input_edits)
{
	struct buffer arguments = mutate(sample->arguments, false, argument_edits);
	struct buffer input = mutate(sample->input, input_edits && !below(8), input_edits);
	char *argv[MAX_WORDS + 1] = { };
	int argc = 0;

	save("arguments", &arguments);
	save("in", &input);

	add_words(argv, &argc, sample->command->name, MAX_WORDS);
	add_words(argv, &argc, sample->fixed, MAX_WORDS);
	add_words(argv, &argc, arguments.data, MAX_WORDS);

	if (setjmp(refusal)) {
		closefrom(STDERR_FILENO + 2);
		return false;
	}

	return !cli_run(sample->command, argc, argv);
}

int main(int argc, char **argv)
{
	int tally = dup(STDOUT_FILENO);
	unsigned long rounds, taken = 0;

	if (argc != 3)
		return EXIT_USAGE;
	srandom(atoi(argv[1]));
	rounds = atol(argv[2]);

	/* The sanitizers write to the descriptor, and are still heard. */
	stdout = freopen("/dev/null", "w", stdout);
	stderr = stdout;

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		if (!run(&samples[i], 0, 0)) {
			dprintf(tally, "sample %zu is refused as it is\n", i);
			return EXIT_FAILURE;
		}
	}

	for (unsigned long i = 0; i < rounds; i++) {
		const struct sample *sample = &samples[i % ARRAY_SIZE(samples)];
		unsigned int edits = 1 + below(MAX_EDITS);
		bool in_file = *sample->input && below(4);

		taken += in_file ? run(sample, 0, edits) : run(sample, edits, 0);
	}

	dprintf(tally, "%lu taken, %lu refused\n", taken, rounds - taken);

	return EXIT_SUCCESS;
}
