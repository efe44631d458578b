// SPDX-License-Identifier: GPL-2.0-only
/* Supplies, clock and pins, and their power management. */

#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>

#include "hd493xx.h"

/* The chip waits this long in standby for the next stream. */
#define HD493XX_AUTOSUSPEND_MS	1000

/* The datasheets give the reset pulse no length. */
#define HD493XX_RESET_US	100

int hd493xx_runtime_resume(struct device *dev)
{
	struct hd493xx *afe = to_hd493xx(dev_get_drvdata(dev));
	struct hd493xx_power *power = &afe->power;
	int ret;

	dev_dbg(dev, "powering on\n");

	/* The supplies rise together. The regulator core names one that fails. */
	ret = regulator_bulk_enable(power->num_supplies, power->supplies);
	if (ret)
		return ret;

	ret = clk_prepare_enable(power->clk);
	if (ret) {
		dev_err(dev, "the clock does not come on: %pe\n", ERR_PTR(ret));
		regulator_bulk_disable(power->num_supplies, power->supplies);
		return ret;
	}

	gpiod_set_value_cansleep(power->tg_enable, 1);

	/* This wakes a chip that has kept its power, so it follows all that can fail. */
	if (power->reset) {
		gpiod_set_value_cansleep(power->reset, 1);
		fsleep(HD493XX_RESET_US);
		gpiod_set_value_cansleep(power->reset, 0);
		power->may_be_asleep = false;
	}

	if (afe->vd.irq)
		enable_irq(afe->vd.irq);

	return 0;
}

/* Sleep is what saves the power if the supplies cannot be switched. */
void hd493xx_power_sleep(struct hd493xx *afe, struct hd493xx_regs *regs)
{
	int ret;

	afe->power.started = false;
	afe->power.may_be_asleep = true;

	ret = hd493xx_set_bit(afe, regs, HD493XX_F_SLP);
	if (ret)
		dev_warn(afe->dev, "cannot put the chip to sleep: %pe\n", ERR_PTR(ret));
}

int hd493xx_runtime_suspend(struct device *dev)
{
	struct hd493xx *afe = to_hd493xx(dev_get_drvdata(dev));
	struct hd493xx_power *power = &afe->power;
	struct hd493xx_regs regs;

	dev_dbg(dev, "powering off\n");

	if (power->started) {
		hd493xx_last_written(afe, &regs);
		hd493xx_power_sleep(afe, &regs);
	}

	if (afe->vd.irq)
		disable_irq(afe->vd.irq);

	gpiod_set_value_cansleep(power->tg_enable, 0);
	clk_disable_unprepare(power->clk);
	regulator_bulk_disable(power->num_supplies, power->supplies);

	/* Drive no pin of an unpowered chip high, but do not wake a powered one. */
	if (regulator_is_enabled(power->supplies[0].consumer) <= 0)
		gpiod_set_value_cansleep(power->reset, 1);

	return 0;
}

static int hd493xx_get_supplies(struct hd493xx *afe)
{
	const struct hd493xx_chip *chip = afe->board.chip;
	struct hd493xx_power *power = &afe->power;
	char property[16];
	int ret, uv;

	/* The regulator core would put a dummy in place of a forgotten one. */
	for (const char * const *name = chip->supplies; *name; name++) {
		snprintf(property, sizeof(property), "%s-supply", *name);
		if (!device_property_present(afe->dev, property))
			return dev_err_probe(afe->dev, -EINVAL, "%s: missing\n", property);
		power->supplies[power->num_supplies++].supply = *name;
	}

	ret = devm_regulator_bulk_get(afe->dev, power->num_supplies, power->supplies);
	if (ret)
		return ret;

	if (afe->board.pixel_rate <= HD493XX_LOW_POWER_MAX_RATE)
		return 0;

	for (unsigned int i = 0; i < power->num_supplies; i++) {
		uv = regulator_get_voltage(power->supplies[i].consumer);
		if (uv > 0 && uv < chip->high_rate_uv)
			return dev_err_probe(afe->dev, -EINVAL,
					     "%s-supply: %d uV; above 25 MHz it must be at least %u\n",
					     chip->supplies[i], uv, chip->high_rate_uv);
	}

	return 0;
}

static int hd493xx_get_pin(struct hd493xx *afe, const char *name, bool exists,
			   enum gpiod_flags flags, struct gpio_desc **pin)
{
	*pin = devm_gpiod_get_optional(afe->dev, name, flags);
	if (IS_ERR(*pin))
		return dev_err_probe(afe->dev, PTR_ERR(*pin), "%s-gpios: cannot get it\n", name);
	if (*pin && !exists)
		return dev_err_probe(afe->dev, -EINVAL, "%s-gpios: not for this %s\n", name,
				     afe->board.chip->name);

	return 0;
}

/* Unlike devm_pm_runtime_enable(), this also ends a standby that is held on. */
static void hd493xx_power_cleanup(void *dev)
{
	pm_runtime_disable(dev);
	pm_runtime_dont_use_autosuspend(dev);
	if (!pm_runtime_status_suspended(dev))
		hd493xx_runtime_suspend(dev);
	pm_runtime_set_suspended(dev);
}

/* The chip has no ID to read, so it stays off until the first stream. */
int hd493xx_power_init(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_power *power = &afe->power;
	int ret;

	ret = hd493xx_get_supplies(afe);
	if (ret)
		return ret;

	ret = hd493xx_get_pin(afe, "reset", board->chip->reset_pin, GPIOD_OUT_HIGH,
			      &power->reset);
	if (ret)
		return ret;

	ret = hd493xx_get_pin(afe, "output-enable", board->chip->output_enable_pin,
			      GPIOD_OUT_LOW, &power->output_enable);
	if (ret)
		return ret;

	ret = hd493xx_get_pin(afe, "tg-enable", !hd493xx_has_tg(board->map), GPIOD_OUT_LOW,
			      &power->tg_enable);
	if (ret)
		return ret;

	/* A chip that has power is as a boot loader or an earlier driver left it. */
	power->may_be_asleep = regulator_is_enabled(power->supplies[0].consumer);

	pm_runtime_set_autosuspend_delay(afe->dev, HD493XX_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(afe->dev);
	pm_runtime_enable(afe->dev);

	return devm_add_action_or_reset(afe->dev, hd493xx_power_cleanup, afe->dev);
}
