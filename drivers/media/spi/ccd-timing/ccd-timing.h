/* SPDX-License-Identifier: GPL-2.0-only */
/* The CCD timing generator's registers, as fpga-registers.rst describes them. */

#ifndef CCD_TIMING_H
#define CCD_TIMING_H

#include <linux/bits.h>

#include <media/ccd-tg.h>

struct device;

#define CCDT_ID				0x00
#define CCDT_ID_VALUE			0x43434454
#define CCDT_VERSION			0x01
#define CCDT_VERSION_MAJOR		GENMASK(31, 16)
#define CCDT_STATUS			0x02
#define CCDT_STATUS_RUNNING		BIT(0)
#define CCDT_STATUS_PENDING		BIT(1)
#define CCDT_STATUS_EXPOSING		BIT(3)
#define CCDT_STATUS_HELD		BIT(4)
#define CCDT_CONTROL			0x07
#define CCDT_CONTROL_ENABLE		BIT(0)

/* These five follow each other, so that one transfer writes and commits them. */
#define CCDT_MODE			0x08
#define CCDT_MODE_TRIGGER		GENMASK(1, 0)
#define CCDT_MODE_TRIGGER_PIN		BIT(2)
#define CCDT_MODE_TRIGGER_LOW		BIT(3)
#define CCDT_MODE_STROBE		BIT(4)
#define CCDT_MODE_AMP_OFF		BIT(5)
#define CCDT_FRAME_LINES		0x09
#define CCDT_EXPOSURE			0x0a
#define CCDT_STROBE_CLOCKS		0x0b
#define CCDT_COMMAND			0x0c
#define CCDT_COMMAND_COMMIT		BIT(0)
#define CCDT_COMMAND_TRIGGER		BIT(1)
#define CCDT_COMMAND_ABORT		BIT(2)

/* The registers from here on describe the CCD. */
#define CCDT_LINE_CLOCKS		0x10
#define CCDT_READOUT_LINES		0x11
#define CCDT_POLARITY			0x12
#define CCDT_SYNC_DELAY			0x13
#define CCDT_OBP_FIRST_LINE		0x14
#define CCDT_AMP_WAKE			0x15
#define CCDT_RASTER_COLUMNS		0x16
#define CCDT_RASTER_LINES		0x17
#define CCDT_XV(n)			(0x17 + (n))
#define CCDT_XV_READ(n)			(0x1b + (n))
#define CCDT_XSG			0x20
#define CCDT_XSUB			0x21
#define CCDT_H_STOP			0x22
#define CCDT_OBP			0x23
#define CCDT_PBLK			0x24
#define CCDT_H1				0x25
#define CCDT_H2				0x26
#define CCDT_RG				0x27
#define CCDT_SPBLK			0x28
#define CCDT_SPSIG			0x29
#define CCDT_ADCLK			0x2a
#define CCDT_NUM_REGS			0x2b

#define CCDT_WINDOW_START		GENMASK(15, 0)
#define CCDT_WINDOW_END			GENMASK(31, 16)
#define CCDT_PATTERN_STEPS		GENMASK(13, 0)
#define CCDT_PATTERN_STOP_HIGH		BIT(16)

/**
 * struct ccd_timing_pulses - The registers that the board decides
 * @reg: by address. Of CCDT_MODE it holds the wiring's bits.
 */
struct ccd_timing_pulses {
	u32 reg[CCDT_NUM_REGS];
};

int ccd_timing_read_pulses(struct device *dev, const struct ccd_tg_frame *frame,
			   struct ccd_timing_pulses *pulses);

#endif /* CCD_TIMING_H */
