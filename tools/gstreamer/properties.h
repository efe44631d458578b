/* SPDX-License-Identifier: GPL-2.0-only */
/* The element's properties. */

#ifndef PROPERTIES_H
#define PROPERTIES_H

#include <gst/gst.h>
#include <linux/videodev2.h>

#include "ccd-decode.h"

#define PROPERTY_UNSET	(-1)

enum property {
	PROP_DEVICE = 1,
	PROP_MONOCHROME,
	PROP_PICTURE_AREA,
	PROP_OUTPUT_CODE,
	PROP_INVERT_MSB,
	PROP_INVERT_LSBS,
	PROP_REFERENCE_COLUMN,
	PROP_CONTINUOUS,
	PROP_SKIP_FRAMES,
	NUM_PROPERTIES
};

/**
 * struct properties - What the properties say, from the start of a stream to its end
 * @device: the camera's video node, or NULL
 * @monochrome: the CCD has no colour filter, whatever the caps say
 * @picture: the picture area; without a width if unset
 * @has_coding: a recording's output code is given
 * @coding: a recording's coding
 * @skip_frames: frames to drop at the start
 */
struct properties {
	char *device;
	bool monochrome;
	struct v4l2_rect picture;
	bool has_coding;
	struct ccd_coding coding;
	unsigned int skip_frames;
};

void properties_install(GObjectClass *class);
const char *properties_read(const GValue *values, struct properties *properties);

#endif /* PROPERTIES_H */
