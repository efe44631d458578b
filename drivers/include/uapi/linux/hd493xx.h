/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * V4L2 controls and events of the Renesas HD493xx CCD analogue front ends.
 *
 * A control that the chip or the board cannot do is absent.
 */

#ifndef _UAPI_LINUX_HD493XX_H
#define _UAPI_LINUX_HD493XX_H

#include <linux/types.h>
#include <linux/v4l2-controls.h>

/* 64 controls, well clear of the ranges that v4l2-controls.h hands out. */
#define V4L2_CID_USER_HD493XX_BASE		(V4L2_CID_USER_BASE + 0x4900)
#define V4L2_CID_HD493XX(n)			(V4L2_CID_USER_HD493XX_BASE + (n))

/* How to decode the bus. None of these can change while streaming. */
#define V4L2_CID_HD493XX_OUTPUT_CODE		V4L2_CID_HD493XX(0)
#define V4L2_CID_HD493XX_INVERT_MSB		V4L2_CID_HD493XX(1)
#define V4L2_CID_HD493XX_INVERT_LSBS		V4L2_CID_HD493XX(2)
#define V4L2_CID_HD493XX_REFERENCE_TIMING	V4L2_CID_HD493XX(3)
#define V4L2_CID_HD493XX_REFERENCE_COLUMN	V4L2_CID_HD493XX(4)

/* Black level */
#define V4L2_CID_HD493XX_CLAMP_LEVEL		V4L2_CID_HD493XX(8)
#define V4L2_CID_HD493XX_CLAMP_AVERAGE		V4L2_CID_HD493XX(9)
#define V4L2_CID_HD493XX_LEAD_IN_GAIN		V4L2_CID_HD493XX(10)
#define V4L2_CID_HD493XX_LEAD_IN_LINES		V4L2_CID_HD493XX(11)
#define V4L2_CID_HD493XX_DUMMY_CLAMP_THRESHOLD	V4L2_CID_HD493XX(12)
#define V4L2_CID_HD493XX_DUMMY_CLAMP_DIVISOR	V4L2_CID_HD493XX(13)
#define V4L2_CID_HD493XX_CCD_OFFSET		V4L2_CID_HD493XX(14)

/* Analogue path */
#define V4L2_CID_HD493XX_SHSW_FILTER		V4L2_CID_HD493XX(16)
#define V4L2_CID_HD493XX_SHA_FILTER		V4L2_CID_HD493XX(17)
#define V4L2_CID_HD493XX_AMPLIFIER_BIAS		V4L2_CID_HD493XX(18)
#define V4L2_CID_HD493XX_ADC_BIAS		V4L2_CID_HD493XX(19)

/* Pulses of the built-in timing generator */
#define V4L2_CID_HD493XX_SP1_PHASE		V4L2_CID_HD493XX(24)
#define V4L2_CID_HD493XX_SP2_PHASE		V4L2_CID_HD493XX(25)
#define V4L2_CID_HD493XX_ADCLK_PHASE		V4L2_CID_HD493XX(26)
#define V4L2_CID_HD493XX_RG_PHASE		V4L2_CID_HD493XX(27)
#define V4L2_CID_HD493XX_SP1_DELAY		V4L2_CID_HD493XX(28)
#define V4L2_CID_HD493XX_SP2_DELAY		V4L2_CID_HD493XX(29)
#define V4L2_CID_HD493XX_ADCLK_DELAY		V4L2_CID_HD493XX(30)
#define V4L2_CID_HD493XX_RG_RISE_DELAY		V4L2_CID_HD493XX(31)
#define V4L2_CID_HD493XX_RG_FALL_DELAY		V4L2_CID_HD493XX(32)
#define V4L2_CID_HD493XX_H_DRIVE		V4L2_CID_HD493XX(33)
#define V4L2_CID_HD493XX_MONITOR_PIN		V4L2_CID_HD493XX(34)

/* Triggers. The mode cannot change while streaming. */
#define V4L2_CID_HD493XX_TRIGGER_MODE		V4L2_CID_HD493XX(40)
#define V4L2_CID_HD493XX_SOFTWARE_TRIGGER	V4L2_CID_HD493XX(41)

/* The strobe's controls are standard ones, which older kernels do not name. */
#ifndef V4L2_CID_FLASH_STROBE_OE
#define V4L2_CID_FLASH_DURATION			(V4L2_CID_FLASH_CLASS_BASE + 13)
#define V4L2_CID_FLASH_STROBE_OE		(V4L2_CID_FLASH_CLASS_BASE + 14)
#endif

/* Values of V4L2_CID_HD493XX_TRIGGER_MODE */
enum v4l2_hd493xx_trigger_mode {
	V4L2_HD493XX_TRIGGER_FREE_RUNNING = 0,
	V4L2_HD493XX_TRIGGER_EDGE = 1,
	V4L2_HD493XX_TRIGGER_PULSE_WIDTH = 2,
};

/* Values of V4L2_CID_HD493XX_OUTPUT_CODE: bit 0 is Gray, bit 1 differential. */
enum v4l2_hd493xx_output_code {
	V4L2_HD493XX_CODE_BINARY = 0,
	V4L2_HD493XX_CODE_GRAY = 1,
	V4L2_HD493XX_CODE_DIFF_BINARY = 2,
	V4L2_HD493XX_CODE_DIFF_GRAY = 3,
};

/* The bits that V4L2_CID_HD493XX_INVERT_MSB and _INVERT_LSBS flip. */
#define V4L2_HD493XX_MSB_MASK			0x200
#define V4L2_HD493XX_LSBS_MASK			0x1ff

/* An event type for <linux/videodev2.h>, with the structure below in u.data */
#define V4L2_EVENT_HD493XX_SETTINGS		(V4L2_EVENT_PRIVATE_START + 0x4900)

/**
 * struct v4l2_event_hd493xx_settings - From which frame a change is in force
 * @frame_sequence: that frame's sequence number
 * @analogue_gain: the gain code with which it is read out
 * @exposure: the lines for which it is exposed
 * @vertical_blanking: that of the frame period which ends with its readout
 *
 * A stream's first event is for frame 0, and another comes with every change of
 * any control that is sent to the hardware. If two name the same frame, the later
 * one holds.
 */
struct v4l2_event_hd493xx_settings {
	__u32 frame_sequence;
	__s32 analogue_gain;
	__u32 exposure;
	__u32 vertical_blanking;
};

#endif /* _UAPI_LINUX_HD493XX_H */
