/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Whether the decoder may use its vector routines, and how it gets the FPU.
 */

#ifndef CCD_FPU_H
#define CCD_FPU_H

#include <linux/types.h>

#ifdef CCD_SIMD

#include <linux/fpu.h>

static inline bool ccd_simd_available(void)
{
#ifdef __x86_64__
	return boot_cpu_has(X86_FEATURE_AVX2);
#else
	return kernel_fpu_available();
#endif
}

#define ccd_simd_stages()	(ccd_simd_available() ? &ccd_stages_simd : NULL)
#define ccd_fpu_begin()	kernel_fpu_begin()
#define ccd_fpu_end()		kernel_fpu_end()

#else

#define ccd_simd_stages()	NULL
#define ccd_fpu_begin()	do { } while (0)
#define ccd_fpu_end()		do { } while (0)

#endif

#endif /* CCD_FPU_H */
