// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CCD's edges and polarities, from the device tree to the registers. Every
 * refusal names the property.
 */

#include <linux/array_size.h>
#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "ccd-timing.h"

#define CCDT_MIN_LINE_CLOCKS	32
#define CCDT_MIN_READOUT_LINES	2
#define CCDT_MAX_SYNC_DELAY	15

/**
 * struct ccd_timing_property - A property that fills one register
 * @name: its name
 * @reg: the register
 * @optional: without it, the register is 0
 */
struct ccd_timing_property {
	const char *name;
	u8 reg;
	bool optional;
};

static const struct ccd_timing_property ccd_timing_windows[] = {
	{ "xv1-window", CCDT_XV(1) },
	{ "xv2-window", CCDT_XV(2) },
	{ "xv3-window", CCDT_XV(3) },
	{ "xv4-window", CCDT_XV(4), true },
	{ "xv1-readout-window", CCDT_XV_READ(1), true },
	{ "xv2-readout-window", CCDT_XV_READ(2), true },
	{ "xv3-readout-window", CCDT_XV_READ(3), true },
	{ "xv4-readout-window", CCDT_XV_READ(4), true },
	{ "xsg-window", CCDT_XSG },
	{ "xsub-window", CCDT_XSUB },
	{ "h-stop-window", CCDT_H_STOP },
	{ "obp-window", CCDT_OBP },
	{ "pblk-window", CCDT_PBLK, true },
};

static const struct ccd_timing_property ccd_timing_patterns[] = {
	{ "h1-pattern", CCDT_H1 },
	{ "h2-pattern", CCDT_H2 },
	{ "rg-pattern", CCDT_RG },
	{ "spblk-pattern", CCDT_SPBLK },
	{ "spsig-pattern", CCDT_SPSIG },
	{ "adclk-pattern", CCDT_ADCLK },
};

/* In the order of their bits in CCDT_POLARITY */
static const char * const ccd_timing_pins[] = {
	"xv1", "xv2", "xv3", "xv4", "xsg", "xsub", "obp", "pblk", "vd", "hsync", "vsync",
	"strobe", "amp-off",
};

static u32 ccd_timing_window(u32 start, u32 end)
{
	return FIELD_PREP(CCDT_WINDOW_START, start) | FIELD_PREP(CCDT_WINDOW_END, end);
}

static bool ccd_timing_get_cells(struct device *dev, const char *name, u32 *cells, int count)
{
	return device_property_count_u32(dev, name) == count &&
	       !device_property_read_u32_array(dev, name, cells, count);
}

/* Leaves @value alone if the property is absent. */
static int ccd_timing_read_number(struct device *dev, const char *name, u32 max, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (!ccd_timing_get_cells(dev, name, value, 1) || *value > max))
		return dev_err_probe(dev, -EINVAL, "%s: must be one number, 0 to %u\n", name, max);

	return 0;
}

static int ccd_timing_read_windows(struct device *dev, u32 line_clocks, u32 *reg)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(ccd_timing_windows); i++) {
		const struct ccd_timing_property *window = &ccd_timing_windows[i];
		u32 edges[2];

		if (window->optional && !device_property_present(dev, window->name))
			continue;

		if (!ccd_timing_get_cells(dev, window->name, edges, ARRAY_SIZE(edges)) ||
		    edges[0] >= edges[1] || edges[1] > line_clocks)
			return dev_err_probe(dev, -EINVAL,
					     "%s: must be <start end>, in that order, within the line's %u clocks\n",
					     window->name, line_clocks);

		reg[window->reg] = ccd_timing_window(edges[0], edges[1]);
	}

	return 0;
}

static int ccd_timing_read_patterns(struct device *dev, u32 *reg)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(ccd_timing_patterns); i++) {
		const struct ccd_timing_property *pattern = &ccd_timing_patterns[i];
		u32 *steps = &reg[pattern->reg];

		if (!ccd_timing_get_cells(dev, pattern->name, steps, 1) ||
		    !*steps || *steps >= CCDT_PATTERN_STEPS)
			return dev_err_probe(dev, -EINVAL,
					     "%s: must be 14 bits, some high and some low\n",
					     pattern->name);
	}

	if (device_property_read_bool(dev, "h1-stops-high"))
		reg[CCDT_H1] |= CCDT_PATTERN_STOP_HIGH;
	if (device_property_read_bool(dev, "h2-stops-high"))
		reg[CCDT_H2] |= CCDT_PATTERN_STOP_HIGH;

	return 0;
}

static int ccd_timing_read_polarities(struct device *dev, u32 *reg)
{
	static const char property[] = "active-low-pins";
	const char *names[ARRAY_SIZE(ccd_timing_pins)];
	int count;

	if (!device_property_present(dev, property))
		return 0;

	count = device_property_string_array_count(dev, property);
	if (count < 0 || count > ARRAY_SIZE(names))
		return dev_err_probe(dev, -EINVAL, "%s: must be the names of up to %zu pins\n",
				     property, ARRAY_SIZE(names));

	device_property_read_string_array(dev, property, names, count);
	for (int i = 0; i < count; i++) {
		int pin = match_string(ccd_timing_pins, ARRAY_SIZE(ccd_timing_pins), names[i]);

		if (pin < 0)
			return dev_err_probe(dev, -EINVAL,
					     "%s: \"%s\" is none of xv1 to xv4, xsg, xsub, obp, pblk, vd, hsync, vsync, strobe and amp-off\n",
					     property, names[i]);

		reg[CCDT_POLARITY] |= BIT(pin);
	}

	return 0;
}

static int ccd_timing_read_wiring(struct device *dev, u32 *reg)
{
	static const char * const levels[] = { "active-high", "active-low" };
	static const char trigger[] = "trigger-pin";
	static const char amp[] = "amp-wake-lines";

	if (device_property_present(dev, trigger)) {
		int low = device_property_match_property_string(dev, trigger, levels,
								ARRAY_SIZE(levels));

		if (low < 0)
			return dev_err_probe(dev, -EINVAL, "%s: must be %s or %s\n", trigger,
					     levels[0], levels[1]);

		reg[CCDT_MODE] |= CCDT_MODE_TRIGGER_PIN | (low ? CCDT_MODE_TRIGGER_LOW : 0);
	}

	if (device_property_present(dev, amp))
		reg[CCDT_MODE] |= CCDT_MODE_AMP_OFF;

	return ccd_timing_read_number(dev, amp, U16_MAX, &reg[CCDT_AMP_WAKE]);
}

static int ccd_timing_read_raster(struct device *dev, const struct ccd_tg_frame *frame, u32 *reg)
{
	u32 column = 0;
	int ret;

	if (frame->line_clocks < CCDT_MIN_LINE_CLOCKS || frame->lines < CCDT_MIN_READOUT_LINES)
		return dev_err_probe(dev, -EINVAL,
				     "the front end's frame must have at least %u lines of %u clocks\n",
				     CCDT_MIN_READOUT_LINES, CCDT_MIN_LINE_CLOCKS);

	if (frame->raster_line + frame->raster_height > frame->lines)
		return dev_err_probe(dev, -EINVAL,
				     "the front end's raster of %u lines begins %u lines after VD, so it does not end within the frame's %u\n",
				     frame->raster_height, frame->raster_line, frame->lines);

	ret = ccd_timing_read_number(dev, "raster-column", frame->line_clocks - frame->raster_width,
				     &column);
	if (ret)
		return ret;

	reg[CCDT_LINE_CLOCKS] = frame->line_clocks;
	reg[CCDT_READOUT_LINES] = frame->lines;
	reg[CCDT_RASTER_COLUMNS] = ccd_timing_window(column, column + frame->raster_width);
	reg[CCDT_RASTER_LINES] = ccd_timing_window(frame->raster_line,
						   frame->raster_line + frame->raster_height);

	return ccd_timing_read_number(dev, "sync-delay", CCDT_MAX_SYNC_DELAY,
				      &reg[CCDT_SYNC_DELAY]);
}

int ccd_timing_read_pulses(struct device *dev, const struct ccd_tg_frame *frame,
			   struct ccd_timing_pulses *pulses)
{
	u32 *reg = pulses->reg;
	int ret;

	*pulses = (struct ccd_timing_pulses) { };

	ret = ccd_timing_read_raster(dev, frame, reg);
	if (ret)
		return ret;

	ret = ccd_timing_read_windows(dev, frame->line_clocks, reg);
	if (ret)
		return ret;

	ret = ccd_timing_read_patterns(dev, reg);
	if (ret)
		return ret;

	ret = ccd_timing_read_polarities(dev, reg);
	if (ret)
		return ret;

	ret = ccd_timing_read_wiring(dev, reg);
	if (ret)
		return ret;

	return ccd_timing_read_number(dev, "obp-first-line", frame->lines - 1,
				      &reg[CCDT_OBP_FIRST_LINE]);
}
