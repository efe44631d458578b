// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gain and exposure again, under the controls that programs for webcams use.
 *
 * These two hold no value of their own. Each shows its original, and setting the
 * value that it shows changes nothing, so a program that saves and restores every
 * control loses nothing to the coarser unit.
 */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "hd493xx.h"

/* V4L2_CID_EXPOSURE_ABSOLUTE counts 100 us. */
#define HD493XX_UNITS_PER_SEC	10000

static s32 hd493xx_lines_to_units(const struct hd493xx_board *board, s32 lines)
{
	u64 clocks = (u64)lines * board->line_length;

	return clamp(DIV_ROUND_CLOSEST_ULL(clocks * HD493XX_UNITS_PER_SEC, board->pixel_rate),
		     1, S32_MAX);
}

static s32 hd493xx_exposure_units(struct hd493xx *afe)
{
	struct hd493xx_settings settings;

	hd493xx_update_wanted(afe, &settings);

	return hd493xx_lines_to_units(&afe->board, settings.value[HD493XX_EXPOSURE]);
}

/* The frame grows as far as the exposure needs, and goes back to what was asked. */
static int hd493xx_set_exposure_units(struct hd493xx *afe, s32 units)
{
	const struct hd493xx_board *board = &afe->board;
	struct v4l2_ctrl *vblank = afe->ctrls[HD493XX_VBLANK];
	s32 asked = afe->asked_vblank;
	struct hd493xx_range range;
	s32 lines;
	int ret;

	if (!hd493xx_get_range(board, HD493XX_EXPOSURE, &range) ||
	    units == hd493xx_exposure_units(afe))
		return 0;

	lines = clamp_t(u64, DIV_ROUND_CLOSEST_ULL((u64)units * board->pixel_rate,
						   board->line_length * HD493XX_UNITS_PER_SEC),
			range.min, range.max);

	if (vblank) {
		ret = __v4l2_ctrl_s_ctrl(vblank,
					 max(asked, lines - (s32)afe->geometry.raster.height));
		afe->asked_vblank = asked;
		if (ret)
			return ret;
	}

	return __v4l2_ctrl_s_ctrl(afe->ctrls[HD493XX_EXPOSURE], lines);
}

static int hd493xx_alias_get(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = ctrl_to_hd493xx(ctrl);

	if (ctrl->id == V4L2_CID_GAIN)
		ctrl->val = afe->ctrls[HD493XX_GAIN]->cur.val;
	else
		ctrl->val = hd493xx_exposure_units(afe);

	return 0;
}

static int hd493xx_alias_set(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = ctrl_to_hd493xx(ctrl);

	if (ctrl->id == V4L2_CID_GAIN)
		return __v4l2_ctrl_s_ctrl(afe->ctrls[HD493XX_GAIN], ctrl->val);

	return hd493xx_set_exposure_units(afe, ctrl->val);
}

static const struct v4l2_ctrl_ops hd493xx_alias_ops = {
	.g_volatile_ctrl = hd493xx_alias_get,
	.s_ctrl = hd493xx_alias_set,
};

static void hd493xx_new_alias(struct hd493xx *afe, u32 id, s32 min, s32 max, s32 def)
{
	struct v4l2_ctrl *ctrl;

	ctrl = v4l2_ctrl_new_std(&afe->handler, &hd493xx_alias_ops, id, min, max, 1, def);
	if (ctrl)
		ctrl->flags |= V4L2_CTRL_FLAG_VOLATILE | V4L2_CTRL_FLAG_EXECUTE_ON_WRITE;
}

/* A failure shows in the handler's error. */
void hd493xx_aliases_init(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_range range;

	hd493xx_get_range(board, HD493XX_GAIN, &range);
	hd493xx_new_alias(afe, V4L2_CID_GAIN, range.min, range.max,
			  afe->defaults.value[HD493XX_GAIN]);

	hd493xx_get_range(board, HD493XX_EXPOSURE, &range);
	hd493xx_new_alias(afe, V4L2_CID_EXPOSURE_ABSOLUTE, hd493xx_lines_to_units(board, range.min),
			  hd493xx_lines_to_units(board, range.max), hd493xx_exposure_units(afe));
}
