// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets a test work the registers of one of vccd's DMA engines by hand. It binds
 * through driver_override, and has a buffer for the engine to fill.
 *
 * A command is written to debugfs, as dma-probe/command, with its numbers in hex.
 * What it finds is in dma-probe/result.
 *
 *   read REG, write REG VALUE		a register
 *   load OFFSET, store OFFSET VALUE	a word of the buffer
 *   erase				fill the buffer with ones, and find its address
 *   filled				find the end of what has been written to it
 *   poll REG MASK			with interrupts off, wait for a bit, then "filled"
 *   rearm LENGTH			restart simple AXI DMA from each interrupt
 */

#include <linux/debugfs.h>
#include <linux/dma-mapping.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_irq.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "dma/vccd-registers.h"

#define BUFFER_WORDS	(SZ_128K / sizeof(u32))
#define S2MM_STATUS	0x34
#define S2MM_LENGTH	0x58

struct probe {
	struct device *dev;
	void __iomem *regs;
	u32 *buffer;
	dma_addr_t address;
	u32 length;
	u32 result;
};

static irqreturn_t probe_interrupt(int irq, void *data)
{
	struct probe *probe = data;

	vccd_engine_write(U32_MAX, probe->regs + S2MM_STATUS);
	vccd_engine_write(probe->length, probe->regs + S2MM_LENGTH);

	return IRQ_HANDLED;
}

static int probe_rearm(struct probe *probe, u32 length)
{
	struct device_node *channel __free(device_node) =
		of_get_next_child(probe->dev->of_node, NULL);
	int irq = of_irq_get(channel, 0);

	if (irq < 0)
		return irq;

	probe->length = length;

	return devm_request_irq(probe->dev, irq, probe_interrupt, 0, "dma-probe", probe);
}

static u32 probe_filled(const struct probe *probe)
{
	u32 words = BUFFER_WORDS;

	while (words && probe->buffer[words - 1] == U32_MAX)
		words--;

	return words * sizeof(u32);
}

static int probe_poll(struct probe *probe, u32 reg, u32 mask)
{
	u32 value;
	int ret;

	guard(irqsave)();

	ret = read_poll_timeout_atomic(vccd_engine_read, value, value & mask, 10,
				       30 * USEC_PER_MSEC, false, probe->regs + reg);
	probe->result = probe_filled(probe);

	return ret;
}

static int probe_run(struct probe *probe, const char *name, u32 a, u32 b)
{
	u32 *word = &probe->buffer[a / sizeof(u32) % BUFFER_WORDS];
	u32 reg = a % SZ_4K;

	if (!strcmp(name, "poll"))
		return probe_poll(probe, reg, b);
	if (!strcmp(name, "rearm"))
		return probe_rearm(probe, a);

	if (!strcmp(name, "read")) {
		probe->result = vccd_engine_read(probe->regs + reg);
	} else if (!strcmp(name, "write")) {
		vccd_engine_write(b, probe->regs + reg);
	} else if (!strcmp(name, "load")) {
		probe->result = *word;
	} else if (!strcmp(name, "store")) {
		*word = b;
	} else if (!strcmp(name, "erase")) {
		memset32(probe->buffer, U32_MAX, BUFFER_WORDS);
		probe->result = probe->address;
	} else if (!strcmp(name, "filled")) {
		probe->result = probe_filled(probe);
	} else {
		return -EINVAL;
	}

	return 0;
}

static ssize_t probe_command(struct file *file, const char __user *user, size_t size,
			     loff_t *position)
{
	char line[40] = {}, name[8];
	u32 a = 0, b = 0;
	int ret;

	if (copy_from_user(line, user, min(size, sizeof(line) - 1)))
		return -EFAULT;
	if (sscanf(line, "%7s %x %x", name, &a, &b) < 1)
		return -EINVAL;

	ret = probe_run(file->private_data, name, a, b);
	if (ret)
		return ret;

	return size;
}

static const struct file_operations probe_command_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = probe_command,
};

static void probe_remove_files(void *folder)
{
	debugfs_remove(folder);
}

static int probe_bind(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dentry *folder;
	struct probe *probe;

	probe = devm_kzalloc(dev, sizeof(*probe), GFP_KERNEL);
	if (!probe)
		return -ENOMEM;

	probe->dev = dev;
	probe->regs = vccd_engine_map(dev);
	if (IS_ERR(probe->regs))
		return PTR_ERR(probe->regs);

	probe->buffer = dmam_alloc_coherent(dev, BUFFER_WORDS * sizeof(u32), &probe->address,
					    GFP_KERNEL);
	if (!probe->buffer)
		return -ENOMEM;

	folder = debugfs_create_dir("dma-probe", NULL);
	debugfs_create_file("command", 0200, folder, probe, &probe_command_fops);
	debugfs_create_x32("result", 0400, folder, &probe->result);

	return devm_add_action_or_reset(dev, probe_remove_files, folder);
}

static struct platform_driver probe_driver = {
	.probe = probe_bind,
	.driver.name = "dma-probe",
};
module_platform_driver(probe_driver);

MODULE_DESCRIPTION("Access by hand to the DMA engines of the virtual CCD board");
MODULE_LICENSE("GPL");
