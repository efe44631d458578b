// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gain and exposure again, under the controls that programs for webcams use.
 *
 * They share their originals' cluster, and setting the value that one shows changes
 * nothing. So a program that writes both of a pair back loses neither a change to
 * one of them, nor anything to the coarser unit.
 * They are not volatile, because INDI never sets a volatile control.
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

static bool hd493xx_changes(const struct v4l2_ctrl *ctrl)
{
	return ctrl->val != ctrl->cur.val;
}

/* Make the cluster's new values agree, but for an exposure that is set by its alias. */
void hd493xx_aliases_try(struct hd493xx *afe)
{
	struct v4l2_ctrl *exposure = afe->ctrls[HD493XX_EXPOSURE];
	struct v4l2_ctrl *gain = afe->ctrls[HD493XX_GAIN];
	struct hd493xx_aliases *aliases = &afe->aliases;
	s32 units;

	if (hd493xx_changes(gain))
		aliases->gain->val = gain->val;
	else
		gain->val = aliases->gain->val;

	if (!exposure)
		return;

	/* Of two new exposures the longer holds: the core cuts the original to the old frame. */
	units = hd493xx_lines_to_units(&afe->board, exposure->val);
	if (!hd493xx_changes(aliases->exposure))
		aliases->exposure->val = units;
	else if (hd493xx_changes(exposure))
		aliases->exposure->val = max(aliases->exposure->val, units);
}

/*
 * The frame grows as far as the exposure needs, and goes back to what was asked. That
 * changes the exposure's range, which cannot be done while its cluster is being set.
 */
static void hd493xx_exposure_alias_changed(struct v4l2_ctrl *alias, void *data)
{
	struct hd493xx *afe = data;
	struct v4l2_ctrl *exposure = afe->ctrls[HD493XX_EXPOSURE];
	struct v4l2_ctrl *vblank = afe->ctrls[HD493XX_VBLANK];
	const struct hd493xx_board *board = &afe->board;
	s32 asked = afe->asked_vblank;
	struct hd493xx_range range;
	s32 lines;

	if (alias->cur.val == hd493xx_lines_to_units(board, exposure->cur.val))
		return;

	hd493xx_get_range(board, HD493XX_EXPOSURE, &range);
	lines = clamp_t(u64, DIV_ROUND_CLOSEST_ULL((u64)alias->cur.val * board->pixel_rate,
						   board->line_length * HD493XX_UNITS_PER_SEC),
			range.min, range.max);

	/* In this order, no frame can get an exposure between the old and the new. */
	if (lines <= exposure->maximum)
		__v4l2_ctrl_s_ctrl(exposure, lines);

	if (vblank) {
		__v4l2_ctrl_s_ctrl(vblank, max(asked, lines - (s32)afe->geometry.raster.height));
		afe->asked_vblank = asked;
		__v4l2_ctrl_s_ctrl(exposure, lines);
	}
}

/* A failure shows in the handler's error. */
void hd493xx_aliases_init(struct hd493xx *afe, const struct v4l2_ctrl_ops *ops)
{
	const struct hd493xx_board *board = &afe->board;
	struct hd493xx_aliases *aliases = &afe->aliases;
	const s32 *defaults = afe->defaults.value;
	struct hd493xx_range range;

	hd493xx_get_range(board, HD493XX_GAIN, &range);
	aliases->gain = v4l2_ctrl_new_std(&afe->handler, ops, V4L2_CID_GAIN,
					  range.min, range.max, 1, defaults[HD493XX_GAIN]);

	hd493xx_get_range(board, HD493XX_EXPOSURE, &range);
	aliases->exposure =
		v4l2_ctrl_new_std(&afe->handler, ops, V4L2_CID_EXPOSURE_ABSOLUTE,
				  hd493xx_lines_to_units(board, range.min),
				  hd493xx_lines_to_units(board, range.max), 1,
				  hd493xx_lines_to_units(board, defaults[HD493XX_EXPOSURE]));

	if (afe->ctrls[HD493XX_EXPOSURE])
		v4l2_ctrl_notify(aliases->exposure, hd493xx_exposure_alias_changed, afe);
}
