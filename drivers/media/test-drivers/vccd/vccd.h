/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Virtual CCD board.
 *
 * The board has two halves. The digital half (pins, serial port, registers,
 * rules, VD) answers at once, under one lock. Whenever it changes, it leaves a
 * snapshot stamped with the current line. The analogue half (clamp loop, CCD,
 * rendering, DMA) is a thread that replays those snapshots a little later, so
 * a picture is right even when the thread is late.
 *
 * A position counts pixel clocks, and a line counts lines, from the board's
 * first frame. A row is a line's number within its frame.
 */

#ifndef VCCD_H
#define VCCD_H

#include <linux/bitmap.h>
#include <linux/clk-provider.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include "vccd-maps.h"

#define VCCD_NEVER		U64_MAX
#define VCCD_SNAPSHOTS		128
#define VCCD_LOGGED_WRITES	256
#define VCCD_BUS_MASK		0x3ff
#define VCCD_OBP_CLOCKS		16

enum vccd_wire_order {
	VCCD_HIGH_BYTE_FIRST,
	VCCD_LOW_BYTE_FIRST,
	VCCD_ADDRESS_LSB_FIRST,
	VCCD_ADDRESS_MSB_FIRST,
};

enum vccd_dma_style {
	VCCD_AXI_DMAC,
	VCCD_AXI_DMA,
	VCCD_VDMA,
};

struct vccd_area {
	u32 left;
	u32 top;
	u32 width;
	u32 height;
};

/* What the device tree says; constant after probe. */
struct vccd_board {
	const struct vccd_model *model;
	const struct vccd_map *map;
	enum vccd_wire_order wire_order;
	u32 clock_rate;
	u32 c3_pf;
	u32 c4_pf;

	u32 line_length;
	u32 frame_length;
	u32 width;
	u32 height;
	struct vccd_area picture;
	struct vccd_area black;
	u32 obp_column;
	u32 reference_obp_column;
	u32 vd_row;
	const char *color_filter;

	bool adc_input;
	bool external_bias;
	bool sp_inverted;
	bool obp_active_high;
	bool obp_falling_edge;
	bool pre_blanking;
	bool pulled_inactive;
	bool clock_always_on;

	enum vccd_dma_style dma_style;
	bool packed;
	u32 sample_shift;
	u32 word_bytes;
	u32 align_bytes;
	u32 line_bytes;
};

/* What a test can set. The optima follow the order of the fields. */
enum vccd_knob {
	VCCD_LIGHT,
	VCCD_FLOOD,
	VCCD_CCD_OFFSET,
	VCCD_NOISE,
	VCCD_CONVERSION_GAIN,
	VCCD_READ_NOISE,
	VCCD_OFFSETS,
	VCCD_CURVES,
	VCCD_WATCH,
	VCCD_SPI_FAIL,
	VCCD_SPI_SKIP,
	VCCD_SPI_DELAY,
	VCCD_SUPPLY_FAIL,
	VCCD_CLOCK_FAIL,
	VCCD_CLOCK_STOP,
	VCCD_VD_STOP,
	VCCD_VD_IRQ_STOP,
	VCCD_DMA_SHORT,
	VCCD_DMA_LONG,
	VCCD_DMA_ERROR,
	VCCD_FLIP,
	VCCD_FLIP_LINE,
	VCCD_FLIP_COLUMN,
	VCCD_FLIP_BIT,
	VCCD_STUCK_HIGH,
	VCCD_STUCK_LOW,
	VCCD_SHORTED,
	VCCD_SHIFT_ERROR,
	VCCD_OBP_SHIFT,
	VCCD_REFERENCE_SHIFT,
	VCCD_BEST_SHSW,
	VCCD_BEST_SHA,
	VCCD_BEST_PHASE,
	VCCD_BEST_DELAY = VCCD_BEST_PHASE + VCCD_PHASES,
	VCCD_KNOBS = VCCD_BEST_DELAY + VCCD_DELAYS,
};

enum vccd_rule {
	VCCD_RULE_FRAME_LENGTH,
	VCCD_RULE_SPI_MODE,
	VCCD_RULE_SCK_RATE,
	VCCD_RULE_UNPOWERED,
	VCCD_RULE_IN_RESET,
	VCCD_RULE_NO_CLOCK,
	VCCD_RULE_TEST_REGISTER,
	VCCD_RULE_RESERVED_BITS,
	VCCD_RULE_VALUE_RANGE,
	VCCD_RULE_CLOCK_MODE,
	VCCD_RULE_SHA_C4,
	VCCD_RULE_LOOP_GAIN,
	VCCD_RULE_POWER_WAIT,
	VCCD_RULE_RESET_WAIT,
	VCCD_RULE_CALIBRATION_WRITE,
	VCCD_RULE_CALIBRATION_ASLEEP,
	VCCD_RULE_SEQUENCE,
	VCCD_RULE_UNCALIBRATED,
	VCCD_RULE_DMA_USAGE,
	VCCD_FIRST_VD_RULE,
	VCCD_RULE_ACTIVE_VIDEO = VCCD_FIRST_VD_RULE,
	VCCD_RULE_CALIBRATION_IN_BLANKING,
	VCCD_RULES,
};

enum vccd_pin {
	VCCD_PIN_RESET,
	VCCD_PIN_OUTPUT_ENABLE,
	VCCD_PIN_TG_ENABLE,
	VCCD_PIN_MON,
	VCCD_PIN_VD,
	VCCD_PINS,
};

enum vccd_calibration {
	VCCD_UNCALIBRATED,
	VCCD_SPOILED,
	VCCD_CALIBRATED,
};

enum vccd_place {
	VCCD_STOPPED,
	VCCD_IN_BLANKING,
	VCCD_IN_PICTURE,
};

/* All that the analogue half needs to know of the digital half. */
struct vccd_snapshot {
	u64 line;
	bool streak;		/* serial traffic disturbed this line */
	bool awake;
	bool driving;		/* the data pins do not float */
	enum vccd_calibration calibration;
	u32 calibrations;
	u32 pixel_rate;		/* as configured, even if the TG stands */
	u32 exposure;
	u16 field[VCCD_FIELDS];
	s32 knob[VCCD_KNOBS];
};

struct vccd_write {
	ktime_t time;
	u64 line;
	enum vccd_place place;
	u16 value;
	u8 address;
};

/* Everything in the chip that a loss of power or a hardware reset wipes out. */
struct vccd_chip {
	u16 regs[VCCD_REGS];
	u16 regs_written;
	u16 tg_regs[VCCD_TG_REGS];
	DECLARE_BITMAP(tg_written, VCCD_TG_REGS);
	struct vccd_write previous;
	bool reset_cycled;
	bool clamp_set;		/* since the reset was cycled */
	ktime_t calibration_end;
};

struct vccd_timing {
	u32 rate;		/* 0 while the TG stands */
	bool enabled;		/* it runs, unless a fault has stopped it */
	ktime_t origin_time;
	u64 origin;
	u64 next_vd;
	struct hrtimer timer;
	struct irq_domain *domain;
	bool vd_unmasked;
};

struct vccd {
	struct device *dev;
	struct vccd_board board;
	struct clk_hw clock;
	struct gpio_chip gpio;
	struct vccd_dma *dma;
	struct task_struct *thread;
	int kicked;

	/*
	 * Guards the digital half, which is all below. VD takes it in hard IRQ,
	 * which on PREEMPT_RT the DMA channel's lock does not hold off.
	 */
	raw_spinlock_t lock;
	bool supply[VCCD_MAX_SUPPLIES];
	bool pin[VCCD_PIN_MON];	/* the levels of the chip's inputs */
	bool clock_on;
	bool suspended;
	ktime_t stable_since;	/* supplies and clock; KTIME_MAX if not */
	ktime_t alive_since;	/* powered and out of reset; likewise */
	struct vccd_chip chip;
	struct vccd_timing timing;

	struct vccd_snapshot now;

	bool capturing;
	u64 first_frame;
	u32 spi_transfers;
	u32 dma_transfers;
	u32 broken[VCCD_RULES];
	struct vccd_write writes[VCCD_LOGGED_WRITES];
	u64 num_writes;

	unsigned int snapshots_in;
	unsigned int snapshots_out;
	/* Last, because debugfs copies all before it */
	struct vccd_snapshot snapshots[VCCD_SNAPSHOTS];
};

static inline bool vccd_has(const struct vccd_board *board,
			    enum vccd_field field)
{
	return board->map->fields[field].width;
}

static inline bool vccd_has_tg(const struct vccd_board *board)
{
	return board->map->first_address;
}

/* The HD49323 differs from the rest in its gain, its clamp and its start-up. */
static inline bool vccd_is_hd49323(const struct vccd_board *board)
{
	return vccd_has(board, VCCD_OFRST);
}

/* Both lengths are limited to 16 bits. */
static inline u32 vccd_frame_clocks(const struct vccd_board *board)
{
	return board->line_length * board->frame_length;
}

static inline u32 vccd_row(const struct vccd_board *board, u64 line)
{
	u32 row;

	div_u64_rem(line, board->frame_length, &row);
	return row;
}

static inline bool vccd_is_picture_row(const struct vccd_board *board, u32 row)
{
	return in_range(row, board->picture.top, board->picture.height);
}

/* How far it is from @row to the next picture's first row. */
static inline u32 vccd_rows_to_picture(const struct vccd_board *board, u32 row)
{
	return (board->picture.top + board->frame_length - row) % board->frame_length;
}

/* vccd-board.c */
int vccd_board_read(struct device *dev, struct vccd_board *board);

/* vccd-chip.c; what takes a time, here or elsewhere, needs the lock */
unsigned int vccd_supplies_on(const struct vccd *vccd);
bool vccd_powered(const struct vccd *vccd);
bool vccd_in_reset(const struct vccd *vccd);
void vccd_chip_update(struct vccd *vccd, ktime_t time);
void vccd_chip_disturb(struct vccd *vccd, ktime_t time);
void vccd_chip_write(struct vccd *vccd, u8 address, u16 value, ktime_t time);
int vccd_test_word(const struct vccd_board *board, const u16 *field);
u16 vccd_inversion(const u16 *field);

/* vccd-chip.c; these take the lock */
void vccd_switch(struct vccd *vccd, bool *input, bool on);
bool vccd_take_snapshot(struct vccd *vccd, u64 line,
			struct vccd_snapshot *snapshot, u64 *next);
bool vccd_fault_strikes(struct vccd *vccd, enum vccd_knob count);

/* vccd-rules.c; these need the lock */
extern const char *const vccd_rule_names[VCCD_RULES];
void vccd_break_rule(struct vccd *vccd, enum vccd_rule rule);
void vccd_check_word(struct vccd *vccd, unsigned int reg);
void vccd_follow_start_up(struct vccd *vccd, const struct vccd_write *write,
			  const u16 *old_field);

/* vccd-timing.c */
int vccd_timing_init(struct vccd *vccd);
void vccd_timing_run(struct vccd *vccd, bool enable, ktime_t time);
u64 vccd_position(const struct vccd *vccd, ktime_t time);
u64 vccd_line(const struct vccd *vccd, ktime_t time);
enum vccd_place vccd_place(const struct vccd *vccd, ktime_t time);
ktime_t vccd_time_of(const struct vccd *vccd, u64 position);

/* vccd-stream.c */
int vccd_stream_init(struct vccd *vccd);
void vccd_stream_kick(struct vccd *vccd);

int vccd_pins_init(struct vccd *vccd);
int vccd_spi_init(struct vccd *vccd);
int vccd_debugfs_init(struct vccd *vccd, struct dentry *root);
void vccd_knobs_init(struct vccd *vccd, bool ideal);

#endif /* VCCD_H */
