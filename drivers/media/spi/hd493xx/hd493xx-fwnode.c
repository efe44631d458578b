// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's facts, from the device tree. The chip can confirm none of them, so
 * whatever can be checked is, and every refusal names the property.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>

#include <media/ccd-compat.h>
#include <media/v4l2-fwnode.h>
#include <media/v4l2-rect.h>

#include "hd493xx.h"

#define HD493XX_BUS_WIDTH	10
#define HD493XX_MIN_LINE_LENGTH	16
#define HD493XX_MAX_C3_PF	100000000
#define HD493XX_MAX_TG_ENTRIES	1024

/* REJ03F0097 specifies division by 3 at 28.6 MHz alone. */
#define HD493XX_DIV3_MIN_RATE	28500000
#define HD493XX_DIV3_MAX_RATE	28700000

#define HD493XX_DLL_STEPS	GENMASK(3, 0)
#define HD493XX_MIN_DLL_STEPS	3
#define HD493XX_MAX_DLL		0x1f

#define hd493xx_refuse(afe, property, format, ...) \
	dev_err_probe((afe)->dev, -EINVAL, "%s: " format "\n", property, ##__VA_ARGS__)

static bool hd493xx_present(struct hd493xx *afe, const char *property)
{
	return device_property_present(afe->dev, property);
}

/* Refuse a property that this chip, in this mode, has no use for. */
static int hd493xx_only_if(struct hd493xx *afe, const char *property, bool applies)
{
	if (!applies && hd493xx_present(afe, property))
		return hd493xx_refuse(afe, property, "not for this %s", afe->board.chip->name);

	return 0;
}

/* Refuse each of a list of properties, which ends with NULL. */
static int hd493xx_none_of(struct hd493xx *afe, const char * const *properties)
{
	int ret = 0;

	while (*properties && !ret)
		ret = hd493xx_only_if(afe, *properties++, false);

	return ret;
}

static bool hd493xx_get_cells(struct hd493xx *afe, const char *property,
			      u32 *cells, int count)
{
	return device_property_count_u32(afe->dev, property) == count &&
	       !device_property_read_u32_array(afe->dev, property, cells, count);
}

static int hd493xx_read_u32(struct hd493xx *afe, const char *property,
			    u32 min, u32 max, u32 *value)
{
	if (!hd493xx_get_cells(afe, property, value, 1))
		return hd493xx_refuse(afe, property, "needs one number, %u to %u", min, max);
	if (*value < min || *value > max)
		return hd493xx_refuse(afe, property, "is %u; must be %u to %u", *value, min, max);

	return 0;
}

static int hd493xx_read_wiring(struct hd493xx *afe)
{
	static const struct {
		const char *property;
		enum hd493xx_field field;
	} flags[] = {
		{ "renesas,adc-input", HD493XX_F_ADSEL },
		{ "renesas,center-bias-off", HD493XX_F_BIAS_OFF },
		{ "renesas,sp-inverted", HD493XX_F_SPINV },
		{ "renesas,obp-active-high", HD493XX_F_OBPINV },
		{ "renesas,obp-falling-edge", HD493XX_F_OBP_EDGE },
		{ "renesas,vd-latch", HD493XX_F_VD_LATCH },
	};
	struct hd493xx_board *board = &afe->board;
	const struct hd493xx_chip *chip = board->chip;
	int ret;

	ret = hd493xx_only_if(afe, "renesas,cds-only", chip->cds_only_map);
	if (ret)
		return ret;
	board->map = hd493xx_present(afe, "renesas,cds-only") ? chip->cds_only_map : chip->map;

	for (unsigned int i = 0; i < ARRAY_SIZE(flags); i++) {
		ret = hd493xx_only_if(afe, flags[i].property,
				      hd493xx_has_field(board->map, flags[i].field));
		if (ret)
			return ret;
		board->wiring[flags[i].field] = hd493xx_present(afe, flags[i].property);
	}

	if (board->wiring[HD493XX_F_BIAS_OFF] && !board->wiring[HD493XX_F_ADSEL])
		return hd493xx_refuse(afe, "renesas,center-bias-off", "needs renesas,adc-input");

	return 0;
}

static int hd493xx_read_clock(struct hd493xx *afe)
{
	static const char property[] = "renesas,clock-divider";
	struct hd493xx_board *board = &afe->board;
	u32 divider = hd493xx_has_tg(board->map) ? 2 : 1;
	unsigned long rate, min, max;
	int ret;

	if (hd493xx_present(afe, property)) {
		ret = hd493xx_only_if(afe, property, hd493xx_has_tg(board->map));
		if (ret)
			return ret;

		ret = hd493xx_read_u32(afe, property, 2, board->chip->divide_by_3 ? 3 : 2,
				       &divider);
		if (ret)
			return ret;
	}

	afe->power.clk = devm_v4l2_sensor_clk_get(afe->dev, NULL);
	if (IS_ERR(afe->power.clk))
		return dev_err_probe(afe->dev, PTR_ERR(afe->power.clk), "clocks: no clock\n");

	rate = clk_get_rate(afe->power.clk);
	min = divider == 3 ? HD493XX_DIV3_MIN_RATE : HD493XX_MIN_RATE * divider;
	max = divider == 3 ? HD493XX_DIV3_MAX_RATE : board->chip->max_rate * divider;
	if (rate < min || rate > max)
		return hd493xx_refuse(afe, "clocks", "is %lu Hz; must be %lu to %lu for this %s",
				      rate, min, max, board->chip->name);

	board->pixel_rate = rate / divider;
	board->wiring[HD493XX_F_DIV3] = divider == 3;

	return 0;
}

static int hd493xx_read_dll(struct hd493xx *afe)
{
	static const char property[] = "renesas,dll";
	u32 dll;
	int ret;

	if (!hd493xx_present(afe, property))
		return 0;

	ret = hd493xx_only_if(afe, property, hd493xx_has_field(afe->board.map, HD493XX_F_DLL));
	if (ret)
		return ret;

	if (!hd493xx_get_cells(afe, property, &dll, 1) || dll > HD493XX_MAX_DLL ||
	    (dll & HD493XX_DLL_STEPS) < HD493XX_MIN_DLL_STEPS)
		return hd493xx_refuse(afe, property, "must be 0x03 to 0x0f or 0x13 to 0x1f");

	afe->board.wiring[HD493XX_F_DLL] = dll;

	return 0;
}

/* Each must bear the least demanding setting that the chip has. */
static int hd493xx_read_capacitors(struct hd493xx *afe)
{
	static const char c3[] = "renesas,c3-picofarads";
	static const char c4[] = "renesas,c4-picofarads";
	struct hd493xx_board *board = &afe->board;
	int ret;

	if (!hd493xx_has_field(board->map, HD493XX_F_SHA))
		return hd493xx_none_of(afe, (const char *[]) { c3, c4, NULL });

	ret = hd493xx_read_u32(afe, c3, hd493xx_min_c3_pf(board, 0), HD493XX_MAX_C3_PF,
			       &board->c3_pf);
	if (ret)
		return ret;

	return hd493xx_read_u32(afe, c4, hd493xx_min_c4_pf(board, board->chip->min_sha),
				U32_MAX, &board->c4_pf);
}

static int hd493xx_read_raster(struct hd493xx *afe)
{
	static const char property[] = "renesas,raster-size";
	struct hd493xx_board *board = &afe->board;
	u32 size[2];

	if (!hd493xx_get_cells(afe, property, size, ARRAY_SIZE(size)) ||
	    !size[0] || size[0] > board->line_length ||
	    !size[1] || size[1] > board->frame_length)
		return hd493xx_refuse(afe, property,
				      "must be <width height>, from <1 1> to <%u %u>",
				      board->line_length, board->frame_length);

	afe->geometry.raster = (struct v4l2_rect) { 0, 0, size[0], size[1] };
	board->timing.min_vblank = board->frame_length - size[1];

	return 0;
}

static int hd493xx_read_area(struct hd493xx *afe, const char *property,
			     struct v4l2_rect *rect)
{
	const struct v4l2_rect *raster = &afe->geometry.raster;
	u32 area[4];

	if (!hd493xx_get_cells(afe, property, area, ARRAY_SIZE(area)) ||
	    !hd493xx_area_fits(area, raster))
		return hd493xx_refuse(afe, property,
				      "must be <left top width height>, not empty and within the %ux%u raster",
				      raster->width, raster->height);

	*rect = (struct v4l2_rect) { area[0], area[1], area[2], area[3] };

	return 0;
}

/* Only programs use the area. A raster of the picture alone has none. */
static int hd493xx_check_optical_black(struct hd493xx *afe)
{
	static const char property[] = "renesas,optical-black-area";
	struct v4l2_rect black;
	int ret;

	if (!hd493xx_present(afe, property))
		return 0;

	ret = hd493xx_read_area(afe, property, &black);
	if (ret)
		return ret;

	if (v4l2_rect_overlap(&black, &afe->geometry.picture))
		return hd493xx_refuse(afe, property, "must not overlap renesas,picture-area");

	return 0;
}

static int hd493xx_read_pulses(struct hd493xx *afe)
{
	static const char reference[] = "renesas,reference-obp-column";
	static const char obp[] = "renesas,obp-column";
	struct hd493xx_geometry *geometry = &afe->geometry;
	struct hd493xx_board *board = &afe->board;
	int ret;

	ret = hd493xx_read_u32(afe, obp, 0, board->line_length - 1, &geometry->obp_column);
	if (ret)
		return ret;

	if (!board->wiring[HD493XX_F_ADSEL] && hd493xx_clamps_on_picture(board, geometry))
		return hd493xx_refuse(afe, obp,
				      "the clamp's samples, 4 to 11 columns on, must be outside renesas,picture-area");

	geometry->reference_obp_column = geometry->obp_column;
	if (hd493xx_present(afe, reference)) {
		ret = hd493xx_read_u32(afe, reference, 0, board->line_length - 1,
				       &geometry->reference_obp_column);
		if (ret)
			return ret;
	}

	board->reference_timings = hd493xx_reference_timings(board, geometry);

	board->timing.always_triggered = hd493xx_present(afe, "renesas,external-trigger");

	if (!afe->vd.irq) {
		if (hd493xx_present(afe, "interrupts") ||
		    hd493xx_present(afe, "interrupts-extended"))
			return hd493xx_refuse(afe, "interrupts", "names no usable interrupt");
		return 0;
	}

	return hd493xx_read_u32(afe, "renesas,vd-line", 0, board->frame_length - 1,
				&geometry->vd_line);
}

static int hd493xx_read_color_filter(struct hd493xx *afe)
{
	static const char property[] = "renesas,color-filter";
	static const char * const names[] = {
		[HD493XX_RGGB] = "rggb",
		[HD493XX_GRBG] = "grbg",
		[HD493XX_GBRG] = "gbrg",
		[HD493XX_BGGR] = "bggr",
		[HD493XX_MONOCHROME] = "none",
	};
	int filter;

	filter = device_property_match_property_string(afe->dev, property, names,
						       ARRAY_SIZE(names));
	if (filter < 0)
		return hd493xx_refuse(afe, property, "must be none, rggb, grbg, gbrg or bggr");

	afe->geometry.code = hd493xx_bus_code(filter, &afe->geometry.picture);

	return 0;
}

static int hd493xx_read_geometry(struct hd493xx *afe)
{
	struct hd493xx_board *board = &afe->board;
	int ret;

	ret = hd493xx_read_u32(afe, "renesas,line-length", HD493XX_MIN_LINE_LENGTH, U16_MAX,
			       &board->line_length);
	if (ret)
		return ret;

	ret = hd493xx_read_u32(afe, "renesas,frame-length", 1, U16_MAX, &board->frame_length);
	if (ret)
		return ret;

	ret = hd493xx_read_raster(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_area(afe, "renesas,picture-area", &afe->geometry.picture);
	if (ret)
		return ret;

	ret = hd493xx_check_optical_black(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_pulses(afe);
	if (ret)
		return ret;

	return hd493xx_read_color_filter(afe);
}

static int hd493xx_read_wire_order(struct hd493xx *afe)
{
	static const char property[] = "renesas,wire-order";
	const char * const *names = hd493xx_wire_order_names;
	int order;

	if (!hd493xx_present(afe, property))
		return 0;

	order = device_property_match_property_string(afe->dev, property, names,
						      HD493XX_NUM_WIRE_ORDERS);
	if (order < 0)
		return hd493xx_refuse(afe, property, "must be %s, %s, %s or %s",
				      names[0], names[1], names[2], names[3]);

	afe->board.wire_order = order;

	return 0;
}

static int hd493xx_read_tg_table(struct hd493xx *afe)
{
	static const char property[] = "renesas,tg-table";
	int count = device_property_count_u32(afe->dev, property);
	struct hd493xx_write *table;

	if (count < 2 || count > 2 * HD493XX_MAX_TG_ENTRIES || count % 2)
		return hd493xx_refuse(afe, property, "must be 1 to %u pairs <address value>",
				      HD493XX_MAX_TG_ENTRIES);

	u32 *cells __free(kfree) = kcalloc(count, sizeof(*cells), GFP_KERNEL);

	table = kcalloc(count / 2, sizeof(*table), GFP_KERNEL);
	afe->board.tg_table = table;
	if (!cells || !table)
		return -ENOMEM;

	device_property_read_u32_array(afe->dev, property, cells, count);
	for (int i = 0; i < count / 2; i++) {
		u32 address = cells[2 * i], value = cells[2 * i + 1];

		if (address >= HD493XX_FIRST_CDS_ADDRESS || value > U16_MAX)
			return hd493xx_refuse(afe, property,
					      "pair %d is <%#x %#x>; must be at most <0xef 0xffff>",
					      i + 1, address, value);

		table[i] = (struct hd493xx_write) { address, value };
	}
	afe->board.tg_entries = count / 2;

	return 0;
}

static int hd493xx_read_shutter(struct hd493xx *afe)
{
	static const char field_name[] = "renesas,tg-shutter-field";
	static const char lines_name[] = "renesas,tg-shutter-lines";
	static const char values_name[] = "renesas,tg-shutter-values";
	struct hd493xx_board *board = &afe->board;
	struct hd493xx_shutter *shutter = &board->shutter;
	u32 field[3], lines[2], values[2], max_value;

	if (!hd493xx_present(afe, field_name) && !hd493xx_present(afe, lines_name) &&
	    !hd493xx_present(afe, values_name))
		return 0;

	if (!hd493xx_get_cells(afe, field_name, field, ARRAY_SIZE(field)) ||
	    !field[2] || (u64)field[1] + field[2] > 16)
		return hd493xx_refuse(afe, field_name,
				      "must be <address lowest-bit width>, within bits 0 to 15");

	/* The table gives the register's other bits. */
	for (unsigned int i = 0; i < board->tg_entries; i++)
		if (board->tg_table[i].address == field[0])
			shutter->entry = &board->tg_table[i];
	if (!shutter->entry)
		return hd493xx_refuse(afe, field_name, "address %#x must be in renesas,tg-table",
				      field[0]);

	if (!hd493xx_get_cells(afe, lines_name, lines, ARRAY_SIZE(lines)) ||
	    !lines[0] || lines[0] > lines[1] || lines[1] > board->frame_length)
		return hd493xx_refuse(afe, lines_name, "must be <shortest longest>, 1 to %u",
				      board->frame_length);

	max_value = BIT(field[2]) - 1;
	if (!hd493xx_get_cells(afe, values_name, values, ARRAY_SIZE(values)) ||
	    max(values[0], values[1]) > max_value ||
	    abs_diff(values[0], values[1]) != lines[1] - lines[0])
		return hd493xx_refuse(afe, values_name, "must be two values of 0 to %u, %u apart",
				      max_value, lines[1] - lines[0]);

	shutter->mask = max_value << field[1];
	shutter->min_lines = lines[0];
	shutter->max_lines = lines[1];
	shutter->value_at_min = values[0];
	shutter->step = values[1] < values[0] ? -1 : 1;

	return 0;
}

static int hd493xx_read_tg(struct hd493xx *afe)
{
	static const char * const properties[] = {
		"renesas,wire-order", "renesas,tg-table", "renesas,tg-shutter-field", NULL
	};
	int ret;

	if (!hd493xx_has_tg(afe->board.map))
		return hd493xx_none_of(afe, properties);

	ret = hd493xx_read_wire_order(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_tg_table(afe);
	if (ret)
		return ret;

	return hd493xx_read_shutter(afe);
}

/* These depend on what the timing generator can do. */
int hd493xx_read_defaults(struct hd493xx *afe)
{
	const s32 *defaults = afe->defaults.value;
	char property[48];

	hd493xx_default_settings(&afe->board, &afe->defaults);

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++) {
		struct hd493xx_range range;
		u32 value;

		snprintf(property, sizeof(property), "renesas,default-%s",
			 hd493xx_setting_info[i].name);
		strreplace(property, '_', '-');
		if (!hd493xx_present(afe, property))
			continue;

		if (!hd493xx_get_range(&afe->board, i, &range))
			return hd493xx_refuse(afe, property, "this board has no such control");

		if (!hd493xx_get_cells(afe, property, &value, 1) ||
		    !hd493xx_in_range(&range, value))
			return hd493xx_refuse(afe, property, "must be %d to %d, in steps of %d",
					      range.min, range.max, range.step);

		afe->defaults.value[i] = value;
	}

	if (defaults[HD493XX_EXPOSURE] > afe->geometry.raster.height + defaults[HD493XX_VBLANK])
		return hd493xx_refuse(afe, "renesas,default-exposure",
				      "needs a larger renesas,default-vertical-blanking");

	afe->update.wanted = afe->defaults;

	return 0;
}

static int hd493xx_read_endpoint(struct hd493xx *afe)
{
	struct fwnode_handle *node __free(fwnode_handle) =
		fwnode_graph_get_next_endpoint(dev_fwnode(afe->dev), NULL);
	struct v4l2_fwnode_endpoint endpoint = {
		.bus_type = V4L2_MBUS_PARALLEL,
		.bus.parallel.bus_width = HD493XX_BUS_WIDTH,
	};

	if (!node)
		return hd493xx_refuse(afe, "port", "needs an endpoint");
	if (v4l2_fwnode_endpoint_parse(node, &endpoint))
		return hd493xx_refuse(afe, "bus-type", "must be 5, parallel");
	if (endpoint.bus.parallel.bus_width != HD493XX_BUS_WIDTH)
		return hd493xx_refuse(afe, "bus-width", "must be %u", HD493XX_BUS_WIDTH);

	afe->bus = endpoint.bus.parallel;

	return 0;
}

/* Each step relies on those before it. */
int hd493xx_read_board(struct hd493xx *afe)
{
	int ret;

	ret = hd493xx_read_endpoint(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_wiring(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_clock(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_dll(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_capacitors(afe);
	if (ret)
		return ret;

	ret = hd493xx_read_geometry(afe);
	if (ret)
		return ret;

	return hd493xx_read_tg(afe);
}
