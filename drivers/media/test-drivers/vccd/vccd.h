/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Virtual CCD board.
 *
 * The board has two halves. The digital half, in chip/, answers at once, under
 * one lock. Whenever it changes, it leaves a snapshot in the journal, stamped
 * with the current line. The analogue half, in picture/, replays the snapshots
 * a little later, so a picture is right even when it is made late. What is in
 * dma/ asks for the picture's lines, and takes them to memory.
 *
 * Calls go one way: from dma/ to chip/ and picture/, and from those to the
 * journal, the thread, the timing, the scan and the knobs.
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
#include <linux/sched.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include "chip/vccd-maps.h"
#include "generator/vccd-generator.h"

#define VCCD_SNAPSHOTS		128
#define VCCD_LOGGED_WRITES	256
#define VCCD_BUS_MASK		0x3ff
#define VCCD_OBP_CLOCKS		16
#define VCCD_MIN_FIFO_SAMPLES	32
#define VCCD_MAX_FIFO_SAMPLES	131072
#define VCCD_MAX_LATENCY_US	1000000
#define VCCD_MAX_BEAT_BYTES	128
#define VCCD_MAX_FRAME_STORES	16

enum vccd_wire_order {
	VCCD_HIGH_BYTE_FIRST,
	VCCD_LOW_BYTE_FIRST,
	VCCD_ADDRESS_LSB_FIRST,
	VCCD_ADDRESS_MSB_FIRST,
};

/* What the plain channel offers */
enum vccd_dma_style {
	VCCD_LISTS_AND_ROWS,
	VCCD_LISTS_ONLY,
	VCCD_ROWS_ONLY,
};

enum vccd_engine_kind {
	VCCD_PLAIN_CHANNEL,
	VCCD_XILINX_DMA,
	VCCD_XILINX_DMA_SG,
	VCCD_XILINX_VDMA,
	VCCD_ADI_DMAC,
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
	bool generator;		/* the TG is the project's own */
	bool generator_absent;

	enum vccd_dma_style dma_style;
	bool packed;
	u32 sample_shift;
	u32 word_bytes;
	u32 align_bytes;
	u32 line_bytes;

	enum vccd_engine_kind engine;
	u32 length_bits;
	u32 frame_stores;
	u32 fifo_samples;
	u32 irq_latency_us;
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
	VCCD_TRIGGER,
	VCCD_FIFO_SAMPLES,
	VCCD_IRQ_LATENCY,
	VCCD_SPI_FAIL,
	VCCD_SPI_SKIP,
	VCCD_SPI_DELAY,
	VCCD_TG_SPI_FAIL,
	VCCD_TG_SPI_SKIP,
	VCCD_TG_ABSENT,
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

enum vccd_folder {
	VCCD_TOP,
	VCCD_FAULT,
	VCCD_OPTIMUM,
	VCCD_FOLDERS,
};

struct vccd_knob_info {
	enum vccd_folder folder;
	const char *name;
	s32 min;
	s32 max;
	s32 initial;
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
	VCCD_RULE_TG_SETTINGS,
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
	bool scanning;		/* the TG is enabled */
	bool driving;		/* the data pins do not float */
	enum vccd_calibration calibration;
	u32 calibrations;
	u32 pixel_rate;		/* as configured, even if the TG stands */
	u32 exposure;
	u16 field[VCCD_FIELDS];
	s32 knob[VCCD_KNOBS];
};

/* What the TG does in a line. All but the frame and the row are the generator's alone. */
struct vccd_scan {
	u64 frame;
	u32 row;		/* vccd_idle_row() outside a readout */
	bool junk;
	bool amp_off;
	u64 light_clocks;
	u64 until;		/* the lines before this one are like an idle line */
};

struct vccd_write {
	ktime_t time;
	u64 frame;
	u32 row;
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
	u64 next_stop;		/* VD, or the generator's next decision */
	struct hrtimer timer;
	struct irq_domain *domain;
	bool vd_unmasked;
	bool vd_pending;
};

struct vccd {
	struct device *dev;
	struct vccd_board board;
	struct clk_hw clock;
	struct gpio_chip gpio;
	struct vccd_channel *channel;	/* a board has one of these two */
	struct vccd_fpga *fpga;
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
	struct vccd_generator generator;

	struct vccd_snapshot now;

	bool capturing;
	u64 first_line;		/* of the capture's first raster */
	u64 first_frame;
	u32 spi_transfers;
	u32 tg_transfers;
	u32 dma_transfers;
	u32 dma_overflows;
	u32 dma_resets;
	u32 dma_reads;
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

static inline bool vccd_is_picture_row(const struct vccd_board *board, u32 row)
{
	return in_range(row, board->picture.top, board->picture.height);
}

/* A row that no frame has */
static inline u32 vccd_idle_row(const struct vccd_board *board)
{
	return board->frame_length;
}

/* The lines from VD to the raster */
static inline u32 vccd_raster_delay(const struct vccd_board *board)
{
	return (board->frame_length - board->vd_row) % board->frame_length;
}

/* Both lengths are limited to 16 bits. */
static inline u32 vccd_frame_clocks(const struct vccd_board *board)
{
	return board->line_length * board->frame_length;
}

/* Whether the TG is set to make pulses. A fault may have stopped its clock. */
static inline bool vccd_tg_enabled(const struct vccd *vccd)
{
	return vccd->timing.enabled && (!vccd->board.generator || vccd->generator.running);
}

static inline bool vccd_tg_runs(const struct vccd *vccd)
{
	return vccd->timing.rate && vccd_tg_enabled(vccd);
}

static inline void vccd_thread_kick(struct vccd *vccd)
{
	WRITE_ONCE(vccd->kicked, 1);
	wake_up_process(vccd->thread);
}

/* How many bytes so many samples fill, in whole words. */
static inline u32 vccd_sample_bytes(const struct vccd_board *board, u32 samples)
{
	return (board->packed ? samples / 3 : samples) * board->word_bytes;
}

/* vccd-board.c */
int vccd_board_read(struct device *dev, struct vccd_board *board);

/* vccd-debugfs.c */
int vccd_debugfs_init(struct vccd *vccd, struct dentry *root);

/* vccd-journal.c; what takes a time, here or elsewhere, needs the lock */
void vccd_leave_snapshot(struct vccd *vccd, ktime_t time);
bool vccd_take_snapshot(struct vccd *vccd, u64 line,
			struct vccd_snapshot *snapshot, u64 *next);

/* vccd-knobs.c */
extern const struct vccd_knob_info vccd_knobs[VCCD_KNOBS];
void vccd_knobs_init(struct vccd *vccd, bool ideal);
bool vccd_fault_strikes(struct vccd *vccd, enum vccd_knob count);

/* vccd-scan.c */
struct vccd_scan vccd_scan(const struct vccd *vccd, u64 line);
u64 vccd_next_row(const struct vccd *vccd, u64 line, u32 row);

/* vccd-thread.c */
int vccd_thread_start(struct vccd *vccd, u64 (*follow)(void *data), void *data);

/* vccd-timing.c */
int vccd_timing_init(struct vccd *vccd);
void vccd_timing_run(struct vccd *vccd, bool enable, ktime_t time);
void vccd_timing_poke(struct vccd *vccd, ktime_t time);
void vccd_pass_vd(struct vccd *vccd, ktime_t time);
u64 vccd_position(const struct vccd *vccd, ktime_t time);
u64 vccd_line(const struct vccd *vccd, ktime_t time);
enum vccd_place vccd_place(const struct vccd *vccd, ktime_t time);
ktime_t vccd_time_of(const struct vccd *vccd, u64 position);

#endif /* VCCD_H */
