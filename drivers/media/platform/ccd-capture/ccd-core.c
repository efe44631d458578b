// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bridge's life: probe, the sensor's coming and going, system sleep.
 */

#include <linux/cleanup.h>
#include <linux/hd493xx.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/slab.h>

#include <media/ccd-compat.h>
#include <media/v4l2-fwnode.h>

#include "ccd-capture.h"

static struct ccd_capture *to_ccd(struct v4l2_device *v4l2_dev)
{
	return container_of(v4l2_dev, struct ccd_capture, v4l2_dev);
}

static int ccd_bound(struct v4l2_async_notifier *notifier,
		     struct v4l2_subdev *sd, struct v4l2_async_connection *asc)
{
	struct ccd_capture *ccd = to_ccd(notifier->v4l2_dev);
	int pad;

	pad = media_entity_get_fwnode_pad(&sd->entity, asc->match.fwnode,
					  MEDIA_PAD_FL_SOURCE);
	if (pad < 0)
		return dev_err_probe(ccd->dev, pad, "%s has no source pad\n",
				     sd->name);

	ccd->sensor.sd = sd;
	ccd->sensor.pad = pad;

	return 0;
}

static int ccd_register_nodes(struct ccd_capture *ccd)
{
	int ret;

	guard(mutex)(&ccd->lock);

	ret = ccd_video_register(ccd);
	if (ret)
		return ret;

	ret = v4l2_device_register_subdev_nodes(&ccd->v4l2_dev);
	if (ret)
		return ret;

	return media_device_register(&ccd->mdev);
}

/* This also runs when the sensor's lens or flash comes back, with the sensor in use. */
static int ccd_complete(struct v4l2_async_notifier *notifier)
{
	struct ccd_capture *ccd = to_ccd(notifier->v4l2_dev);
	int ret;

	if (ccd->video) {
		dev_dbg(ccd->dev, "a lens or flash is back: keeping the video node\n");
		return v4l2_device_register_subdev_nodes(&ccd->v4l2_dev);
	}

	ret = ccd_register_nodes(ccd);
	if (ret)
		ccd_video_unregister(ccd);

	return ret;
}

static void ccd_unbind(struct v4l2_async_notifier *notifier,
		       struct v4l2_subdev *sd, struct v4l2_async_connection *asc)
{
	struct ccd_capture *ccd = to_ccd(notifier->v4l2_dev);

	ccd_video_unregister(ccd);

	/* Opening the sensor's node needs the media device, so that goes last. */
	v4l2_device_unregister_subdev(sd);
	media_device_unregister(&ccd->mdev);
}

static const struct v4l2_async_notifier_operations ccd_notifier_ops = {
	.bound = ccd_bound,
	.complete = ccd_complete,
	.unbind = ccd_unbind,
};

static int ccd_wait_for_sensor(struct ccd_capture *ccd)
{
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_next_endpoint(dev_fwnode(ccd->dev), NULL);
	struct v4l2_fwnode_endpoint bus = { .bus_type = V4L2_MBUS_PARALLEL };
	struct v4l2_async_connection *asc;
	int ret;

	if (!endpoint)
		return dev_err_probe(ccd->dev, -EINVAL, "port: no endpoint\n");

	ret = v4l2_fwnode_endpoint_parse(endpoint, &bus);
	if (ret)
		return dev_err_probe(ccd->dev, ret,
				     "bus-type: must be 5, parallel\n");

	if (bus.bus.parallel.bus_width != CCD_SAMPLE_BITS)
		return dev_err_probe(ccd->dev, -EINVAL, "bus-width: must be %u\n",
				     CCD_SAMPLE_BITS);

	v4l2_async_nf_init(&ccd->notifier, &ccd->v4l2_dev);
	ccd->notifier.ops = &ccd_notifier_ops;

	asc = v4l2_async_nf_add_fwnode_remote(&ccd->notifier, endpoint,
					      struct v4l2_async_connection);
	if (IS_ERR(asc))
		return dev_err_probe(ccd->dev, PTR_ERR(asc),
				     "remote-endpoint: no sensor\n");

	ret = v4l2_async_nf_register(&ccd->notifier);
	if (ret)
		v4l2_async_nf_cleanup(&ccd->notifier);

	return ret;
}

static void ccd_notify(struct v4l2_subdev *sd, unsigned int notification,
		       void *arg)
{
	struct ccd_capture *ccd = to_ccd(sd->v4l2_dev);
	const struct v4l2_event *event = arg;

	if (sd != ccd->sensor.sd || notification != V4L2_DEVICE_NOTIFY_EVENT)
		return;

	switch (event->type) {
	case V4L2_EVENT_FRAME_SYNC:
		ccd_stream_frame_sync(&ccd->stream, event->u.frame_sync.frame_sequence);
		break;
	case V4L2_EVENT_HD493XX_SETTINGS:
		ccd_stream_settings(&ccd->stream, event);
		break;
	case V4L2_EVENT_EOS:
		ccd_stream_sensor_ended(&ccd->stream, event);
		break;
	}
}

static void ccd_release(struct v4l2_device *v4l2_dev)
{
	struct ccd_capture *ccd = to_ccd(v4l2_dev);

	media_device_cleanup(&ccd->mdev);
	mutex_destroy(&ccd->lock);
	mutex_destroy(&ccd->queue_lock);
	kfree(ccd);
}

static void ccd_put(void *v4l2_dev)
{
	v4l2_device_unregister(v4l2_dev);
	v4l2_device_put(v4l2_dev);
}

static int ccd_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ccd_capture *ccd;
	int ret;

	ccd = kzalloc(sizeof(*ccd), GFP_KERNEL);
	if (!ccd)
		return -ENOMEM;

	platform_set_drvdata(pdev, ccd);
	ccd->dev = dev;
	ccd->sensor.dev = dev;
	mutex_init(&ccd->queue_lock);
	mutex_init(&ccd->lock);

	ccd->mdev.dev = dev;
	strscpy(ccd->mdev.model, CCD_NAME);
	media_device_init(&ccd->mdev);

	ccd->v4l2_dev.mdev = &ccd->mdev;
	ccd->v4l2_dev.notify = ccd_notify;
	ccd->v4l2_dev.release = ccd_release;
	ret = v4l2_device_register(dev, &ccd->v4l2_dev);
	if (ret) {
		ccd_release(&ccd->v4l2_dev);
		return ret;
	}

	ret = devm_add_action_or_reset(dev, ccd_put, &ccd->v4l2_dev);
	if (ret)
		return ret;

	ret = devm_ccd_stream_init(dev, &ccd->stream);
	if (ret)
		return ret;

	return ccd_wait_for_sensor(ccd);
}

static void ccd_remove(struct platform_device *pdev)
{
	struct ccd_capture *ccd = platform_get_drvdata(pdev);

	v4l2_async_nf_unregister(&ccd->notifier);
	v4l2_async_nf_cleanup(&ccd->notifier);
}

static int ccd_pm_prepare(struct device *dev)
{
	struct ccd_capture *ccd = dev_get_drvdata(dev);

	guard(mutex)(&ccd->queue_lock);
	guard(mutex)(&ccd->lock);

	if (ccd->video)
		ccd_queue_suspend(ccd->video);

	return 0;
}

static void ccd_pm_complete(struct device *dev)
{
	struct ccd_capture *ccd = dev_get_drvdata(dev);

	guard(mutex)(&ccd->queue_lock);
	guard(mutex)(&ccd->lock);

	if (ccd->video)
		ccd_queue_resume(ccd->video);
}

/*
 * The bridge has no hardware of its own to suspend. In these two phases the
 * sensor and the DMA engine are awake, wherever they are in the device list.
 */
static const struct dev_pm_ops ccd_pm_ops = {
	.prepare = ccd_pm_prepare,
	.complete = ccd_pm_complete,
};

static const struct of_device_id ccd_of_match[] = {
	{ .compatible = "ccd-capture" },
	{ }
};
MODULE_DEVICE_TABLE(of, ccd_of_match);

static struct platform_driver ccd_driver = {
	.probe = ccd_probe,
	.remove = ccd_remove,
	.driver = {
		.name = CCD_NAME,
		.of_match_table = ccd_of_match,
		.pm = pm_sleep_ptr(&ccd_pm_ops),
	},
};
module_platform_driver(ccd_driver);

MODULE_DESCRIPTION("CCD capture through a DMA channel");
MODULE_IMPORT_NS("DMA_BUF");
MODULE_LICENSE("GPL");
