// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: the FPGA as the CPU sees it, which is an engine's registers
 * and its interrupt.
 *
 * The thread moves the capture logic along as a rule. But each access to a
 * register first brings it up to date, so a driver sees time pass even while it
 * spins on the only CPU.
 *
 * The interrupt's latency is exact, however slow the machine is. The logic waits
 * at the moment when the handler is due, and stands still while that runs.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/irqdomain.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include <media/ccd-compat.h>

#include "vccd-logic.h"
#include "vccd-registers.h"

#define VCCD_WINDOW_BYTES	SZ_4K
/* The most that the thread, and anything else, renders with interrupts off */
#define VCCD_THREAD_SAMPLES	4096
#define VCCD_CATCH_UP_SAMPLES	32768

struct vccd_fpga {
	struct vccd *vccd;
	struct list_head node;
	struct device_node *controller;
	/* Its addresses stand for the registers. It is aligned, and points back here. */
	struct vccd_fpga **window;
	struct irq_domain *domain;
	struct hrtimer timer;

	/* Guards all below; taken before the board's lock. */
	raw_spinlock_t lock;
	struct vccd_engine *engine;
	struct vccd_logic logic;
	bool thread_waits;	/* for a kick */

	/* The latest look at the TG */
	ktime_t time;
	u64 now;
	u32 rate;

	bool unmasked;
	bool raised;		/* and on its way to the CPU */
	bool handling;
	u64 due;		/* the position at which the handler runs */
	u64 lag;		/* clocks for which the logic has waited for the handler */
};

static DEFINE_MUTEX(vccd_fpgas_lock);
static LIST_HEAD(vccd_fpgas);

static void vccd_fpga_look(struct vccd_fpga *fpga)
{
	struct vccd *vccd = fpga->vccd;

	raw_spin_lock(&vccd->lock);
	fpga->time = ktime_get();
	vccd_pass_vd(vccd, fpga->time);
	fpga->now = vccd_position(vccd, fpga->time);
	fpga->rate = vccd->timing.rate;
	raw_spin_unlock(&vccd->lock);
}

/* Start the latency if the interrupt line has just risen. */
static void vccd_fpga_watch_line(struct vccd_fpga *fpga)
{
	u64 latency_ns = (u64)READ_ONCE(fpga->vccd->now.knob[VCCD_IRQ_LATENCY]) * NSEC_PER_USEC;
	bool was_raised = fpga->raised;
	u64 ago_ns = 0;

	fpga->raised = fpga->unmasked && fpga->engine->ops->interrupts(fpga->engine);
	if (!fpga->raised || was_raised)
		return;

	if (fpga->rate)
		ago_ns = mul_u64_u32_div(fpga->now - fpga->logic.position, NSEC_PER_SEC,
					 fpga->rate);

	fpga->due = fpga->logic.position + mul_u64_u32_div(latency_ns, fpga->rate, NSEC_PER_SEC);
	hrtimer_start(&fpga->timer, ktime_add_ns(fpga->time, latency_ns - min(latency_ns, ago_ns)),
		      HRTIMER_MODE_ABS_HARD);
}

/*
 * Move the logic towards @target by about @samples at most, and return whether it
 * got there. If @patient, it goes no further than to a handler that is due.
 */
static bool vccd_fpga_run(struct vccd_fpga *fpga, u64 target, u32 samples, bool patient)
{
	u32 steps = DIV_ROUND_UP(samples, fpga->vccd->board.width) + 1;

	while (steps--) {
		if (patient && fpga->raised)
			target = min(target, fpga->due);
		if (!vccd_logic_step(&fpga->logic, target))
			return true;
		vccd_fpga_watch_line(fpga);
	}

	return false;
}

static void vccd_fpga_wake_thread(struct vccd_fpga *fpga)
{
	if (fpga->thread_waits)
		vccd_thread_kick(fpga->vccd);
	fpga->thread_waits = false;
}

static u64 vccd_fpga_work(struct vccd_fpga *fpga)
{
	if (fpga->handling)
		return VCCD_NEVER;

	vccd_fpga_look(fpga);
	fpga->lag = 0;
	if (!vccd_fpga_run(fpga, fpga->now, VCCD_THREAD_SAMPLES, true))
		return 0;

	if (fpga->raised && fpga->logic.position >= fpga->due)
		return VCCD_NEVER;

	return vccd_logic_rest(&fpga->logic);
}

static u64 vccd_fpga_follow(void *data)
{
	struct vccd_fpga *fpga = data;
	u64 next;
	unsigned long flags;

	raw_spin_lock_irqsave(&fpga->lock, flags);
	next = vccd_fpga_work(fpga);
	fpga->thread_waits = next == VCCD_NEVER;
	raw_spin_unlock_irqrestore(&fpga->lock, flags);

	return next;
}

static enum hrtimer_restart vccd_fpga_interrupt(struct hrtimer *timer)
{
	struct vccd_fpga *fpga = container_of(timer, struct vccd_fpga, timer);

	scoped_guard(raw_spinlock_irqsave, &fpga->lock) {
		if (!fpga->raised)
			return HRTIMER_NORESTART;

		vccd_fpga_look(fpga);
		vccd_fpga_run(fpga, fpga->now, VCCD_CATCH_UP_SAMPLES, true);
		fpga->handling = true;
	}

	/* This masks the line, and unmasking it starts the next latency. */
	generic_handle_domain_irq(fpga->domain, 0);

	scoped_guard(raw_spinlock_irqsave, &fpga->lock) {
		vccd_fpga_look(fpga);
		fpga->lag = fpga->now - fpga->logic.position;
		fpga->handling = false;
		vccd_fpga_wake_thread(fpga);
	}

	return HRTIMER_NORESTART;
}

static void vccd_fpga_set_unmasked(struct irq_data *data, bool unmasked)
{
	struct vccd_fpga *fpga = irq_data_get_irq_chip_data(data);
	unsigned long flags;

	raw_spin_lock_irqsave(&fpga->lock, flags);
	fpga->unmasked = unmasked;
	vccd_fpga_look(fpga);
	vccd_fpga_watch_line(fpga);
	if (!fpga->handling)
		vccd_fpga_wake_thread(fpga);
	raw_spin_unlock_irqrestore(&fpga->lock, flags);
}

static void vccd_fpga_mask(struct irq_data *data)
{
	vccd_fpga_set_unmasked(data, false);
}

static void vccd_fpga_unmask(struct irq_data *data)
{
	vccd_fpga_set_unmasked(data, true);
}

static const struct irq_chip vccd_fpga_irq_chip = {
	.name = "vccd-dma",
	.irq_mask = vccd_fpga_mask,
	.irq_unmask = vccd_fpga_unmask,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int vccd_fpga_map_irq(struct irq_domain *domain, unsigned int irq,
			     irq_hw_number_t hwirq)
{
	irq_set_chip_data(irq, domain->host_data);
	irq_set_chip_and_handler(irq, &vccd_fpga_irq_chip, handle_level_irq);
	irq_set_status_flags(irq, IRQ_LEVEL);

	return 0;
}

static const struct irq_domain_ops vccd_fpga_domain_ops = {
	.map = vccd_fpga_map_irq,
	.xlate = irq_domain_xlate_onecell,
};

/* Before an access. This cannot wait for a handler, which the caller may be holding off. */
static void vccd_fpga_catch_up(struct vccd_fpga *fpga)
{
	if (fpga->handling)
		return;

	vccd_fpga_look(fpga);
	vccd_fpga_run(fpga, fpga->now - fpga->lag, VCCD_CATCH_UP_SAMPLES, false);
}

static struct vccd_fpga *vccd_fpga_at(const void __iomem *address, u32 *reg)
{
	unsigned long place = (__force unsigned long)address;

	*reg = place % VCCD_WINDOW_BYTES;

	return *(struct vccd_fpga **)(place - *reg);
}

u32 vccd_engine_read(const void __iomem *address)
{
	u32 reg, value;
	struct vccd_fpga *fpga = vccd_fpga_at(address, &reg);
	unsigned long flags;

	raw_spin_lock_irqsave(&fpga->lock, flags);
	vccd_fpga_catch_up(fpga);
	vccd_tally_count(fpga->vccd, &fpga->vccd->dma_reads);
	value = fpga->engine->ops->read(fpga->engine, reg);
	raw_spin_unlock_irqrestore(&fpga->lock, flags);

	return value;
}
EXPORT_SYMBOL_GPL(vccd_engine_read);

void vccd_engine_write(u32 value, void __iomem *address)
{
	u32 reg;
	struct vccd_fpga *fpga = vccd_fpga_at(address, &reg);
	struct vccd_engine *engine = fpga->engine;
	unsigned long flags;

	raw_spin_lock_irqsave(&fpga->lock, flags);

	vccd_fpga_catch_up(fpga);
	engine->ops->write(engine, reg, value);
	if (engine->reset_out)
		vccd_logic_reset(&fpga->logic);
	engine->reset_out = false;

	vccd_logic_offer(&fpga->logic);
	vccd_fpga_watch_line(fpga);
	if (!fpga->handling)
		vccd_fpga_wake_thread(fpga);

	raw_spin_unlock_irqrestore(&fpga->lock, flags);
}
EXPORT_SYMBOL_GPL(vccd_engine_write);

/*
 * The registers of the DMA controller @dev. They last as long as this module,
 * which the caller pins by using the symbol.
 */
void __iomem *vccd_engine_map(struct device *dev)
{
	struct vccd_fpga *fpga;

	guard(mutex)(&vccd_fpgas_lock);

	list_for_each_entry(fpga, &vccd_fpgas, node)
		if (fpga->controller == dev_of_node(dev))
			return (__force void __iomem *)fpga->window;

	return IOMEM_ERR_PTR(-EPROBE_DEFER);
}
EXPORT_SYMBOL_GPL(vccd_engine_map);

static void vccd_fpga_withdraw(void *data)
{
	struct vccd_fpga *fpga = data;

	guard(mutex)(&vccd_fpgas_lock);
	list_del(&fpga->node);
}

int vccd_fpga_publish(struct vccd_fpga *fpga)
{
	scoped_guard(mutex, &vccd_fpgas_lock)
		list_add(&fpga->node, &vccd_fpgas);

	return devm_add_action_or_reset(fpga->vccd->dev, vccd_fpga_withdraw, fpga);
}

static void vccd_fpga_release(void *data)
{
	struct vccd_fpga *fpga = data;

	hrtimer_cancel(&fpga->timer);
	if (fpga->domain) {
		irq_dispose_mapping(irq_find_mapping(fpga->domain, 0));
		irq_domain_remove(fpga->domain);
	}
	of_node_put(fpga->controller);
	kfree(fpga->window);
}

static int vccd_fpga_connect(struct vccd_fpga *fpga)
{
	struct device *dev = fpga->vccd->dev;
	struct device_node *line __free(device_node) =
		of_get_child_by_name(dev->of_node, "dma-interrupt");
	int ret;

	hrtimer_setup(&fpga->timer, vccd_fpga_interrupt, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);
	ret = devm_add_action_or_reset(dev, vccd_fpga_release, fpga);
	if (ret)
		return ret;

	fpga->controller = of_parse_phandle(dev->of_node, "linux,dma-controller", 0);
	if (!fpga->controller)
		return dev_err_probe(dev, -EINVAL, "linux,dma-controller is missing\n");
	if (!line)
		return dev_err_probe(dev, -EINVAL, "the dma-interrupt node is missing\n");

	/* kmalloc() aligns a power of two to its size. */
	fpga->window = kmalloc(VCCD_WINDOW_BYTES, GFP_KERNEL);
	if (!fpga->window)
		return -ENOMEM;
	*fpga->window = fpga;

	fpga->domain = irq_domain_create_linear(of_fwnode_handle(line), 1,
						&vccd_fpga_domain_ops, fpga);

	return fpga->domain ? 0 : -ENOMEM;
}

int vccd_fpga_init(struct vccd *vccd)
{
	static const struct vccd_engine_ops *const engines[] = {
		[VCCD_XILINX_DMA] = &vccd_xilinx_dma_ops,
		[VCCD_XILINX_DMA_SG] = &vccd_xilinx_dma_ops,
		[VCCD_XILINX_VDMA] = &vccd_xilinx_vdma_ops,
		[VCCD_ADI_DMAC] = &vccd_adi_dmac_ops,
	};
	const struct vccd_engine_ops *ops = engines[vccd->board.engine];
	struct vccd_engine *engine;
	struct vccd_fpga *fpga;
	int ret;

	fpga = devm_kzalloc(vccd->dev, sizeof(*fpga), GFP_KERNEL);
	engine = devm_kzalloc(vccd->dev, ops->size, GFP_KERNEL);
	if (!fpga || !engine)
		return -ENOMEM;

	vccd->fpga = fpga;
	fpga->vccd = vccd;
	fpga->engine = engine;
	raw_spin_lock_init(&fpga->lock);

	engine->vccd = vccd;
	engine->ops = ops;
	ret = ops->init(engine);
	if (ret)
		return ret;

	ret = vccd_logic_init(&fpga->logic, engine);
	if (ret)
		return ret;

	ret = vccd_fpga_connect(fpga);
	if (ret)
		return ret;

	return vccd_thread_start(vccd, vccd_fpga_follow, fpga);
}
