// SPDX-License-Identifier: GPL-2.0-only
/*
 * The timing generator (TG), which decides the exposure. It is the chip's own, with
 * a shutter that the device tree describes, or one with a driver of its own, or out
 * of our reach. The first two stand behind the interface of <media/ccd-tg.h>.
 */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <media/v4l2-event.h>

#include "hd493xx.h"

#define HD493XX_TG_PROPERTY	"renesas,timing-generator"

/* The TG is asked so often whether it still runs, if the next picture is so far off. */
#define HD493XX_WATCH_MS	500
#define HD493XX_WATCH_ROOM_NS	(10 * NSEC_PER_MSEC)

/* The start-up sequence writes the rest of the table, between two steps of its own. */
static int hd493xx_shutter_set(struct ccd_tg *tg, const struct ccd_tg_timing *timing)
{
	struct hd493xx *afe = container_of(tg, struct hd493xx, tg.built_in);

	return hd493xx_write(afe, hd493xx_shutter_write(&afe->board.shutter, timing->exposure));
}

static const struct ccd_tg_ops hd493xx_shutter_ops = {
	.set = hd493xx_shutter_set,
};

static struct ccd_tg_timing hd493xx_tg_timing(const struct hd493xx *afe,
					      const struct hd493xx_settings *settings)
{
	const s32 *value = settings->value;

	return (struct ccd_tg_timing) {
		.frame_lines = afe->geometry.raster.height + value[HD493XX_VBLANK],
		.exposure = value[HD493XX_EXPOSURE],
		.trigger_mode = value[HD493XX_TRIGGER_MODE],
		.strobe = value[HD493XX_STROBE],
		.strobe_us = value[HD493XX_STROBE_DURATION],
	};
}

static void hd493xx_tg_watch(struct work_struct *work)
{
	static const struct v4l2_event end = { .type = V4L2_EVENT_EOS };
	struct hd493xx *afe = container_of(work, struct hd493xx, tg.watch.work);
	struct hd493xx_position position = hd493xx_vd_position(&afe->vd);
	struct ccd_tg *tg = afe->tg.generator;

	if (position.left_ns > HD493XX_WATCH_ROOM_NS && tg->ops->check(tg) == -ENXIO) {
		dev_err(afe->dev, "the timing generator no longer answers: has its clock stopped?\n");
		v4l2_subdev_notify_event(&afe->sd, &end);
		return;
	}

	schedule_delayed_work(&afe->tg.watch, msecs_to_jiffies(HD493XX_WATCH_MS));
}

/* Make shortest frames, for the chip's start-up. */
int hd493xx_tg_start(struct hd493xx *afe)
{
	struct ccd_tg *tg = afe->tg.generator;
	int ret;

	if (!hd493xx_drives_tg(afe))
		return 0;

	afe->tg.started = ktime_get();
	ret = tg->ops->start(tg);
	afe->tg.running = !ret;

	return ret;
}

/* Begin the first exposure, once the readout that is under way has ended. */
int hd493xx_tg_expose(struct hd493xx *afe, const struct hd493xx_settings *settings)
{
	struct ccd_tg_timing timing = hd493xx_tg_timing(afe, settings);
	struct ccd_tg *tg = afe->tg.generator;
	int ret;

	ret = tg->ops->expose(tg, &timing);
	if (ret) {
		dev_err(afe->dev, "cannot begin the first exposure: %pe\n", ERR_PTR(ret));
		return ret;
	}

	hd493xx_vd_pace(&afe->vd, hd493xx_lines_to_ns(&afe->board, timing.frame_lines),
			timing.trigger_mode != V4L2_HD493XX_TRIGGER_FREE_RUNNING);
	if (tg->ops->check)
		schedule_delayed_work(&afe->tg.watch, msecs_to_jiffies(HD493XX_WATCH_MS));

	return 0;
}

/* The first @picture to have the timing that was sent before VD number @sent_before. */
static int hd493xx_tg_first_picture(struct hd493xx *afe, s64 sent_before, s64 *picture)
{
	struct ccd_tg *tg = afe->tg.generator;
	s64 next_vd;
	int lag;

	if (!tg->ops->lag) {
		*picture = hd493xx_vd_position(&afe->vd).picture + 1;
		return 0;
	}

	/* The answer counts VDs, so none may come while it is on its way. */
	do {
		next_vd = hd493xx_vd_position(&afe->vd).next_vd;
		lag = tg->ops->lag(tg);
		if (lag < 0)
			return lag;
	} while (next_vd != hd493xx_vd_position(&afe->vd).next_vd);

	/* The TG may have seen a VD whose interrupt is still to come. */
	*picture = max(next_vd + lag, sent_before + !afe->vd.triggered);

	return 0;
}

/* Send the timing of @settings, and tell the first @picture that will have it. */
int hd493xx_tg_set(struct hd493xx *afe, const struct hd493xx_settings *settings, s64 *picture)
{
	struct ccd_tg_timing timing = hd493xx_tg_timing(afe, settings);
	s64 next_vd = hd493xx_vd_position(&afe->vd).next_vd;
	struct ccd_tg *tg = afe->tg.generator;
	int ret;

	ret = tg->ops->set(tg, &timing);
	if (ret)
		return ret;

	ret = hd493xx_tg_first_picture(afe, next_vd, picture);
	if (ret)
		return ret;

	hd493xx_vd_change_pace(&afe->vd, hd493xx_lines_to_ns(&afe->board, timing.frame_lines),
			       *picture);

	return 0;
}

/* With the controls' lock held. */
int hd493xx_tg_trigger(struct hd493xx *afe)
{
	struct ccd_tg *tg = afe->tg.generator;

	return tg ? tg->ops->trigger(tg) : -ENODEV;
}

void hd493xx_tg_stop(struct hd493xx *afe)
{
	struct ccd_tg *tg = afe->tg.generator;

	if (!afe->tg.running)
		return;

	cancel_delayed_work_sync(&afe->tg.watch);
	tg->ops->stop(tg);
	afe->tg.running = false;
}

/* The TG's driver may go next, and a control may still be being set. */
void hd493xx_tg_detach(struct hd493xx *afe)
{
	guard(mutex)(afe->handler.lock);

	afe->tg.generator = NULL;
}

static struct device *hd493xx_find_device(struct fwnode_handle *node)
{
	static const struct bus_type * const buses[] = {
		&spi_bus_type,
		&platform_bus_type,
#if IS_BUILTIN(CONFIG_I2C)
		&i2c_bus_type,
#endif
	};
	struct device *dev = NULL;

	for (unsigned int i = 0; i < ARRAY_SIZE(buses) && !dev; i++)
		dev = bus_find_device_by_fwnode(buses[i], node);

	return dev;
}

static int hd493xx_tg_find(struct hd493xx *afe)
{
	struct fwnode_handle *node __free(fwnode_handle) =
		fwnode_find_reference(dev_fwnode(afe->dev), HD493XX_TG_PROPERTY, 0);

	if (IS_ERR(node) || !fwnode_property_present(node, "#timing-generator-cells"))
		return dev_err_probe(afe->dev, -EINVAL,
				     "%s: must point to a node with #timing-generator-cells\n",
				     HD493XX_TG_PROPERTY);

	struct device *dev __free(put_device) = hd493xx_find_device(node);

	/* The link unbinds us before the TG, and binds us again after it. */
	if (dev && !device_link_add(afe->dev, dev, DL_FLAG_AUTOPROBE_CONSUMER))
		return dev_err_probe(afe->dev, -EINVAL, "%s: cannot link to %s\n",
				     HD493XX_TG_PROPERTY, dev_name(dev));

	if (!dev || dev->links.status != DL_DEV_DRIVER_BOUND)
		return dev_err_probe(afe->dev, -EPROBE_DEFER, "%s: %pfw has no driver yet\n",
				     HD493XX_TG_PROPERTY, node);

	afe->tg.generator = dev_get_drvdata(dev);

	return 0;
}

static int hd493xx_tg_attach(struct hd493xx *afe)
{
	const struct hd493xx_geometry *geometry = &afe->geometry;
	struct hd493xx_board *board = &afe->board;
	const struct ccd_tg_frame frame = {
		.pixel_rate = board->pixel_rate,
		.line_clocks = board->line_length,
		.lines = board->frame_length,
		.raster_line = (board->frame_length - geometry->vd_line) % board->frame_length,
		.raster_width = geometry->raster.width,
		.raster_height = geometry->raster.height,
	};
	struct ccd_tg *tg = afe->tg.generator;
	struct ccd_tg_limits limits;
	int ret;

	ret = tg->ops->attach(tg, &frame, &limits);
	if (ret)
		return dev_err_probe(afe->dev, ret, "%s: it cannot run this CCD\n",
				     HD493XX_TG_PROPERTY);

	board->timing.min_exposure = limits.min_exposure;
	board->timing.max_frame_length = min_t(u32, limits.max_frame_lines, S32_MAX);
	board->timing.max_trigger_mode = limits.max_trigger_mode;
	board->timing.max_strobe_us = min_t(u32, limits.max_strobe_us, S32_MAX);

	return 0;
}

/* A frame can be held back only between a picture's end and VD. */
static bool hd493xx_can_wait(const struct hd493xx *afe)
{
	const struct hd493xx_geometry *geometry = &afe->geometry;
	u32 top = geometry->picture.top;

	return hd493xx_vd_to_line_ns(&afe->board, geometry, top) <
	       hd493xx_vd_to_line_ns(&afe->board, geometry, top + geometry->picture.height);
}

/* Find the board's TG, and note what it can do. */
int hd493xx_tg_init(struct hd493xx *afe)
{
	bool driven = device_property_present(afe->dev, HD493XX_TG_PROPERTY);
	struct hd493xx_board *board = &afe->board;
	int ret;

	INIT_DELAYED_WORK(&afe->tg.watch, hd493xx_tg_watch);

	if (board->shutter.entry) {
		afe->tg.built_in.ops = &hd493xx_shutter_ops;
		afe->tg.generator = &afe->tg.built_in;
	}

	if ((driven || board->timing.always_triggered) && afe->vd.irq && !hd493xx_can_wait(afe))
		return dev_err_probe(afe->dev, -EINVAL,
				     "renesas,vd-line: must be at least a line after the picture's end, and not in it\n");

	if (!driven)
		return 0;

	if (hd493xx_has_tg(board->map))
		return dev_err_probe(afe->dev, -EINVAL, "%s: needs renesas,cds-only on this %s\n",
				     HD493XX_TG_PROPERTY, board->chip->name);
	if (board->timing.always_triggered)
		return dev_err_probe(afe->dev, -EINVAL, "%s: excludes renesas,external-trigger\n",
				     HD493XX_TG_PROPERTY);
	if (!afe->vd.irq)
		return dev_err_probe(afe->dev, -EINVAL, "%s: needs VD's interrupt\n",
				     HD493XX_TG_PROPERTY);

	ret = hd493xx_tg_find(afe);
	if (ret)
		return ret;

	return hd493xx_tg_attach(afe);
}
