// SPDX-License-Identifier: GPL-2.0-only
/* A board as the command line describes it, where the driver has a device tree. */

#include <math.h>
#include <string.h>
#include <strings.h>

#include "serial/board.h"

/* The digits of a part number, without its grade or package. */
#define FAMILY_LENGTH	strlen("hd49340")

#define DIV3_HZ		28600000
#define DIV3_MARGIN_HZ	100000

#define DEFAULT_C3	"1uF"
#define DEFAULT_C4	"1nF"

static struct {
	const char *chip, *cds_only, *wire_order;
	const char *clock, *divider, *c3, *c4;
	const char *wiring[HD493XX_NUM_FIELDS];
} opt;

const struct cli_option chip_options[] = {
	{ "chip", "PART", &opt.chip, "hd49323, hd49340[h]np, hd49335[h]np or hd49351[h]bp" },
	{ "cds-only", NULL, &opt.cds_only, "pin Test2 is low: no timing generator, 16-bit frames" },
	{ "wire-order", "ORDER", &opt.wire_order, "of 24-bit frames (default high-byte-first)" },
	{ }
};

#define WIRING(field)	(&opt.wiring[HD493XX_F_##field])

const struct cli_option board_options[] = {
	{ "clock", "RATE", &opt.clock, "the pixel clock (not CLK_in), like 20MHz" },
	{ "clock-divider", "N", &opt.divider, "from CLK_in to the pixel clock: 2 (default) or 3" },
	{ "c3", "SIZE", &opt.c3, "the clamp loop's capacitor (default 1uF)" },
	{ "c4", "SIZE", &opt.c4, "the sample-and-hold capacitor (default 1nF)" },
	{ "adc-input", NULL, WIRING(ADSEL), "the signal comes in at ADCIN" },
	{ "center-bias-off", NULL, WIRING(BIAS_OFF), "ADCIN is biased from outside" },
	{ "sp-inverted", NULL, WIRING(SPINV), "the sampling pulses are inverted" },
	{ "obp-active-high", NULL, WIRING(OBPINV), "OBP is active high" },
	{ "obp-falling-edge", NULL, WIRING(OBP_EDGE), "sample OBP on ADCLK's falling edge" },
	{ "vd-latch", NULL, WIRING(VD_LATCH), "a new gain takes effect at VD" },
	{ "dll", "CODE", WIRING(DLL), "bits 12:8 of H'F5 (default: by the clock)" },
	{ }
};

/* A part number in either case. Without a grade it means the first, the slower. */
const struct hd493xx_chip *find_chip(const char *name)
{
	const char *names[HD493XX_NUM_PARTS];

	for (unsigned int i = 0; i < HD493XX_NUM_PARTS; i++) {
		names[i] = hd493xx_chips[i].name;

		if (!strncasecmp(name, names[i], strlen(name) == FAMILY_LENGTH ?
						 FAMILY_LENGTH : strlen(names[i])))
			return &hd493xx_chips[i];
	}

	return &hd493xx_chips[cli_choice("--chip", name, names, HD493XX_NUM_PARTS)];
}

bool board_is_named(void)
{
	return opt.chip;
}

void board_parse_chip(struct hd493xx_board *board)
{
	const struct hd493xx_chip *chip = find_chip(cli_required("--chip", opt.chip));

	*board = (struct hd493xx_board){
		.chip = chip,
		.map = opt.cds_only ? chip->cds_only_map : chip->map,
		.wire_order = cli_choice("--wire-order", opt.wire_order, hd493xx_wire_order_names,
					 HD493XX_NUM_WIRE_ORDERS),
	};

	if (!board->map)
		die_usage("--cds-only: %s has no timing generator to turn off", chip->name);
	if (opt.wire_order && !hd493xx_has_tg(board->map))
		die_usage("--wire-order: 16-bit frames have only one order");
}

static void parse_wiring(struct hd493xx_board *board)
{
	for (const struct cli_option *o = board_options; o->name; o++) {
		for (unsigned int field = 0; field < HD493XX_NUM_FIELDS; field++) {
			if (o->value != &opt.wiring[field] || !opt.wiring[field])
				continue;
			if (!hd493xx_has_field(board->map, field))
				die_usage("--%s: %s has no such function", o->name,
					  board->chip->name);
			board->wiring[field] = 1;
		}
	}

	board->wiring[HD493XX_F_DLL] = cli_number("--dll", *WIRING(DLL), 0x03, 0x1f, 0);
	if (*WIRING(DLL) && (board->wiring[HD493XX_F_DLL] & 0xf) < 3)
		die_usage("--dll: the low four bits, the number of steps, must be 3 or more");

	if (board->wiring[HD493XX_F_BIAS_OFF] && !board->wiring[HD493XX_F_ADSEL])
		die_usage("--center-bias-off needs --adc-input");

	if (opt.divider && !hd493xx_has_tg(board->map))
		die_usage("--clock-divider: only a built-in timing generator divides its clock");
	board->wiring[HD493XX_F_DIV3] = cli_number("--clock-divider", opt.divider, 2, 3, 2) == 3;
	if (board->wiring[HD493XX_F_DIV3] && !board->chip->divide_by_3)
		die_usage("--clock-divider: %s divides only by 2", board->chip->name);
	if (board->wiring[HD493XX_F_DIV3] &&
	    fabs(3.0 * board->pixel_rate - DIV3_HZ) > DIV3_MARGIN_HZ)
		die_usage("--clock-divider: 3 is specified only for a CLK_in of 28.6 MHz");
}

static void parse_capacitors(struct hd493xx_board *board)
{
	u32 least_c3 = hd493xx_min_c3_pf(board, 0);
	u32 least_c4 = hd493xx_min_c4_pf(board, board->chip->min_sha);

	board->c3_pf = llround(1e12 * cli_quantity("--c3", opt.c3 ?: DEFAULT_C3, "F", 0, 0.001));
	board->c4_pf = llround(1e12 * cli_quantity("--c4", opt.c4 ?: DEFAULT_C4, "F", 0, 0.001));

	if (!hd493xx_has_lead_in(board))
		return;
	if (board->c3_pf < least_c3)
		die_usage("--c3: the clamp loop needs %u pF or more at this clock", least_c3);
	if (board->c4_pf < least_c4)
		die_usage("--c4: the chip needs %u pF or more at this clock", least_c4);
}

/* Comes after board_parse_chip(). */
void board_parse_clock_and_wiring(struct hd493xx_board *board)
{
	double rate = cli_quantity("--clock", cli_required("--clock", opt.clock), "Hz", 0, 1e9);

	board->pixel_rate = lround(rate);
	if (board->pixel_rate < HD493XX_MIN_RATE || board->pixel_rate > board->chip->max_rate)
		die_usage("--clock: %s takes a pixel clock of %g to %g MHz, and %s is %.10g Hz",
			  board->chip->name, HD493XX_MIN_RATE / 1e6, board->chip->max_rate / 1e6,
			  opt.clock, rate);

	/* Whether a differential code can be decoded is the receiver's concern. */
	if (hd493xx_has_field(board->map, HD493XX_F_DIFF))
		board->reference_timings = 0xf;

	parse_wiring(board);
	parse_capacitors(board);
}
