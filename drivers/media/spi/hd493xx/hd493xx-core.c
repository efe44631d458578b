// SPDX-License-Identifier: GPL-2.0-only
/* Renesas HD493xx CCD analogue front end: probe, lifetime and system sleep. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include <media/v4l2-async.h>
#include <media/v4l2-common.h>

#include "hd493xx.h"

static void hd493xx_free(struct kref *ref)
{
	struct hd493xx *afe = container_of(ref, struct hd493xx, ref);

	cancel_work_sync(&afe->update.revert);
	v4l2_subdev_cleanup(&afe->sd);
	media_entity_cleanup(&afe->sd.entity);
	v4l2_ctrl_handler_free(&afe->handler);
	mutex_destroy(&afe->stream.lock);
	mutex_destroy(&afe->spi.lock);
	kfree(afe->board.tg_table);
	put_device(afe->dev);
	kfree(afe);
}

static void hd493xx_put(void *data)
{
	struct hd493xx *afe = data;

	kref_put(&afe->ref, hd493xx_free);
}

static void hd493xx_release_node(struct video_device *node)
{
	hd493xx_put(to_hd493xx(video_get_drvdata(node)));
	video_device_release(node);
	module_put(THIS_MODULE);
}

/*
 * The last receiver may have gone in mid-stream. The camera has stopped since,
 * but the core has not heard of it, and would refuse the next stream-on. It is
 * told only now, because that receiver might still have done so itself.
 */
static int hd493xx_end_stale_stream(struct v4l2_subdev *sd)
{
	if (sd->enabled_pads)
		return v4l2_subdev_disable_streams(sd, 0, BIT_ULL(0));
	if (v4l2_subdev_is_streaming(sd))
		return v4l2_subdev_call(sd, video, s_stream, 0);

	return 0;
}

/*
 * Older kernels' v4l2_async_register_subdev_sensor() makes itself the subdevice's
 * owner, so the core's references may be to the wrong module. Hold one of our own.
 */
static int hd493xx_registered(struct v4l2_subdev *sd)
{
	int ret = hd493xx_end_stale_stream(sd);

	if (ret)
		return ret;

	return try_module_get(THIS_MODULE) ? 0 : -ENODEV;
}

/*
 * The subdevice's node may stay open, and closing it touches the subdevice and
 * its controls. The core's .release cannot free them, as the core still writes
 * to the subdevice after it, and until then the core makes no new node for a
 * receiver that binds again. So cut the node loose, and leave it our references.
 */
static void hd493xx_unregistered(struct v4l2_subdev *sd)
{
	struct hd493xx *afe = to_hd493xx(sd);
	struct video_device *node = sd->devnode;

	hd493xx_stream_off(afe);

	if (!node) {
		module_put(THIS_MODULE);
		return;
	}

	kref_get(&afe->ref);
	node->release = hd493xx_release_node;
	sd->devnode = NULL;
	video_unregister_device(node);
}

static const struct v4l2_subdev_internal_ops hd493xx_internal_ops = {
	.init_state = hd493xx_init_state,
	.registered = hd493xx_registered,
	.unregistered = hd493xx_unregistered,
};

static struct hd493xx *hd493xx_alloc(struct spi_device *spi)
{
	struct hd493xx *afe = kzalloc(sizeof(*afe), GFP_KERNEL);

	if (!afe)
		return NULL;

	kref_init(&afe->ref);
	afe->dev = get_device(&spi->dev);
	afe->spi.device = spi;
	mutex_init(&afe->spi.lock);
	mutex_init(&afe->stream.lock);
	spin_lock_init(&afe->vd.lock);
	init_waitqueue_head(&afe->vd.wait);
	hd493xx_update_init(afe);
	v4l2_spi_subdev_init(&afe->sd, spi, &hd493xx_subdev_ops);

	return devm_add_action_or_reset(afe->dev, hd493xx_put, afe) ? NULL : afe;
}

static int hd493xx_register(struct hd493xx *afe)
{
	struct v4l2_subdev *sd = &afe->sd;
	int ret;

	sd->flags |= V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->internal_ops = &hd493xx_internal_ops;
	sd->state_lock = afe->handler.lock;
	sd->entity.function = MEDIA_ENT_F_CAM_SENSOR;
	afe->pad.flags = MEDIA_PAD_FL_SOURCE;

	ret = media_entity_pads_init(&sd->entity, 1, &afe->pad);
	if (ret)
		return ret;

	ret = v4l2_subdev_init_finalize(sd);
	if (ret)
		return ret;

	ret = v4l2_async_register_subdev_sensor(sd);
	if (ret)
		return dev_err_probe(afe->dev, ret, "cannot register the subdevice\n");

	return 0;
}

static int hd493xx_probe(struct spi_device *spi)
{
	struct hd493xx *afe = hd493xx_alloc(spi);
	int ret;

	if (!afe)
		return -ENOMEM;

	afe->board.chip = spi_get_device_match_data(spi);
	afe->vd.irq = max(spi->irq, 0);

	ret = hd493xx_read_board(afe);
	if (ret)
		return ret;

	ret = hd493xx_tg_init(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_defaults(afe);
	if (ret)
		return ret;

	ret = hd493xx_spi_init(afe);
	if (ret)
		return ret;

	ret = hd493xx_vd_init(afe);
	if (ret)
		return ret;

	ret = hd493xx_power_init(afe);
	if (ret)
		return ret;

	ret = hd493xx_ctrls_init(afe);
	if (ret)
		return ret;

	return hd493xx_register(afe);
}

static void hd493xx_remove(struct spi_device *spi)
{
	struct v4l2_subdev *sd = spi_get_drvdata(spi);

	v4l2_async_unregister_subdev(sd);
	hd493xx_tg_detach(to_hd493xx(sd));
}

static int hd493xx_suspend(struct device *dev)
{
	hd493xx_stream_suspend(to_hd493xx(dev_get_drvdata(dev)));

	return pm_runtime_force_suspend(dev);
}

static int hd493xx_resume(struct device *dev)
{
	int ret = pm_runtime_force_resume(dev);

	/* If the power has failed, a stream tries it again and reports that. */
	if (ret)
		dev_dbg(dev, "the power did not come back: %pe\n", ERR_PTR(ret));

	return hd493xx_stream_resume(to_hd493xx(dev_get_drvdata(dev)));
}

static const struct dev_pm_ops hd493xx_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(hd493xx_suspend, hd493xx_resume)
	RUNTIME_PM_OPS(hd493xx_runtime_suspend, hd493xx_runtime_resume, NULL)
};

#define HD493XX_ID(name, part)	{ name, (kernel_ulong_t)&hd493xx_chips[part] }

static const struct spi_device_id hd493xx_spi_ids[] = {
	HD493XX_ID("hd49323", HD49323),
	HD493XX_ID("hd49335np", HD49335NP),
	HD493XX_ID("hd49335hnp", HD49335HNP),
	HD493XX_ID("hd49340np", HD49340NP),
	HD493XX_ID("hd49340hnp", HD49340HNP),
	HD493XX_ID("hd49351bp", HD49351BP),
	HD493XX_ID("hd49351hbp", HD49351HBP),
	{ }
};
MODULE_DEVICE_TABLE(spi, hd493xx_spi_ids);

static const struct of_device_id hd493xx_of_match[] = {
	{ .compatible = "renesas,hd49323", .data = &hd493xx_chips[HD49323] },
	{ .compatible = "renesas,hd49335np", .data = &hd493xx_chips[HD49335NP] },
	{ .compatible = "renesas,hd49335hnp", .data = &hd493xx_chips[HD49335HNP] },
	{ .compatible = "renesas,hd49340np", .data = &hd493xx_chips[HD49340NP] },
	{ .compatible = "renesas,hd49340hnp", .data = &hd493xx_chips[HD49340HNP] },
	{ .compatible = "renesas,hd49351bp", .data = &hd493xx_chips[HD49351BP] },
	{ .compatible = "renesas,hd49351hbp", .data = &hd493xx_chips[HD49351HBP] },
	{ }
};
MODULE_DEVICE_TABLE(of, hd493xx_of_match);

static struct spi_driver hd493xx_driver = {
	.driver = {
		.name = "hd493xx",
		.of_match_table = hd493xx_of_match,
		.pm = pm_ptr(&hd493xx_pm_ops),
	},
	.id_table = hd493xx_spi_ids,
	.probe = hd493xx_probe,
	.remove = hd493xx_remove,
};
module_spi_driver(hd493xx_driver);

MODULE_DESCRIPTION("Renesas HD493xx CCD analogue front end");
MODULE_LICENSE("GPL");
