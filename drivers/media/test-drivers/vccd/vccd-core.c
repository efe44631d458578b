// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the module and its platform driver. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include "chip/vccd-chip.h"
#include "dma/vccd-dma.h"

static bool ideal;
module_param(ideal, bool, 0444);
MODULE_PARM_DESC(ideal, "Start without noise and offsets, so that frames repeat exactly");

static struct dentry *vccd_debugfs_root;

/* A suspended system has cut the supplies, whatever the regulators were told. */
static int vccd_suspend(struct device *dev)
{
	struct vccd *vccd = dev_get_drvdata(dev);

	vccd_switch(vccd, &vccd->suspended, true);

	return 0;
}

static int vccd_resume(struct device *dev)
{
	struct vccd *vccd = dev_get_drvdata(dev);

	vccd_switch(vccd, &vccd->suspended, false);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vccd_pm_ops, vccd_suspend, vccd_resume);

static int vccd_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vccd *vccd;
	int ret;

	vccd = devm_kzalloc(dev, sizeof(*vccd), GFP_KERNEL);
	if (!vccd)
		return -ENOMEM;

	vccd->dev = dev;
	vccd->stable_since = KTIME_MAX;
	vccd->alive_since = KTIME_MAX;
	raw_spin_lock_init(&vccd->lock);
	platform_set_drvdata(pdev, vccd);

	ret = vccd_board_read(dev, &vccd->board);
	if (ret)
		return ret;

	vccd_knobs_init(vccd, ideal);

	/* Each step uses only those before it, and they are undone in reverse. */
	ret = vccd_timing_init(vccd);
	if (ret)
		return ret;

	if (vccd->board.engine == VCCD_PLAIN_CHANNEL)
		ret = vccd_channel_init(vccd);
	else
		ret = vccd_fpga_init(vccd);
	if (ret)
		return ret;

	ret = vccd_pins_init(vccd);
	if (ret)
		return ret;

	ret = vccd_debugfs_init(vccd, vccd_debugfs_root);
	if (ret)
		return ret;

	ret = vccd_spi_init(vccd);
	if (ret)
		return ret;

	/* Last, because nothing can take the channel or the registers from a client. */
	if (vccd->board.engine == VCCD_PLAIN_CHANNEL)
		return vccd_channel_publish(vccd->channel);

	return vccd_fpga_publish(vccd->fpga);
}

static const struct of_device_id vccd_of_match[] = {
	{ .compatible = "linux,vccd" },
	{ }
};
MODULE_DEVICE_TABLE(of, vccd_of_match);

static struct platform_driver vccd_driver = {
	.probe = vccd_probe,
	.driver = {
		.name = "vccd",
		.of_match_table = vccd_of_match,
		.pm = pm_sleep_ptr(&vccd_pm_ops),
		/*
		 * A client may keep its DMA channel after it is unbound. That
		 * pins the module, but nothing could pin the binding.
		 */
		.suppress_bind_attrs = true,
	},
};

static int __init vccd_init(void)
{
	int ret;

	vccd_debugfs_root = debugfs_create_dir("vccd", NULL);
	ret = platform_driver_register(&vccd_driver);
	if (ret)
		debugfs_remove(vccd_debugfs_root);

	return ret;
}
module_init(vccd_init);

static void __exit vccd_exit(void)
{
	platform_driver_unregister(&vccd_driver);
	debugfs_remove(vccd_debugfs_root);
}
module_exit(vccd_exit);

MODULE_DESCRIPTION("Virtual CCD camera board with an HD493xx front end");
MODULE_LICENSE("GPL");
