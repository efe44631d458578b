// SPDX-License-Identifier: GPL-2.0-only
/*
 * KUnit tests of the numbering of frames.
 */

#include <kunit/test.h>

#include "../ccd-counter.h"

#define FRAME	10000

#define EXPECT_END(time, number) \
	KUNIT_EXPECT_EQ(test, number, ccd_counter_frame_end(&counter, time))
#define EXPECT_START(time, number) \
	KUNIT_EXPECT_EQ(test, number, ccd_counter_frame_start(&counter, time, 0))

static struct ccd_counter started(u64 interval, unsigned int skip)
{
	struct ccd_counter counter;

	ccd_counter_reset(&counter);
	ccd_counter_start(&counter, interval, skip);

	return counter;
}

static void first_frame_is_zero(struct kunit *test)
{
	struct ccd_counter counter = started(FRAME, 2);

	EXPECT_END(10000, -1);
	EXPECT_END(20000, -1);
	ccd_counter_spoil(&counter);
	EXPECT_END(70000, 0);
	EXPECT_END(80000, 1);
}

static void missed_frames_leave_a_gap(struct kunit *test)
{
	struct ccd_counter counter = started(FRAME, 0);

	EXPECT_END(10000, 0);
	EXPECT_END(30000, 2);
	EXPECT_END(1029990, 102);
}

static void late_callbacks_leave_none(struct kunit *test)
{
	struct ccd_counter counter = started(FRAME, 0);

	EXPECT_END(15000, 0);
	EXPECT_END(20000, 1);
	EXPECT_END(37000, 2);
	EXPECT_END(40000, 3);
	EXPECT_END(60000, 5);
}

static void clock_error_does_not_add_up(struct kunit *test)
{
	for (u64 period = FRAME * 98 / 100; period <= FRAME * 102 / 100; period += 100) {
		struct ccd_counter counter = started(FRAME, 0);

		for (s64 frame = 0; frame < 500; frame++)
			EXPECT_END((frame + 1) * period, frame);
	}
}

static void bad_transfers_count_without_a_clock(struct kunit *test)
{
	struct ccd_counter counter = started(0, 0);

	EXPECT_END(10000, 0);
	EXPECT_END(90000, 1);
	ccd_counter_spoil(&counter);
	ccd_counter_spoil(&counter);
	EXPECT_END(90001, 4);
}

static void numbers_go_on_after_a_sleep(struct kunit *test)
{
	struct ccd_counter counter = started(FRAME, 0);

	EXPECT_END(10000, 0);
	ccd_counter_start(&counter, FRAME, 1);
	EXPECT_END(66000, -1);
	EXPECT_END(76000, 6);
}

static void starts_match_ends_in_either_order(struct kunit *test)
{
	struct ccd_counter counter = started(FRAME, 1);

	EXPECT_START(20000, 0);
	EXPECT_END(20010, -1);
	EXPECT_END(30010, 0);
	EXPECT_START(30020, 1);
	EXPECT_START(40000, 2);
	EXPECT_END(40010, 1);
	EXPECT_START(50000, 3);
	EXPECT_END(60010, 3);
}

static struct kunit_case counter_cases[] = {
	KUNIT_CASE(first_frame_is_zero),
	KUNIT_CASE(missed_frames_leave_a_gap),
	KUNIT_CASE(late_callbacks_leave_none),
	KUNIT_CASE(clock_error_does_not_add_up),
	KUNIT_CASE(bad_transfers_count_without_a_clock),
	KUNIT_CASE(numbers_go_on_after_a_sleep),
	KUNIT_CASE(starts_match_ends_in_either_order),
	{ }
};

static struct kunit_suite counter_suite = {
	.name = "ccd-counter",
	.test_cases = counter_cases,
};

kunit_test_suite(counter_suite);
