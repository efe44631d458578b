/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A scene in which no pixel is like its neighbours, and the frames that an ideal
 * HD49340 makes of it.
 */

#ifndef MOSAIC_H
#define MOSAIC_H

#include "camera.h"

/**
 * struct mosaic - What each pixel of a camera's frames should be
 * @format: the frames' format
 * @crop: their place in the raster
 * @picture: the place of the scene
 * @colours: the channel of each pixel of a 2x2 cell, or NULL for greyscale
 * @bits: 8, 10 or 16
 * @packed: four pixels take five bytes
 * @level: the sample for each value of the scene
 * @reference: a differential code's reference column, else 0
 * @continuous: the raster holds every clock
 */
struct mosaic {
	struct v4l2_pix_format format;
	struct v4l2_rect crop;
	struct v4l2_rect picture;
	const char *colours;
	unsigned int bits;
	bool packed;
	unsigned int level[256];
	int reference;
	bool continuous;
};

/* Write the scene to standard output, as a PPM file. */
void mosaic_print_scene(void);

/* Take note of the camera's format, crop and controls as they are now. */
void mosaic_predict(struct mosaic *m, const struct camera *cam);

/* 0 to 2 for red, green or blue: what a Bayer format's name promises there. */
unsigned int mosaic_channel(const struct mosaic *m, int x, int y);

bool mosaic_pixel_right(const struct mosaic *m, const void *data, int x, int y);

/* End the program unless @data is the whole frame, padding included. */
void mosaic_require(const struct mosaic *m, const void *data, size_t bytes);

#endif /* MOSAIC_H */
