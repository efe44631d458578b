// SPDX-License-Identifier: GPL-2.0-only
/* GStreamer's names for raw frames. */

#include "formats.h"

/* The first that suits the next element is taken. */
static const enum ccd_depth depths[] = { CCD_DEPTH_8, CCD_DEPTH_10, CCD_DEPTH_16 };

static const char * const names[NUM_FILTERS][G_N_ELEMENTS(depths)] = {
	[FILTER_RGGB] = { "rggb", "rggb10le", "rggb16le" },
	[FILTER_GRBG] = { "grbg", "grbg10le", "grbg16le" },
	[FILTER_GBRG] = { "gbrg", "gbrg10le", "gbrg16le" },
	[FILTER_BGGR] = { "bggr", "bggr10le", "bggr16le" },
	[FILTER_NONE] = { "GRAY8", "GRAY10_LE16", "GRAY16_LE" },
};

static const char *media_type(enum filter filter)
{
	return filter == FILTER_NONE ? "video/x-raw" : "video/x-bayer";
}

/* The formats of a mask of @filters. Input must have all ten bits. */
GstCaps *format_caps(GstPadDirection pad, unsigned int filters)
{
	GstCaps *caps = gst_caps_new_empty();

	for (enum filter filter = 0; filter < NUM_FILTERS; filter++) {
		GValue list = G_VALUE_INIT;
		GstStructure *structure;

		if (!(filters & 1 << filter))
			continue;

		gst_value_list_init(&list, G_N_ELEMENTS(depths));
		for (size_t i = 0; i < G_N_ELEMENTS(depths); i++) {
			GValue name = G_VALUE_INIT;

			if (pad == GST_PAD_SINK && depths[i] == CCD_DEPTH_8)
				continue;

			g_value_set_static_string(g_value_init(&name, G_TYPE_STRING),
						  names[filter][i]);
			gst_value_list_append_and_take_value(&list, &name);
		}

		structure = gst_structure_new(media_type(filter),
					      "width", GST_TYPE_INT_RANGE, 1, CCD_MAX_WIDTH,
					      "height", GST_TYPE_INT_RANGE, 1, CCD_MAX_WIDTH,
					      "framerate", GST_TYPE_FRACTION_RANGE, 0, 1,
					      G_MAXINT, 1, NULL);
		gst_structure_take_value(structure, "format", &list);
		gst_caps_append_structure(caps, structure);
	}

	return caps;
}

static bool allows(const GstStructure *structure, enum filter filter, size_t depth)
{
	const GValue *offered = gst_structure_get_value(structure, "format");
	GValue name = G_VALUE_INIT;

	g_value_set_static_string(g_value_init(&name, G_TYPE_STRING), names[filter][depth]);

	return gst_structure_has_name(structure, media_type(filter)) &&
	       (!offered || gst_value_intersect(NULL, offered, &name));
}

/* The mask of the filters that @structure allows, at any depth. */
unsigned int format_filters(const GstStructure *structure)
{
	unsigned int filters = 0;

	for (enum filter filter = 0; filter < NUM_FILTERS; filter++)
		for (size_t i = 0; i < G_N_ELEMENTS(depths); i++)
			filters |= allows(structure, filter, i) << filter;

	return filters;
}

bool format_parse(const GstCaps *caps, struct format *format)
{
	const GstStructure *structure = gst_caps_get_structure(caps, 0);

	if (!gst_structure_has_field(structure, "format") ||
	    !gst_structure_get_int(structure, "width", &format->width) ||
	    !gst_structure_get_int(structure, "height", &format->height))
		return false;

	for (format->filter = 0; format->filter < NUM_FILTERS; format->filter++) {
		for (size_t i = 0; i < G_N_ELEMENTS(depths); i++) {
			format->depth = depths[i];
			if (allows(structure, format->filter, i))
				return true;
		}
	}

	return false;
}

/* Bayer lines are padded to four pixels, as bayer2rgb expects, and others to four bytes. */
unsigned int format_stride(const struct format *format)
{
	if (format->filter != FILTER_NONE)
		return ccd_picture_line_bytes(GST_ROUND_UP_4(format->width), format->depth);

	return GST_ROUND_UP_4(ccd_picture_line_bytes(format->width, format->depth));
}
