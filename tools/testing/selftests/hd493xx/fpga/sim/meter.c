// SPDX-License-Identifier: GPL-2.0-only
/* Measure each frame at the pins, from one falling edge of VD to the next. */

#include <stdio.h>

#include "ccd.h"
#include "meter.h"

/* When a pin first rose in the frame, and how long it was high in all. */
struct pulse {
	uint32_t pin;
	const char *name;
	long long at, rose, width;
};

static struct pulse pulses[] = {
	{ .pin = STROBE, .name = "strobe" },
	{ .pin = AMP_OFF, .name = "amp_off" },
	{ .pin = HSYNC, .name = "hsync" },
	{ .pin = VSYNC, .name = "vsync" },
};

static long long frame, began, skipped, obp, adclk;
static uint32_t levels;

static void print_clocks(const char *name, const char *suffix, long long steps)
{
	printf(" %s%s %lld", name, suffix, steps / STEPS);
}

static void end_frame(bool whole)
{
	long long time = now + skipped;

	if (frame) {
		printf("frame %lld", frame);
		print_clocks("vd", "", began);
		print_clocks("length", "", whole ? time - began : 0);
		print_clocks("exposure", "", ccd_exposure());
		for (struct pulse *p = pulses; p < pulses + ARRAY_SIZE(pulses); p++) {
			if (levels & p->pin)
				p->width += time - p->rose;
			print_clocks(p->name, "_at", p->at);
			print_clocks(p->name, "", p->width);
		}
		printf(" obp %lld adclk %lld\n", obp, adclk);
	}

	for (struct pulse *p = pulses; p < pulses + ARRAY_SIZE(pulses); p++) {
		p->at = 0;
		p->rose = time;
		p->width = 0;
	}
	frame++;
	began = time;
	obp = 0;
	adclk = 0;
}

void meter_drive(uint32_t pins, uint32_t changed)
{
	long long time = now + skipped;

	if (changed & ~pins & VD)
		end_frame(true);
	obp += !!(changed & ~pins & OBP);
	adclk += !!(changed & pins & ADCLK);
	levels = pins;

	for (struct pulse *p = pulses; p < pulses + ARRAY_SIZE(pulses); p++) {
		if (changed & ~pins & p->pin)
			p->width += time - p->rose;
		if (changed & pins & p->pin) {
			p->rose = time;
			if (!p->width)
				p->at = time - began;
		}
	}
}

void meter_skip(long long steps)
{
	skipped += steps;
}

void meter_report(void)
{
	end_frame(false);
}
