// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pixel formats and crop rectangles.
 *
 * A node has one Bayer order, that of the picture area's corner. The crop moves
 * in whole Bayer cells, so that it can never change the format under a program.
 */

#include <kunit/visibility.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/media-bus-format.h>
#include <linux/minmax.h>

#include "ccd-format.h"

#define CCD_MAX_PADDING		4096

/* GStreamer's bayer2rgb takes lines to be padded to this many pixels, unasked. */
#define CCD_BAYER_ALIGN		4

static const struct {
	u32 mbus_code;
	u32 fourcc[CCD_NUM_DEPTHS];
} ccd_formats[CCD_NUM_FILTERS] = {
	[CCD_FILTER_RGGB] = { MEDIA_BUS_FMT_SRGGB10_1X10, {
		V4L2_PIX_FMT_SRGGB8, V4L2_PIX_FMT_SRGGB10,
		V4L2_PIX_FMT_SRGGB10P, V4L2_PIX_FMT_SRGGB16 } },
	[CCD_FILTER_GRBG] = { MEDIA_BUS_FMT_SGRBG10_1X10, {
		V4L2_PIX_FMT_SGRBG8, V4L2_PIX_FMT_SGRBG10,
		V4L2_PIX_FMT_SGRBG10P, V4L2_PIX_FMT_SGRBG16 } },
	[CCD_FILTER_GBRG] = { MEDIA_BUS_FMT_SGBRG10_1X10, {
		V4L2_PIX_FMT_SGBRG8, V4L2_PIX_FMT_SGBRG10,
		V4L2_PIX_FMT_SGBRG10P, V4L2_PIX_FMT_SGBRG16 } },
	[CCD_FILTER_BGGR] = { MEDIA_BUS_FMT_SBGGR10_1X10, {
		V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SBGGR10,
		V4L2_PIX_FMT_SBGGR10P, V4L2_PIX_FMT_SBGGR16 } },
	[CCD_FILTER_NONE] = { MEDIA_BUS_FMT_Y10_1X10, {
		V4L2_PIX_FMT_GREY, V4L2_PIX_FMT_Y10,
		V4L2_PIX_FMT_Y10P, V4L2_PIX_FMT_Y16 } },
};

/* The enum ccd_filter of a bus format, or -EINVAL. */
int ccd_format_filter(u32 mbus_code)
{
	for (int filter = 0; filter < CCD_NUM_FILTERS; filter++)
		if (ccd_formats[filter].mbus_code == mbus_code)
			return filter;

	return -EINVAL;
}

u32 ccd_format_fourcc(const struct ccd_source *source, enum ccd_depth depth)
{
	unsigned int filter = source->filter;

	if (filter != CCD_FILTER_NONE)
		filter ^= (source->picture.left & 1) | (source->picture.top & 1) << 1;

	return ccd_formats[filter].fourcc[depth];
}

/* The enum ccd_depth of one of the source's formats, or -EINVAL. */
int ccd_format_depth(const struct ccd_source *source, u32 fourcc)
{
	for (int depth = 0; depth < CCD_NUM_DEPTHS; depth++)
		if (ccd_format_fourcc(source, depth) == fourcc)
			return depth;

	return -EINVAL;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_format_depth);

/*
 * Lines are padded only if @stride asks for it. FFmpeg asks for nothing and
 * ignores bytesperline; GStreamer asks for a multiple of four and counts on it.
 */
void ccd_format_fill(const struct ccd_source *source,
		     const struct v4l2_rect *crop, enum ccd_depth depth,
		     u32 stride, struct v4l2_pix_format *pix)
{
	u32 tight = ccd_picture_line_bytes(crop->width, depth);

	if (stride < tight || stride > tight + CCD_MAX_PADDING)
		stride = tight;
	else if (ccd_depth_has_words(depth))
		stride = round_up(stride, sizeof(u16));

	*pix = (struct v4l2_pix_format) {
		.width = crop->width,
		.height = crop->height,
		.pixelformat = ccd_format_fourcc(source, depth),
		.field = V4L2_FIELD_NONE,
		.bytesperline = stride,
		.sizeimage = stride * crop->height,
		.colorspace = V4L2_COLORSPACE_RAW,
		/* The defaults would mean limited range, and leave grey without a matrix. */
		.ycbcr_enc = V4L2_YCBCR_ENC_601,
		.quantization = V4L2_QUANTIZATION_FULL_RANGE,
		.xfer_func = V4L2_XFER_FUNC_NONE,
	};
}
EXPORT_SYMBOL_IF_KUNIT(ccd_format_fill);

/*
 * The stride that @pix asks for, or 0. Many programs change the pixel format or
 * the width in what VIDIOC_G_FMT gave, @now, and leave the rest in. They are not
 * asking for padding if those lines had none, or if they name a width other than
 * the @width that they will get.
 */
u32 ccd_format_wanted_stride(const struct v4l2_pix_format *pix,
			     const struct v4l2_pix_format *now,
			     enum ccd_depth depth_now, u32 width)
{
	bool edited = pix->sizeimage == now->sizeimage ||
		      pix->colorspace == now->colorspace;
	bool padded = now->bytesperline > ccd_picture_line_bytes(now->width, depth_now);

	if (edited && pix->bytesperline == now->bytesperline &&
	    (!padded || pix->width != width) &&
	    (pix->pixelformat != now->pixelformat || pix->width != now->width))
		return 0;

	return pix->bytesperline;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_format_wanted_stride);

static unsigned int ccd_crop_step(const struct ccd_source *source)
{
	return source->filter == CCD_FILTER_NONE ? 1 : 2;
}

/* The raster, less a first column or line that would split a Bayer cell. */
struct v4l2_rect ccd_crop_bounds(const struct ccd_source *source)
{
	unsigned int left = source->picture.left % ccd_crop_step(source);
	unsigned int top = source->picture.top % ccd_crop_step(source);

	return (struct v4l2_rect) {
		.left = left,
		.top = top,
		.width = source->width - left,
		.height = source->height - top,
	};
}
EXPORT_SYMBOL_IF_KUNIT(ccd_crop_bounds);

/* The nearest span that can be delivered. Its length counts before its place. */
static void ccd_crop_axis(s32 *start, u32 *length, s32 first, u32 room,
			  unsigned int step)
{
	*length = min(max(*length, step), room);
	*start = clamp_t(s32, *start, first, first + room - *length);
	*start -= (*start - first) % step;
}

/* Move the ends of a span out or in, as @flags allow, to where a crop can have them. */
static bool ccd_constrain_axis(s32 *start, u32 *length, s32 first, u32 room,
			       unsigned int step, u32 flags)
{
	s64 from = *start, to = from + *length;
	s32 low = clamp_t(s64, from, first, first + room);
	s32 high = clamp_t(s64, to, first, first + room);

	if (flags & V4L2_SEL_FLAG_GE)
		*start = first + round_down(low - first, step);
	else
		*start = first + round_up(low - first, step);

	*length = max(high - *start, 0);
	ccd_crop_axis(start, length, first, room, step);
	high = *start + *length;

	if (flags & V4L2_SEL_FLAG_GE && (*start > from || high < to))
		return false;

	return !(flags & V4L2_SEL_FLAG_LE) || (*start >= from && high <= to);
}

/*
 * Adjust @r as VIDIOC_S_SELECTION does. With V4L2_SEL_FLAG_GE in @flags it may only
 * grow, and with V4L2_SEL_FLAG_LE only shrink; if that is not enough, -ERANGE.
 */
int ccd_crop_select(const struct ccd_source *source, struct v4l2_rect *r,
		    u32 flags)
{
	struct v4l2_rect bounds = ccd_crop_bounds(source);
	unsigned int step = ccd_crop_step(source);

	if (!(flags & (V4L2_SEL_FLAG_GE | V4L2_SEL_FLAG_LE))) {
		ccd_crop_axis(&r->left, &r->width, bounds.left, bounds.width, step);
		ccd_crop_axis(&r->top, &r->height, bounds.top, bounds.height, step);
		return 0;
	}

	if (!ccd_constrain_axis(&r->left, &r->width, bounds.left, bounds.width, step, flags) ||
	    !ccd_constrain_axis(&r->top, &r->height, bounds.top, bounds.height, step, flags))
		return -ERANGE;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_crop_select);

/* The picture area, less the last columns if bayer2rgb would shear it. */
struct v4l2_rect ccd_crop_aligned(const struct ccd_source *source)
{
	struct v4l2_rect r = source->picture;

	if (source->filter != CCD_FILTER_NONE && r.width > CCD_BAYER_ALIGN)
		r.width = round_down(r.width, CCD_BAYER_ALIGN);

	return r;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_crop_aligned);

static u64 ccd_size_distance(const struct v4l2_rect *r, u32 width, u32 height)
{
	return (u64)abs_diff(r->width, width) + abs_diff(r->height, height);
}

/*
 * There is no scaler, so the format has the size of the crop. A program that
 * knows nothing of crops gets a listed one by asking for its size, and the whole
 * picture by asking for anything nearer to that than to the crop.
 */
struct v4l2_rect ccd_crop_for_size(const struct ccd_source *source,
				   const struct v4l2_rect *crop, u32 width,
				   u32 height)
{
	struct v4l2_rect aligned = ccd_crop_aligned(source);

	if (!ccd_size_distance(crop, width, height))
		return *crop;

	if (!ccd_size_distance(&aligned, width, height))
		return aligned;

	if (width && height &&
	    ccd_size_distance(&source->picture, width, height) <
	    ccd_size_distance(crop, width, height))
		return source->picture;

	return *crop;
}
EXPORT_SYMBOL_IF_KUNIT(ccd_crop_for_size);
