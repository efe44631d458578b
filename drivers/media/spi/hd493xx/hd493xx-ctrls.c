// SPDX-License-Identifier: GPL-2.0-only
/* The V4L2 controls. */

#include <linux/hd493xx.h>

#include <media/v4l2-fwnode.h>

#include "hd493xx.h"

/* Where the reference pair is, counting the first sample after OBP as 1. */
static const char * const hd493xx_reference_timing_names[] = {
	"Samples 3 and 4", "Samples 4 and 5", "Samples 5 and 6", "Samples 6 and 7",
};

/**
 * struct hd493xx_ctrl_info - How a setting appears as a control
 * @id: the control's ID
 * @name: its name; NULL for a standard control
 * @menu: its menu, if it has one of strings
 * @boolean: it is a switch
 * @decoding: it changes how the bus is decoded, so is busy while streaming
 */
struct hd493xx_ctrl_info {
	u32 id;
	const char *name;
	const char * const *menu;
	bool boolean;
	bool decoding;
};

#define HD493XX_CTRL(setting, ...) \
	[HD493XX_##setting] = { V4L2_CID_HD493XX_##setting, __VA_ARGS__ }

static const struct hd493xx_ctrl_info hd493xx_ctrl_info[HD493XX_NUM_SETTINGS] = {
	[HD493XX_GAIN] = { V4L2_CID_ANALOGUE_GAIN },
	[HD493XX_EXPOSURE] = { V4L2_CID_EXPOSURE },
	[HD493XX_TEST_PATTERN] = {
		V4L2_CID_TEST_PATTERN, NULL, hd493xx_test_pattern_names, .decoding = true
	},
	HD493XX_CTRL(OUTPUT_CODE, "Output Code", hd493xx_output_code_names, .decoding = true),
	HD493XX_CTRL(INVERT_MSB, "Invert MSB", .boolean = true, .decoding = true),
	HD493XX_CTRL(INVERT_LSBS, "Invert LSBs", .boolean = true, .decoding = true),
	HD493XX_CTRL(REFERENCE_TIMING, "Reference Timing", hd493xx_reference_timing_names,
		     .decoding = true),
	HD493XX_CTRL(CLAMP_LEVEL, "Clamp Level"),
	HD493XX_CTRL(CLAMP_AVERAGE, "Clamp Average", .boolean = true),
	HD493XX_CTRL(LEAD_IN_GAIN, "Lead-In Gain"),
	HD493XX_CTRL(LEAD_IN_LINES, "Lead-In Lines"),
	HD493XX_CTRL(DUMMY_CLAMP_THRESHOLD, "Dummy Clamp Threshold"),
	HD493XX_CTRL(DUMMY_CLAMP_DIVISOR, "Dummy Clamp Divisor"),
	HD493XX_CTRL(CCD_OFFSET, "CCD Offset"),
	HD493XX_CTRL(SHSW_FILTER, "SHSW Filter"),
	HD493XX_CTRL(SHA_FILTER, "SHA Filter"),
	HD493XX_CTRL(AMPLIFIER_BIAS, "Amplifier Bias"),
	HD493XX_CTRL(ADC_BIAS, "ADC Bias"),
	HD493XX_CTRL(SP1_PHASE, "SP1 Phase"),
	HD493XX_CTRL(SP2_PHASE, "SP2 Phase"),
	HD493XX_CTRL(ADCLK_PHASE, "ADCLK Phase"),
	HD493XX_CTRL(RG_PHASE, "RG Phase"),
	HD493XX_CTRL(SP1_DELAY, "SP1 Delay"),
	HD493XX_CTRL(SP2_DELAY, "SP2 Delay"),
	HD493XX_CTRL(ADCLK_DELAY, "ADCLK Delay"),
	HD493XX_CTRL(RG_RISE_DELAY, "RG Rise Delay"),
	HD493XX_CTRL(RG_FALL_DELAY, "RG Fall Delay"),
	HD493XX_CTRL(H_DRIVE, "H Drive"),
	HD493XX_CTRL(MONITOR_PIN, "Monitor Pin", hd493xx_monitor_names),
};

/* All settings are one cluster, so one call brings a whole VIDIOC_S_EXT_CTRLS. */
static int hd493xx_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = container_of(ctrl->handler, struct hd493xx, handler);
	struct hd493xx_settings settings = afe->defaults;
	s32 timing;
	int ret;

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		if (afe->ctrls[i])
			settings.value[i] = afe->ctrls[i]->val;

	ret = hd493xx_update_request(afe, &settings);
	if (ret || !afe->reference_column)
		return ret;

	timing = settings.value[HD493XX_REFERENCE_TIMING];

	return __v4l2_ctrl_s_ctrl(afe->reference_column,
				  hd493xx_reference_column(&afe->geometry, timing));
}

static const struct v4l2_ctrl_ops hd493xx_ctrl_ops = {
	.s_ctrl = hd493xx_s_ctrl,
};

void hd493xx_ctrls_grab(struct hd493xx *afe, bool grab)
{
	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		if (hd493xx_ctrl_info[i].decoding)
			__v4l2_ctrl_grab(afe->ctrls[i], grab);
}

static struct v4l2_ctrl *hd493xx_new_setting(struct hd493xx *afe,
					     enum hd493xx_setting setting)
{
	const struct hd493xx_ctrl_info *info = &hd493xx_ctrl_info[setting];
	struct hd493xx_range range;
	struct v4l2_ctrl_config config;

	if (!hd493xx_get_range(&afe->board, setting, &range))
		return NULL;

	config = (struct v4l2_ctrl_config) {
		.ops = &hd493xx_ctrl_ops,
		.id = info->id,
		.name = info->name,
		.min = range.min,
		.max = range.max,
		.def = afe->defaults.value[setting],
		.qmenu = info->menu,
		.qmenu_int = range.items,
	};

	if (info->menu) {
		config.type = V4L2_CTRL_TYPE_MENU;
	} else if (range.items) {
		config.type = V4L2_CTRL_TYPE_INTEGER_MENU;
	} else {
		config.type = info->boolean ? V4L2_CTRL_TYPE_BOOLEAN : V4L2_CTRL_TYPE_INTEGER;
		config.step = range.step;
	}

	return v4l2_ctrl_new_custom(&afe->handler, &config, NULL);
}

static struct v4l2_ctrl *hd493xx_new_reference_column(struct hd493xx *afe)
{
	const struct v4l2_ctrl *timing = afe->ctrls[HD493XX_REFERENCE_TIMING];
	const struct v4l2_ctrl_config config = {
		.id = V4L2_CID_HD493XX_REFERENCE_COLUMN,
		.name = "Reference Column",
		.type = V4L2_CTRL_TYPE_INTEGER,
		.flags = V4L2_CTRL_FLAG_READ_ONLY,
		.min = hd493xx_reference_column(&afe->geometry, timing->minimum),
		.max = hd493xx_reference_column(&afe->geometry, timing->maximum),
		.def = hd493xx_reference_column(&afe->geometry, timing->default_value),
		.step = 1,
	};

	return v4l2_ctrl_new_custom(&afe->handler, &config, NULL);
}

static void hd493xx_new_constant(struct hd493xx *afe, u32 id, u32 value, u32 flags)
{
	struct v4l2_ctrl *ctrl;

	ctrl = v4l2_ctrl_new_std(&afe->handler, NULL, id, value, value, 1, value);
	if (ctrl)
		ctrl->flags |= flags;
}

int hd493xx_ctrls_init(struct hd493xx *afe)
{
	const struct v4l2_rect *raster = &afe->geometry.raster;
	const struct hd493xx_board *board = &afe->board;
	struct v4l2_ctrl_handler *handler = &afe->handler;
	struct v4l2_fwnode_device_properties properties;
	int ret;

	ret = v4l2_fwnode_device_parse(afe->dev, &properties);
	if (ret)
		return dev_err_probe(afe->dev, ret,
				     "orientation must be 0 to 2, and rotation 0 to 359\n");

	v4l2_ctrl_handler_init(handler, HD493XX_NUM_SETTINGS);

	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		afe->ctrls[i] = hd493xx_new_setting(afe, i);

	if (afe->ctrls[HD493XX_REFERENCE_TIMING])
		afe->reference_column = hd493xx_new_reference_column(afe);

	if (!board->shutter.entry)
		hd493xx_new_constant(afe, V4L2_CID_EXPOSURE, board->frame_length,
				     V4L2_CTRL_FLAG_READ_ONLY);
	hd493xx_new_constant(afe, V4L2_CID_PIXEL_RATE, board->pixel_rate,
			     V4L2_CTRL_FLAG_READ_ONLY);
	hd493xx_new_constant(afe, V4L2_CID_HBLANK, board->line_length - raster->width,
			     V4L2_CTRL_FLAG_READ_ONLY);
	/* libcamera sets this along with the gain, and fails if it may not. */
	hd493xx_new_constant(afe, V4L2_CID_VBLANK, board->frame_length - raster->height, 0);

	v4l2_ctrl_new_fwnode_properties(handler, NULL, &properties);
	if (handler->error)
		return dev_err_probe(afe->dev, handler->error, "cannot create the controls\n");

	v4l2_ctrl_cluster(HD493XX_NUM_SETTINGS, afe->ctrls);
	afe->sd.ctrl_handler = handler;

	return 0;
}
