// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: fuzz-decode SEED ROUNDS
 *
 * Run the decode command on seeded random options and dumps, in one process
 * under the sanitizers. Most options are valid, so that the cases get as far as
 * the readers and the writers. The last case stays in the current directory.
 */

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/cli.h"

#define MAX_CHOICES	16
#define MAX_BYTES	40000

/* Each row gives one of its choices, or nothing for an empty one. */
static const char *const rows[][MAX_CHOICES] = {
	{ "--size=1x1", "--size=1x70", "--size=2x2", "--size=5x3", "--size=33x1", "--size=38x6",
	  "--size=67x9", "--size=16384x1" },
	{ "--code=binary", "--code=binary", "--code=gray", "--code=diff-gray --reference=0" },
	{ "", "--layout=be16", "--layout=le32 --shift=22", "--layout=be32", "--layout=8bit",
	  "--layout=mipi10", "--packed", "--pixel-format=pgAA", "--pixel-format=Y16",
	  "--pixel-format=Y10PP", "--clock-bit=10", "--clock-bit=10 --hd-bit=11 --vd-bit=12",
	  "--clock-bit=0 --shift=3 --clock-edge=falling --hd-bit=15",
	  "--layout=be32 --clock-bit=31 --vd-bit=30" },
	{ "", "", "", "", "", "--stride=4", "--stride=101", "--stride=272" },
	{ "", "", "", "", "--offset=0", "--offset=3", "--offset=0x4001",
	  "--offset=18446744073709551615" },
	{ "", "--frame=0", "--frame=0", "--frame=0", "--frame=2", "--frame=2147483647" },
	{ "", "", "", "--crop=1x1+0+0", "--crop=2x1+1+0", "--crop=3x2+1+1" },
	{ "", "--black-level=1022 --linear", "--color-filter=gbrg --white-balance=auto",
	  "--color-filter=bggr --white-balance=16,0.0625 --black-level=0" },
	{ "--format=raw", "--format=raw", "--format=pgm", "--format=png", "--format=dng" },
};

static const char *const heads[] = { "PK\3\4", "$date", "META samplerate: 1\n", "Time [s]," };

static jmp_buf refusal;

/* A refusal comes back here, in place of the C library's. */
void exit(int status)
{
	longjmp(refusal, 1);
}

/* Words in which each bit is still, random, or a pulse of its own period. */
static void write_dump(void)
{
	unsigned int size = random() % (random() % 8 ? 3000 : MAX_BYTES), noisy = random();
	unsigned int periods[16];
	FILE *file = fopen("in", "w");

	noisy &= random();
	for (size_t bit = 0; bit < ARRAY_SIZE(periods); bit++)
		periods[bit] = random() % 2 ? 2 + random() % (bit % 10 ? 400 : 3) : 0;

	if (!(random() % 16))
		fputs(heads[random() % ARRAY_SIZE(heads)], file);

	for (unsigned int n = 0; n < size; n++) {
		unsigned int word = random() & noisy;

		for (size_t bit = n % 2 * 8; bit < n % 2 * 8 + 8; bit++)
			word |= (periods[bit] && n / 2 % periods[bit]) << bit;
		fputc(word >> n % 2 * 8, file);
	}

	fclose(file);
}

/* Returns whether the command took the case. */
static bool run(void)
{
	char *line = xasprintf("decode in out"), *argv[32] = { };
	FILE *file = fopen("arguments", "w");
	int argc = 0;

	for (size_t row = 0; row < ARRAY_SIZE(rows); row++) {
		const char *choice = NULL;

		while (!choice)
			choice = rows[row][random() % MAX_CHOICES];
		append(&line, " %s", choice);
	}

	fputs(line, file);
	fclose(file);
	write_dump();

	for (char *word = strtok(line, " "); word; word = strtok(NULL, " "))
		argv[argc++] = word;

	if (setjmp(refusal)) {
		closefrom(STDERR_FILENO + 2);
		return false;
	}

	return !cli_run(&decode_command, argc, argv);
}

int main(int argc, char **argv)
{
	int tally = dup(STDOUT_FILENO), taken = 0;

	if (argc != 3)
		return EXIT_USAGE;
	srandom(atoi(argv[1]));

	/* The sanitizers write to the descriptor, and are still heard. */
	stderr = freopen("/dev/null", "w", stdout);

	for (int left = atoi(argv[2]); left > 0; left--)
		taken += run();
	dprintf(tally, "%d taken, %d refused\n", taken, atoi(argv[2]) - taken);

	return EXIT_SUCCESS;
}
