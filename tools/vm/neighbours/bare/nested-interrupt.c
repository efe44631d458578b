// SPDX-License-Identifier: GPL-2.0-only
/* One interrupt that is nested in a thread, as those of a GPIO expander are. It never fires. */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

static int nested_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip(irq, &dummy_irq_chip);
	irq_set_nested_thread(irq, true);

	return 0;
}

static const struct irq_domain_ops nested_ops = {
	.map = nested_map,
	.xlate = irq_domain_xlate_twocell,
};

static void nested_remove(void *domain)
{
	irq_dispose_mapping(irq_find_mapping(domain, 0));
	irq_domain_remove(domain);
}

static int nested_probe(struct platform_device *pdev)
{
	struct irq_domain *domain;

	domain = irq_domain_create_linear(dev_fwnode(&pdev->dev), 1, &nested_ops, NULL);
	if (!domain)
		return -ENOMEM;

	return devm_add_action_or_reset(&pdev->dev, nested_remove, domain);
}

static const struct of_device_id nested_of_match[] = {
	{ .compatible = "linux,vccd-nested-interrupt" },
	{ }
};

static struct platform_driver nested_driver = {
	.driver = {
		.name = "nested-interrupt",
		.of_match_table = nested_of_match,
	},
	.probe = nested_probe,
};
module_platform_driver(nested_driver);

MODULE_DESCRIPTION("An interrupt controller with one nested interrupt");
MODULE_LICENSE("GPL");
