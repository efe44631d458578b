// SPDX-License-Identifier: GPL-2.0-only
/* The decode command: dumps of the bus in, picture files out. */

#include <limits.h>
#include <linux/hd493xx.h>
#include <stdlib.h>
#include <string.h>

#include "camera/coding.h"
#include "commands/decode.h"
#include "common/number.h"
#include "files/image.h"
#include "files/output.h"

/* The clamp level that every chip of the family has after a reset. */
#define DEFAULT_BLACK_LEVEL	32

static struct {
	const char *code, *reference, *continuous, *invert;
	const char *crop, *frame, *format, *color_filter, *black_level, *white_balance, *linear;
} opt;

static const struct cli_option options[] = {
	{ "code", "CODE", &opt.code, "binary, gray, diff-binary or diff-gray" },
	{ "reference", "COLUMN", &opt.reference, "first column of the reference pair, from 0" },
	{ "continuous", NULL, &opt.continuous, "the raster holds every clock of the line" },
	{ "invert", "MASK", &opt.invert, "bits that the chip flips: 0x200, 0x1ff or 0x3ff" },
	{ "crop", "WxH+LEFT+TOP", &opt.crop, "keep only this part of the raster" },
	{ "frame", "N", &opt.frame, "keep only this frame, counting from 0" },
	{ "format", "FORMAT", &opt.format, "raw, pgm, png or dng, whatever OUT is called" },
	{ "color-filter", "ORDER", &opt.color_filter, "rggb, grbg, gbrg, bggr or none" },
	{ "black-level", "LSB", &opt.black_level, "the clamp level (default 32)" },
	{ "white-balance", "R,B", &opt.white_balance, "gains of red and blue, or auto" },
	{ "linear", NULL, &opt.linear, "a colour PNG without sRGB's tone curve" },
	{ }
};

/**
 * struct job - One run of the command
 * @input: what the input holds
 * @dump: the input
 * @only: the frame that --frame asks for
 * @single: the output has room for one frame
 * @balance: the white balance is to come from the first frame
 * @format: the output's format
 * @image: the frame decoded last
 * @decoder: the decoder
 */
struct job {
	struct dump_format input;
	struct dump dump;
	unsigned int only;
	bool single;
	bool balance;
	const struct image_format *format;
	struct image image;
	struct ccd_decoder decoder;
};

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

/* A V4L2 format holds what our own node delivers, which is decoded already. */
static struct ccd_coding parse_coding(const struct dump_format *raster, bool v4l2_format)
{
	struct ccd_coding c = {
		.invert = parse_invert(opt.invert ?: "0"),
		.continuous = opt.continuous,
	};

	if (!v4l2_format)
		cli_required("--code", opt.code);
	coding_select(&c, cli_choice("--code", opt.code, output_code_names, NUM_OUTPUT_CODES));
	if (!c.differential)
		return c;

	if (raster->layout == LAYOUT_8BIT)
		die_usage("--code %s needs all ten bits of each sample, not eight", opt.code);
	if (!opt.reference)
		die_usage("--code %s needs --reference, the first column of the reference pair",
			  opt.code);
	if (raster->width < 2)
		die_usage("--size: a line of one sample cannot hold the reference pair");
	c.reference = cli_number("--reference", opt.reference, 0, raster->width - 2, 0);

	return c;
}

static struct ccd_picture parse_picture(const struct dump_format *r)
{
	struct ccd_picture p = { .width = r->width, .height = r->height, .depth = CCD_DEPTH_10 };
	unsigned int *const crop[] = { &p.width, &p.height, &p.left, &p.top };

	if (opt.crop && !parse_geometry(opt.crop, "x++", crop))
		die_usage("--crop: \"%s\" is not like 1024x768+199+13", opt.crop);
	if (!p.width || (u64)p.left + p.width > r->width ||
	    !p.height || (u64)p.top + p.height > r->height)
		die_usage("--crop: %s is empty or reaches outside the %ux%u raster",
			  opt.crop, r->width, r->height);

	p.stride = ccd_picture_line_bytes(p.width, p.depth);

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

/* @order is at the raster's corner, and the result at the picture's. */
static const char *crop_color_filter(const char *order, const struct ccd_picture *picture)
{
	static char cropped[5];

	if (!strcmp(order, "none"))
		return order;

	for (unsigned int i = 0; i < 4; i++)
		cropped[i] = order[i ^ picture->left % 2 ^ picture->top % 2 * 2];

	return cropped;
}

static void parse_gains(double *gains, const char *text)
{
	char *comma, *end;

	gains[RED] = strtod(text, &comma);
	gains[BLUE] = strtod(*comma == ',' ? comma + 1 : "", &end);

	if (*end || !(gains[RED] >= MIN_GAIN && gains[RED] <= MAX_GAIN) ||
	    !(gains[BLUE] >= MIN_GAIN && gains[BLUE] <= MAX_GAIN))
		die_usage("--white-balance: \"%s\" is not auto or R,B, each from %g to %g",
			  text, MIN_GAIN, MAX_GAIN);
}

/* @order is the colour filter that the input's format implies, or NULL. */
static void parse_colors(struct job *job, const char *order)
{
	static const char *const filters[] = { "none", "rggb", "grbg", "gbrg", "bggr" };
	struct image *image = &job->image;
	bool plain_gray;

	if (order && !opt.color_filter)
		image->color_filter = crop_color_filter(order, &job->decoder.picture);
	else
		image->color_filter = filters[cli_choice("--color-filter", opt.color_filter,
							 filters, ARRAY_SIZE(filters))];

	/* Unless told otherwise, a grey PNG keeps the samples, so that they can be measured. */
	plain_gray = !image_has_colors(image) && !job->format->raw_colors;
	image->black_level = cli_number("--black-level", opt.black_level, 0, CCD_SAMPLE_MASK - 1,
					plain_gray ? 0 : DEFAULT_BLACK_LEVEL);

	image->linear = opt.linear;
	job->balance = opt.white_balance && !strcmp(opt.white_balance, "auto");
	if (opt.white_balance && !job->balance)
		parse_gains(image->gains, opt.white_balance);
	if (opt.white_balance && !image_has_colors(image))
		die_usage("--white-balance needs a --color-filter");
}

/* Returns whether the colour filter, or the lack of one, is known. */
static bool parse_job(struct job *job, const char *out)
{
	const struct image_format *format = parse_format(out);
	const char *order = parse_input(&job->input);
	struct ccd_raster raster = dump_raster(&job->input);
	struct ccd_coding coding = parse_coding(&job->input, order);
	struct ccd_picture picture = parse_picture(&job->input);

	if (ccd_decoder_init(&job->decoder, &raster, &coding, &picture))
		die_usage("the decoder refuses this raster");

	job->input.binary = !coding.gray && !coding.differential;
	job->only = cli_number("--frame", opt.frame, 0, INT_MAX, 0);
	job->single = !format->many && !opt.frame && !output_is_numbered(out);
	job->format = format;

	job->image = (struct image){ picture.width, picture.height, .gains = { 1, 1, 1 } };
	parse_colors(job, order);

	return order || opt.color_filter;
}

static void write_frame(struct job *job, const void *raster)
{
	u64 frame = job->dump.frames - 1;

	if (job->single && frame)
		die("%s has several frames: give --frame N, or a name like frame-%%04d.%s",
		    job->dump.name, job->format->name);

	ccd_decode(&job->decoder, job->image.pixels, raster);

	if (frame == job->only) {
		char *doubt = dump_contradiction(&job->dump);

		if (doubt)
			note("%s: %s", job->dump.name, doubt);
		free(doubt);

		if (job->balance)
			image_balance(&job->image);
	}

	job->format->write(output_next(), &job->image);
	output_check();
	progress("decoded frame %llu", frame);
}

static void decode_frames(struct job *job)
{
	struct dump *dump = &job->dump;
	const void *raster;

	job->image.pixels = xcalloc(job->decoder.picture.stride, job->image.height);
	dump_skip_frames(dump, job->only);

	while ((!opt.frame || dump->frames <= job->only) && (raster = dump_read_frame(dump)))
		write_frame(job, raster);

	if (dump->frames <= job->only)
		die("--frame %u: the last frame of %s is %llu", job->only, dump->name,
		    dump->frames - 1);
	if (opt.frame)
		dump_check_length(dump);

	free(job->image.pixels);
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
	bool filter_known;

	if (argc < 2)
		die_usage("decode needs an input and an output file; try --help");

	filter_known = parse_job(&job, argv[1]);
	dump_open(&job.dump, &job.input, argv[0]);

	output_protect(job.dump.file);
	if (output_is_numbered(argv[1]))
		output_begin_series(argv[1], job.only);
	else
		output_begin(argv[1]);
	decode_frames(&job);
	output_commit();
	dump_close(&job.dump);

	note_lost_columns(&job.decoder);
	if (job.format->raw_colors && !filter_known)
		note("%s is monochrome; a colour CCD needs --color-filter", argv[1]);
	if (!job.format->colors && (opt.color_filter || opt.black_level || opt.white_balance))
		note("%s ignores the colour options and the black level: only PNG and DNG use them",
		     job.format->name);

	return EXIT_SUCCESS;
}

const struct command decode_command = {
	.name = "decode",
	.summary = "turn a dump of the data bus into pictures",
	.usage = "--size WxH --code CODE [OPTION]... IN OUT",
	.description =
		"Decode IN, which holds one frame or many, from a receiver or a logic analyser.\n"
		"OUT's extension picks the format: .raw, .pgm, .png or .dng. A %d or %04d in\n"
		"OUT makes a file for each frame. Either may be \"-\", for a pipe. A frame is at\n"
		"most 16384 samples wide, 16384 lines high and 128 MiB large. With a colour\n"
		"filter, a PNG is a colour picture. With --pixel-format, --code may be left out.\n",
	.examples =
		"  " PROGRAM " decode --size 1024x768 --pixel-format pRAA frames frame-%04d.png\n"
		"  " PROGRAM " decode --size 1268x790 --code diff-gray --reference 1231 \\\n"
		"      --continuous --crop 1024x768+199+13 --color-filter rggb dump.bin a.dng\n"
		"  " PROGRAM " decode --size 1268x790 --code gray --clock-bit 10 --hd-bit 11 \\\n"
		"      --vd-bit 12 --frame 0 analyser.bin frame.png\n"
		"  zcat dump.gz | " PROGRAM " decode --size 1268x790 --code binary - all.raw\n",
	.options = { input_options, options },
	.max_operands = 2,
	.run = decode_run,
};
