/* SPDX-License-Identifier: GPL-2.0-only */
/* A running camera: whole rasters from any V4L2 receiver. */

#ifndef CAMERA_H
#define CAMERA_H

#include "cli.h"
#include "coding.h"
#include "frontend.h"

/**
 * struct camera - What there is to know about the frames
 * @path: the video node
 * @width: samples in a line of the raster
 * @height: its lines
 * @picture: the picture area in it
 * @black: the optical-black area
 * @continuous: the raster holds every clock of the line
 * @decodes: the receiver undoes the output code and the inversions
 * @frame_period: the seconds that a frame should take
 */
struct camera {
	const char *path;
	unsigned int width;
	unsigned int height;
	struct v4l2_rect picture;
	struct v4l2_rect black;
	bool continuous;
	bool decodes;
	double frame_period;
};

/**
 * struct frame_info - When a frame came
 * @sequence: its number in the stream
 * @seconds: its timestamp
 */
struct frame_info {
	u32 sequence;
	double seconds;
};

#define for_each_sample(i, camera, rect)						\
	for (size_t _y = 0, _end, i; _y < (rect)->height; _y++)				\
		for (i = ((rect)->top + _y) * (camera)->width + (rect)->left,		\
		     _end = i + (rect)->width; i < _end; i++)

extern const struct cli_option camera_options[];

const struct camera *camera_open(void);
u16 *camera_new_raster(void);
void camera_start(void);
struct frame_info camera_read(u16 *raster);
void camera_stop(void);
struct ccd_coding camera_coding(void);
void camera_snap_pins(u16 *raster);

#endif /* CAMERA_H */
