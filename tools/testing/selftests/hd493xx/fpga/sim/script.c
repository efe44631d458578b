// SPDX-License-Identifier: GPL-2.0-only
/* The host: it replays a text file of timed events. See "usage" in main.c. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ccd.h"
#include "meter.h"
#include "script.h"

#define MAX_BYTES	(1 + 128 * 4)

enum kind { SPI, TRIGGER, RESET, CLOCK, SKIP, END };

static const char *const kind_names[] = { "spi", "trigger", "reset", "clock", "skip", "end" };

struct event {
	long long at;
	enum kind kind;
	unsigned int level, lines, line_clocks;
	int bits;
	uint8_t bytes[MAX_BYTES];
};

static struct event *events;
static size_t count;
static int half_bit;

/* A transfer begins before its time, so it and the other events are followed apart. */
static size_t next_transfer, next_other;
static long long transfer_began = -1, port_free = 8 * STEPS;

/* Pairs of digits are bytes, and a last digit on its own is four bits. */
static bool parse_bits(struct event *event, const char *text)
{
	for (; *text; text++) {
		char digit[] = { *text, 0 };

		if (isspace(*text))
			continue;
		if (!isxdigit(*text) || event->bits == 8 * MAX_BYTES)
			return false;

		event->bytes[event->bits / 8] |= strtoul(digit, NULL, 16) << (4 - event->bits % 8);
		event->bits += 4;
	}

	return event->bits;
}

static bool parse_event(struct event *event, const char *line)
{
	char word[8];
	long long ns;
	int used;

	if (sscanf(line, "%lld %7s%n", &ns, word, &used) != 2 || ns < 0)
		return false;

	*event = (struct event){ .at = ns / step_ns };
	line += used;

	while (strcmp(word, kind_names[event->kind]))
		if (event->kind++ == END)
			return false;

	switch (event->kind) {
	case SPI:
		return parse_bits(event, line);
	case SKIP:
		return sscanf(line, "%u %u", &event->lines, &event->line_clocks) == 2;
	case END:
		return true;
	default:
		line += strspn(line, " \t");
		event->level = *line == '1';
		return *line == '0' || *line == '1';
	}
}

void script_open(const char *path, double sck_hz)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "r") : stdin;
	char *line = NULL;
	size_t size;

	if (!file)
		die("%s: %m", path);

	for (int number = 1; getline(&line, &size, file) > 0; number++) {
		line[strcspn(line, "#")] = 0;
		if (!line[strspn(line, " \t\r\n")])
			continue;

		events = reallocarray(events, count + 1, sizeof(*events));
		if (!events)
			die("out of memory");
		if (!parse_event(&events[count], line))
			die("%s:%d: expected a time and spi, trigger, reset, clock, skip or end",
			    path, number);
		if (count && events[count].at < events[count - 1].at)
			die("%s:%d: the time goes backwards", path, number);
		count++;
	}
	if (!count || events[count - 1].kind != END)
		die("%s: the last event must be \"end\"", path);

	free(line);
	half_bit = 0.5e9 / sck_hz / step_ns + 0.999;
}

static void print_answer(const struct event *event)
{
	printf("read %02x", event->bytes[0] & 0x7f);
	for (int i = 1; i < event->bits / 8; i++)
		printf("%s%02x", i % 4 == 1 ? " " : "", event->bytes[i]);
	putchar('\n');
}

/* What comes back replaces the bits that were sent, after the command byte. */
static void drive_spi(struct cores *cores, struct event *event)
{
	long long half, bit;
	uint8_t mask;

	if (transfer_began < 0) {
		if (now < port_free || now < event->at - 2 * event->bits * half_bit)
			return;
		transfer_began = now;
	}
	if ((now - transfer_began) % half_bit)
		return;

	half = (now - transfer_began) / half_bit;
	bit = half / 2;
	mask = 0x80 >> bit % 8;
	cores->cs_n = half > 2 * event->bits;
	cores->sck = half % 2 && !cores->cs_n;

	if (cores->cs_n) {
		if (event->bytes[0] & 0x80)
			print_answer(event);
		transfer_began = -1;
		port_free = now + 1;
		next_transfer++;
	} else if (!cores->sck) {
		cores->mosi = bit < event->bits && event->bytes[bit / 8] & mask;
	} else if (bit >= 8) {
		event->bytes[bit / 8] &= ~mask;
		event->bytes[bit / 8] |= cores->miso ? mask : 0;
	}
}

bool script_step(struct cores *cores)
{
	while (next_transfer < count && events[next_transfer].kind != SPI)
		next_transfer++;
	if (next_transfer < count)
		drive_spi(cores, &events[next_transfer]);

	for (; events[next_other].at <= now; next_other++) {
		const struct event *event = &events[next_other];
		long long skipped = (long long)event->lines * event->line_clocks * STEPS;

		switch (event->kind) {
		case SPI:
			break;
		case TRIGGER:
			cores->trigger = event->level;
			break;
		case RESET:
			cores->reset = event->level;
			break;
		case CLOCK:
			cores->clock_stopped = !event->level;
			break;
		case SKIP:
			cores_skip(event->lines);
			ccd_skip(skipped);
			meter_skip(skipped);
			break;
		case END:
			return next_transfer < next_other;
		}
	}

	return true;
}
