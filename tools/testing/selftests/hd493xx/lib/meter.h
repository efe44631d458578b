/* SPDX-License-Identifier: GPL-2.0-only */
/* Black and signal, measured in frames of a flat field. */

#ifndef METER_H
#define METER_H

#include "camera.h"

/**
 * struct reading - What one frame shows, in LSB
 * @sequence: the frame's number
 * @time_ns: when it was dequeued
 * @stamp_ns: its timestamp
 * @black: the mean of the dark columns beside the picture
 * @lowest: the lowest such mean in any line
 * @highest: the highest
 * @last_black: the one in the last line
 * @signal: the last line's picture above its black
 * @mean: the mean of the whole picture
 * @noise: the deviation of the dark columns within a line
 */
struct reading {
	unsigned int sequence;
	int64_t time_ns;
	int64_t stamp_ns;
	double black;
	double lowest;
	double highest;
	double last_black;
	double signal;
	double mean;
	double noise;
};

/**
 * struct meter - The camera $VIDEO, cropped to its picture and some dark columns
 * @cam: the camera
 * @picture: the picture area
 * @raster_lines: lines in the raster
 * @frame_ns: the frame period
 */
struct meter {
	struct camera cam;
	struct v4l2_rect picture;
	int raster_lines;
	int64_t frame_ns;
};

void meter_open(struct meter *meter);
struct reading meter_read(struct meter *meter);

/* The reading of the last of the next @frames. */
struct reading meter_read_after(struct meter *meter, unsigned int frames);

struct v4l2_queryctrl meter_query(struct meter *meter, uint32_t id);
int meter_control(struct meter *meter, uint32_t id);

/* A gain code's factor by the datasheets, for the @law "hd49323", "adc" or "ccd". */
double meter_gain(const char *law, int code);

#endif /* METER_H */
