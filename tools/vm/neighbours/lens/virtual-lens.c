// SPDX-License-Identifier: GPL-2.0-only
/*
 * A focus motor that moves nothing, for a sensor's lens-focus property to name.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

struct lens {
	struct v4l2_subdev sd;
	struct v4l2_ctrl_handler ctrls;
};

static const struct v4l2_subdev_ops lens_ops;

static int lens_probe(struct platform_device *pdev)
{
	struct lens *lens = devm_kzalloc(&pdev->dev, sizeof(*lens), GFP_KERNEL);
	int ret;

	if (!lens)
		return -ENOMEM;

	platform_set_drvdata(pdev, lens);
	v4l2_subdev_init(&lens->sd, &lens_ops);
	strscpy(lens->sd.name, dev_name(&pdev->dev));
	lens->sd.dev = &pdev->dev;
	lens->sd.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
	lens->sd.entity.function = MEDIA_ENT_F_LENS;
	lens->sd.ctrl_handler = &lens->ctrls;

	v4l2_ctrl_handler_init(&lens->ctrls, 1);
	v4l2_ctrl_new_std(&lens->ctrls, NULL, V4L2_CID_FOCUS_ABSOLUTE, 0, 1023, 1, 0);

	ret = lens->ctrls.error;
	if (!ret)
		ret = v4l2_async_register_subdev(&lens->sd);
	if (ret)
		v4l2_ctrl_handler_free(&lens->ctrls);

	return ret;
}

static void lens_remove(struct platform_device *pdev)
{
	struct lens *lens = platform_get_drvdata(pdev);

	v4l2_async_unregister_subdev(&lens->sd);
	v4l2_ctrl_handler_free(&lens->ctrls);
}

static const struct of_device_id lens_of_match[] = {
	{ .compatible = "linux,virtual-lens" },
	{ }
};
MODULE_DEVICE_TABLE(of, lens_of_match);

static struct platform_driver lens_driver = {
	.probe = lens_probe,
	.remove = lens_remove,
	.driver = {
		.name = "virtual-lens",
		.of_match_table = lens_of_match,
	},
};
module_platform_driver(lens_driver);

MODULE_DESCRIPTION("A lens for the virtual board");
MODULE_LICENSE("GPL");
