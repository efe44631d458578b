// SPDX-License-Identifier: GPL-2.0-only
/* The element's properties. */

#include <linux/hd493xx.h>

#include "properties.h"

#define FLAGS	(G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS | \
		 GST_PARAM_MUTABLE_READY)

static const GEnumValue output_codes[] = {
	{ PROPERTY_UNSET, "Ask the camera", "camera" },
	{ V4L2_HD493XX_CODE_BINARY, "Binary", "binary" },
	{ V4L2_HD493XX_CODE_GRAY, "Gray", "gray" },
	{ V4L2_HD493XX_CODE_DIFF_BINARY, "Differential binary", "diff-binary" },
	{ V4L2_HD493XX_CODE_DIFF_GRAY, "Differential Gray", "diff-gray" },
	{ }
};

void properties_install(GObjectClass *class)
{
	GParamSpec *pixels = g_param_spec_int("pixels", NULL, NULL, 0, G_MAXINT, 0, FLAGS);
	GParamSpec *specs[NUM_PROPERTIES] = {
		[PROP_DEVICE] =
			g_param_spec_string("device", "Device",
					    "The camera's video node (default: that of v4l2src)",
					    NULL, FLAGS),
		[PROP_MONOCHROME] =
			g_param_spec_boolean("monochrome", "Monochrome",
					     "The CCD has no colour filter, although the caps are Bayer",
					     FALSE, FLAGS),
		[PROP_PICTURE_AREA] =
			gst_param_spec_array("picture-area", "Picture area",
					     "<left,top,width,height> in the raster (default: the camera's)",
					     pixels, FLAGS),
		[PROP_OUTPUT_CODE] =
			g_param_spec_enum("output-code", "Output code", "Of a recording",
					  g_enum_register_static("GstHd493xxCode", output_codes),
					  PROPERTY_UNSET, FLAGS),
		[PROP_INVERT_MSB] =
			g_param_spec_boolean("invert-msb", "Invert MSB",
					     "A recording has bit 9 inverted", FALSE, FLAGS),
		[PROP_INVERT_LSBS] =
			g_param_spec_boolean("invert-lsbs", "Invert LSBs",
					     "A recording has bits 8 to 0 inverted", FALSE, FLAGS),
		[PROP_REFERENCE_COLUMN] =
			g_param_spec_int("reference-column", "Reference column",
					 "Where a recording's differential code starts afresh",
					 PROPERTY_UNSET, CCD_MAX_WIDTH, PROPERTY_UNSET, FLAGS),
		[PROP_CONTINUOUS] =
			g_param_spec_boolean("continuous", "Continuous",
					     "A recording holds every clock of each line",
					     FALSE, FLAGS),
		[PROP_SKIP_FRAMES] =
			g_param_spec_uint("skip-frames", "Skip frames",
					  "Frames to drop at the start, at least",
					  0, G_MAXINT, 0, FLAGS),
	};

	g_object_class_install_properties(class, NUM_PROPERTIES, specs);
}

static int number(const GValue *array, unsigned int index)
{
	return g_value_get_int(gst_value_array_get_value(array, index));
}

/* From @values, by enum property. Returns what is wrong with them, or NULL. */
const char *properties_read(const GValue *values, struct properties *properties)
{
	int reference = g_value_get_int(&values[PROP_REFERENCE_COLUMN]);
	int code = g_value_get_enum(&values[PROP_OUTPUT_CODE]);
	const GValue *area = &values[PROP_PICTURE_AREA];
	struct ccd_coding *coding = &properties->coding;

	*properties = (struct properties){
		.device = g_value_dup_string(&values[PROP_DEVICE]),
		.monochrome = g_value_get_boolean(&values[PROP_MONOCHROME]),
		.has_coding = code != PROPERTY_UNSET,
		.skip_frames = g_value_get_uint(&values[PROP_SKIP_FRAMES]),
	};

	if (gst_value_array_get_size(area)) {
		if (gst_value_array_get_size(area) != 4 || !number(area, 2) || !number(area, 3))
			return "picture-area takes <left,top,width,height>, and cannot be empty";

		properties->picture = (struct v4l2_rect){
			number(area, 0), number(area, 1), number(area, 2), number(area, 3)
		};
	}

	if (!properties->has_coding)
		return NULL;

	coding->gray = code & V4L2_HD493XX_CODE_GRAY;
	coding->differential = code & V4L2_HD493XX_CODE_DIFF_BINARY;
	coding->continuous = g_value_get_boolean(&values[PROP_CONTINUOUS]);
	coding->reference = reference;
	if (g_value_get_boolean(&values[PROP_INVERT_MSB]))
		coding->invert |= V4L2_HD493XX_MSB_MASK;
	if (g_value_get_boolean(&values[PROP_INVERT_LSBS]))
		coding->invert |= V4L2_HD493XX_LSBS_MASK;

	return NULL;
}
