/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the datasheets say: the chips, their registers, what a board allows and
 * the start-up sequences.
 *
 *   HD49323  ADE-207-262A    HD49340  REJ03F0109
 *   HD49335  REJ03F0097      HD49351  REJ03F0110
 *
 * Nothing declared here touches hardware or keeps state, and it all builds in
 * user space too, for hd493xx-tool.
 */

#ifndef HD493XX_CHIP_H
#define HD493XX_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#define HD493XX_MIN_RATE		5500000
#define HD493XX_LOW_POWER_MAX_RATE	25000000
#define HD493XX_MAX_FRAME_BYTES		3
#define HD493XX_NUM_PHASES		4

/* With 24-bit frames, the addresses below this are the timing generator's. */
#define HD493XX_FIRST_CDS_ADDRESS	0xf0

/* Registers are numbered from the first CDS address. The shutter comes last. */
#define HD493XX_NUM_CDS_REGS		9
#define HD493XX_REG_SHUTTER		HD493XX_NUM_CDS_REGS
#define HD493XX_NUM_REGS		(HD493XX_REG_SHUTTER + 1)

enum hd493xx_field {
#define HD493XX_FIELD(name) HD493XX_F_##name,
#include "hd493xx-field-list.h"
#undef HD493XX_FIELD
	HD493XX_NUM_FIELDS
};

/* What a user can choose. The values are those of the V4L2 controls. */
enum hd493xx_setting {
#define HD493XX_SETTING(setting, ...) HD493XX_##setting,
#include "hd493xx-setting-list.h"
#undef HD493XX_SETTING
	HD493XX_NUM_SETTINGS
};

/* The orders in which a 24-bit frame may go. Which is right is unconfirmed. */
enum hd493xx_wire_order {
	HD493XX_HIGH_BYTE_FIRST,
	HD493XX_LOW_BYTE_FIRST,
	HD493XX_ADDRESS_LSB_FIRST,
	HD493XX_ADDRESS_MSB_FIRST,
	HD493XX_NUM_WIRE_ORDERS
};

/**
 * struct hd493xx_bits - Where a field lies
 * @reg: the register
 * @mask: its bits; 0 if the chip lacks the field
 */
struct hd493xx_bits {
	u8 reg;
	u16 mask;
};

struct hd493xx_startup;

/**
 * struct hd493xx_map - A chip's registers
 * @frame_bytes: 2 or 3. A 3-byte frame belongs to a running timing generator.
 * @address_mask: the bits of a 2-byte frame that hold the address
 * @regs: mask of the registers that may be written; the rest are factory tests
 * @ones: each register's bits that are always set, with its address if it has it
 * @fields: where the fields lie
 * @start: the start-up sequence
 */
struct hd493xx_map {
	u8 frame_bytes;
	u8 address_mask;
	u16 regs;
	u16 ones[HD493XX_NUM_CDS_REGS];
	struct hd493xx_bits fields[HD493XX_NUM_FIELDS];
	void (*start)(struct hd493xx_startup *startup);
};

/**
 * struct hd493xx_analog - A chip's signal path
 * @min_gain: lowest gain code
 * @max_gain: highest gain code
 * @gain_offset_mdb: gain at code 0, in thousandths of a decibel
 * @gain_step_mdb: what a code above 0 adds to it
 * @min_clamp: black level at clamp code 0, in LSB
 * @max_clamp: highest black level
 * @clamp_step: LSB for each clamp code
 * @test_word: what the test mode puts on the bus, before any inversion
 */
struct hd493xx_analog {
	s16 min_gain;
	s16 max_gain;
	s16 gain_offset_mdb;
	s16 gain_step_mdb;
	u8 min_clamp;
	u8 max_clamp;
	u8 clamp_step;
	u16 test_word;
};

/**
 * struct hd493xx_chip - A chip in one of its grades
 * @name: the part number in lower case, as in the compatible string
 * @map: its registers
 * @cds_only_map: its registers with the timing generator off, if it has one
 * @analog: its signal path
 * @supplies: the names of its supplies, ended by NULL
 * @max_rate: highest pixel clock, in Hz
 * @max_sck: highest serial clock, in Hz
 * @high_rate_uv: supply voltage that it needs without LoPwr, if that is more
 * @min_sha: lowest SHA code allowed
 * @divide_by_3: it can divide CLK_in by 3
 * @reset_pin: it has a hardware reset
 * @output_enable_pin: it has an output enable
 */
struct hd493xx_chip {
	const char *name;
	const struct hd493xx_map *map;
	const struct hd493xx_map *cds_only_map;
	const struct hd493xx_analog *analog;
	const char * const *supplies;
	u32 max_rate;
	u32 max_sck;
	u32 high_rate_uv;
	u8 min_sha;
	bool divide_by_3;
	bool reset_pin;
	bool output_enable_pin;
};

enum hd493xx_part {
	HD49323,
	HD49340NP,
	HD49340HNP,
	HD49335NP,
	HD49335HNP,
	HD49351BP,
	HD49351HBP,
	HD493XX_NUM_PARTS
};

/**
 * struct hd493xx_write - One serial frame
 * @address: the register's address
 * @value: its 16 bits; of a 2-byte frame the whole word, address included
 */
struct hd493xx_write {
	u8 address;
	u16 value;
};

/**
 * struct hd493xx_shutter - The field of the timing generator that sets exposure
 * @entry: the last write to its register in the board's table; NULL if unknown
 * @mask: its bits
 * @min_lines: shortest exposure
 * @max_lines: longest exposure
 * @value_at_min: the field for @min_lines
 * @step: what one more line adds to the field, 1 or -1
 */
struct hd493xx_shutter {
	const struct hd493xx_write *entry;
	u16 mask;
	u32 min_lines;
	u32 max_lines;
	u32 value_at_min;
	int step;
};

/**
 * struct hd493xx_timing - What the board's timing generator allows
 * @min_vblank: lines of the shortest frame that the raster leaves out
 * @always_triggered: it waits for a trigger, whatever the driver does
 * @min_exposure: the shortest exposure, in lines. This and the rest are 0 unless
 *	the generator has a driver of its own.
 * @max_frame_length: the longest frame
 * @max_trigger_mode: the last trigger mode that it has
 * @max_strobe_us: the longest strobe
 */
struct hd493xx_timing {
	s32 min_vblank;
	bool always_triggered;
	s32 min_exposure;
	s32 max_frame_length;
	s32 max_trigger_mode;
	s32 max_strobe_us;
};

/**
 * struct hd493xx_board - How a chip is wired and clocked
 * @chip: the chip
 * @map: its map, or its CDS-only map
 * @pixel_rate: the pixel clock, in Hz
 * @line_length: clocks in a line
 * @frame_length: lines in the shortest frame
 * @c3_pf: the clamp loop's capacitor
 * @c4_pf: the sample-and-hold amplifier's capacitor
 * @reference_timings: mask of the timings at which the picture can be decoded
 *	from a differential code
 * @wiring: the values of the fields that the wiring decides: ADSEL, BIAS_OFF,
 *	SPINV, OBPINV, OBP_EDGE, VD_LATCH and DIV3; DLL, or 0 to go by the clock
 * @wire_order: of 3-byte frames
 * @tg_table: what to write to the timing generator
 * @tg_entries: how many writes that is
 * @shutter: how to set its exposure
 * @timing: what any other timing generator allows
 */
struct hd493xx_board {
	const struct hd493xx_chip *chip;
	const struct hd493xx_map *map;
	u32 pixel_rate;
	u32 line_length;
	u32 frame_length;
	u32 c3_pf;
	u32 c4_pf;
	u8 reference_timings;
	u8 wiring[HD493XX_NUM_FIELDS];
	enum hd493xx_wire_order wire_order;
	const struct hd493xx_write *tg_table;
	unsigned int tg_entries;
	struct hd493xx_shutter shutter;
	struct hd493xx_timing timing;
};

/**
 * struct hd493xx_range - The values that a setting can take on a board
 * @min: the lowest
 * @max: the highest
 * @step: from one to the next
 * @def: the default
 * @items: if the value is an index, the quantities that it picks from
 */
struct hd493xx_range {
	s32 min;
	s32 max;
	s32 step;
	s32 def;
	const s64 *items;
};

/* The flags of a setting */
#define HD493XX_BOOLEAN		BIT(0)	/* it is a switch */
#define HD493XX_BUSY		BIT(1)	/* it cannot change while streaming */
#define HD493XX_NEEDS_CCD	BIT(2)	/* it is absent with the direct ADC input */
#define HD493XX_NEEDS_TG	BIT(3)	/* it is absent in CDS-only mode */
#define HD493XX_TIMING		BIT(4)	/* it goes to the timing generator */

/* As the field of a setting that has none of its own */
#define HD493XX_F_NONE		HD493XX_NUM_FIELDS

/**
 * struct hd493xx_setting_info - A row of hd493xx-setting-list.h
 * @id: the ID of its V4L2 control
 * @name: the control's name as v4l2-ctl spells it
 * @label: the control's name as the kernel gives it
 * @field: the register field that holds it; a chip without that lacks the setting
 * @flags: any of the flags above
 * @range: its values; a step of 0 stands for 1
 * @menu: the names of its values, if they have any
 * @fit: adapts @range to a board, and returns false if nothing is left; optional
 * @encode: sets the fields from the values of all settings. Without it, @field
 *	takes the value divided by the step.
 */
struct hd493xx_setting_info {
	u32 id;
	const char *name;
	const char *label;
	enum hd493xx_field field;
	unsigned int flags;
	struct hd493xx_range range;
	const char * const *menu;
	bool (*fit)(const struct hd493xx_board *board, enum hd493xx_setting setting,
		    struct hd493xx_range *range);
	void (*encode)(const struct hd493xx_board *board, enum hd493xx_setting setting,
		       const s32 *value, s32 *field);
};

/* Wrapped, so that plain assignment copies them. */
struct hd493xx_settings {
	s32 value[HD493XX_NUM_SETTINGS];
};

struct hd493xx_regs {
	u16 value[HD493XX_NUM_REGS];
};

/**
 * enum hd493xx_moment - A place in the frame that start-up waits for
 * @HD493XX_IN_PICTURE: among the picture's lines, with room for a calibration
 * @HD493XX_NEXT_FRAME: a frame has begun since the last write
 */
enum hd493xx_moment {
	HD493XX_IN_PICTURE,
	HD493XX_NEXT_FRAME,
};

/**
 * struct hd493xx_startup_ops - What a start-up needs. Each returns 0 or an error.
 * @write: send one frame
 * @sleep: wait at least so many microseconds
 * @await: wait for a moment by VD; NULL if VD is not wired
 */
struct hd493xx_startup_ops {
	int (*write)(struct hd493xx_startup_ops *ops, struct hd493xx_write write);
	int (*sleep)(struct hd493xx_startup_ops *ops, u32 us);
	int (*await)(struct hd493xx_startup_ops *ops, enum hd493xx_moment moment);
};

static inline bool hd493xx_has_field(const struct hd493xx_map *map,
				     enum hd493xx_field field)
{
	return map->fields[field].mask;
}

static inline bool hd493xx_has_tg(const struct hd493xx_map *map)
{
	return map->frame_bytes == 3;
}

/* hd493xx-chips.c */
extern const struct hd493xx_chip hd493xx_chips[HD493XX_NUM_PARTS];
extern const u8 hd493xx_default_phases[2][HD493XX_NUM_PHASES];
extern const char * const hd493xx_field_names[HD493XX_NUM_FIELDS];

/* hd493xx-bit-order.c */
extern const char * const hd493xx_wire_order_names[HD493XX_NUM_WIRE_ORDERS];

void hd493xx_to_wire(const struct hd493xx_board *board,
		     struct hd493xx_write write, u8 *bytes);

/* hd493xx-settings.c */
extern const struct hd493xx_setting_info hd493xx_setting_info[HD493XX_NUM_SETTINGS];
extern const char * const hd493xx_test_pattern_names[5];
extern const char * const hd493xx_monitor_names[8];

bool hd493xx_get_range(const struct hd493xx_board *board,
		       enum hd493xx_setting setting,
		       struct hd493xx_range *range);
bool hd493xx_in_range(const struct hd493xx_range *range, s32 value);
void hd493xx_default_settings(const struct hd493xx_board *board,
			      struct hd493xx_settings *settings);
void hd493xx_encode_settings(const struct hd493xx_board *board,
			     const struct hd493xx_settings *settings, s32 *field);

/* hd493xx-analog.c */
int hd493xx_gain_mdb(const struct hd493xx_board *board, int code);
int hd493xx_nearest_gain(const struct hd493xx_board *board, int mdb);
bool hd493xx_has_lead_in(const struct hd493xx_board *board);
int hd493xx_lead_in_neighbor(int code);
u32 hd493xx_min_c3_pf(const struct hd493xx_board *board, unsigned int hgain);
u32 hd493xx_min_c4_pf(const struct hd493xx_board *board, unsigned int sha);
u32 hd493xx_settling_lines(const struct hd493xx_board *board,
			   const struct hd493xx_settings *settings);

/* hd493xx-regs.c */
unsigned int hd493xx_get_field(const struct hd493xx_map *map,
			       const struct hd493xx_regs *regs,
			       enum hd493xx_field field);
void hd493xx_set_field(const struct hd493xx_map *map, struct hd493xx_regs *regs,
		       enum hd493xx_field field, unsigned int value);
void hd493xx_make_regs(const struct hd493xx_board *board,
		       const struct hd493xx_settings *settings,
		       struct hd493xx_regs *regs);
struct hd493xx_write hd493xx_shutter_write(const struct hd493xx_shutter *shutter, s32 lines);
unsigned long hd493xx_used_regs(const struct hd493xx_board *board);
struct hd493xx_write hd493xx_reg_write(const struct hd493xx_board *board,
				       const struct hd493xx_regs *regs,
				       unsigned int reg);

/* hd493xx-startup.c */
u32 hd493xx_lines_to_us(const struct hd493xx_board *board, u32 lines);
u32 hd493xx_calibration_us(const struct hd493xx_board *board);
u32 hd493xx_quiet_us(const struct hd493xx_board *board);
void hd493xx_start_hd49323(struct hd493xx_startup *startup);
void hd493xx_start_hd49340(struct hd493xx_startup *startup);
void hd493xx_start_hd49335(struct hd493xx_startup *startup);
int hd493xx_start_chip(struct hd493xx_startup_ops *ops,
		       const struct hd493xx_board *board,
		       const struct hd493xx_regs *regs, bool wake);

#endif /* HD493XX_CHIP_H */
