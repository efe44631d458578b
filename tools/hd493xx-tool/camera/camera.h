/* SPDX-License-Identifier: GPL-2.0-only */
/* A running camera: whole rasters from any V4L2 receiver. */

#ifndef CAMERA_H
#define CAMERA_H

#include "camera/coding.h"
#include "camera/frontend.h"
#include "common/cli.h"

#define BLACK_AREA	"renesas,optical-black-area"

/**
 * struct camera - What there is to know about the frames
 * @path: the video node
 * @width: samples in a line of the raster
 * @height: its lines
 * @picture: the picture area in it
 * @black: the optical-black area; empty if the device tree has none
 * @color_filter: "none", or the colours of the picture's first two by two pixels
 * @continuous: the raster holds every clock of the line
 * @adc_input: the signal goes straight to the ADC, and centres on half scale
 * @decodes: the receiver undoes the output code and the inversions
 * @frame_lines: the lines of a frame, with its blanking
 * @frame_period: the seconds that a frame should take
 */
struct camera {
	const char *path;
	unsigned int width;
	unsigned int height;
	struct v4l2_rect picture;
	struct v4l2_rect black;
	char color_filter[8];
	bool continuous;
	bool adc_input;
	bool decodes;
	s64 frame_lines;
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

/**
 * struct walk - A way through the samples of an area, line by line
 * @i: the index in the raster of the current sample
 * @line_end: the index after the current line of the area
 * @end: the index after its last line
 * @width: the width of the area
 * @pitch: the width of the raster
 */
struct walk {
	size_t i;
	size_t line_end;
	size_t end;
	unsigned int width;
	unsigned int pitch;
};

static inline struct walk walk_area(const struct camera *camera, const struct v4l2_rect *area)
{
	size_t first = (size_t)area->top * camera->width + area->left;

	return (struct walk){
		.i = first,
		.line_end = first + area->width,
		.end = first + (size_t)(area->height - 1) * camera->width + area->width,
		.width = area->width,
		.pitch = camera->width,
	};
}

static inline struct walk walk_picture(const struct camera *camera)
{
	return walk_area(camera, &camera->picture);
}

static inline void walk_on(struct walk *w)
{
	if (++w->i == w->line_end) {
		w->line_end += w->pitch;
		w->i = w->line_end - w->width;
	}
}

extern const struct cli_option camera_options[];

const struct camera *camera_open(void);
u16 *camera_new_raster(void);
void camera_start(void);
struct frame_info camera_read(u16 *raster);
void camera_stop(void);
struct ccd_coding camera_coding(void);
void camera_snap_pins(u16 *raster);

#endif /* CAMERA_H */
