/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Virtual CCD board: the project's own timing generator, as
 * Documentation/fpga-registers.rst describes it.
 *
 * It is a state machine that is told of the ends of lines, and only of those at
 * which it has something to decide. Its caller holds the board's lock.
 */

#ifndef VCCD_GENERATOR_H
#define VCCD_GENERATOR_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/types.h>

#define VCCD_NEVER		U64_MAX
#define VCCD_READOUTS		256

enum vccd_generator_reg {
	VCCD_GEN_ID,
	VCCD_GEN_VERSION,
	VCCD_GEN_STATUS,
	VCCD_GEN_FRAME,
	VCCD_GEN_COMMIT_FRAME,
	VCCD_GEN_LINE,
	VCCD_GEN_LOST,
	VCCD_GEN_CONTROL,
	VCCD_GEN_MODE,
	VCCD_GEN_FRAME_LINES,
	VCCD_GEN_EXPOSURE,
	VCCD_GEN_STROBE_CLOCKS,
	VCCD_GEN_COMMAND,
	VCCD_GEN_LINE_CLOCKS = 0x10,
	VCCD_GEN_READOUT_LINES,
	VCCD_GEN_POLARITY,
	VCCD_GEN_SYNC_DELAY,
	VCCD_GEN_OBP_FIRST_LINE,
	VCCD_GEN_AMP_WAKE,
	VCCD_GEN_RASTER_COLUMNS,
	VCCD_GEN_RASTER_LINES,
	VCCD_GEN_XSG = 0x20,
	VCCD_GEN_XSUB,
	VCCD_GEN_H_STOP,
	VCCD_GEN_OBP,
	VCCD_GEN_PBLK,
	VCCD_GEN_H1,
	VCCD_GEN_H2,
	VCCD_GEN_RG,
	VCCD_GEN_ADCLK = 0x2a,
	VCCD_GEN_REGS,
};

/* A frame, from its VD. Its lines are the board's, which count on for ever. */
struct vccd_readout {
	ktime_t time;
	u64 line;
	u64 end;		/* the first idle line */
	u64 amp_off_from;
	u64 amp_off_to;
	u64 light_clocks;	/* that its picture has collected */
	u32 exposure_lines;
	u32 period_lines;	/* since the VD before */
	u32 frame;
	bool junk;		/* the first after a start */
};

struct vccd_generator {
	/* These may be read without the lock; the count is released after its entry. */
	struct vccd_readout readouts[VCCD_READOUTS];
	unsigned long num_readouts;

	u32 strobes;
	u64 strobe_clocks;
	bool pin;

	/* A loss of power clears all from here on. */
	u32 control;
	u32 shadow[VCCD_GEN_REGS];
	u32 active[VCCD_GEN_REGS];
	bool pending;
	bool committed;		/* ever */
	bool running;
	bool starting;		/* frame 1 begins at the end of this line */
	bool stopping;		/* this is the idle line before the pins rest */
	ktime_t started;
	u32 frame;
	u32 commit_frame;
	u16 lost;

	/* What has come in this line */
	bool got_edge;
	bool got_trigger;
	bool got_abort;
	bool got_stop;

	/* The frame's exposure, in lines of the frame */
	u64 first_line;		/* the board's number for line 0 */
	bool aborted;
	bool aborting;		/* until an idle line ends */
	bool held;		/* a trigger has been taken for this frame */
	bool by_width;
	bool measuring;
	bool planned;		/* the shutter line is known */
	bool strobing;
	u64 trigger_line;
	u64 shutter_line;
	u64 exposure;
};

static inline u32 vccd_window_start(u32 window)
{
	return window & U16_MAX;
}

static inline u32 vccd_window_end(u32 window)
{
	return window >> 16;
}

/* vccd-generator-regs.c */
u32 vccd_generator_read(const struct vccd_generator *gen, u32 reg, u64 line);
void vccd_generator_write(struct vccd_generator *gen, u32 reg, u32 value);
void vccd_generator_set_pin(struct vccd_generator *gen, bool level);

/* vccd-generator-frames.c */
bool vccd_generator_triggered(const struct vccd_generator *gen);
u32 vccd_generator_readout_lines(const struct vccd_generator *gen);
void vccd_generator_rest(struct vccd_generator *gen);
bool vccd_generator_end_line(struct vccd_generator *gen, u64 line, ktime_t time);
u64 vccd_generator_next_decision(const struct vccd_generator *gen, u64 line);
void vccd_generator_cut_power(struct vccd_generator *gen, u64 line);

/* Bits of CONTROL and of MODE */
#define VCCD_GEN_ENABLE		BIT(0)
#define VCCD_GEN_LEVEL		BIT(1)
#define VCCD_GEN_TRIGGERED	GENMASK(1, 0)
#define VCCD_GEN_BY_WIDTH	BIT(1)
#define VCCD_GEN_TRIGGER_PIN	BIT(2)
#define VCCD_GEN_TRIGGER_LOW	BIT(3)
#define VCCD_GEN_STROBE		BIT(4)
#define VCCD_GEN_AMP_OFF	BIT(5)

static inline bool vccd_generator_pin_active(const struct vccd_generator *gen)
{
	u32 mode = gen->active[VCCD_GEN_MODE];

	return (mode & VCCD_GEN_TRIGGER_PIN) && gen->pin == !(mode & VCCD_GEN_TRIGGER_LOW);
}

#endif /* VCCD_GENERATOR_H */
