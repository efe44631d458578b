// SPDX-License-Identifier: GPL-2.0-only
/* The options of the decode command that describe its input. */

#include <errno.h>
#include <limits.h>
#include <linux/bits.h>
#include <stdlib.h>

#include "commands/decode.h"
#include "common/number.h"

#define MAX_HEIGHT		16384
#define MAX_FRAME_BYTES		(128U << 20)
#define MAX_STRIDE		1048576

static struct {
	const char *size, *pixel_format, *layout, *shift, *packed, *stride, *offset;
	const char *clock_bit, *clock_edge, *hd_bit, *vd_bit;
} opt;

const struct cli_option input_options[] = {
	{ "size", "WxH", &opt.size, "samples in a line, and lines in a frame" },
	{ "pixel-format", "FOURCC", &opt.pixel_format, "IN's V4L2 format, like RG10, pRAA or Y16" },
	{ "layout", "LAYOUT", &opt.layout, "le16, be16, le32, be32, 8bit, mipi10 or packed" },
	{ "shift", "BITS", &opt.shift, "position of D0 in the word (default 0)" },
	{ "packed", NULL, &opt.packed, "--layout packed: three samples in 32 bits" },
	{ "stride", "BYTES", &opt.stride, "length of a line in IN, with its padding" },
	{ "offset", "BYTES", &opt.offset, "pass over so much at the start of IN" },
	{ "clock-bit", "BIT", &opt.clock_bit, "IN is a logic analyser's, with ADCLK in this bit" },
	{ "clock-edge", "EDGE", &opt.clock_edge, "ADCLK's rising (default) or falling edge" },
	{ "hd-bit", "BIT", &opt.hd_bit, "begin a line when this bit falls" },
	{ "vd-bit", "BIT", &opt.vd_bit, "begin a frame when this bit falls" },
	{ }
};

/* Read decimal numbers with @separators between them, as in 640x480+8+2. */
bool parse_geometry(const char *text, const char *separators, unsigned int *const *values)
{
	for (;; values++) {
		unsigned long long value;
		char *end;

		if (*text < '0' || *text > '9')
			return false;

		value = strtoull(text, &end, 10);
		**values = value < UINT_MAX ? value : UINT_MAX;

		if ((*end == 'X' ? 'x' : *end) != *separators)
			return false;
		if (!*separators++)
			return true;
		text = end + 1;
	}
}

/* Returns the colour filter that a V4L2 format implies, or NULL. */
static const char *parse_layout(struct dump_format *f)
{
	struct pixel_format v4l2 = { };

	if (!!opt.pixel_format + !!opt.layout + !!opt.packed > 1)
		die_usage("--pixel-format, --layout and --packed exclude each other");

	if (opt.pixel_format)
		v4l2 = pixel_format_find(opt.pixel_format);
	else if (opt.packed)
		v4l2.layout = LAYOUT_PACKED;
	else
		v4l2.layout = cli_choice("--layout", opt.layout, layout_names, NUM_LAYOUTS);
	f->layout = v4l2.layout;

	if (!layout_has_spare_bits(f->layout) && cli_number("--shift", opt.shift, 0, 31, 0))
		die_usage("--shift and the layout %s exclude each other", layout_names[f->layout]);
	f->shift = cli_number("--shift", opt.shift, 0, layout_max_shift(f->layout), v4l2.shift);

	return v4l2.color_filter;
}

static void parse_size(struct dump_format *f)
{
	unsigned int *const size[] = { &f->width, &f->height };
	unsigned int least, word = layout_word_bytes(f->layout);

	if (!parse_geometry(cli_required("--size", opt.size), "x", size))
		die_usage("--size: \"%s\" is not like 1268x790", opt.size);
	if (!f->width || f->width > CCD_MAX_WIDTH || !f->height || f->height > MAX_HEIGHT)
		die_usage("--size: %s is outside the limits, 1x1 to %ux%u", opt.size,
			  CCD_MAX_WIDTH, MAX_HEIGHT);

	least = layout_line_bytes(f->layout, f->width);
	f->stride = cli_number("--stride", opt.stride, least, MAX_STRIDE, least);
	if (f->stride % word)
		die_usage("--stride: %u is not a whole number of %u-byte words", f->stride, word);

	if ((u64)f->stride * f->height > MAX_FRAME_BYTES)
		die_usage("--size: a frame of %llu bytes is past the limit of %u (%u MiB)",
			  (u64)f->stride * f->height, MAX_FRAME_BYTES, MAX_FRAME_BYTES >> 20);
}

/* A dump can be larger than cli_number() counts. */
static u64 parse_offset(const char *text)
{
	const char *digits = skip_hex_prefix(text);
	unsigned long long offset;
	char *end;

	errno = 0;
	offset = strtoull(digits, &end, digits == text ? 10 : 16);
	if (!hex_digits(digits) || *end || errno)
		die_usage("--offset: \"%s\" is not a number of bytes", text);

	return offset;
}

/* The mask of the analyser's channel @text, or 0 if that is NULL. It joins @used. */
static u32 parse_channel(const char *option, const char *text, enum layout layout, u32 *used)
{
	unsigned int bit = cli_number(option, text, 0, 8 * layout_word_bytes(layout) - 1, 0);

	if (!text)
		return 0;
	if (*used & BIT(bit))
		die_usage("%s: bit %u holds another signal, or one of the ten from --shift on",
			  option, bit);
	*used |= BIT(bit);

	return BIT(bit);
}

static void parse_analyser(struct dump_format *f)
{
	static const char *const edges[] = { "rising", "falling" };
	u32 used = (u32)CCD_SAMPLE_MASK << f->shift;

	if (!opt.clock_bit && (opt.clock_edge || opt.hd_bit || opt.vd_bit))
		die_usage("--clock-edge, --hd-bit and --vd-bit need --clock-bit");
	if (opt.clock_bit && (opt.stride || !layout_has_spare_bits(f->layout)))
		die_usage("--clock-bit needs 16-bit or 32-bit words, with no --stride");

	f->clock = parse_channel("--clock-bit", opt.clock_bit, f->layout, &used);
	f->hd = parse_channel("--hd-bit", opt.hd_bit, f->layout, &used);
	f->vd = parse_channel("--vd-bit", opt.vd_bit, f->layout, &used);
	f->falling = cli_choice("--clock-edge", opt.clock_edge, edges, ARRAY_SIZE(edges));
}

/* Fill in @format, and return the colour filter that --pixel-format implies, or NULL. */
const char *parse_input(struct dump_format *format)
{
	const char *color_filter;

	*format = (struct dump_format){
		.offset = opt.offset ? parse_offset(opt.offset) : 0,
		.forced = opt.offset,
	};
	color_filter = parse_layout(format);
	parse_size(format);
	parse_analyser(format);

	return color_filter;
}
