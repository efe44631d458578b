// SPDX-License-Identifier: GPL-2.0-only
/*
 * KUnit tests of the decoder.
 */

#include <kunit/test.h>
#include <linux/module.h>

#include <media/ccd-compat.h>

#include "decode-cases.h"

#define RANDOM_CASES	(4 * CCD_CASE_KINDS)

static void *must_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kmalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memset(memory, 0xa5, size);
}

static int decode_init(struct kunit *test)
{
	test->priv = must_alloc(test, sizeof(struct ccd_decoder));

	return 0;
}

static void worked_cases(struct kunit *test)
{
	for (unsigned int i = 0; i < CCD_WORKED_CASES; i++)
		KUNIT_EXPECT_TRUE_MSG(test, ccd_worked_passes(test->priv, i), "%s",
				      ccd_worked_name(i));

	KUNIT_EXPECT_TRUE(test, ccd_worked_depths_pass(test->priv));
}

static void random_cases(struct kunit *test, bool simd)
{
	struct ccd_decoder *dec = test->priv;

	for (u32 seed = 0; seed < RANDOM_CASES; seed++) {
		struct ccd_case c = ccd_case_random(seed);
		u8 *in = must_alloc(test, c.raster.stride * c.raster.height);
		u8 *out = must_alloc(test, c.picture.stride * c.picture.height);

		KUNIT_ASSERT_EQ(test, 0, ccd_decoder_init(dec, &c.raster, &c.coding,
							  &c.picture));
		if (!simd)
			dec->simd = NULL;
		else if (!dec->simd)
			kunit_skip(test, "no vector routines for this CPU");

		ccd_case_encode(&c, in);
		ccd_decode(dec, out, in);
		KUNIT_ASSERT_EQ_MSG(test, -1, ccd_case_first_error(&c, out),
				    "seed %u", seed);

		kunit_kfree(test, out);
		kunit_kfree(test, in);
	}
}

static void random_portable(struct kunit *test)
{
	random_cases(test, false);
}

static void random_simd(struct kunit *test)
{
	random_cases(test, true);
}

/* A valid set-up, but for the statement given. */
#define EXPECT_INIT(result, change) do {						\
	struct ccd_picture p = { 2, 1, 8, 3, 16, CCD_DEPTH_10 };		\
	struct ccd_coding c = { .differential = true, .reference = 8 };		\
	struct ccd_raster r = { 10, 4, 20 };					\
										\
	change;									\
	KUNIT_EXPECT_EQ_MSG(test, result,					\
			    ccd_decoder_init(test->priv, &r, &c, &p), #change);	\
} while (0)

static void bad_setups(struct kunit *test)
{
	EXPECT_INIT(0, r.shift = 6);
	EXPECT_INIT(-EINVAL, r.shift = 7);
	EXPECT_INIT(-EINVAL, (r.packed = true, r.shift = 1));
	EXPECT_INIT(-EINVAL, (r.packed = true, r.stride = 18));
	EXPECT_INIT(-EINVAL, r.stride = 18);
	EXPECT_INIT(-EINVAL, r.stride = 21);
	EXPECT_INIT(-EINVAL, (r.width = 16385, r.stride = 32770));
	EXPECT_INIT(-EINVAL, c.reference = 9);
	EXPECT_INIT(-EINVAL, c.reference = UINT_MAX);
	EXPECT_INIT(-EINVAL, c.invert = 0x400);
	EXPECT_INIT(-EINVAL, p.left = 3);
	EXPECT_INIT(-EINVAL, p.top = UINT_MAX);
	EXPECT_INIT(-EINVAL, p.height = 0);
	EXPECT_INIT(-EINVAL, p.stride = 14);
	EXPECT_INIT(-EINVAL, p.stride = 17);
	EXPECT_INIT(-EINVAL, p.depth = CCD_NUM_DEPTHS);
}

static struct kunit_case decode_cases[] = {
	KUNIT_CASE(worked_cases),
	KUNIT_CASE(random_portable),
	KUNIT_CASE(random_simd),
	KUNIT_CASE(bad_setups),
	{ }
};

static struct kunit_suite decode_suite = {
	.name = "ccd-decode",
	.init = decode_init,
	.test_cases = decode_cases,
};

kunit_test_suite(decode_suite);

MODULE_DESCRIPTION("KUnit tests for ccd-capture");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
