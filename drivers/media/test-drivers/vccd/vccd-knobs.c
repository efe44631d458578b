// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the settings and faults that a test can change. */

#include "vccd.h"

const struct vccd_knob_info vccd_knobs[VCCD_KNOBS] = {
	[VCCD_LIGHT]		= { VCCD_TOP, "light", -1, 10000000, -1 },
	[VCCD_FLOOD]		= { VCCD_TOP, "flood", 0, 1023 },
	[VCCD_CCD_OFFSET]	= { VCCD_TOP, "ccd_offset", -500, 500 },
	[VCCD_NOISE]		= { VCCD_TOP, "noise", 0, 1 },
	[VCCD_CONVERSION_GAIN]	= { VCCD_TOP, "conversion_gain", 100, 1000000, 16000 },
	[VCCD_READ_NOISE]	= { VCCD_TOP, "read_noise", 0, 64000, 120 },
	[VCCD_OFFSETS]		= { VCCD_TOP, "offsets", 0, 1 },
	[VCCD_CURVES]		= { VCCD_TOP, "curves", 0, 1 },
	[VCCD_WATCH]		= { VCCD_TOP, "watch", 0, 1 },
	[VCCD_TRIGGER]		= { VCCD_TOP, "trigger", 0, 1 },
	[VCCD_FIFO_SAMPLES]	= { VCCD_TOP, "fifo_samples", VCCD_MIN_FIFO_SAMPLES,
				    VCCD_MAX_FIFO_SAMPLES },
	[VCCD_IRQ_LATENCY]	= { VCCD_TOP, "dma_irq_latency_us", 0, VCCD_MAX_LATENCY_US },
	[VCCD_SPI_FAIL]		= { VCCD_FAULT, "spi_fail", -1, S32_MAX },
	[VCCD_SPI_SKIP]		= { VCCD_FAULT, "spi_skip", 0, S32_MAX },
	[VCCD_SPI_DELAY]	= { VCCD_FAULT, "spi_delay_us", 0, USEC_PER_SEC },
	[VCCD_TG_SPI_FAIL]	= { VCCD_FAULT, "tg_spi_fail", -1, S32_MAX },
	[VCCD_TG_SPI_SKIP]	= { VCCD_FAULT, "tg_spi_skip", 0, S32_MAX },
	[VCCD_TG_ABSENT]	= { VCCD_FAULT, "tg_absent", -1, S32_MAX },
	[VCCD_SUPPLY_FAIL]	= { VCCD_FAULT, "supply_fail", 0, 0x1f },
	[VCCD_CLOCK_FAIL]	= { VCCD_FAULT, "clock_fail", 0, 1 },
	[VCCD_CLOCK_STOP]	= { VCCD_FAULT, "clock_stop", 0, 1 },
	[VCCD_VD_STOP]		= { VCCD_FAULT, "vd_stop", 0, 1 },
	[VCCD_VD_IRQ_STOP]	= { VCCD_FAULT, "vd_irq_stop", 0, 1 },
	[VCCD_DMA_SHORT]	= { VCCD_FAULT, "dma_short", -1, S32_MAX },
	[VCCD_DMA_LONG]		= { VCCD_FAULT, "dma_long", -1, S32_MAX },
	[VCCD_DMA_ERROR]	= { VCCD_FAULT, "dma_error", -1, S32_MAX },
	[VCCD_FLIP]		= { VCCD_FAULT, "flip", -1, S32_MAX },
	[VCCD_FLIP_LINE]	= { VCCD_FAULT, "flip_line", 0, U16_MAX },
	[VCCD_FLIP_COLUMN]	= { VCCD_FAULT, "flip_column", 0, U16_MAX },
	[VCCD_FLIP_BIT]		= { VCCD_FAULT, "flip_bit", 0, 9 },
	[VCCD_STUCK_HIGH]	= { VCCD_FAULT, "stuck_high", 0, VCCD_BUS_MASK },
	[VCCD_STUCK_LOW]	= { VCCD_FAULT, "stuck_low", 0, VCCD_BUS_MASK },
	[VCCD_SHORTED]		= { VCCD_FAULT, "shorted", 0, VCCD_BUS_MASK >> 1 },
	[VCCD_SHIFT_ERROR]	= { VCCD_FAULT, "shift_error", -6, 6 },
	[VCCD_OBP_SHIFT]	= { VCCD_FAULT, "obp_shift", -U16_MAX, U16_MAX },
	[VCCD_REFERENCE_SHIFT]	= { VCCD_FAULT, "reference_shift", -U16_MAX, U16_MAX },
	[VCCD_BEST_SHSW]	= { VCCD_OPTIMUM, "shsw_filter", -1, 15, -1 },
	[VCCD_BEST_SHA]		= { VCCD_OPTIMUM, "sha_filter", -1, 3, -1 },
	[VCCD_BEST_PHASE]	= { VCCD_OPTIMUM, "sp1_phase", -1, 5, -1 },
				  { VCCD_OPTIMUM, "sp2_phase", -1, 5, -1 },
				  { VCCD_OPTIMUM, "adclk_phase", -1, 5, -1 },
				  { VCCD_OPTIMUM, "rg_phase", -1, 5, -1 },
	[VCCD_BEST_DELAY]	= { VCCD_OPTIMUM, "sp1_delay", -1, 15, -1 },
				  { VCCD_OPTIMUM, "sp2_delay", -1, 15, -1 },
				  { VCCD_OPTIMUM, "adclk_delay", -1, 15, -1 },
				  { VCCD_OPTIMUM, "rg_rise_delay", -1, 15, -1 },
				  { VCCD_OPTIMUM, "rg_fall_delay", -1, 15, -1 },
};

void vccd_knobs_init(struct vccd *vccd, bool ideal)
{
	s32 *knob = vccd->now.knob;

	for (unsigned int i = 0; i < VCCD_KNOBS; i++)
		knob[i] = vccd_knobs[i].initial;

	knob[VCCD_NOISE] = !ideal;
	knob[VCCD_OFFSETS] = !ideal;
	knob[VCCD_CURVES] = !ideal;
	knob[VCCD_TG_ABSENT] = vccd->board.generator_absent ? -1 : 0;
	knob[VCCD_FIFO_SAMPLES] = vccd->board.fifo_samples;
	knob[VCCD_IRQ_LATENCY] = vccd->board.irq_latency_us;
}

/* Use up one of a fault's @count; a negative one lasts. */
bool vccd_fault_strikes(struct vccd *vccd, enum vccd_knob count)
{
	s32 *left = &vccd->now.knob[count];
	unsigned long flags;
	bool strikes;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	strikes = *left;
	if (*left > 0)
		--*left;
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return strikes;
}
