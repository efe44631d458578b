// SPDX-License-Identifier: GPL-2.0-only
/* Serial frames, gain and filters, against figures from the datasheets. */

#include <kunit/test.h>
#include <linux/module.h>

#include <media/ccd-compat.h>

#include "../chip/hd493xx-chip.h"

static struct hd493xx_board board_with(enum hd493xx_part part, u32 pixel_rate)
{
	return (struct hd493xx_board) {
		.chip = &hd493xx_chips[part],
		.map = hd493xx_chips[part].map,
		.pixel_rate = pixel_rate,
		.line_length = 1268,
		.frame_length = 790,
		.c3_pf = 1000000,
		.c4_pf = 1000,
		.reference_timings = 0xf,
	};
}

static struct hd493xx_range range_of(struct kunit *test, const struct hd493xx_board *board,
				     enum hd493xx_setting setting)
{
	struct hd493xx_range range;

	KUNIT_ASSERT_TRUE(test, hd493xx_get_range(board, setting, &range));

	return range;
}

static u16 default_word(const struct hd493xx_board *board, unsigned int reg)
{
	struct hd493xx_settings settings;
	struct hd493xx_regs regs;

	hd493xx_default_settings(board, &settings);
	hd493xx_make_regs(board, &settings, &regs);

	return regs.value[reg];
}

static void short_frames_go_bit_0_first(struct kunit *test)
{
	struct hd493xx_board board = board_with(HD49340NP, 20000000);
	u8 bytes[HD493XX_MAX_FRAME_BYTES];

	hd493xx_to_wire(&board, (struct hd493xx_write) { 2, 0x904a }, bytes);
	KUNIT_EXPECT_MEMEQ(test, bytes, "\x52\x09", 2);
}

static void long_frames_go_in_each_order(struct kunit *test)
{
	static const char * const expected[] = {
		[HD493XX_HIGH_BYTE_FIRST] = "\x09\x90\x4f",
		[HD493XX_LOW_BYTE_FIRST] = "\x90\x09\x4f",
		[HD493XX_ADDRESS_LSB_FIRST] = "\x4f\x90\x09",
		[HD493XX_ADDRESS_MSB_FIRST] = "\xf2\x09\x90",
	};
	struct hd493xx_board board = board_with(HD49335NP, 20000000);
	u8 bytes[HD493XX_MAX_FRAME_BYTES];

	for (unsigned int i = 0; i < ARRAY_SIZE(expected); i++) {
		board.wire_order = i;
		hd493xx_to_wire(&board, (struct hd493xx_write) { 0xf2, 0x9009 }, bytes);
		KUNIT_EXPECT_MEMEQ(test, bytes, expected[i], 3);
	}
}

static void check_map(struct kunit *test, const struct hd493xx_map *map)
{
	u16 taken[HD493XX_NUM_CDS_REGS];

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		taken[reg] = map->ones[reg] | map->address_mask;

	for (unsigned int i = 0; i < HD493XX_NUM_FIELDS; i++) {
		const struct hd493xx_bits *bits = &map->fields[i];

		KUNIT_EXPECT_TRUE_MSG(test, map->regs & BIT(bits->reg), "field %u", i);
		KUNIT_EXPECT_FALSE_MSG(test, taken[bits->reg] & bits->mask, "field %u", i);
		taken[bits->reg] |= bits->mask;
	}
}

static void fields_do_not_overlap(struct kunit *test)
{
	for (unsigned int part = 0; part < HD493XX_NUM_PARTS; part++) {
		check_map(test, hd493xx_chips[part].map);
		if (hd493xx_chips[part].cds_only_map)
			check_map(test, hd493xx_chips[part].cds_only_map);
	}
}

static void gain_follows_each_law(struct kunit *test)
{
	struct hd493xx_board old = board_with(HD49323, 20000000);
	struct hd493xx_board board = board_with(HD49340NP, 20000000);

	KUNIT_EXPECT_EQ(test, hd493xx_gain_mdb(&board, 0), -2360);
	KUNIT_EXPECT_EQ(test, hd493xx_gain_mdb(&board, 255), 31300);
	KUNIT_EXPECT_EQ(test, hd493xx_nearest_gain(&board, 0), 18);
	KUNIT_EXPECT_EQ(test, hd493xx_nearest_gain(&board, 12000), 109);
	KUNIT_EXPECT_EQ(test, hd493xx_nearest_gain(&board, -9000), 0);
	KUNIT_EXPECT_EQ(test, hd493xx_nearest_gain(&board, 40000), 255);

	/* Factors of 0.57 and 5.1192 */
	board.wiring[HD493XX_F_ADSEL] = 1;
	KUNIT_EXPECT_LE(test, abs(hd493xx_gain_mdb(&board, 0) + 4883), 1);
	KUNIT_EXPECT_LE(test, abs(hd493xx_gain_mdb(&board, 255) - 14184), 1);
	KUNIT_EXPECT_EQ(test, hd493xx_nearest_gain(&board, 0), 24);

	/* A factor of 175/256 */
	KUNIT_EXPECT_LE(test, abs(hd493xx_gain_mdb(&old, -81) + 3304), 1);
	KUNIT_EXPECT_EQ(test, hd493xx_gain_mdb(&old, 1023), 34782);
	KUNIT_EXPECT_EQ(test, hd493xx_nearest_gain(&old, 0), 0);
}

static void filters_start_nearest_twice_the_clock(struct kunit *test)
{
	static const struct {
		u32 pixel_rate;
		s64 shsw_hz;
		s64 sha_hz;
	} cases[] = {
		{ 5500000, 9000000, 24000000 },
		{ 13500000, 27000000, 24000000 },
		{ 20000000, 42000000, 32000000 },
		{ 25000000, 51000000, 49000000 },
		{ 27000000, 54000000, 56000000 },
		{ 36000000, 72000000, 75000000 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct hd493xx_board board = board_with(HD49340HNP, cases[i].pixel_rate);
		struct hd493xx_range shsw = range_of(test, &board, HD493XX_SHSW_FILTER);
		struct hd493xx_range sha = range_of(test, &board, HD493XX_SHA_FILTER);

		KUNIT_EXPECT_EQ(test, shsw.items[shsw.def], cases[i].shsw_hz);
		KUNIT_EXPECT_EQ(test, sha.items[sha.def], cases[i].sha_hz);
	}
}

static void c4_limits_the_sha_filter(struct kunit *test)
{
	static const struct {
		u32 pixel_rate;
		u32 c4_pf[4];
	} cases[] = {
		{ 20000000, { 560, 620, 750, 820 } },
		{ 30000000, { 240, 270, 300, 360 } },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct hd493xx_board board = board_with(HD49335HNP, cases[i].pixel_rate);

		for (int code = 1; code < 4; code++) {
			board.c4_pf = cases[i].c4_pf[code];
			KUNIT_EXPECT_EQ(test, range_of(test, &board, HD493XX_SHA_FILTER).max, code);
			board.c4_pf--;
			KUNIT_EXPECT_EQ(test, range_of(test, &board, HD493XX_SHA_FILTER).max,
					code - 1);
			KUNIT_EXPECT_LT(test, range_of(test, &board, HD493XX_SHA_FILTER).def, code);
		}
	}
}

/* At 20 MHz, 32 * 0.078 / (clock * C3) is 1 with 124.8 nF. */
static void c3_limits_the_lead_in_gain(struct kunit *test)
{
	struct hd493xx_board board = board_with(HD49340NP, 20000000);

	board.c3_pf = 124800;
	KUNIT_EXPECT_EQ(test, range_of(test, &board, HD493XX_LEAD_IN_GAIN).max, 3);
	board.c3_pf = 124799;
	KUNIT_EXPECT_EQ(test, range_of(test, &board, HD493XX_LEAD_IN_GAIN).max, 2);
	board.c3_pf = 31199;
	KUNIT_EXPECT_EQ(test, range_of(test, &board, HD493XX_LEAD_IN_GAIN).def, 0);
}

static void the_clock_sets_dll_and_power_mode(struct kunit *test)
{
	static const struct {
		u32 pixel_rate;
		u16 f2;
		u16 f5;
	} cases[] = {
		{ 5500000, 0x9f09, 0x0e19 },
		{ 6999999, 0x9f09, 0x0e19 },
		{ 7000001, 0x9f09, 0x0919 },
		{ 10999999, 0x9f09, 0x0919 },
		{ 11000001, 0x9f09, 0x1e19 },
		{ 25000000, 0x9f09, 0x1e19 },
		{ 25000001, 0x8f09, 0x1919 },
	};
	struct hd493xx_board board;

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		board = board_with(HD49351HBP, cases[i].pixel_rate);
		KUNIT_EXPECT_EQ(test, default_word(&board, 2), cases[i].f2);
		KUNIT_EXPECT_EQ(test, default_word(&board, 5), cases[i].f5);
	}

	board = board_with(HD49323, 9999999);
	KUNIT_EXPECT_EQ(test, default_word(&board, 1), 0x2011);
	board = board_with(HD49323, 10000000);
	KUNIT_EXPECT_EQ(test, default_word(&board, 1), 0x2001);
}

/* Run the datasheet's loop line by line, in 1/65536 LSB, with a gain of 0.0039. */
static void the_settling_time_suffices(struct kunit *test)
{
	struct hd493xx_board board = board_with(HD49340NP, 20000000);
	struct hd493xx_settings settings = { };

	for (unsigned int i = 0; i < 16; i++) {
		u32 run_on = 1 << i % 4, error = 4000 << 16, lines, estimate;

		for (lines = 0; error > 2 << 16; lines++) {
			u32 factor = run_on ? 4 << i / 4 : 1;

			if (run_on && error <= 16 << 16)
				run_on--;
			error -= div_u64((u64)error * 39 * factor, 10000);
		}

		settings.value[HD493XX_LEAD_IN_GAIN] = i / 4;
		settings.value[HD493XX_LEAD_IN_LINES] = i % 4;
		estimate = hd493xx_settling_lines(&board, &settings);
		KUNIT_EXPECT_GE(test, estimate, lines);
		KUNIT_EXPECT_LE(test, estimate, lines + lines / 4);
	}
}

static struct kunit_case hd493xx_chip_cases[] = {
	KUNIT_CASE(short_frames_go_bit_0_first),
	KUNIT_CASE(long_frames_go_in_each_order),
	KUNIT_CASE(fields_do_not_overlap),
	KUNIT_CASE(gain_follows_each_law),
	KUNIT_CASE(filters_start_nearest_twice_the_clock),
	KUNIT_CASE(c4_limits_the_sha_filter),
	KUNIT_CASE(c3_limits_the_lead_in_gain),
	KUNIT_CASE(the_clock_sets_dll_and_power_mode),
	KUNIT_CASE(the_settling_time_suffices),
	{ }
};

static struct kunit_suite hd493xx_chip_suite = {
	.name = "hd493xx-chip",
	.test_cases = hd493xx_chip_cases,
};

kunit_test_suite(hd493xx_chip_suite);

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests for the HD493xx driver");
MODULE_LICENSE("GPL");
