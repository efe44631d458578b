// SPDX-License-Identifier: GPL-2.0-only
/*
 * The hardware between the bus and stm32-dcmi: a DMA channel whose descriptors can
 * be used again, and the DCMI's interrupt at the end of each frame. The rasters come
 * from vccd's own channel. Overruns and short frames are not modelled.
 */

#include <linux/cleanup.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_dma.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "drivers/dma/virt-dma.h"

struct dcmi_transfer {
	struct virt_dma_desc desc;
	dma_addr_t address;
	size_t size;
};

struct dcmi_dma {
	struct dma_device device;
	struct virt_dma_chan chan;
	struct dma_chan *board;
	int irq;
	/* The first issued transfer is with the board. Under the channel's lock. */
	bool running;
};

static struct dcmi_dma *to_dcmi_dma(struct dma_chan *chan)
{
	return container_of(chan, struct dcmi_dma, chan.chan);
}

static void dcmi_dma_raster_done(void *data);

static void dcmi_dma_start(struct dcmi_dma *dma)
{
	struct virt_dma_desc *desc = vchan_next_desc(&dma->chan);
	struct dma_async_tx_descriptor *tx;
	struct dcmi_transfer *transfer;

	if (!desc || dma->running)
		return;

	transfer = container_of(desc, struct dcmi_transfer, desc);
	tx = dmaengine_prep_slave_single(dma->board, transfer->address, transfer->size,
					 DMA_DEV_TO_MEM, DMA_PREP_INTERRUPT);
	if (WARN_ON(!tx))
		return;

	tx->callback = dcmi_dma_raster_done;
	tx->callback_param = dma;
	dmaengine_submit(tx);
	dma_async_issue_pending(dma->board);
	dma->running = true;
}

static void dcmi_dma_raster_done(void *data)
{
	struct dcmi_dma *dma = data;
	struct virt_dma_desc *desc;

	guard(spinlock_irqsave)(&dma->chan.lock);

	if (!dma->running)
		return;

	dma->running = false;
	desc = vchan_next_desc(&dma->chan);
	list_del(&desc->node);
	vchan_cookie_complete(desc);
	WARN_ON(irq_set_irqchip_state(dma->irq, IRQCHIP_STATE_PENDING, true));
	dcmi_dma_start(dma);
}

/* The channel states no limit, so the driver makes one segment of a frame. */
static struct dma_async_tx_descriptor *
dcmi_dma_prep(struct dma_chan *chan, struct scatterlist *sg, unsigned int count,
	      enum dma_transfer_direction direction, unsigned long flags, void *context)
{
	struct dcmi_transfer *transfer;

	if (WARN_ON(count != 1))
		return NULL;

	transfer = kzalloc(sizeof(*transfer), GFP_NOWAIT);
	if (!transfer)
		return NULL;

	transfer->address = sg_dma_address(sg);
	transfer->size = sg_dma_len(sg);

	return vchan_tx_prep(to_virt_chan(chan), &transfer->desc, flags);
}

static void dcmi_dma_free_transfer(struct virt_dma_desc *desc)
{
	kfree(container_of(desc, struct dcmi_transfer, desc));
}

static void dcmi_dma_issue_pending(struct dma_chan *chan)
{
	struct dcmi_dma *dma = to_dcmi_dma(chan);

	guard(spinlock_irqsave)(&dma->chan.lock);

	if (vchan_issue_pending(&dma->chan))
		dcmi_dma_start(dma);
}

static int dcmi_dma_terminate(struct dma_chan *chan)
{
	struct dcmi_dma *dma = to_dcmi_dma(chan);
	LIST_HEAD(dropped);

	scoped_guard(spinlock_irqsave, &dma->chan.lock) {
		dmaengine_terminate_async(dma->board);
		dma->running = false;
		vchan_get_all_descriptors(&dma->chan, &dropped);
	}
	vchan_dma_desc_free_list(&dma->chan, &dropped);

	return 0;
}

static void dcmi_dma_synchronize(struct dma_chan *chan)
{
	dmaengine_synchronize(to_dcmi_dma(chan)->board);
	vchan_synchronize(to_virt_chan(chan));
}

static void dcmi_dma_release(struct dma_chan *chan)
{
	dcmi_dma_terminate(chan);
	dcmi_dma_synchronize(chan);
	vchan_free_chan_resources(to_virt_chan(chan));
}

static int dcmi_dma_config(struct dma_chan *chan, struct dma_slave_config *config)
{
	return 0;
}

static void dcmi_dma_put_board(void *board)
{
	dma_release_channel(board);
}

static int dcmi_dma_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dcmi_dma *dma;
	int ret;

	dma = devm_kzalloc(dev, sizeof(*dma), GFP_KERNEL);
	if (!dma)
		return -ENOMEM;

	dma->irq = platform_get_irq(pdev, 0);
	if (dma->irq < 0)
		return dma->irq;

	dma->board = dma_request_chan(dev, "rx");
	if (IS_ERR(dma->board))
		return PTR_ERR(dma->board);

	ret = devm_add_action_or_reset(dev, dcmi_dma_put_board, dma->board);
	if (ret)
		return ret;

	dma->device.dev = dev;
	dma->device.directions = BIT(DMA_DEV_TO_MEM);
	dma->device.descriptor_reuse = true;
	dma->device.device_config = dcmi_dma_config;
	dma->device.device_prep_slave_sg = dcmi_dma_prep;
	dma->device.device_issue_pending = dcmi_dma_issue_pending;
	dma->device.device_tx_status = dma_cookie_status;
	dma->device.device_terminate_all = dcmi_dma_terminate;
	dma->device.device_synchronize = dcmi_dma_synchronize;
	dma->device.device_free_chan_resources = dcmi_dma_release;
	dma_cap_set(DMA_SLAVE, dma->device.cap_mask);
	dma_cap_set(DMA_PRIVATE, dma->device.cap_mask);
	INIT_LIST_HEAD(&dma->device.channels);
	dma->chan.desc_free = dcmi_dma_free_transfer;
	vchan_init(&dma->chan, &dma->device);

	ret = dmaenginem_async_device_register(&dma->device);
	if (ret)
		return ret;

	return of_dma_controller_register(dev->of_node, of_dma_xlate_by_chan_id, &dma->device);
}

static void dcmi_dma_remove(struct platform_device *pdev)
{
	of_dma_controller_free(pdev->dev.of_node);
}

static const struct of_device_id dcmi_dma_of_match[] = {
	{ .compatible = "linux,vccd-dcmi-dma" },
	{ }
};

static struct platform_driver dcmi_dma_driver = {
	.driver = {
		.name = "dcmi-dma",
		.of_match_table = dcmi_dma_of_match,
	},
	.probe = dcmi_dma_probe,
	.remove = dcmi_dma_remove,
};
module_platform_driver(dcmi_dma_driver);

MODULE_DESCRIPTION("The DMA channel and frame interrupt of a virtual DCMI");
MODULE_LICENSE("GPL");
