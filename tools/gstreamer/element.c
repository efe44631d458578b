// SPDX-License-Identifier: GPL-2.0-only
/*
 * hd493xxdec: what ccd-capture does to a raster, for cameras behind any other
 * receiver. It decodes, crops, and drops the frames that are not fit to use.
 */

#include <gst/base/gstbasetransform.h>

#include "camera.h"
#include "formats.h"
#include "properties.h"

#define PACKAGE		"hd493xx"
#define V4L2_SCHEME	"v4l2://"

GST_DEBUG_CATEGORY_STATIC(debug_category);
#define GST_CAT_DEFAULT debug_category

/* Post an error for the application, and be false. */
#define fail(self, domain, code, ...) \
	({ GST_ELEMENT_ERROR(self, domain, code, (__VA_ARGS__), (NULL)); false; })

/**
 * struct stream - What lasts from start to stop
 * @properties: the properties at the start
 * @camera: the camera, or NULL for a recording
 * @live: the frames come straight from @camera
 * @area: the part of the input to put out; without a width if that is all of it
 * @in: the input's format
 * @out: the output's
 * @configured: @decoder and @timing are set up for these formats
 * @timing: the camera's
 * @starting: the camera has sent no frame yet in these formats
 * @fit_from: the running time from which black is right
 * @frames: frames taken in
 * @dropped: those of them that were dropped
 * @decoder: the decoder
 */
struct stream {
	struct properties properties;
	struct camera *camera;
	bool live;
	struct v4l2_rect area;
	struct format in;
	struct format out;
	bool configured;
	struct camera_timing timing;
	bool starting;
	gint64 fit_from;
	guint64 frames;
	guint64 dropped;
	struct ccd_decoder decoder;
};

/* Caps queries come from any thread: the object's lock covers @values and @stream's life. */
struct _GstHd493xxDec {
	GstBaseTransform parent;
	GValue values[NUM_PROPERTIES];
	struct stream *stream;
};

G_DECLARE_FINAL_TYPE(GstHd493xxDec, dec, HD493XX, DEC, GstBaseTransform);
G_DEFINE_TYPE(GstHd493xxDec, dec, GST_TYPE_BASE_TRANSFORM);

static void dec_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
	GValue *stored = &HD493XX_DEC(object)->values[id];

	GST_OBJECT_LOCK(object);
	g_value_unset(stored);
	g_value_copy(value, g_value_init(stored, G_VALUE_TYPE(value)));
	GST_OBJECT_UNLOCK(object);
}

static void dec_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
	GST_OBJECT_LOCK(object);
	g_value_copy(&HD493XX_DEC(object)->values[id], value);
	GST_OBJECT_UNLOCK(object);
}

static void dec_finalize(GObject *object)
{
	for (int id = 0; id < NUM_PROPERTIES; id++)
		g_value_unset(&HD493XX_DEC(object)->values[id]);

	G_OBJECT_CLASS(dec_parent_class)->finalize(object);
}

/* The video node that the source upstream reads, or NULL. */
static char *upstream_device(GstBaseTransform *base)
{
	GstQuery *query = gst_query_new_uri();
	char *uri = NULL, *device = NULL;

	if (gst_pad_peer_query(base->sinkpad, query))
		gst_query_parse_uri(query, &uri);
	if (uri && g_str_has_prefix(uri, V4L2_SCHEME))
		device = g_strdup(uri + strlen(V4L2_SCHEME));

	gst_query_unref(query);
	g_free(uri);

	return device;
}

static bool find_camera(GstBaseTransform *base, struct stream *stream)
{
	const struct properties *properties = &stream->properties;
	char *upstream = upstream_device(base);
	const char *device = properties->device ?: upstream;
	GError *error = NULL;

	if (device) {
		GST_INFO_OBJECT(base, "asking the camera at %s", device);
		stream->camera = camera_open(device, &error);
		stream->live = upstream;
		g_free(upstream);
	} else if (!properties->has_coding) {
		return fail(base, RESOURCE, NOT_FOUND,
			    "No camera is upstream: set device, or output-code for a recording");
	} else if (properties->coding.differential &&
		   properties->coding.reference == PROPERTY_UNSET) {
		return fail(base, RESOURCE, SETTINGS,
			    "A recording in a differential code needs reference-column");
	}

	if (!error)
		return true;

	GST_ELEMENT_ERROR(base, RESOURCE, NOT_FOUND, ("%s", error->message), (NULL));
	g_error_free(error);

	return false;
}

static void stream_free(struct stream *stream)
{
	g_clear_pointer(&stream->camera, camera_close);
	g_free(stream->properties.device);
	g_free(stream);
}

static gboolean dec_start(GstBaseTransform *base)
{
	struct stream *stream = g_new0(struct stream, 1);
	GstHd493xxDec *self = HD493XX_DEC(base);
	const char *wrong;

	GST_OBJECT_LOCK(self);
	wrong = properties_read(self->values, &stream->properties);
	GST_OBJECT_UNLOCK(self);

	if (wrong)
		GST_ELEMENT_ERROR(self, RESOURCE, SETTINGS, ("%s", wrong), (NULL));
	if (wrong || !find_camera(base, stream)) {
		stream_free(stream);
		return FALSE;
	}

	stream->area = stream->properties.picture;
	if (stream->camera && !stream->area.width)
		stream->area = stream->camera->picture;

	GST_OBJECT_LOCK(self);
	self->stream = stream;
	GST_OBJECT_UNLOCK(self);

	return TRUE;
}

static gboolean dec_stop(GstBaseTransform *base)
{
	GST_OBJECT_LOCK(base);
	g_clear_pointer(&HD493XX_DEC(base)->stream, stream_free);
	GST_OBJECT_UNLOCK(base);

	return TRUE;
}

/* The mask of the filters on the other pad that go with @filters on the pad @from. */
static unsigned int other_filters(const struct stream *stream, GstPadDirection from,
				  unsigned int filters)
{
	unsigned int move = (stream->area.left & 1) | (stream->area.top & 1) << 1;
	const struct camera *camera = stream->camera;
	unsigned int others = 0;

	for (enum filter in = 0; in < NUM_FILTERS; in++) {
		enum filter out = in ^ move;
		bool grey = in == FILTER_NONE;

		/* Grey from a colour CCD would be the receiver's own conversion of the codes. */
		if (camera && !camera->decoded && camera->monochrome != grey)
			continue;
		if (grey || stream->properties.monochrome)
			out = FILTER_NONE;

		if (from == GST_PAD_SINK && filters & 1 << in)
			others |= 1 << out;
		else if (from == GST_PAD_SRC && filters & 1 << out)
			others |= 1 << in;
	}

	return others;
}

static void copy_field(GstCaps *to, const GstStructure *from, const char *name)
{
	if (gst_structure_has_field(from, name))
		gst_caps_set_value(to, name, gst_structure_get_value(from, name));
}

static GstCaps *other_caps(const struct stream *stream, GstPadDirection from,
			   const GstStructure *given)
{
	GstPadDirection to = from == GST_PAD_SINK ? GST_PAD_SRC : GST_PAD_SINK;
	GstCaps *caps;

	/* Until the camera is known, anything may become anything. */
	if (!stream)
		return format_caps(to, ALL_FILTERS);

	caps = format_caps(to, other_filters(stream, from, format_filters(given)));
	copy_field(caps, given, "framerate");
	copy_field(caps, given, "pixel-aspect-ratio");

	if (!stream->area.width) {
		copy_field(caps, given, "width");
		copy_field(caps, given, "height");
	} else if (to == GST_PAD_SRC) {
		gst_caps_set_simple(caps, "width", G_TYPE_INT, stream->area.width,
				    "height", G_TYPE_INT, stream->area.height, NULL);
	}

	return caps;
}

static GstCaps *dec_transform_caps(GstBaseTransform *base, GstPadDirection from,
				   GstCaps *caps, GstCaps *filter)
{
	GstCaps *all = gst_caps_new_empty(), *allowed;

	GST_OBJECT_LOCK(base);
	for (unsigned int i = 0; i < gst_caps_get_size(caps); i++)
		all = gst_caps_merge(all, other_caps(HD493XX_DEC(base)->stream, from,
						     gst_caps_get_structure(caps, i)));
	GST_OBJECT_UNLOCK(base);

	if (!filter)
		return all;

	allowed = gst_caps_intersect_full(filter, all, GST_CAPS_INTERSECT_FIRST);
	gst_caps_unref(all);

	return allowed;
}

static gboolean dec_set_caps(GstBaseTransform *base, GstCaps *in_caps, GstCaps *out_caps)
{
	struct stream *stream = HD493XX_DEC(base)->stream;
	const struct format *in = &stream->in, *out = &stream->out;
	const struct camera *camera = stream->camera;
	const struct v4l2_rect *area = &stream->area;

	if (!format_parse(in_caps, &stream->in) || !format_parse(out_caps, &stream->out))
		return fail(base, STREAM, FORMAT, "The caps need a format, a width and a height");

	if (camera && !camera->decoded &&
	    (in->width != camera->raster.width || in->height != camera->raster.height))
		return fail(base, STREAM, FORMAT,
			    "The frames are %dx%d, but decoding needs the whole raster of %ux%u",
			    in->width, in->height, camera->raster.width, camera->raster.height);

	if (area->left + area->width > in->width || area->top + area->height > in->height)
		return fail(base, STREAM, FORMAT,
			    "The picture area <%d,%d,%u,%u> does not fit in frames of %dx%d",
			    area->left, area->top, area->width, area->height,
			    in->width, in->height);

	gst_base_transform_set_passthrough(base, camera && camera->decoded &&
					   !memcmp(in, out, sizeof(*in)) && in->width % 4 == 0);
	stream->configured = false;

	return TRUE;
}

/* Bytes from line to line in the input. v4l2src leaves Bayer lines as the driver has them. */
static unsigned int input_stride(const struct stream *stream, gsize size)
{
	unsigned int tight = ccd_raster_line_bytes(stream->in.width, false);
	gsize padded = size / stream->in.height;

	if (!stream->live)
		return padded > tight && padded < 2 * tight ? padded & ~1 : tight;
	if (stream->in.filter == FILTER_NONE)
		return format_stride(&stream->in);

	return MAX(camera_stride(stream->camera), tight);
}

/* With the first frame, since only then are the receiver's format and the coding final. */
static bool configure(GstBaseTransform *base, struct stream *stream, gsize size)
{
	const struct ccd_coding coding = stream->camera ? camera_coding(stream->camera) :
							  stream->properties.coding;
	const struct ccd_raster raster = {
		.width = stream->in.width,
		.height = stream->in.height,
		.stride = input_stride(stream, size),
		.shift = stream->in.depth == CCD_DEPTH_16 ? CCD_MAX_SHIFT : 0,
	};
	const struct ccd_picture picture = {
		.left = stream->area.left,
		.top = stream->area.top,
		.width = stream->out.width,
		.height = stream->out.height,
		.stride = format_stride(&stream->out),
		.depth = stream->out.depth,
	};

	if (coding.differential && coding.reference + 2 > raster.width)
		return fail(base, STREAM, DECODE,
			    "The reference pair at column %u is not inside lines of %u samples",
			    coding.reference, raster.width);

	if (coding.differential && !coding.continuous && coding.reference > picture.left)
		return fail(base, STREAM, DECODE,
			    "The picture starts at column %u, and cannot be decoded before the reference pair at column %u",
			    picture.left, coding.reference);

	if (ccd_decoder_init(&stream->decoder, &raster, &coding, &picture))
		return fail(base, STREAM, DECODE, "Cannot decode lines of %u samples in %u bytes",
			    raster.width, raster.stride);

	if (stream->live && !stream->camera->decoded)
		stream->timing = camera_timing(stream->camera);
	stream->configured = true;

	return true;
}

/*
 * Whether a live frame's picture began before black had settled. Its timestamp
 * is taken for the raster's end.
 *
 * A receiver without subdevice nodes starts the chip itself and captures from
 * then on, so its first frame follows start-up at once. Any other may have been
 * capturing during start-up, and so may all after a system sleep. Start-up is
 * then only known to be over by now.
 *
 * A camera that waits for a trigger is sent each change at once, which would pass
 * for a restart.
 */
static bool is_spoiled(GstBaseTransform *base, struct stream *stream, GstBuffer *buffer)
{
	GstClockTime now = gst_element_get_current_running_time(GST_ELEMENT(base));
	GstClockTime end = gst_segment_to_running_time(&base->segment, GST_FORMAT_TIME,
						       GST_BUFFER_PTS(buffer));
	const struct camera_timing *timing = &stream->timing;
	bool restarted = !timing->triggered && camera_restarted(stream->camera);
	gint64 begin = end - timing->readout;

	if (!GST_CLOCK_TIME_IS_VALID(end))
		return false;

	if (stream->starting && stream->camera->subdev < 0)
		stream->fit_from = begin - timing->head_start + timing->settling;
	else if (stream->starting || restarted)
		stream->fit_from = (GST_CLOCK_TIME_IS_VALID(now) ? now : end) + timing->settling;

	stream->starting = false;

	return begin < stream->fit_from;
}

static bool holds_one_raster(GstBaseTransform *base, const struct stream *stream, gsize size)
{
	const struct ccd_raster *raster = &stream->decoder.raster;
	gsize needed = (gsize)raster->stride * raster->height;

	if (size == needed || (stream->live && size > needed))
		return true;

	return fail(base, STREAM, FORMAT,
		    "A buffer has %zu bytes, but a raster of %ux%u has %zu%s", size,
		    raster->width, raster->height, needed,
		    stream->live ? "" : ": check filesrc's blocksize, and the file's length");
}

static GstFlowReturn judge(GstBaseTransform *base, GstBuffer *buffer)
{
	struct stream *stream = HD493XX_DEC(base)->stream;
	gsize size = gst_buffer_get_size(buffer);
	bool spoiled;

	if (!stream->in.width) {
		GST_ELEMENT_ERROR(base, STREAM, FORMAT,
				  ("The frames have no caps: give their format, width and height"),
				  (NULL));
		return GST_FLOW_NOT_NEGOTIATED;
	}

	if ((!stream->configured && !configure(base, stream, size)) ||
	    !holds_one_raster(base, stream, size))
		return GST_FLOW_ERROR;

	spoiled = stream->live && !stream->camera->decoded && is_spoiled(base, stream, buffer);
	if (++stream->frames > stream->properties.skip_frames && !spoiled)
		return GST_FLOW_OK;

	GST_DEBUG_OBJECT(base, "dropping frame %" G_GUINT64_FORMAT, stream->frames - 1);
	stream->dropped++;

	return GST_BASE_TRANSFORM_FLOW_DROPPED;
}

static GstFlowReturn dec_submit_input_buffer(GstBaseTransform *base, gboolean discont,
					     GstBuffer *buffer)
{
	GstBaseTransformClass *parent = GST_BASE_TRANSFORM_CLASS(dec_parent_class);
	struct stream *stream = HD493XX_DEC(base)->stream;
	GstFlowReturn ret = GST_FLOW_OK;

	/* This may negotiate again, so it comes first. */
	if (stream->in.width)
		ret = parent->submit_input_buffer(base, discont, buffer);
	else
		base->queued_buf = buffer;

	if (ret == GST_FLOW_OK)
		ret = judge(base, base->queued_buf);
	if (ret != GST_FLOW_OK)
		gst_clear_buffer(&base->queued_buf);

	return ret;
}

static gboolean dec_sink_event(GstBaseTransform *base, GstEvent *event)
{
	struct stream *stream = HD493XX_DEC(base)->stream;

	/* v4l2src starts the camera again for new caps. */
	if (GST_EVENT_TYPE(event) == GST_EVENT_CAPS)
		stream->starting = true;

	if (GST_EVENT_TYPE(event) == GST_EVENT_EOS && stream->live && stream->frames &&
	    stream->dropped == stream->frames)
		GST_ELEMENT_WARNING(base, STREAM, DECODE,
				    ("Every frame came before black had settled: ask for more"),
				    (NULL));

	return GST_BASE_TRANSFORM_CLASS(dec_parent_class)->sink_event(base, event);
}

static gsize output_size(GstBaseTransform *base)
{
	const struct format *out = &HD493XX_DEC(base)->stream->out;

	return (gsize)format_stride(out) * out->height;
}

static gboolean dec_transform_size(GstBaseTransform *base, GstPadDirection from, GstCaps *caps,
				   gsize size, GstCaps *other, gsize *other_size)
{
	*other_size = output_size(base);

	return from == GST_PAD_SINK;
}

/* Fresh memory for each frame would cost more in page faults than decoding does. */
static gboolean dec_decide_allocation(GstBaseTransform *base, GstQuery *query)
{
	if (!gst_query_get_n_allocation_pools(query))
		gst_query_add_allocation_pool(query, NULL, output_size(base), 0, 0);

	return GST_BASE_TRANSFORM_CLASS(dec_parent_class)->decide_allocation(base, query);
}

static GstFlowReturn dec_transform(GstBaseTransform *base, GstBuffer *input, GstBuffer *output)
{
	GstMapInfo in, out;
	bool ok = false;

	if (gst_buffer_map(input, &in, GST_MAP_READ)) {
		if (gst_buffer_map(output, &out, GST_MAP_WRITE)) {
			ok = out.size >= output_size(base);
			if (ok)
				ccd_decode(&HD493XX_DEC(base)->stream->decoder, out.data, in.data);
			gst_buffer_unmap(output, &out);
		}
		gst_buffer_unmap(input, &in);
	}

	if (ok)
		return GST_FLOW_OK;

	GST_ELEMENT_ERROR(base, RESOURCE, FAILED, ("Cannot map a whole frame"), (NULL));

	return GST_FLOW_ERROR;
}

static void add_pad(GstElementClass *class, const char *name, GstPadDirection direction)
{
	GstCaps *caps = gst_caps_simplify(format_caps(direction, ALL_FILTERS));

	gst_element_class_add_pad_template(class, gst_pad_template_new(name, direction,
								       GST_PAD_ALWAYS, caps));
	gst_caps_unref(caps);
}

static void dec_class_init(GstHd493xxDecClass *class)
{
	GstBaseTransformClass *transform = GST_BASE_TRANSFORM_CLASS(class);
	GstElementClass *element = GST_ELEMENT_CLASS(class);
	GObjectClass *object = G_OBJECT_CLASS(class);

	object->set_property = dec_set_property;
	object->get_property = dec_get_property;
	object->finalize = dec_finalize;
	properties_install(object);

	gst_element_class_set_static_metadata(element, "HD493xx decoder", "Filter/Converter/Video",
					      "Decodes and crops the rasters of a CCD front end",
					      "The hd493xx project");
	add_pad(element, "sink", GST_PAD_SINK);
	add_pad(element, "src", GST_PAD_SRC);

	transform->start = dec_start;
	transform->stop = dec_stop;
	transform->transform_caps = dec_transform_caps;
	transform->set_caps = dec_set_caps;
	transform->sink_event = dec_sink_event;
	transform->transform_size = dec_transform_size;
	transform->decide_allocation = dec_decide_allocation;
	transform->submit_input_buffer = dec_submit_input_buffer;
	transform->transform = dec_transform;
}

static void dec_init(GstHd493xxDec *self)
{
}

static gboolean plugin_init(GstPlugin *plugin)
{
	GST_DEBUG_CATEGORY_INIT(debug_category, "hd493xxdec", 0, "HD493xx decoder");

	return gst_element_register(plugin, "hd493xxdec", GST_RANK_NONE, dec_get_type());
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, hd493xx, "Renesas HD493xx CCD front ends",
		  plugin_init, "0.2.0", "GPL", PACKAGE, "Unknown package origin")
