/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_FPU_H
#define _TOOLS_LINUX_FPU_H

#include <stdbool.h>
#include <sys/auxv.h>

#ifdef __arm__
#define kernel_fpu_available()	(getauxval(AT_HWCAP) & HWCAP_ARM_NEON)
#else
#define kernel_fpu_available()	true
#endif

#define X86_FEATURE_AVX2	"avx2"
#define boot_cpu_has(feature)	__builtin_cpu_supports(feature)

/* A process owns its FPU. */
#define kernel_fpu_begin()	do { } while (0)
#define kernel_fpu_end()	do { } while (0)

#endif /* _TOOLS_LINUX_FPU_H */
