// SPDX-License-Identifier: GPL-2.0-only
/* The V4L2 controls. */

#include <linux/cleanup.h>
#include <linux/hd493xx.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <media/v4l2-fwnode.h>

#include "hd493xx.h"

/* Every setting but the last */
#define HD493XX_CLUSTERED	(HD493XX_NUM_SETTINGS - 1)
static_assert(HD493XX_CLUSTERED == HD493XX_VBLANK);

/* The settings are one cluster, so one call brings a whole VIDIOC_S_EXT_CTRLS. */
static int hd493xx_set_cluster(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = ctrl_to_hd493xx(ctrl);
	struct hd493xx_settings settings;
	s32 timing;
	int ret;

	hd493xx_update_wanted(afe, &settings);
	for (unsigned int i = 0; i < HD493XX_CLUSTERED; i++)
		if (afe->ctrls[i])
			settings.value[i] = afe->ctrls[i]->val;

	ret = hd493xx_update_request(afe, &settings);
	if (ret || !afe->reference_column)
		return ret;

	timing = settings.value[HD493XX_REFERENCE_TIMING];

	return __v4l2_ctrl_s_ctrl(afe->reference_column,
				  hd493xx_reference_column(&afe->geometry, timing));
}

static int hd493xx_limit_exposure(struct hd493xx *afe, s32 vblank)
{
	struct v4l2_ctrl *exposure = afe->ctrls[HD493XX_EXPOSURE];
	s32 lines = afe->geometry.raster.height + vblank;

	return __v4l2_ctrl_modify_range(exposure, exposure->minimum, lines, 1,
					min(afe->defaults.value[HD493XX_EXPOSURE], lines));
}

/* Changing the exposure's range may set the cluster, so this is no part of it. */
static int hd493xx_set_vblank(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = ctrl_to_hd493xx(ctrl);
	struct hd493xx_settings settings;
	int ret;

	hd493xx_update_wanted(afe, &settings);
	settings.value[HD493XX_VBLANK] = ctrl->val;
	settings.value[HD493XX_EXPOSURE] = min_t(s32, settings.value[HD493XX_EXPOSURE],
						 afe->geometry.raster.height + ctrl->val);

	ret = hd493xx_update_request(afe, &settings);
	if (ret)
		return ret;

	afe->asked_vblank = ctrl->val;

	return hd493xx_limit_exposure(afe, ctrl->val);
}

static int hd493xx_s_ctrl(struct v4l2_ctrl *ctrl)
{
	switch (ctrl->id) {
	case V4L2_CID_VBLANK:
		return hd493xx_set_vblank(ctrl);
	case V4L2_CID_HD493XX_SOFTWARE_TRIGGER:
		hd493xx_update_flush(ctrl_to_hd493xx(ctrl));
		return hd493xx_tg_trigger(ctrl_to_hd493xx(ctrl));
	default:
		return hd493xx_set_cluster(ctrl);
	}
}

static int hd493xx_try_ctrl(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = ctrl_to_hd493xx(ctrl);
	struct v4l2_ctrl *exposure = afe->ctrls[HD493XX_EXPOSURE];

	if (ctrl->cluster != afe->cluster)
		return 0;

	/* The core checked the range before the same call shortened the frame. */
	if (exposure)
		exposure->val = min_t(s32, exposure->val, exposure->maximum);

	hd493xx_aliases_try(afe);

	return 0;
}

static const struct v4l2_ctrl_ops hd493xx_ctrl_ops = {
	.try_ctrl = hd493xx_try_ctrl,
	.s_ctrl = hd493xx_s_ctrl,
};

static const struct v4l2_ctrl_config hd493xx_software_trigger = {
	.ops = &hd493xx_ctrl_ops,
	.id = V4L2_CID_HD493XX_SOFTWARE_TRIGGER,
	.name = "Software Trigger",
	.type = V4L2_CTRL_TYPE_BUTTON,
	.flags = V4L2_CTRL_FLAG_WRITE_ONLY | V4L2_CTRL_FLAG_EXECUTE_ON_WRITE,
};

void hd493xx_ctrls_grab(struct hd493xx *afe, bool grab)
{
	for (unsigned int i = 0; i < HD493XX_NUM_SETTINGS; i++)
		if (hd493xx_setting_info[i].flags & HD493XX_BUSY)
			v4l2_ctrl_grab(afe->ctrls[i], grab);
}

static struct v4l2_ctrl *hd493xx_new_setting(struct hd493xx *afe,
					     enum hd493xx_setting setting)
{
	const struct hd493xx_setting_info *info = &hd493xx_setting_info[setting];
	struct hd493xx_range range;
	struct v4l2_ctrl_config config;

	if (!hd493xx_get_range(&afe->board, setting, &range))
		return NULL;

	config = (struct v4l2_ctrl_config) {
		.ops = &hd493xx_ctrl_ops,
		.id = info->id,
		.name = info->label,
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
		config.type = info->flags & HD493XX_BOOLEAN ? V4L2_CTRL_TYPE_BOOLEAN :
							      V4L2_CTRL_TYPE_INTEGER;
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

	hd493xx_new_constant(afe, V4L2_CID_PIXEL_RATE, board->pixel_rate,
			     V4L2_CTRL_FLAG_READ_ONLY);
	hd493xx_new_constant(afe, V4L2_CID_HBLANK, board->line_length - raster->width,
			     V4L2_CTRL_FLAG_READ_ONLY);

	/* libcamera sets these along with the gain, and fails if it may not. */
	if (!afe->ctrls[HD493XX_EXPOSURE])
		hd493xx_new_constant(afe, V4L2_CID_EXPOSURE, board->frame_length, 0);
	if (!afe->ctrls[HD493XX_VBLANK])
		hd493xx_new_constant(afe, V4L2_CID_VBLANK, board->timing.min_vblank, 0);

	if (board->timing.max_trigger_mode)
		v4l2_ctrl_new_custom(handler, &hd493xx_software_trigger, NULL);

	hd493xx_aliases_init(afe, &hd493xx_ctrl_ops);

	v4l2_ctrl_new_fwnode_properties(handler, NULL, &properties);
	if (handler->error)
		return dev_err_probe(afe->dev, handler->error, "cannot create the controls\n");

	/* The exposure's alias is last, since its change sets the cluster again. */
	memcpy(afe->cluster, afe->ctrls, HD493XX_CLUSTERED * sizeof(*afe->cluster));
	afe->cluster[HD493XX_CLUSTERED] = afe->aliases.gain;
	afe->cluster[HD493XX_CLUSTERED + 1] = afe->aliases.exposure;
	v4l2_ctrl_cluster(ARRAY_SIZE(afe->cluster), afe->cluster);
	afe->sd.ctrl_handler = handler;

	if (!afe->ctrls[HD493XX_VBLANK])
		return 0;

	/* Asking for the length that a long exposure has just given counts too. */
	afe->ctrls[HD493XX_VBLANK]->flags |= V4L2_CTRL_FLAG_EXECUTE_ON_WRITE;

	guard(mutex)(handler->lock);
	afe->asked_vblank = afe->defaults.value[HD493XX_VBLANK];

	return hd493xx_limit_exposure(afe, afe->asked_vblank);
}
