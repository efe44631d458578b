// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the timing generator's SPI port. */

#include <linux/delay.h>
#include <linux/minmax.h>
#include <linux/spi/spi.h>

#include "../chip/vccd-chip.h"
#include "vccd-generator-port.h"

#define VCCD_PORT_READ		BIT(7)
#define VCCD_PORT_MAX_SCK	10000000

/* Whether these settings scan the CCD as the board's facts say. */
static bool vccd_settings_suit(const struct vccd *vccd, const u32 *reg)
{
	const struct vccd_board *board = &vccd->board;
	u32 left = vccd_window_start(reg[VCCD_GEN_RASTER_COLUMNS]);
	u32 top = vccd_window_start(reg[VCCD_GEN_RASTER_LINES]);
	u32 obp = vccd_window_start(reg[VCCD_GEN_OBP]);

	return reg[VCCD_GEN_LINE_CLOCKS] == board->line_length &&
	       reg[VCCD_GEN_READOUT_LINES] == board->frame_length &&
	       vccd_window_end(reg[VCCD_GEN_RASTER_COLUMNS]) == left + board->width &&
	       left + board->width <= board->line_length &&
	       top == vccd_raster_delay(board) &&
	       vccd_window_end(reg[VCCD_GEN_RASTER_LINES]) == top + board->height &&
	       obp == (left + board->obp_column) % board->line_length &&
	       vccd_window_end(reg[VCCD_GEN_OBP]) > obp;
}

static void vccd_port_write(struct vccd *vccd, u32 reg, u32 value, ktime_t time)
{
	struct vccd_generator *gen = &vccd->generator;
	bool was_running = gen->running, was_pending = gen->pending;

	vccd_generator_write(gen, reg, value);
	vccd_timing_poke(vccd, time);

	if (gen->running && !was_running && !vccd_settings_suit(vccd, gen->active))
		vccd_break_rule(vccd, VCCD_RULE_TG_SETTINGS);
	if (gen->pending && !was_pending && !vccd_settings_suit(vccd, gen->shadow))
		vccd_break_rule(vccd, VCCD_RULE_TG_SETTINGS);
}

/* Take a byte, and return the one that goes out at the same time. */
static u8 vccd_port_shift(struct vccd *vccd, struct vccd_port *port, u8 in, ktime_t time)
{
	const struct vccd_generator *gen = &vccd->generator;
	u32 count = port->bytes++;
	u32 reg, byte;

	if (!count) {
		port->command = in;
		for (reg = 0; reg < ARRAY_SIZE(port->sampled); reg++)
			port->sampled[reg] = vccd_generator_read(gen, reg, vccd_line(vccd, time));
		return 0;
	}

	reg = (port->command + (count - 1) / 4) % VCCD_PORT_READ;
	byte = (count - 1) % 4;

	if (port->command & VCCD_PORT_READ) {
		if (reg < ARRAY_SIZE(port->sampled))
			port->value = port->sampled[reg];
		else
			port->value = vccd_generator_read(gen, reg, vccd_line(vccd, time));

		return port->value >> (24 - 8 * byte);
	}

	port->value = port->value << 8 | in;
	if (byte == 3)
		vccd_port_write(vccd, reg, port->value, time);

	return 0;
}

static bool vccd_port_answers(struct vccd *vccd, const struct spi_device *spi, u32 sck)
{
	if (!vccd->timing.rate)
		return false;

	if (spi->mode & SPI_MODE_X_MASK) {
		vccd_break_rule(vccd, VCCD_RULE_SPI_MODE);
		return false;
	}

	if (sck > min_t(u32, vccd->timing.rate, VCCD_PORT_MAX_SCK)) {
		vccd_break_rule(vccd, VCCD_RULE_SCK_RATE);
		return false;
	}

	return true;
}

/* The bytes take effect together, when the last of them has arrived. */
int vccd_port_transfer(struct vccd *vccd, struct vccd_port *port,
		       const struct spi_device *spi, struct spi_transfer *xfer)
{
	const u8 *tx = xfer->tx_buf;
	u8 *rx = xfer->rx_buf;
	bool answers, fails;
	unsigned int len;
	ktime_t time;
	unsigned long flags;

	fails = !vccd_fault_strikes(vccd, VCCD_TG_SPI_SKIP) &&
		vccd_fault_strikes(vccd, VCCD_TG_SPI_FAIL);
	answers = !vccd_fault_strikes(vccd, VCCD_TG_ABSENT);
	len = fails ? xfer->len / 2 : xfer->len;

	xfer->effective_speed_hz = xfer->speed_hz;
	fsleep(DIV_ROUND_UP_ULL((u64)len * BITS_PER_BYTE * USEC_PER_SEC, xfer->speed_hz));

	raw_spin_lock_irqsave(&vccd->lock, flags);

	time = ktime_get();
	vccd_pass_vd(vccd, time);
	vccd->tg_transfers++;
	answers = answers && vccd_port_answers(vccd, spi, xfer->speed_hz);

	for (unsigned int i = 0; i < len; i++) {
		u8 out = answers ? vccd_port_shift(vccd, port, tx ? tx[i] : 0, time) : 0;

		if (rx)
			rx[i] = out;
	}

	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return fails ? -EIO : 0;
}
