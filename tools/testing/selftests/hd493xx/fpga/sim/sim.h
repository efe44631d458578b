/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the simulated camera share: its pins, and its time. */

#ifndef SIM_H
#define SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BIT(n)		(1U << (n))
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))

/* The simulation's unit of time is a step, of which a pixel clock has this many. */
#define STEPS		14

enum pin {
	XV1 = BIT(0),
	XV2 = BIT(1),
	XV3 = BIT(2),
	XV4 = BIT(3),
	XSG = BIT(4),
	XSUB = BIT(5),
	OBP = BIT(6),
	PBLK = BIT(7),
	VD = BIT(8),
	HSYNC = BIT(9),
	VSYNC = BIT(10),
	STROBE = BIT(11),
	AMP_OFF = BIT(12),
	H1 = BIT(13),
	H2 = BIT(14),
	RG = BIT(15),
	SPBLK = BIT(16),
	SPSIG = BIT(17),
	ADCLK = BIT(18),
};

extern long long now;
extern double step_ns;

/* Report a broken rule. The simulation goes on, and fails at its end. */
void fault(const char *format, ...);
void die(const char *format, ...);
void *allocate(size_t count, size_t size);
unsigned int random_below(unsigned int limit);

#endif /* SIM_H */
