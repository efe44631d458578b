// SPDX-License-Identifier: GPL-2.0-only
/* The decode command: dumps of the bus in, picture files out. */

#include <limits.h>
#include <linux/hd493xx.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "camera/coding.h"
#include "common/cli.h"
#include "common/number.h"
#include "files/image.h"
#include "files/output.h"

#define MAX_HEIGHT		16384
#define MAX_FRAME_BYTES		(128U << 20)
#define MAX_STRIDE		1048576

/* The clamp level that every chip of the family has after a reset. */
#define DEFAULT_BLACK_LEVEL	32

static struct {
	const char *size, *code, *reference, *continuous, *invert;
	const char *shift, *packed, *stride;
	const char *crop, *frame, *format, *color_filter, *black_level;
} opt;

static const struct cli_option options[] = {
	{ "size", "WxH", &opt.size, "samples in a line, and lines in a frame" },
	{ "code", "CODE", &opt.code, "binary, gray, diff-binary or diff-gray" },
	{ "reference", "COLUMN", &opt.reference, "first column of the reference pair, from 0" },
	{ "continuous", NULL, &opt.continuous, "the raster holds every clock of the line" },
	{ "invert", "MASK", &opt.invert, "bits that the chip flips: 0x200, 0x1ff or 0x3ff" },
	{ "shift", "BITS", &opt.shift, "position of D0 in the 16-bit word (default 0)" },
	{ "packed", NULL, &opt.packed, "three samples in each 32-bit word instead" },
	{ "stride", "BYTES", &opt.stride, "length of a line in IN, with its padding" },
	{ "crop", "WxH+LEFT+TOP", &opt.crop, "keep only this part of the raster" },
	{ "frame", "N", &opt.frame, "keep only this frame, counting from 0" },
	{ "format", "FORMAT", &opt.format, "raw, pgm, png or dng, whatever OUT is called" },
	{ "color-filter", "ORDER", &opt.color_filter, "for DNG: rggb, grbg, gbrg, bggr or none" },
	{ "black-level", "LSB", &opt.black_level, "for DNG: the clamp level (default 32)" },
	{ }
};

/**
 * struct job - One run of the command
 * @name: what to call the input
 * @in: the input
 * @frame_bytes: the size of a frame in it
 * @only: the frame that --frame asks for
 * @single: the output has room for one frame
 * @format: the output's format
 * @image: the frame decoded last
 * @decoder: the decoder
 */
struct job {
	const char *name;
	FILE *in;
	size_t frame_bytes;
	unsigned int only;
	bool single;
	const struct image_format *format;
	struct image image;
	struct ccd_decoder decoder;
};

/* Read decimal numbers with @separators between them, as in 640x480+8+2. */
static bool parse_geometry(const char *text, const char *separators,
			   unsigned int *const *values)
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

static struct ccd_raster parse_raster(void)
{
	struct ccd_raster r = { .packed = opt.packed };
	unsigned int *const size[] = { &r.width, &r.height };
	unsigned int least, word;

	if (!parse_geometry(cli_required("--size", opt.size), "x", size))
		die_usage("--size: \"%s\" is not like 1268x790", opt.size);
	if (!r.width || r.width > CCD_MAX_WIDTH || !r.height || r.height > MAX_HEIGHT)
		die_usage("--size: %s is outside the limits, 1x1 to %ux%u", opt.size,
			  CCD_MAX_WIDTH, MAX_HEIGHT);

	r.shift = cli_number("--shift", opt.shift, 0, CCD_MAX_SHIFT, 0);
	if (r.shift && r.packed)
		die_usage("--shift and --packed exclude each other");

	least = ccd_raster_line_bytes(r.width, r.packed);
	word = ccd_raster_line_bytes(1, r.packed);
	r.stride = cli_number("--stride", opt.stride, least, MAX_STRIDE, least);
	if (r.stride % word)
		die_usage("--stride: %u is not a whole number of %u-byte words",
			  r.stride, word);

	if ((u64)r.stride * r.height > MAX_FRAME_BYTES)
		die_usage("--size: a frame of %llu bytes is past the limit of %u (%u MiB)",
			  (u64)r.stride * r.height, MAX_FRAME_BYTES, MAX_FRAME_BYTES >> 20);

	return r;
}

/* A chip's own four masks need no "0x": none reads as another in the other base. */
static u16 parse_invert(const char *text)
{
	static const unsigned int bases[] = { 10, 16 };
	unsigned int mask;

	for (size_t i = 0; i < ARRAY_SIZE(bases); i++) {
		if (!parse_number(text, bases[i], &mask) || mask > CCD_SAMPLE_MASK)
			continue;

		if (has_hex_mark(text) || !mask || mask == CCD_SAMPLE_MASK ||
		    mask == V4L2_HD493XX_MSB_MASK || mask == V4L2_HD493XX_LSBS_MASK)
			return mask;
	}

	die_usage("--invert: \"%s\" is not a mask from 0x000 to 0x3ff", text);
}

static struct ccd_coding parse_coding(const struct ccd_raster *raster)
{
	struct ccd_coding c = {
		.invert = parse_invert(opt.invert ?: "0"),
		.continuous = opt.continuous,
	};

	coding_select(&c, cli_choice("--code", cli_required("--code", opt.code),
				     output_code_names, NUM_OUTPUT_CODES));
	if (!c.differential)
		return c;

	if (!opt.reference)
		die_usage("--code %s needs --reference, the first column of the reference pair",
			  opt.code);
	if (raster->width < 2)
		die_usage("--size: a line of one sample cannot hold the reference pair");
	c.reference = cli_number("--reference", opt.reference, 0, raster->width - 2, 0);

	return c;
}

static struct ccd_picture parse_picture(const struct ccd_raster *r, enum ccd_depth depth)
{
	struct ccd_picture p = { .width = r->width, .height = r->height, .depth = depth };
	unsigned int *const crop[] = { &p.width, &p.height, &p.left, &p.top };

	if (opt.crop && !parse_geometry(opt.crop, "x++", crop))
		die_usage("--crop: \"%s\" is not like 1024x768+199+13", opt.crop);
	if (!p.width || (u64)p.left + p.width > r->width ||
	    !p.height || (u64)p.top + p.height > r->height)
		die_usage("--crop: %s is empty or reaches outside the %ux%u raster",
			  opt.crop, r->width, r->height);

	p.stride = ccd_picture_line_bytes(p.width, depth);

	return p;
}

static const struct image_format *parse_format(const char *path)
{
	const char *dot = strrchr(path, '.');
	const struct image_format *format;

	if (opt.format) {
		format = image_format(opt.format);
		if (!format)
			die_usage("--format: \"%s\" is not one of raw, pgm, png, dng", opt.format);
		return format;
	}

	format = image_format(!strcmp(path, "-") ? "raw" : dot ? dot + 1 : "");
	if (!format)
		die_usage("%s does not end in .raw, .pgm, .png or .dng: rename it or give --format",
			  path);

	return format;
}

static void parse_job(struct job *job, const char *out)
{
	static const char *const filters[] = { "none", "rggb", "grbg", "gbrg", "bggr" };
	const struct image_format *format = parse_format(out);
	struct ccd_raster raster = parse_raster();
	struct ccd_coding coding = parse_coding(&raster);
	struct ccd_picture picture = parse_picture(&raster, format->depth);

	if (ccd_decoder_init(&job->decoder, &raster, &coding, &picture))
		die_usage("the decoder refuses this raster");

	job->frame_bytes = (size_t)raster.stride * raster.height;
	job->only = cli_number("--frame", opt.frame, 0, INT_MAX, 0);
	job->single = !format->many && !opt.frame && !output_is_numbered(out);
	job->format = format;

	job->image.width = picture.width;
	job->image.height = picture.height;
	job->image.color_filter = filters[cli_choice("--color-filter", opt.color_filter,
						     filters, ARRAY_SIZE(filters))];
	job->image.black_level = cli_number("--black-level", opt.black_level, 0,
					    CCD_SAMPLE_MASK - 1, DEFAULT_BLACK_LEVEL);
}

static void check_room(const struct job *job, u64 frames)
{
	if (job->single && frames > 1)
		die("%s has several frames: give --frame N, or a name like frame-%%04d.%s",
		    job->name, job->format->name);
}

static void check_length(const struct job *job, u64 bytes)
{
	const struct ccd_raster *r = &job->decoder.raster;
	u64 frames = bytes / job->frame_bytes;

	if (!frames || bytes % job->frame_bytes)
		die("%s has %llu bytes, but a %ux%u frame takes %zu: %llu whole, %llu bytes over",
		    job->name, bytes, r->width, r->height, job->frame_bytes, frames,
		    bytes % job->frame_bytes);
	if (job->only >= frames)
		die("--frame %u: the last frame of %s is %llu", job->only, job->name, frames - 1);

	check_room(job, frames);
}

/*
 * A file's length is checked before any work is done, a pipe's at its end.
 * Returns the number of the frame that will be read first.
 */
static unsigned int open_input(struct job *job, const char *path)
{
	bool named = strcmp(path, "-");
	struct stat st;

	job->name = named ? path : "standard input";
	job->in = named ? fopen(path, "re") : stdin;
	if (!job->in || fstat(fileno(job->in), &st))
		die("cannot read %s: %m", job->name);

	if (!named || !S_ISREG(st.st_mode))
		return 0;

	check_length(job, st.st_size);
	if (fseeko(job->in, (off_t)job->only * job->frame_bytes, SEEK_SET))
		die("cannot read %s: %m", job->name);

	return job->only;
}

static void decode_frames(struct job *job, u64 frame)
{
	void *raster = xcalloc(job->frame_bytes, 1);

	job->image.pixels = xcalloc(job->decoder.picture.stride, job->image.height);

	for (; !opt.frame || frame <= job->only; frame++) {
		size_t got;

		/* A signal that came during the last frame would not end a wait for this one. */
		exit_if_interrupted();
		got = fread(raster, 1, job->frame_bytes, job->in);
		exit_if_interrupted();
		if (ferror(job->in))
			die("cannot read %s: %m", job->name);
		if (got < job->frame_bytes) {
			check_length(job, frame * job->frame_bytes + got);
			break;
		}
		if (frame < job->only)
			continue;

		check_room(job, frame + 1);
		ccd_decode(&job->decoder, job->image.pixels, raster);
		job->format->write(output_next(), &job->image);
		output_check();
		progress("decoded frame %llu", frame);
	}

	free(job->image.pixels);
	free(raster);
}

/* A black picture with no word of why would cast doubt on the board. */
static void note_lost_columns(const struct ccd_decoder *decoder)
{
	const struct ccd_picture *picture = &decoder->picture;
	const struct ccd_coding *coding = &decoder->coding;

	if (!coding->continuous && coding->reference > picture->left + picture->width / 2)
		note("the columns before %u are lost: if IN holds every clock, give --continuous",
		     coding->reference);
}

static int decode_run(int argc, char **argv)
{
	static struct job job;
	unsigned int first;

	if (argc < 2)
		die_usage("decode needs an input and an output file; try --help");

	parse_job(&job, argv[1]);
	first = open_input(&job, argv[0]);

	if (output_is_numbered(argv[1]))
		output_begin_series(argv[1], job.only);
	else
		output_begin(argv[1]);
	decode_frames(&job, first);
	output_commit();
	fclose(job.in);

	note_lost_columns(&job.decoder);
	if (job.format->colors && !opt.color_filter)
		note("%s is monochrome; a colour CCD needs --color-filter", argv[1]);

	return EXIT_SUCCESS;
}

const struct command decode_command = {
	.name = "decode",
	.summary = "turn a dump of the data bus into pictures",
	.usage = "--size WxH --code CODE [OPTION]... IN OUT",
	.description =
		"Decode IN, which holds one frame or many in little-endian 16-bit words.\n"
		"OUT's extension picks the format: .raw, .pgm, .png or .dng. A %d or %04d in\n"
		"OUT makes a file for each frame. Either may be \"-\", for a pipe. A frame is at\n"
		"most 16384 samples wide, 16384 lines high and 128 MiB large.\n",
	.examples =
		"  " PROGRAM " decode --size 1268x790 --code gray dump.bin frame-%04d.png\n"
		"  " PROGRAM " decode --size 1268x790 --code diff-gray --reference 1231 \\\n"
		"      --continuous --crop 1024x768+199+13 --color-filter rggb dump.bin a.dng\n"
		"  zcat dump.gz | " PROGRAM " decode --size 1268x790 --code binary - all.raw\n",
	.options = { options },
	.max_operands = 2,
	.run = decode_run,
};
