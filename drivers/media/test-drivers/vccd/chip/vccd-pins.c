// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the supplies, the clock and the GPIO lines. */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/regulator/driver.h>

#include <media/ccd-compat.h>

#include "vccd-chip.h"

#define VCCD_SUPPLY_UV		3000000
#define VCCD_VD_ROWS		3
#define VCCD_CPDM_CLOCKS	16

static int vccd_supply_enable(struct regulator_dev *rdev)
{
	struct vccd *vccd = rdev_get_drvdata(rdev);
	int id = rdev_get_id(rdev);

	if (READ_ONCE(vccd->now.knob[VCCD_SUPPLY_FAIL]) & BIT(id))
		return -EIO;

	vccd_switch(vccd, &vccd->supply[id], true);

	return 0;
}

static int vccd_supply_disable(struct regulator_dev *rdev)
{
	struct vccd *vccd = rdev_get_drvdata(rdev);

	vccd_switch(vccd, &vccd->supply[rdev_get_id(rdev)], false);

	return 0;
}

static int vccd_supply_is_enabled(struct regulator_dev *rdev)
{
	struct vccd *vccd = rdev_get_drvdata(rdev);

	return vccd->supply[rdev_get_id(rdev)];
}

static const struct regulator_ops vccd_supply_ops = {
	.enable = vccd_supply_enable,
	.disable = vccd_supply_disable,
	.is_enabled = vccd_supply_is_enabled,
};

static int vccd_supplies_init(struct vccd *vccd)
{
	const struct vccd_model *model = vccd->board.model;
	struct regulator_config config = { .dev = vccd->dev, .driver_data = vccd };
	struct regulator_desc *descs;

	descs = devm_kcalloc(vccd->dev, model->num_supplies, sizeof(*descs), GFP_KERNEL);
	if (!descs)
		return -ENOMEM;

	for (unsigned int i = 0; i < model->num_supplies; i++) {
		struct regulator_dev *rdev;

		descs[i] = (struct regulator_desc){
			.name = model->supplies[i],
			.of_match = model->supplies[i],
			.regulators_node = "regulators",
			.id = i,
			.ops = &vccd_supply_ops,
			.type = REGULATOR_VOLTAGE,
			.owner = THIS_MODULE,
			.n_voltages = 1,
			.fixed_uV = VCCD_SUPPLY_UV,
		};

		rdev = devm_regulator_register(vccd->dev, &descs[i], &config);
		if (IS_ERR(rdev))
			return PTR_ERR(rdev);
	}

	return 0;
}

static int vccd_clock_prepare(struct clk_hw *hw)
{
	struct vccd *vccd = container_of(hw, struct vccd, clock);

	if (READ_ONCE(vccd->now.knob[VCCD_CLOCK_FAIL]))
		return -EIO;

	vccd_switch(vccd, &vccd->clock_on, true);

	return 0;
}

static void vccd_clock_unprepare(struct clk_hw *hw)
{
	struct vccd *vccd = container_of(hw, struct vccd, clock);

	vccd_switch(vccd, &vccd->clock_on, vccd->board.clock_always_on);
}

static unsigned long vccd_clock_recalc_rate(struct clk_hw *hw,
					    unsigned long parent_rate)
{
	return container_of(hw, struct vccd, clock)->board.clock_rate;
}

static const struct clk_ops vccd_clock_ops = {
	.prepare = vccd_clock_prepare,
	.unprepare = vccd_clock_unprepare,
	.recalc_rate = vccd_clock_recalc_rate,
};

static int vccd_clock_init(struct vccd *vccd)
{
	const struct clk_init_data init = {
		.name = dev_name(vccd->dev),
		.ops = &vccd_clock_ops,
	};
	int ret;

	vccd->clock.init = &init;
	ret = devm_clk_hw_register(vccd->dev, &vccd->clock);
	if (ret)
		return ret;

	return devm_of_clk_add_hw_provider(vccd->dev, of_clk_hw_simple_get,
					   &vccd->clock);
}

/* REJ03F0097, address H'F4. The widths of the slow pulses are invented. */
static bool vccd_monitor_level(const struct vccd *vccd, u32 row, u32 column,
			       u32 quarter)
{
	const struct vccd_board *board = &vccd->board;
	u32 past_obp = (column + board->line_length - board->obp_column) %
		       board->line_length;

	if (vccd_clocked_since(vccd) == KTIME_MAX || vccd->now.knob[VCCD_CLOCK_STOP])
		return false;

	switch (vccd->now.field[VCCD_MON]) {
	case VCCD_MON_ADCLK:
	case VCCD_MON_DLL:
		return quarter < 2;
	case VCCD_MON_SP1:
	case VCCD_MON_SP2:
		return !quarter;
	case VCCD_MON_OBP:
		return vccd->timing.rate && past_obp < VCCD_OBP_CLOCKS;
	case VCCD_MON_PBLK:
		return vccd->timing.rate && board->pre_blanking &&
		       !vccd_is_picture_row(board, row);
	case VCCD_MON_CPDM:
		return vccd->timing.rate && column < VCCD_CPDM_CLOCKS;
	default:
		return false;
	}
}

static bool vccd_vd_level(const struct vccd *vccd, u32 row)
{
	const struct vccd_board *board = &vccd->board;
	u32 past_vd = (row + board->frame_length - board->vd_row) % board->frame_length;

	if (!vccd_tg_runs(vccd) || vccd->now.knob[VCCD_VD_STOP] || row == vccd_idle_row(board))
		return true;

	return past_vd >= (board->generator ? 1 : VCCD_VD_ROWS);
}

static int vccd_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	struct vccd *vccd = gpiochip_get_data(gc);
	const struct vccd_board *board = &vccd->board;
	/* A read falls anywhere within a pixel clock. */
	u32 quarter = get_random_u8() % 4;
	unsigned long flags;
	u32 row, column;
	bool level;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	row = vccd_scan(vccd, div_u64_rem(vccd_position(vccd, ktime_get()),
					  board->line_length, &column)).row;
	if (pin == VCCD_PIN_MON)
		level = vccd_monitor_level(vccd, row, column, quarter);
	else if (pin == VCCD_PIN_VD)
		level = vccd_vd_level(vccd, row);
	else
		level = vccd->pin[pin];
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return level;
}

static int vccd_gpio_get_direction(struct gpio_chip *gc, unsigned int pin)
{
	return pin < VCCD_PIN_MON ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int vccd_gpio_direction_input(struct gpio_chip *gc, unsigned int pin)
{
	return pin < VCCD_PIN_MON ? -EINVAL : 0;
}

static int vccd_gpio_drive(struct gpio_chip *gc, unsigned int pin, int level)
{
	struct vccd *vccd = gpiochip_get_data(gc);

	if (pin >= VCCD_PIN_MON)
		return -EINVAL;

	vccd_switch(vccd, &vccd->pin[pin], level);

	return 0;
}

static CCD_GPIO_SET_TYPE vccd_gpio_set(struct gpio_chip *gc, unsigned int pin, int level)
{
	return (CCD_GPIO_SET_TYPE)vccd_gpio_drive(gc, pin, level);
}

static int vccd_gpio_init(struct vccd *vccd)
{
	struct gpio_chip *gc = &vccd->gpio;

	gc->label = dev_name(vccd->dev);
	gc->parent = vccd->dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = VCCD_PINS;
	gc->can_sleep = true;
	gc->get_direction = vccd_gpio_get_direction;
	gc->direction_input = vccd_gpio_direction_input;
	gc->direction_output = vccd_gpio_drive;
	gc->get = vccd_gpio_get;
	gc->set = vccd_gpio_set;

	return devm_gpiochip_add_data(vccd->dev, gc, vccd);
}

int vccd_pins_init(struct vccd *vccd)
{
	const struct vccd_board *board = &vccd->board;
	int ret;

	vccd_switch(vccd, &vccd->pin[VCCD_PIN_RESET], !board->pulled_inactive);
	vccd_switch(vccd, &vccd->pin[VCCD_PIN_OUTPUT_ENABLE], board->pulled_inactive);
	vccd_switch(vccd, &vccd->pin[VCCD_PIN_TG_ENABLE], !board->pulled_inactive);
	vccd_switch(vccd, &vccd->clock_on, board->clock_always_on);

	ret = vccd_supplies_init(vccd);
	if (ret)
		return ret;

	ret = vccd_clock_init(vccd);
	if (ret)
		return ret;

	return vccd_gpio_init(vccd);
}
