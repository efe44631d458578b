/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between a CCD front end's driver and that of its timing
 * generator (TG), which makes the CCD's pulses and so decides the exposure.
 *
 * A TG's driver fills in a struct ccd_tg and makes that its device's driver data.
 * Its device-tree node has "#timing-generator-cells = <0>", and the front end's
 * node points to it. Neither module needs the other. The front end is unbound
 * before the TG is, and has stopped it before either sleeps.
 */

#ifndef _MEDIA_CCD_TG_H
#define _MEDIA_CCD_TG_H

#include <linux/hd493xx.h>
#include <linux/types.h>

struct ccd_tg;

/**
 * struct ccd_tg_frame - The CCD's shortest frame, which begins with VD
 * @pixel_rate: the pixel clock, in Hz
 * @line_clocks: clocks in a line
 * @lines: lines that it takes to read the CCD out
 * @raster_line: the first line that the receiver captures
 * @raster_width: how many clocks it captures of a line
 * @raster_height: and of how many lines
 */
struct ccd_tg_frame {
	u32 pixel_rate;
	u32 line_clocks;
	u32 lines;
	u32 raster_line;
	u32 raster_width;
	u32 raster_height;
};

/**
 * struct ccd_tg_limits - What a TG can do
 * @min_exposure: the shortest exposure, in lines. The longest is the frame.
 * @max_frame_lines: the longest frame
 * @max_trigger_mode: it has this mode, and those before it
 * @max_strobe_us: the longest strobe; 0 if it has none
 */
struct ccd_tg_limits {
	u32 min_exposure;
	u32 max_frame_lines;
	enum v4l2_hd493xx_trigger_mode max_trigger_mode;
	u32 max_strobe_us;
};

/**
 * struct ccd_tg_timing - How frames are to be taken
 * @frame_lines: the frame's length, when free-running. Lines beyond the shortest
 *	frame's come after the raster.
 * @exposure: in lines, at most @frame_lines
 * @trigger_mode: what starts an exposure; the same for a whole stream
 * @strobe: whether the strobe output marks each exposure
 * @strobe_us: for how long; 0 for all of it
 */
struct ccd_tg_timing {
	u32 frame_lines;
	u32 exposure;
	enum v4l2_hd493xx_trigger_mode trigger_mode;
	bool strobe;
	u32 strobe_us;
};

/**
 * struct ccd_tg_ops - What the front end asks of its TG
 * @attach: check that the TG can make @frame, and say what else it can do. It
 *	logs why not.
 * @start: make shortest frames, free-running, beginning with a VD. It logs why not.
 * @expose: finish the readout that is under way, and then take frames with @timing
 * @set: change the timing between two frames, all together. It is called in
 *	vertical blanking, and only once the last change has taken effect.
 * @lag: how many VDs, from now, still bring a picture with the timing from before
 *	@set. Without this, it is taken to be the next picture and no other.
 * @trigger: do what an edge on the trigger pin does. It may be called at any time,
 *	and is needed only with a triggered mode.
 * @check: return -ENXIO if the TG no longer runs. It is called twice a second
 *	while VD is far off, and is optional.
 * @stop: end the frame at once, and rest the pins. It follows each @start that succeeded.
 *
 * Each may sleep, and a result below 0 is an error. A TG within the front end,
 * which starts with that, has only @set.
 */
struct ccd_tg_ops {
	int (*attach)(struct ccd_tg *tg, const struct ccd_tg_frame *frame,
		      struct ccd_tg_limits *limits);
	int (*start)(struct ccd_tg *tg);
	int (*expose)(struct ccd_tg *tg, const struct ccd_tg_timing *timing);
	int (*set)(struct ccd_tg *tg, const struct ccd_tg_timing *timing);
	int (*lag)(struct ccd_tg *tg);
	int (*trigger)(struct ccd_tg *tg);
	int (*check)(struct ccd_tg *tg);
	void (*stop)(struct ccd_tg *tg);
};

/**
 * struct ccd_tg - A timing generator, embedded in its driver's own data
 * @ops: its operations
 */
struct ccd_tg {
	const struct ccd_tg_ops *ops;
};

#endif /* _MEDIA_CCD_TG_H */
