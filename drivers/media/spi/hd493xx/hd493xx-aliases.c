// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gain and exposure again, under the controls that programs for webcams use.
 *
 * Each follows its original, and setting the value that it shows changes nothing,
 * so a program that saves and restores every control loses nothing to the coarser
 * unit. They are not volatile, because INDI never sets a volatile control.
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

static int hd493xx_alias_set(struct v4l2_ctrl *ctrl)
{
	struct hd493xx *afe = ctrl_to_hd493xx(ctrl);
	int ret;

	if (afe->aliases.busy)
		return 0;

	afe->aliases.busy = true;
	if (ctrl == afe->aliases.gain) {
		ret = __v4l2_ctrl_s_ctrl(afe->ctrls[HD493XX_GAIN], ctrl->val);
	} else {
		ret = hd493xx_set_exposure_units(afe, ctrl->val);
		ctrl->val = hd493xx_exposure_units(afe);
	}
	afe->aliases.busy = false;

	return ret;
}

static const struct v4l2_ctrl_ops hd493xx_alias_ops = {
	.s_ctrl = hd493xx_alias_set,
};

/* Show the new @settings, unless they come from an alias. */
int hd493xx_aliases_follow(struct hd493xx *afe, const struct hd493xx_settings *settings)
{
	struct hd493xx_aliases *aliases = &afe->aliases;
	int ret;

	if (aliases->busy)
		return 0;

	aliases->busy = true;
	ret = __v4l2_ctrl_s_ctrl(aliases->gain, settings->value[HD493XX_GAIN]);
	if (!ret)
		ret = __v4l2_ctrl_s_ctrl(aliases->exposure, hd493xx_exposure_units(afe));
	aliases->busy = false;

	return ret;
}

/* A failure shows in the handler's error. */
void hd493xx_aliases_init(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_aliases *aliases = &afe->aliases;
	struct hd493xx_range range;

	hd493xx_get_range(board, HD493XX_GAIN, &range);
	aliases->gain = v4l2_ctrl_new_std(&afe->handler, &hd493xx_alias_ops, V4L2_CID_GAIN,
					  range.min, range.max, 1,
					  afe->defaults.value[HD493XX_GAIN]);

	hd493xx_get_range(board, HD493XX_EXPOSURE, &range);
	aliases->exposure = v4l2_ctrl_new_std(&afe->handler, &hd493xx_alias_ops,
					      V4L2_CID_EXPOSURE_ABSOLUTE,
					      hd493xx_lines_to_units(board, range.min),
					      hd493xx_lines_to_units(board, range.max), 1,
					      hd493xx_exposure_units(afe));
}
