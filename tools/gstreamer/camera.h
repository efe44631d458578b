/* SPDX-License-Identifier: GPL-2.0-only */
/* The camera behind a video node. */

#ifndef CAMERA_H
#define CAMERA_H

#include <gst/gst.h>
#include <linux/videodev2.h>

#include "ccd-decode.h"

/**
 * struct camera - A front end and its receiver
 * @video: the receiver's video node
 * @subdev: the front end's own node, or -1 if the receiver makes none
 * @statistics: the kernel's count of SPI messages to the front end, or -1
 * @messages: that count, when it was last read
 * @of_node: the front end's device-tree node in sysfs
 * @decoded: the receiver is ccd-capture, which leaves nothing to do; the
 *	members below are then unset
 * @monochrome: the device tree gives the CCD no colour filter
 * @raster: what the receiver captures
 * @picture: the part of that which sees light
 */
struct camera {
	int video;
	int subdev;
	int statistics;
	unsigned long messages;
	char *of_node;
	bool decoded;
	bool monochrome;
	struct v4l2_rect raster;
	struct v4l2_rect picture;
};

/**
 * struct camera_timing - How long things take, in nanoseconds
 * @settling: from the end of the chip's start-up until black is right
 * @head_start: from the end of start-up to the next picture, at least
 * @readout: from the picture's first line to the raster's end
 * @triggered: each frame waits for a trigger
 */
struct camera_timing {
	gint64 settling;
	gint64 head_start;
	gint64 readout;
	bool triggered;
};

struct camera *camera_open(const char *path, GError **error);
void camera_close(struct camera *camera);

unsigned int camera_stride(const struct camera *camera);
struct ccd_coding camera_coding(const struct camera *camera);
struct camera_timing camera_timing(const struct camera *camera);
bool camera_restarted(struct camera *camera);

#endif /* CAMERA_H */
