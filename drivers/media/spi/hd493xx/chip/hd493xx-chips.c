// SPDX-License-Identifier: GPL-2.0-only
/* The chips of the family, as data. */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/units.h>

#include "hd493xx-chip.h"

const char * const hd493xx_field_names[HD493XX_NUM_FIELDS] = {
#define HD493XX_FIELD(name) \
	[HD493XX_F_##name] = #name,
#include "hd493xx-field-list.h"
#undef HD493XX_FIELD
};

/* ADE-207-262A, table 8 */
static const struct hd493xx_map hd49323_map = {
	.frame_bytes = 2,
	.address_mask = GENMASK(1, 0),
	.regs = GENMASK(2, 0),
	.ones = { 0, 1, 0xe802 },
	.start = hd493xx_start_hd49323,
	.fields = {
		[HD493XX_F_GAIN]		= { 0, GENMASK(12, 2) },
		[HD493XX_F_STBY]		= { 0, BIT(15) },
		[HD493XX_F_SPINV]		= { 1, BIT(2) },
		[HD493XX_F_OBPINV]		= { 1, BIT(3) },
		[HD493XX_F_CIF]			= { 1, BIT(4) },
		[HD493XX_F_VOFCON]		= { 1, BIT(5) },
		[HD493XX_F_VOFD]		= { 1, GENMASK(9, 6) },
		[HD493XX_F_LINV]		= { 1, BIT(10) },
		[HD493XX_F_MINV]		= { 1, BIT(11) },
		[HD493XX_F_TEST]		= { 1, BIT(12) },
		[HD493XX_F_RESET]		= { 1, BIT(13) },
		[HD493XX_F_OFRST]		= { 1, BIT(14) },
		[HD493XX_F_SLP]			= { 1, BIT(15) },
		[HD493XX_F_CLAMP]		= { 2, GENMASK(6, 2) },
	},
};

/* REJ03F0109, table 10, which calls ADSEL "CSEL" */
static const struct hd493xx_map hd49340_map = {
	.frame_bytes = 2,
	.address_mask = GENMASK(2, 0),
	.regs = GENMASK(3, 0),
	.ones = { 0, 1, 2, 0x9003 },
	.start = hd493xx_start_hd49340,
	.fields = {
		[HD493XX_F_GAIN]		= { 0, GENMASK(12, 5) },
		[HD493XX_F_ADSEL]		= { 0, BIT(15) },
		[HD493XX_F_SLP]			= { 1, BIT(3) },
		[HD493XX_F_STBY]		= { 1, BIT(4) },
		[HD493XX_F_LINV]		= { 1, BIT(5) },
		[HD493XX_F_MINV]		= { 1, BIT(6) },
		[HD493XX_F_TEST]		= { 1, BIT(7) },
		[HD493XX_F_SHA]			= { 1, GENMASK(9, 8) },
		[HD493XX_F_SHSW]		= { 1, GENMASK(13, 10) },
		[HD493XX_F_CLAMP]		= { 2, GENMASK(7, 3) },
		[HD493XX_F_HGSTOP]		= { 2, GENMASK(9, 8) },
		[HD493XX_F_HGAIN]		= { 2, GENMASK(11, 10) },
		[HD493XX_F_LOPWR]		= { 2, BIT(12) },
		[HD493XX_F_SPINV]		= { 2, BIT(13) },
		[HD493XX_F_OBPINV]		= { 2, BIT(14) },
		[HD493XX_F_RESET]		= { 2, BIT(15) },
		[HD493XX_F_BIAS_OFF]		= { 3, BIT(3) },
		[HD493XX_F_GRAY]		= { 3, BIT(4) },
		[HD493XX_F_DIFF]		= { 3, BIT(5) },
		[HD493XX_F_AVE_4H]		= { 3, BIT(6) },
		[HD493XX_F_REF_TIMING]		= { 3, GENMASK(8, 7) },
		[HD493XX_F_OBP_EDGE]		= { 3, BIT(9) },
	},
};

/* REJ03F0097 and REJ03F0110, addresses H'F0 to H'F8 */
static const struct hd493xx_map hd49335_map = {
	.frame_bytes = 3,
	.regs = GENMASK(8, 4) | GENMASK(2, 0),
	.start = hd493xx_start_hd49335,
	.fields = {
		[HD493XX_F_GAIN]		= { 0, GENMASK(7, 0) },
		[HD493XX_F_TEST_I1]		= { 0, GENMASK(15, 13) },
		[HD493XX_F_SLP]			= { 1, BIT(0) },
		[HD493XX_F_STBY]		= { 1, BIT(1) },
		[HD493XX_F_LINV]		= { 1, BIT(2) },
		[HD493XX_F_MINV]		= { 1, BIT(3) },
		[HD493XX_F_TEST]		= { 1, BIT(4) },
		[HD493XX_F_SHA]			= { 1, GENMASK(9, 8) },
		[HD493XX_F_SHSW]		= { 1, GENMASK(13, 10) },
		[HD493XX_F_TEST_I2]		= { 1, GENMASK(15, 14) },
		[HD493XX_F_CLAMP]		= { 2, GENMASK(4, 0) },
		[HD493XX_F_HGSTOP]		= { 2, GENMASK(9, 8) },
		[HD493XX_F_HGAIN]		= { 2, GENMASK(11, 10) },
		[HD493XX_F_LOPWR]		= { 2, BIT(12) },
		[HD493XX_F_ADSEL]		= { 2, BIT(14) },
		[HD493XX_F_RESET]		= { 2, BIT(15) },
		[HD493XX_F_MON]			= { 4, GENMASK(2, 0) },
		[HD493XX_F_H_BUFFERS]		= { 4, GENMASK(6, 3) },
		[HD493XX_F_VD_LATCH]		= { 4, BIT(7) },
		[HD493XX_F_GRAY]		= { 4, BIT(8) },
		[HD493XX_F_DIFF]		= { 4, BIT(9) },
		[HD493XX_F_REF_TIMING]		= { 4, GENMASK(11, 10) },
		[HD493XX_F_OBP_EDGE]		= { 4, BIT(12) },
		[HD493XX_F_P4_SP1]		= { 5, GENMASK(1, 0) },
		[HD493XX_F_P4_SP2]		= { 5, GENMASK(3, 2) },
		[HD493XX_F_P4_ADCLK]		= { 5, GENMASK(5, 4) },
		[HD493XX_F_P4_RG]		= { 5, GENMASK(7, 6) },
		[HD493XX_F_DLL]			= { 5, GENMASK(12, 8) },
		[HD493XX_F_DL_SP1]		= { 6, GENMASK(3, 0) },
		[HD493XX_F_DL_SP2]		= { 6, GENMASK(7, 4) },
		[HD493XX_F_DL_ADCLK]		= { 6, GENMASK(11, 8) },
		[HD493XX_F_DL_RG_RISE]		= { 7, GENMASK(3, 0) },
		[HD493XX_F_DL_RG_FALL]		= { 7, GENMASK(7, 4) },
		[HD493XX_F_DUMMY_CURRENT]	= { 7, GENMASK(9, 8) },
		[HD493XX_F_DUMMY_THRESHOLD]	= { 7, GENMASK(12, 10) },
		[HD493XX_F_P6_SP1]		= { 8, GENMASK(2, 0) },
		[HD493XX_F_P6_SP2]		= { 8, GENMASK(6, 4) },
		[HD493XX_F_P6_ADCLK]		= { 8, GENMASK(10, 8) },
		[HD493XX_F_P6_RG]		= { 8, GENMASK(14, 12) },
		[HD493XX_F_DIV3]		= { 8, BIT(15) },
	},
};

/* The same chips with pin Test2 low. Register 7's layout is unconfirmed. */
static const struct hd493xx_map cds_only_map = {
	.frame_bytes = 2,
	.address_mask = GENMASK(2, 0),
	.regs = GENMASK(7, 4) | GENMASK(2, 0),
	.ones = { 0, 1, 2, 3, 4, 5, 6, 7 },
	.start = hd493xx_start_hd49335,
	.fields = {
		[HD493XX_F_GAIN]		= { 0, GENMASK(12, 5) },
		[HD493XX_F_TEST_I1]		= { 0, GENMASK(15, 13) },
		[HD493XX_F_SLP]			= { 1, BIT(3) },
		[HD493XX_F_STBY]		= { 1, BIT(4) },
		[HD493XX_F_LINV]		= { 1, BIT(5) },
		[HD493XX_F_MINV]		= { 1, BIT(6) },
		[HD493XX_F_TEST]		= { 1, BIT(7) },
		[HD493XX_F_SHA]			= { 1, GENMASK(9, 8) },
		[HD493XX_F_SHSW]		= { 1, GENMASK(13, 10) },
		[HD493XX_F_TEST_I2]		= { 1, GENMASK(15, 14) },
		[HD493XX_F_CLAMP]		= { 2, GENMASK(7, 3) },
		[HD493XX_F_HGSTOP]		= { 2, GENMASK(9, 8) },
		[HD493XX_F_HGAIN]		= { 2, GENMASK(11, 10) },
		[HD493XX_F_LOPWR]		= { 2, BIT(12) },
		[HD493XX_F_ADSEL]		= { 2, BIT(14) },
		[HD493XX_F_RESET]		= { 2, BIT(15) },
		[HD493XX_F_MON]			= { 4, GENMASK(5, 3) },
		[HD493XX_F_H_BUFFERS]		= { 4, GENMASK(9, 6) },
		[HD493XX_F_VD_LATCH]		= { 4, BIT(10) },
		[HD493XX_F_GRAY]		= { 4, BIT(11) },
		[HD493XX_F_DIFF]		= { 4, BIT(12) },
		[HD493XX_F_REF_TIMING]		= { 4, GENMASK(14, 13) },
		[HD493XX_F_OBP_EDGE]		= { 4, BIT(15) },
		[HD493XX_F_P4_SP1]		= { 5, GENMASK(4, 3) },
		[HD493XX_F_P4_SP2]		= { 5, GENMASK(6, 5) },
		[HD493XX_F_P4_ADCLK]		= { 5, GENMASK(8, 7) },
		[HD493XX_F_P4_RG]		= { 5, GENMASK(10, 9) },
		[HD493XX_F_DLL]			= { 5, GENMASK(15, 11) },
		[HD493XX_F_DL_SP1]		= { 6, GENMASK(6, 3) },
		[HD493XX_F_DL_SP2]		= { 6, GENMASK(10, 7) },
		[HD493XX_F_DL_ADCLK]		= { 6, GENMASK(14, 11) },
		[HD493XX_F_DL_RG_RISE]		= { 7, GENMASK(6, 3) },
		[HD493XX_F_DL_RG_FALL]		= { 7, GENMASK(10, 7) },
		[HD493XX_F_DUMMY_CURRENT]	= { 7, GENMASK(12, 11) },
		[HD493XX_F_DUMMY_THRESHOLD]	= { 7, GENMASK(15, 13) },
	},
};

/* SP1, SP2, ADCLK and RG, with CLK_in divided by 2 and by 3: REJ03F0097, figure 14 */
const u8 hd493xx_default_phases[2][HD493XX_NUM_PHASES] = {
	{ 1, 2, 1, 0 },
	{ 0, 3, 1, 5 },
};

/* ADE-207-262A, tables 1 and 2 */
static const struct hd493xx_analog hd49323_analog = {
	.min_gain = -81,
	.max_gain = 1023,
	.gain_step_mdb = 34,
	.min_clamp = 32,
	.max_clamp = 56,
	.clamp_step = 1,
	.test_word = 0x155,
};

/* REJ03F0109, figure 8 and table 5; HD49335 and HD49351 are the same. */
static const struct hd493xx_analog hd49340_analog = {
	.max_gain = 255,
	.gain_offset_mdb = -2360,
	.gain_step_mdb = 132,
	.min_clamp = 14,
	.max_clamp = 76,
	.clamp_step = 2,
	.test_word = 0x2aa,
};

static const char * const hd49323_supplies[] = { "avdd", "dvdd", NULL };
static const char * const hd49340_supplies[] = { "avdd", "dvdd", "drdvdd", NULL };
static const char * const hd49335_supplies[] = {
	"avdd", "dvdd1", "dvdd2", "dvdd3", "dvdd4", NULL
};

const struct hd493xx_chip hd493xx_chips[HD493XX_NUM_PARTS] = {
	[HD49323] = {
		.name = "hd49323",
		.map = &hd49323_map,
		.analog = &hd49323_analog,
		.supplies = hd49323_supplies,
		.max_rate = 20 * HZ_PER_MHZ,
		.max_sck = 3 * HZ_PER_MHZ,
		.output_enable_pin = true,
	},
	[HD49340NP] = {
		.name = "hd49340np",
		.map = &hd49340_map,
		.analog = &hd49340_analog,
		.supplies = hd49340_supplies,
		.max_rate = 25 * HZ_PER_MHZ,
		.max_sck = 5 * HZ_PER_MHZ,
		.min_sha = 1,
	},
	[HD49340HNP] = {
		.name = "hd49340hnp",
		.map = &hd49340_map,
		.analog = &hd49340_analog,
		.supplies = hd49340_supplies,
		.max_rate = 36 * HZ_PER_MHZ,
		.max_sck = 5 * HZ_PER_MHZ,
		.high_rate_uv = 2850000,
		.min_sha = 1,
	},
	[HD49335NP] = {
		.name = "hd49335np",
		.map = &hd49335_map,
		.cds_only_map = &cds_only_map,
		.analog = &hd49340_analog,
		.supplies = hd49335_supplies,
		.max_rate = 25 * HZ_PER_MHZ,
		.max_sck = 5 * HZ_PER_MHZ,
		.divide_by_3 = true,
		.reset_pin = true,
	},
	[HD49335HNP] = {
		.name = "hd49335hnp",
		.map = &hd49335_map,
		.cds_only_map = &cds_only_map,
		.analog = &hd49340_analog,
		.supplies = hd49335_supplies,
		.max_rate = 36 * HZ_PER_MHZ,
		.max_sck = 5 * HZ_PER_MHZ,
		.divide_by_3 = true,
		.reset_pin = true,
	},
	[HD49351BP] = {
		.name = "hd49351bp",
		.map = &hd49335_map,
		.cds_only_map = &cds_only_map,
		.analog = &hd49340_analog,
		.supplies = hd49335_supplies,
		.max_rate = 25 * HZ_PER_MHZ,
		.max_sck = 5 * HZ_PER_MHZ,
		.reset_pin = true,
	},
	[HD49351HBP] = {
		.name = "hd49351hbp",
		.map = &hd49335_map,
		.cds_only_map = &cds_only_map,
		.analog = &hd49340_analog,
		.supplies = hd49335_supplies,
		.max_rate = 36 * HZ_PER_MHZ,
		.max_sck = 5 * HZ_PER_MHZ,
		.reset_pin = true,
	},
};
EXPORT_SYMBOL_IF_KUNIT(hd493xx_chips);
