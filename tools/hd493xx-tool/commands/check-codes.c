// SPDX-License-Identifier: GPL-2.0-only
/*
 * The check of the output codes, against plain binary frames of a still scene.
 *
 * It settles what the datasheets show only in block diagrams: the place of the
 * reference pair, the sign of the difference, and whether the pair is
 * Gray-coded like the rest.
 */

#include <math.h>
#include <stdlib.h>

#include "camera/levels.h"
#include "commands/check.h"

#define REFERENCE_OBP		"renesas,reference-obp-column"

/* Two frames of a still scene differ by their noise, and by two calibrations. */
#define NOISE_MARGIN		1.5
#define CALIBRATION_MARGIN_LSB	2.0
#define MAX_STILL_LSB		40.0

/* Half the highest black level. */
#define WHOLE_MARGIN_LSB	38

/* How much better one sign must fit than the other. */
#define SIGN_MARGIN		1.5

/**
 * struct frames - The frames to compare
 * @camera: their geometry
 * @binary: the scene in plain binary
 * @coded: the scene on the pins in each code, or NULL for one that is not
 *	offered; the binary one was taken last
 * @noise: the RMS difference between the two binary frames
 * @first: the first column whose differences the receiver passes on
 */
struct frames {
	const struct camera *camera;
	u16 *binary;
	u16 *coded[NUM_OUTPUT_CODES];
	double noise;
	unsigned int first;
};

/* The distance between two values, modulo 1024. */
static int distance(int a, int b)
{
	int up = (a - b) & CCD_SAMPLE_MASK;

	return up > CCD_SAMPLE_MASK / 2 ? CCD_SAMPLE_MASK + 1 - up : up;
}

static double rms(const struct frames *f, double squares)
{
	return sqrt(squares / f->camera->picture.width / f->camera->picture.height);
}

static double rms_from_binary(const struct frames *f, const u16 *raster)
{
	s64 squares = 0;

	for (struct walk w = walk_picture(f->camera); w.i < w.end; walk_on(&w))
		squares += (raster[w.i] - f->binary[w.i]) * (raster[w.i] - f->binary[w.i]);

	return rms(f, squares);
}

static int binary_difference(const struct frames *f, size_t i)
{
	return f->binary[i] - (i < 2 ? 0 : f->binary[i - 2]);
}

/* Whether column @x of @raster holds whole samples, not differences, in most lines. */
static bool is_whole(const struct frames *f, const u16 *raster, unsigned int x)
{
	unsigned int lines = 0;

	for (unsigned int y = 1; y < f->camera->height; y++) {
		size_t i = (size_t)y * f->camera->width + x;

		lines += distance(raster[i], f->binary[i]) < WHOLE_MARGIN_LSB &&
			 distance(raster[i], binary_difference(f, i)) >= WHOLE_MARGIN_LSB;
	}

	return lines > f->camera->height / 2;
}

/*
 * The pair may lie a pipeline's length from the clamp's window, so the advice
 * leaves renesas,obp-column alone: moved as far, it could put the window in the
 * picture, which the driver refuses.
 */
static void report_wrong_reference(struct check *check, int found, int believed)
{
	json_object *entry;
	int column;
	u32 now;

	frontend_property(frontend_has_property(REFERENCE_OBP) ? REFERENCE_OBP :
			  "renesas,obp-column", &now, 1);
	column = (int)now + found - believed;

	if (column < 0)
		entry = finding(check, FAILED, "reference",
				"the reference pair is at column %d, not %d: the raster must begin at least %d earlier",
				found, believed, -column);
	else
		entry = finding(check, FAILED, "reference",
				"the reference pair is at column %d, not %d: set %s = <%d>",
				found, believed, REFERENCE_OBP, column);
	report_int(entry, "column", found);
	report_int(entry, "obp_column", column);
}

/* Returns the first column of the reference pair, or -1 if it is not to be seen. */
static int find_reference(struct check *check, const struct frames *f, int believed)
{
	const u16 *pins = f->coded[V4L2_HD493XX_CODE_DIFF_BINARY];
	int first = -1, last = -1, reference = -1;

	for (unsigned int x = f->first; x < f->camera->width; x++) {
		if (!is_whole(f, pins, x))
			continue;
		if (first < 0)
			first = x;
		last = x;
	}

	if (f->first && last == f->first) {
		report_wrong_reference(check, last - 1, believed);
	} else if (f->first && last < 0) {
		finding(check, FAILED, "reference",
			"the reference pair is before column %d, where this receiver hides it: lower %s (by default renesas,obp-column) by 2 or more and check again",
			believed - 1, REFERENCE_OBP);
	} else if (last < 0) {
		finding(check, FAILED, "reference",
			"no column holds the reference pair: check that OBP reaches the chip, within the raster");
	} else if (last != first + 1) {
		finding(check, FAILED, "reference",
			"whole samples come between columns %d and %d, not as one pair: keep PBLK inactive, and OBP's edge clear of ADCLK's",
			first, last);
	} else if (first != believed) {
		report_wrong_reference(check, first, believed);
		reference = f->first ? -1 : first;
	} else {
		report_int(finding(check, PASSED, "reference",
				   "the reference pair is at column %d, as the device tree says",
				   first), "column", first);
		reference = first;
	}

	return reference;
}

static void check_sign(struct check *check, const struct frames *f)
{
	const u16 *pins = f->coded[V4L2_HD493XX_CODE_DIFF_BINARY];
	double plus = 0, minus = 0;

	for (struct walk w = walk_picture(f->camera); w.i < w.end; walk_on(&w)) {
		int same = distance(pins[w.i], binary_difference(f, w.i));
		int opposite = distance(pins[w.i], -binary_difference(f, w.i));

		plus += same * same;
		minus += opposite * opposite;
	}

	if (rms(f, minus) > SIGN_MARGIN * rms(f, plus) + CALIBRATION_MARGIN_LSB)
		finding(check, PASSED, "sign", "a difference is the sample minus the last but one");
	else if (rms(f, plus) > SIGN_MARGIN * rms(f, minus) + CALIBRATION_MARGIN_LSB)
		finding(check, FAILED, "sign",
			"the differences have the opposite sign to the decoder's: use binary or Gray");
	else
		finding(check, NOT_SHOWN, "sign",
			"the scene has too little detail to show the differences' sign");
}

/* Of the pair's two readings in differential Gray, the right one is the nearer. */
static void check_pair_coding(struct check *check, const struct frames *f, unsigned int x)
{
	const u16 *pins = f->coded[V4L2_HD493XX_CODE_DIFF_GRAY];
	const struct v4l2_rect pair = { x, 0, 2, f->camera->height };
	const struct ccd_coding gray = { .gray = true };
	u16 *decoded = camera_new_raster();
	s64 balance = 0;

	for (struct walk w = walk_area(f->camera, &pair); w.i < w.end; walk_on(&w))
		decoded[w.i] = pins[w.i];
	coding_decode(&gray, decoded, f->camera->width, f->camera->height);

	for (struct walk w = walk_area(f->camera, &pair); w.i < w.end; walk_on(&w))
		balance += distance(pins[w.i], f->binary[w.i]) -
			   distance(decoded[w.i], f->binary[w.i]);
	free(decoded);

	if (balance > 0)
		finding(check, PASSED, "pair-coding", "the pair is Gray-coded like the rest");
	else
		finding(check, FAILED, "pair-coding",
			"the pair is not Gray-coded, as the decoder takes it to be: avoid diff-gray");
}

/* Decodes the frame in place. */
static void compare(struct check *check, const struct frames *f, unsigned int code,
		    unsigned int reference)
{
	struct ccd_coding coding = {
		.continuous = f->camera->continuous,
		.reference = reference,
	};
	json_object *entry;
	double error;
	bool good;

	coding_select(&coding, code);
	coding_decode(&coding, f->coded[code], f->camera->width, f->camera->height);

	error = rms_from_binary(f, f->coded[code]);
	good = error <= NOISE_MARGIN * f->noise + CALIBRATION_MARGIN_LSB;

	entry = finding(check, good ? PASSED : FAILED, output_code_names[code],
			"%s differs from binary by %.1f LSB, and binary from itself by %.1f%s",
			output_code_names[code], error, f->noise,
			good ? "" : ": look for crossed lines, and for bit errors at speed");
	report_real(entry, "difference", error, 2);
	report_real(entry, "noise", f->noise, 2);
}

static void check_differential(struct check *check, struct frames *f)
{
	int believed = camera_coding().reference, reference;

	if (f->camera->decodes && !f->camera->continuous)
		f->first = believed;

	reference = find_reference(check, f, believed);
	if (reference < 0)
		return;

	check_sign(check, f);
	check_pair_coding(check, f, reference);
	compare(check, f, V4L2_HD493XX_CODE_DIFF_BINARY, reference);
	compare(check, f, V4L2_HD493XX_CODE_DIFF_GRAY, reference);
}

/* A high black level sets whole samples far apart from differences. */
static void capture(struct frames *f, const struct control *codes)
{
	levels_raise_black();

	f->binary = camera_new_raster();
	camera_snap_pins(f->binary);

	for (int code = NUM_OUTPUT_CODES - 1; code >= 0; code--) {
		if (!control_offers(codes, code))
			continue;

		control_set(codes->id, code);
		f->coded[code] = camera_new_raster();
		camera_snap_pins(f->coded[code]);
	}

	f->noise = rms_from_binary(f, f->coded[V4L2_HD493XX_CODE_BINARY]);
}

void check_codes(struct check *check)
{
	const struct control *codes = control_find(V4L2_CID_HD493XX_OUTPUT_CODE);
	struct frames f = { .camera = check->camera };

	if (!control_offers(codes, V4L2_HD493XX_CODE_GRAY)) {
		finding(check, NOT_SHOWN, "skipped", "this chip sends plain binary only");
		return;
	}

	capture(&f, codes);

	if (f.noise > MAX_STILL_LSB) {
		finding(check, NOT_SHOWN, "skipped",
			"two binary frames differ by %.0f LSB: hold the scene still, or lower the gain",
			f.noise);
	} else {
		compare(check, &f, V4L2_HD493XX_CODE_GRAY, 0);

		if (f.coded[V4L2_HD493XX_CODE_DIFF_BINARY])
			check_differential(check, &f);
		else
			finding(check, NOT_SHOWN, "skipped",
				"this raster cannot carry a differential code");
	}

	free(f.binary);
	for (unsigned int code = 0; code < NUM_OUTPUT_CODES; code++)
		free(f.coded[code]);
}
