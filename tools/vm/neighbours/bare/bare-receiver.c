// SPDX-License-Identifier: GPL-2.0-only
/*
 * The least that V4L2 asks of a receiver. It has no media device and no node, takes
 * no notice of a system sleep, and leaves the stream on when it is unbound. Writing 1
 * or 0 to its sysfs file "stream" starts or stops the sensor.
 *
 * The kernel's own receivers cannot be unbound in mid-stream for a test: they free
 * their state while their video node is still open.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <media/v4l2-async.h>
#include <media/v4l2-device.h>

struct bare_receiver {
	struct v4l2_device v4l2;
	struct v4l2_async_notifier notifier;
	struct v4l2_async_connection *sensor;
};

static ssize_t stream_store(struct device *dev, struct device_attribute *attr,
			    const char *text, size_t count)
{
	struct bare_receiver *receiver = dev_get_drvdata(dev);
	bool on;
	int ret;

	ret = kstrtobool(text, &on);
	if (ret)
		return ret;

	ret = v4l2_subdev_call(receiver->sensor->sd, video, s_stream, on);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(stream);

/* The size that a try gives, on a state that does not even name its subdevice */
static ssize_t size_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct v4l2_subdev_format try = { .which = V4L2_SUBDEV_FORMAT_TRY };
	struct bare_receiver *receiver = dev_get_drvdata(dev);
	struct v4l2_subdev_pad_config pad = { };
	struct v4l2_subdev_state state = { .pads = &pad };
	int ret;

	ret = v4l2_subdev_call(receiver->sensor->sd, pad, set_fmt, &state, &try);
	if (ret)
		return ret;

	return sysfs_emit(text, "%ux%u\n", try.format.width, try.format.height);
}
static DEVICE_ATTR_RO(size);

static struct attribute *bare_attrs[] = {
	&dev_attr_size.attr,
	&dev_attr_stream.attr,
	NULL
};
ATTRIBUTE_GROUPS(bare);

static int bare_find_sensor(struct bare_receiver *receiver, struct device *dev)
{
	struct fwnode_handle *endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);

	receiver->sensor = v4l2_async_nf_add_fwnode_remote(&receiver->notifier, endpoint,
							   struct v4l2_async_connection);
	fwnode_handle_put(endpoint);
	if (IS_ERR(receiver->sensor))
		return PTR_ERR(receiver->sensor);

	return v4l2_async_nf_register(&receiver->notifier);
}

static int bare_probe(struct platform_device *pdev)
{
	struct bare_receiver *receiver;
	int ret;

	receiver = devm_kzalloc(&pdev->dev, sizeof(*receiver), GFP_KERNEL);
	if (!receiver)
		return -ENOMEM;

	platform_set_drvdata(pdev, receiver);
	ret = v4l2_device_register(&pdev->dev, &receiver->v4l2);
	if (ret)
		return ret;

	v4l2_async_nf_init(&receiver->notifier, &receiver->v4l2);
	ret = bare_find_sensor(receiver, &pdev->dev);
	if (ret) {
		v4l2_async_nf_cleanup(&receiver->notifier);
		v4l2_device_unregister(&receiver->v4l2);
	}

	return ret;
}

static void bare_remove(struct platform_device *pdev)
{
	struct bare_receiver *receiver = platform_get_drvdata(pdev);

	v4l2_async_nf_unregister(&receiver->notifier);
	v4l2_async_nf_cleanup(&receiver->notifier);
	v4l2_device_unregister(&receiver->v4l2);
}

static const struct of_device_id bare_of_match[] = {
	{ .compatible = "linux,vccd-bare-receiver" },
	{ }
};

static struct platform_driver bare_driver = {
	.driver = {
		.name = "bare-receiver",
		.of_match_table = bare_of_match,
		.dev_groups = bare_groups,
	},
	.probe = bare_probe,
	.remove = bare_remove,
};
module_platform_driver(bare_driver);

MODULE_DESCRIPTION("A V4L2 receiver that does nothing optional");
MODULE_LICENSE("GPL");
