// SPDX-License-Identifier: GPL-2.0-only
/*
 * The check of the data bus.
 *
 * The four test words drive every line both ways, and every line against its
 * neighbours. What a line shows under the four is its signature. Only D9 has one
 * of its own; the lines below alternate between two.
 */

#include <linux/bits.h>
#include <linux/minmax.h>
#include <stdlib.h>

#include "commands/check.h"

#define LINES		CCD_SAMPLE_BITS

/* Items 1 to 4 of V4L2_CID_TEST_PATTERN. */
static const u16 test_words[] = { 0x2aa, 0x155, 0x0aa, 0x355 };

/**
 * struct bus - What the bus has shown
 * @words: what most samples read under each test word, line by line
 * @flips: for each line, the samples that read otherwise
 * @samples: the samples of all test words
 * @high: the lines that were ever high
 * @low: the lines that were ever low
 * @apart: the lines that ever differed from the next one up
 */
struct bus {
	u16 words[ARRAY_SIZE(test_words)];
	u64 flips[LINES];
	u64 samples;
	u16 high;
	u16 low;
	u16 apart;
};

/* Capture a frame, and count how often each line is high in it. */
static size_t observe(struct bus *bus, const struct camera *camera, u64 *ones)
{
	size_t samples = (size_t)camera->width * camera->height;
	u32 counts[CCD_SAMPLE_MASK + 1] = { };
	u16 *raster = camera_new_raster();

	camera_snap_pins(raster);
	for (size_t i = 0; i < samples; i++)
		counts[raster[i]]++;
	free(raster);

	for (unsigned int word = 0; word <= CCD_SAMPLE_MASK; word++) {
		if (!counts[word])
			continue;

		bus->high |= word;
		bus->low |= word ^ CCD_SAMPLE_MASK;
		bus->apart |= word ^ word >> 1;

		for (unsigned int n = 0; ones && n < LINES; n++)
			if (word & BIT(n))
				ones[n] += counts[word];
	}

	return samples;
}

static void observe_test_words(struct bus *bus, const struct camera *camera)
{
	for (size_t i = 0; i < ARRAY_SIZE(test_words); i++) {
		u64 ones[LINES] = { }, samples;

		control_set(V4L2_CID_TEST_PATTERN, i + 1);
		samples = observe(bus, camera, ones);
		bus->samples += samples;

		for (unsigned int n = 0; n < LINES; n++) {
			if (ones[n] > samples / 2)
				bus->words[i] |= BIT(n);
			bus->flips[n] += min(ones[n], samples - ones[n]);
		}
	}

	control_set(V4L2_CID_TEST_PATTERN, 0);
}

/*
 * Two shorted lines fight under every test word, and if one level always wins
 * they look stuck. They come free when both are driven alike, which the black
 * level does at one end of its range or the other, plain or inverted.
 */
static void observe_pictures(struct bus *bus, const struct camera *camera)
{
	const struct control *clamp = control_find(V4L2_CID_HD493XX_CLAMP_LEVEL);

	for (unsigned int i = 0; i < 4; i++) {
		if (clamp)
			control_set(clamp->id, i & 1 ? clamp->max : clamp->min);
		control_set(V4L2_CID_HD493XX_INVERT_MSB, i < 2);
		control_set(V4L2_CID_HD493XX_INVERT_LSBS, i < 2);
		observe(bus, camera, NULL);
	}
}

/* Whether the receiver's bit @bit has the signature of the chip's line @line. */
static bool follows(const struct bus *bus, int bit, int line)
{
	for (size_t i = 0; i < ARRAY_SIZE(test_words); i++)
		if ((bus->words[i] >> bit ^ test_words[i] >> line) & 1)
			return false;

	return true;
}

static u16 good_lines(const struct bus *bus)
{
	u16 good = 0;

	for (int n = 0; n < LINES; n++)
		if (follows(bus, n, n) && !bus->flips[n])
			good |= BIT(n);

	return good;
}

/* Whether the words sit @shift bits higher than the receiver looks for them. */
static bool shifted_by(const struct bus *bus, int shift)
{
	for (int bit = max(shift, 0); bit < LINES + min(shift, 0); bit++)
		if (!follows(bus, bit, bit - shift) || bus->flips[bit])
			return false;

	return true;
}

static bool reversed(const struct bus *bus)
{
	for (int n = 0; n < LINES; n++)
		if (!follows(bus, n, LINES - 1 - n) || bus->flips[n])
			return false;

	return true;
}

static bool swapped(const struct bus *bus, int n)
{
	return follows(bus, n, n + 1) && follows(bus, n + 1, n);
}

/* As by a connector with its rows mirrored. It differs from a shift by -1 only in bit 9. */
static bool all_pairs_swapped(const struct bus *bus)
{
	for (int n = 0; n < LINES; n += 2)
		if (!swapped(bus, n))
			return false;

	return true;
}

/* A shift by n also fits n + 2, so the least one that fits is the true one. */
static int find_shift(const struct bus *bus)
{
	for (int distance = 1; distance <= CCD_MAX_SHIFT; distance++) {
		if (shifted_by(bus, distance))
			return distance;
		if (shifted_by(bus, -distance))
			return -distance;
	}

	return 0;
}

/* Faults of the bus as a whole. A reversed one differs from a shift by 1 only in bit 0. */
static bool report_whole_bus(struct check *check, const struct bus *bus)
{
	int shift = find_shift(bus);
	json_object *entry;

	if (reversed(bus)) {
		finding(check, FAILED, "reversed", "the lines are wired in reverse, D9 to D0");
	} else if (shift) {
		entry = finding(check, FAILED, "shift",
				"the data sits %d bit%s %s than the receiver takes it: %s sample-shift by %d",
				abs(shift), abs(shift) > 1 ? "s" : "",
				shift > 0 ? "higher" : "lower", shift > 0 ? "raise" : "lower",
				abs(shift));
		report_int(entry, "shift", shift);
	} else if (!(bus->high & bus->low)) {
		finding(check, FAILED, "dead",
			"the bus never leaves 0x%03X: check the supplies, ADCLK, output enable, CS, SCK and SDATA",
			bus->high);
	} else if (!good_lines(bus)) {
		finding(check, FAILED, "deaf",
			"no line shows the test words: check CS, SCK, SDATA and the wire order");
	} else {
		return false;
	}

	return true;
}

static void name_lines(json_object *entry, unsigned int first, unsigned int count)
{
	json_object *lines = report_array(entry, "lines");

	while (count--)
		report_int(lines, NULL, first++);
}

/*
 * Faults of line @n and the next together. The two lines between two swapped
 * pairs look swapped as well, so one that is @explained already is not.
 */
static bool report_pair(struct check *check, const struct bus *bus, unsigned int n,
			u16 explained)
{
	json_object *entry;

	if (!(bus->apart & BIT(n)) && bus->high & bus->low & BIT(n))
		entry = finding(check, FAILED, "shorted", "D%u is shorted to D%u", n, n + 1);
	else if (swapped(bus, n) && !(explained & BIT(n)))
		entry = finding(check, FAILED, "swapped", "D%u and D%u are swapped", n, n + 1);
	else
		return false;

	name_lines(entry, n, 2);

	return true;
}

static void report_line(struct check *check, const struct bus *bus, unsigned int n)
{
	json_object *entry;

	if (!(bus->low & BIT(n)))
		entry = finding(check, FAILED, "stuck-high", "D%u is stuck high", n);
	else if (!(bus->high & BIT(n)))
		entry = finding(check, FAILED, "stuck-low", "D%u is stuck low", n);
	else if (bus->flips[n])
		entry = finding(check, FAILED, "unsteady",
				"D%u is unsteady, in %llu of %llu samples: it may be open",
				n, bus->flips[n], bus->samples);
	else
		entry = finding(check, FAILED, "wrong", "D%u does not follow the test words", n);

	name_lines(entry, n, 1);
}

void check_bus(struct check *check)
{
	struct bus bus = { };
	u16 bad, explained = 0;

	observe_test_words(&bus, check->camera);

	bad = good_lines(&bus) ^ CCD_SAMPLE_MASK;
	if (!bad) {
		finding(check, PASSED, "lines", "all ten lines follow the four test words");
		return;
	}

	if (!all_pairs_swapped(&bus) && report_whole_bus(check, &bus))
		return;

	observe_pictures(&bus, check->camera);

	for (unsigned int n = 0; n < LINES; n++) {
		u16 pair = BIT(n) | BIT(n + 1);

		if (n + 1 < LINES && bad & pair && report_pair(check, &bus, n, explained))
			explained |= pair;
		if (bad & ~explained & BIT(n))
			report_line(check, &bus, n);
	}
}
