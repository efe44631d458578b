// SPDX-License-Identifier: GPL-2.0-only
/*
 * KUnit tests of the numbering of frames.
 */

#include <kunit/test.h>

#include "../ccd-counter.h"

#define FRAME	10000

#define EXPECT_END(time, number) \
	KUNIT_EXPECT_EQ(test, number, ccd_counter_frame_end(&counter, time))
#define EXPECT_START(time, sensor, number) \
	KUNIT_EXPECT_EQ(test, number, ccd_counter_frame_start(&counter, time, sensor))

/* A raster that fills the frame, and one with long blanking after it */
static const struct ccd_timing full = { FRAME, FRAME };
static const struct ccd_timing brief = { FRAME, FRAME / 10 };
static const struct ccd_timing unknown = { };

static struct ccd_counter started(const struct ccd_timing *timing, unsigned int skip)
{
	struct ccd_counter counter;

	ccd_counter_reset(&counter);
	ccd_counter_start(&counter, 1);
	counter.timing = *timing;
	counter.skip = skip;

	return counter;
}

static void first_frame_is_zero(struct kunit *test)
{
	struct ccd_counter counter = started(&full, 2);

	EXPECT_END(10000, -1);
	EXPECT_END(20000, -1);
	ccd_counter_spoil(&counter);
	EXPECT_END(70000, 0);
	EXPECT_END(80000, 1);
}

static void missed_frames_leave_a_gap(struct kunit *test)
{
	struct ccd_counter counter = started(&full, 0);

	EXPECT_END(10000, 0);
	EXPECT_END(30000, 2);
	EXPECT_END(1029990, 102);
}

static void late_callbacks_leave_none(struct kunit *test)
{
	struct ccd_counter counter = started(&full, 0);

	EXPECT_END(15000, 0);
	EXPECT_END(20000, 1);
	EXPECT_END(37000, 2);
	EXPECT_END(40000, 3);
	EXPECT_END(60000, 5);
}

static void clock_error_does_not_add_up(struct kunit *test)
{
	for (u64 period = FRAME * 98 / 100; period <= FRAME * 102 / 100; period += 100) {
		struct ccd_counter counter = started(&full, 0);

		for (s64 frame = 0; frame < 500; frame++)
			EXPECT_END((frame + 1) * period, frame);
	}
}

static void bad_transfers_count_without_a_clock(struct kunit *test)
{
	struct ccd_counter counter = started(&unknown, 0);

	EXPECT_END(10000, 0);
	EXPECT_END(90000, 1);
	ccd_counter_spoil(&counter);
	ccd_counter_spoil(&counter);
	EXPECT_END(90001, 4);
}

/* This sensor takes up a new length in the third frame after its controls show it. */
static void a_new_interval_leaves_no_gap(struct kunit *test)
{
	static const u64 asked[] = { 1, 1, 1, 5, 5, 5, 5, 2, 2, 2, 2, 2, 2 };
	struct ccd_counter counter = started(&full, 0);
	u64 now = 0;

	for (s64 frame = 0; frame < ARRAY_SIZE(asked); frame++) {
		now += FRAME * asked[max(frame - 3, 0)];
		EXPECT_END(now, frame);
		ccd_counter_follow(&counter, FRAME * asked[frame]);
	}

	EXPECT_END(now + 4 * FRAME, 14);
}

static void numbers_go_on_after_a_sleep(struct kunit *test)
{
	struct ccd_counter counter = started(&full, 0);

	EXPECT_END(10000, 0);
	ccd_counter_start(&counter, 60000);
	counter.skip = 1;
	EXPECT_END(70000, -1);
	EXPECT_END(80000, 6);

	/* The sensor counts from 0 again. */
	ccd_counter_start(&counter, 90000);
	KUNIT_EXPECT_EQ(test, 9, ccd_counter_translate(&counter, 1));
	EXPECT_START(100000, 0, 8);
	EXPECT_END(110000, 8);
}

static void starts_match_ends_in_either_order(struct kunit *test)
{
	struct ccd_counter counter = started(&full, 1);

	EXPECT_START(20000, 0, 0);
	EXPECT_END(20010, -1);
	EXPECT_END(30010, 0);
	EXPECT_START(30020, 1, 1);
	EXPECT_START(40000, 2, 2);
	EXPECT_END(40010, 1);
	EXPECT_START(50000, 3, 3);
	EXPECT_END(60010, 3);
}

static void early_bad_transfers_leave_a_gap(struct kunit *test)
{
	struct ccd_counter counter = started(&brief, 0);

	EXPECT_START(10000, 0, 0);
	ccd_counter_spoil(&counter);
	EXPECT_START(20000, 1, 1);
	EXPECT_END(21000, 1);
}

static void frames_before_the_start_leave_none(struct kunit *test)
{
	struct ccd_counter counter = started(&brief, 0);

	KUNIT_EXPECT_TRUE(test, ccd_counter_is_blank(&counter));
	ccd_counter_begin_at(&counter, 2);
	EXPECT_START(10000, 2, 0);
	KUNIT_EXPECT_FALSE(test, ccd_counter_is_blank(&counter));
	EXPECT_END(11000, 0);
}

/* The interval that the counter was told has nothing to do with these. */
static void events_hold_at_any_gap(struct kunit *test)
{
	static const u64 gaps[] = { 1000, 3600000000000, 1000, 25000, 1010, 60000000 };
	struct ccd_counter counter = started(&brief, 0);
	u64 now = FRAME;

	for (s64 frame = 0; frame < 2 * ARRAY_SIZE(gaps); frame++) {
		EXPECT_START(now, frame, frame);
		if (frame != 7)
			EXPECT_END(now + 1000, frame);
		now += gaps[frame % ARRAY_SIZE(gaps)];
	}
}

static void a_late_event_changes_nothing(struct kunit *test)
{
	struct ccd_counter counter = started(&brief, 0);

	EXPECT_START(10000, 0, 0);
	EXPECT_END(11000, 0);
	EXPECT_START(50400, 1, 1);
	EXPECT_END(51000, 1);
	EXPECT_START(90000, 2, 2);
	EXPECT_END(91000, 2);
}

static void the_clock_stands_in_for_lost_events(struct kunit *test)
{
	struct ccd_counter counter = started(&brief, 0);

	EXPECT_START(10000, 0, 0);
	EXPECT_END(11000, 0);
	EXPECT_END(21000, 1);
	EXPECT_END(41000, 3);
	EXPECT_START(60000, 1, 5);
	EXPECT_END(61000, 5);
	EXPECT_START(70000, 2, 6);
}

/* Each event comes just before the end of the frame before its own. */
static void one_lost_event_shifts_no_others(struct kunit *test)
{
	struct ccd_counter counter = started(&full, 0);

	EXPECT_START(10000, 0, 0);
	EXPECT_END(20010, 0);
	ccd_counter_frame_start(&counter, 30000, 1);
	EXPECT_END(30010, 1);
	EXPECT_START(40000, 2, 3);
	EXPECT_END(40010, 2);
	EXPECT_START(50000, 3, 4);
	EXPECT_END(50010, 3);
}

static void a_trigger_leaves_the_clock_out(struct kunit *test)
{
	struct ccd_counter counter = started(&brief, 0);

	counter.timing.triggered = true;
	EXPECT_START(10000, 0, 0);
	EXPECT_END(11000, 0);
	EXPECT_END(91000, 1);
	EXPECT_START(500000, 1, 2);
}

static struct kunit_case counter_cases[] = {
	KUNIT_CASE(first_frame_is_zero),
	KUNIT_CASE(missed_frames_leave_a_gap),
	KUNIT_CASE(late_callbacks_leave_none),
	KUNIT_CASE(clock_error_does_not_add_up),
	KUNIT_CASE(bad_transfers_count_without_a_clock),
	KUNIT_CASE(a_new_interval_leaves_no_gap),
	KUNIT_CASE(numbers_go_on_after_a_sleep),
	KUNIT_CASE(starts_match_ends_in_either_order),
	KUNIT_CASE(early_bad_transfers_leave_a_gap),
	KUNIT_CASE(frames_before_the_start_leave_none),
	KUNIT_CASE(events_hold_at_any_gap),
	KUNIT_CASE(a_late_event_changes_nothing),
	KUNIT_CASE(the_clock_stands_in_for_lost_events),
	KUNIT_CASE(one_lost_event_shifts_no_others),
	KUNIT_CASE(a_trigger_leaves_the_clock_out),
	{ }
};

static struct kunit_suite counter_suite = {
	.name = "ccd-counter",
	.test_cases = counter_cases,
};

kunit_test_suite(counter_suite);
