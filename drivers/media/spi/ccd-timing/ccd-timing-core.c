// SPDX-License-Identifier: GPL-2.0-only
/*
 * A CCD timing generator in an FPGA, programmed over SPI.
 *
 * The front end's driver runs it, and offers its controls. Every stream writes
 * all registers afresh, so the FPGA may lose its power between two.
 */

#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/iopoll.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/regmap.h>
#include <linux/spi/spi.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "ccd-timing.h"

#define CCDT_KNOWN_VERSION	1
#define CCDT_MAX_SCK		(10 * HZ_PER_MHZ)
#define CCDT_MIN_EXPOSURE	2

/* The SPI core's trace events show 64 bytes of a transfer, so none is longer. */
#define CCDT_REGS_AT_ONCE	16

/* The registers allow days. A limit keeps a slider in a program usable. */
#define CCDT_MAX_FRAME_SECONDS	7200

/* Polls of the status: how often, and for how long beyond what the map promises */
#define CCDT_POLL_US		50
#define CCDT_POLL_GRACE_US	(10 * USEC_PER_MSEC)

/* The longest wait for an oscillator to start, and a PLL to lock to it */
#define CCDT_LOCK_US		(20 * USEC_PER_MSEC)

/**
 * struct ccd_timing - The generator
 * @tg: what the front end sees of it
 * @dev: the SPI device's
 * @regmap: its registers
 * @clk: the pixel clock, without which the SPI port does not answer
 * @frame: the CCD's shortest frame
 * @pulses: what the device tree says
 * @triggered: the stream waits for triggers
 * @lock: keeps a trigger apart from starting and stopping
 * @running: the clock is on and the generator enabled
 */
struct ccd_timing {
	struct ccd_tg tg;
	struct device *dev;
	struct regmap *regmap;
	struct clk *clk;
	struct ccd_tg_frame frame;
	struct ccd_timing_pulses pulses;
	bool triggered;
	struct mutex lock; /* see above */
	bool running;
};

static struct ccd_timing *to_ccd_timing(struct ccd_tg *tg)
{
	return container_of(tg, struct ccd_timing, tg);
}

/* The longest to wait for something that takes so many @lines. */
static u64 ccd_timing_patience_us(const struct ccd_timing *ct, u32 lines)
{
	return div_u64((u64)lines * ct->frame.line_clocks * USEC_PER_SEC, ct->frame.pixel_rate) +
	       CCDT_POLL_GRACE_US;
}

/* The port reads 0, and ignores writes, until the FPGA's PLL has locked to the clock. */
static int ccd_timing_identify(struct ccd_timing *ct)
{
	u32 head[CCDT_VERSION + 1];
	int ret;

	read_poll_timeout(regmap_bulk_read, ret, ret || head[CCDT_ID], CCDT_POLL_US, CCDT_LOCK_US,
			  false, ct->regmap, CCDT_ID, head, ARRAY_SIZE(head));
	if (ret) {
		dev_err(ct->dev, "cannot read the ID: %pe\n", ERR_PTR(ret));
		return ret;
	}

	if (head[CCDT_ID] != CCDT_ID_VALUE) {
		dev_err(ct->dev,
			"the ID reads 0x%08x, not 0x%08x: is the FPGA configured, its clock running and MISO wired?\n",
			head[CCDT_ID], CCDT_ID_VALUE);
		return -ENXIO;
	}

	if (FIELD_GET(CCDT_VERSION_MAJOR, head[CCDT_VERSION]) != CCDT_KNOWN_VERSION) {
		dev_err(ct->dev, "the logic has version %lu, and this driver knows only %u\n",
			FIELD_GET(CCDT_VERSION_MAJOR, head[CCDT_VERSION]), CCDT_KNOWN_VERSION);
		return -ENXIO;
	}

	return 0;
}

/* The pins rest two lines later, and the clock must run until they do. */
static int ccd_timing_disable(struct ccd_timing *ct)
{
	unsigned int status;
	int ret;

	ret = regmap_write(ct->regmap, CCDT_CONTROL, 0);
	if (ret)
		return ret;

	return regmap_read_poll_timeout(ct->regmap, CCDT_STATUS, status,
					!(status & CCDT_STATUS_RUNNING), CCDT_POLL_US,
					ccd_timing_patience_us(ct, 2));
}

static int ccd_timing_commit(struct ccd_timing *ct, const struct ccd_tg_timing *timing,
			     u32 command)
{
	const u32 values[] = {
		ct->pulses.reg[CCDT_MODE] | FIELD_PREP(CCDT_MODE_TRIGGER, timing->trigger_mode) |
		(timing->strobe ? CCDT_MODE_STROBE : 0),
		timing->frame_lines,
		timing->exposure,
		mul_u64_u32_div(timing->strobe_us, ct->frame.pixel_rate, USEC_PER_SEC),
		CCDT_COMMAND_COMMIT | command,
	};

	dev_dbg(ct->dev, "mode %#x, frame of %u lines, exposure of %u, command %#x\n",
		values[0], timing->frame_lines, timing->exposure, command);
	ct->triggered = timing->trigger_mode != V4L2_HD493XX_TRIGGER_FREE_RUNNING;

	return regmap_bulk_write(ct->regmap, CCDT_MODE, values, ARRAY_SIZE(values));
}

static int ccd_timing_attach(struct ccd_tg *tg, const struct ccd_tg_frame *frame,
			     struct ccd_tg_limits *limits)
{
	struct ccd_timing *ct = to_ccd_timing(tg);
	unsigned long rate = clk_get_rate(ct->clk);

	if (rate != frame->pixel_rate)
		return dev_err_probe(ct->dev, -EINVAL,
				     "clocks: is %lu Hz, but the front end's pixel clock is %u\n",
				     rate, frame->pixel_rate);

	ct->frame = *frame;
	*limits = (struct ccd_tg_limits) {
		.min_exposure = CCDT_MIN_EXPOSURE,
		.max_frame_lines = min_t(u64, div_u64((u64)CCDT_MAX_FRAME_SECONDS * rate,
						      frame->line_clocks), U32_MAX),
		.max_trigger_mode = V4L2_HD493XX_TRIGGER_PULSE_WIDTH,
		.max_strobe_us = div_u64((u64)U32_MAX * USEC_PER_SEC, rate),
	};

	return ccd_timing_read_pulses(ct->dev, frame, &ct->pulses);
}

static int ccd_timing_enable(struct ccd_timing *ct)
{
	const struct ccd_tg_timing shortest = {
		.frame_lines = ct->frame.lines,
		.exposure = CCDT_MIN_EXPOSURE,
	};
	int ret;

	/* A boot loader, or a stop that failed, may have left it running. */
	ret = ccd_timing_disable(ct);
	if (ret)
		return ret;

	for (int reg = CCDT_LINE_CLOCKS; reg < CCDT_NUM_REGS; reg += CCDT_REGS_AT_ONCE) {
		ret = regmap_bulk_write(ct->regmap, reg, &ct->pulses.reg[reg],
					min(CCDT_NUM_REGS - reg, CCDT_REGS_AT_ONCE));
		if (ret)
			return ret;
	}

	ret = ccd_timing_commit(ct, &shortest, 0);
	if (ret)
		return ret;

	return regmap_write(ct->regmap, CCDT_CONTROL, CCDT_CONTROL_ENABLE);
}

static int ccd_timing_start(struct ccd_tg *tg)
{
	struct ccd_timing *ct = to_ccd_timing(tg);
	int ret;

	guard(mutex)(&ct->lock);

	ret = clk_prepare_enable(ct->clk);
	if (ret) {
		dev_err(ct->dev, "the clock does not come on: %pe\n", ERR_PTR(ret));
		return ret;
	}

	ret = ccd_timing_identify(ct);
	if (ret)
		goto err_clock_off;

	ret = ccd_timing_enable(ct);
	if (ret) {
		dev_err(ct->dev, "cannot start the generator: %pe\n", ERR_PTR(ret));
		/* A transfer can fail after its last bit. */
		ccd_timing_disable(ct);
		goto err_clock_off;
	}

	ct->running = true;

	return 0;

err_clock_off:
	clk_disable_unprepare(ct->clk);

	return ret;
}

static int ccd_timing_expose(struct ccd_tg *tg, const struct ccd_tg_timing *timing)
{
	struct ccd_timing *ct = to_ccd_timing(tg);
	unsigned int status;
	int ret;

	ret = ccd_timing_commit(ct, timing, CCDT_COMMAND_ABORT);
	if (ret || !ct->triggered)
		return ret;

	/* Until the readout is over the old mode holds, and would ignore a trigger. */
	return regmap_read_poll_timeout(ct->regmap, CCDT_STATUS, status,
					!(status & CCDT_STATUS_PENDING), CCDT_POLL_US,
					ccd_timing_patience_us(ct, ct->frame.lines));
}

static int ccd_timing_set(struct ccd_tg *tg, const struct ccd_tg_timing *timing)
{
	return ccd_timing_commit(to_ccd_timing(tg), timing, 0);
}

/*
 * A commit that has taken effect governs the exposure that the next VD ends. One
 * that is pending waits for that VD, unless the generator comes to wait for a
 * trigger first, which it may until the readout is over.
 */
static int ccd_timing_lag(struct ccd_tg *tg)
{
	struct ccd_timing *ct = to_ccd_timing(tg);
	unsigned int status;
	int ret;

	ret = regmap_read_poll_timeout(ct->regmap, CCDT_STATUS, status,
				       !ct->triggered || !(status & CCDT_STATUS_PENDING) ||
				       status & (CCDT_STATUS_HELD | CCDT_STATUS_EXPOSING),
				       CCDT_POLL_US, ccd_timing_patience_us(ct, ct->frame.lines));
	if (ret)
		return ret;

	return !!(status & CCDT_STATUS_PENDING);
}

static int ccd_timing_trigger(struct ccd_tg *tg)
{
	struct ccd_timing *ct = to_ccd_timing(tg);

	guard(mutex)(&ct->lock);

	if (!ct->running) {
		dev_dbg(ct->dev, "a trigger without a stream is ignored\n");
		return 0;
	}

	return regmap_write(ct->regmap, CCDT_COMMAND, CCDT_COMMAND_TRIGGER);
}

static int ccd_timing_check(struct ccd_tg *tg)
{
	u32 head[CCDT_STATUS + 1];
	int ret;

	ret = regmap_bulk_read(to_ccd_timing(tg)->regmap, CCDT_ID, head, ARRAY_SIZE(head));
	if (ret)
		return ret;

	if (head[CCDT_ID] != CCDT_ID_VALUE || !(head[CCDT_STATUS] & CCDT_STATUS_RUNNING))
		return -ENXIO;

	return 0;
}

static void ccd_timing_stop(struct ccd_tg *tg)
{
	struct ccd_timing *ct = to_ccd_timing(tg);
	int ret;

	guard(mutex)(&ct->lock);

	ret = ccd_timing_disable(ct);
	if (ret)
		dev_warn(ct->dev, "cannot stop the generator: %pe\n", ERR_PTR(ret));

	clk_disable_unprepare(ct->clk);
	ct->running = false;
}

static const struct ccd_tg_ops ccd_timing_ops = {
	.attach = ccd_timing_attach,
	.start = ccd_timing_start,
	.expose = ccd_timing_expose,
	.set = ccd_timing_set,
	.lag = ccd_timing_lag,
	.trigger = ccd_timing_trigger,
	.check = ccd_timing_check,
	.stop = ccd_timing_stop,
};

static const struct regmap_config ccd_timing_regmap_config = {
	.reg_bits = 8,
	.val_bits = 32,
	.max_register = CCDT_NUM_REGS - 1,
};

static int ccd_timing_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct ccd_timing *ct;
	unsigned long max_sck;
	int ret;

	ct = devm_kzalloc(dev, sizeof(*ct), GFP_KERNEL);
	if (!ct)
		return -ENOMEM;

	ct->dev = dev;
	ct->tg.ops = &ccd_timing_ops;
	ret = devm_mutex_init(dev, &ct->lock);
	if (ret)
		return ret;

	ct->clk = devm_clk_get(dev, NULL);
	if (IS_ERR(ct->clk))
		return dev_err_probe(dev, PTR_ERR(ct->clk), "clocks: no clock\n");

	max_sck = min(clk_get_rate(ct->clk), CCDT_MAX_SCK);
	if (!spi->max_speed_hz || spi->max_speed_hz > max_sck)
		return dev_err_probe(dev, -EINVAL, "spi-max-frequency: must be 1 to %lu\n",
				     max_sck);

	ct->regmap = devm_regmap_init_spi(spi, &ccd_timing_regmap_config);
	if (IS_ERR(ct->regmap))
		return PTR_ERR(ct->regmap);

	ret = clk_prepare_enable(ct->clk);
	if (ret)
		return dev_err_probe(dev, ret, "the clock does not come on\n");

	ret = ccd_timing_identify(ct);
	clk_disable_unprepare(ct->clk);
	if (ret)
		return ret;

	spi_set_drvdata(spi, &ct->tg);

	return 0;
}

static const struct spi_device_id ccd_timing_spi_ids[] = {
	{ "ccd-timing" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ccd_timing_spi_ids);

static const struct of_device_id ccd_timing_of_match[] = {
	{ .compatible = "ccd-timing" },
	{ }
};
MODULE_DEVICE_TABLE(of, ccd_timing_of_match);

static struct spi_driver ccd_timing_driver = {
	.driver = {
		.name = "ccd-timing",
		.of_match_table = ccd_timing_of_match,
	},
	.id_table = ccd_timing_spi_ids,
	.probe = ccd_timing_probe,
};
module_spi_driver(ccd_timing_driver);

MODULE_DESCRIPTION("CCD timing generator in an FPGA");
MODULE_LICENSE("GPL");
