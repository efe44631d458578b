/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the vector routines of all instruction sets share.
 */

#ifndef CCD_STAGES_SIMD_H
#define CCD_STAGES_SIMD_H

#include "ccd-stages.h"

typedef u8 u8x16 __attribute__((vector_size(16)));
typedef u16 u16x8 __attribute__((vector_size(16)));
typedef u32 u32x4 __attribute__((vector_size(16)));

/* From and to any address. */
#define ccd_load(type, from) ({					\
	type _value;						\
	__builtin_memcpy(&_value, from, sizeof(_value));	\
	_value;							\
})

#define ccd_store(to, value) do {				\
	__auto_type _stored = (value);				\
	__builtin_memcpy(to, &_stored, sizeof(_stored));	\
} while (0)

/* Pick lanes by number; those of @b follow those of @a. */
#ifdef __clang__
#define ccd_shuffle(a, b, ...)	__builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define ccd_shuffle(a, b, ...)	__builtin_shuffle(a, b, (typeof(a)){ __VA_ARGS__ })
#endif

/* What a block needs beside inversion and masking. */
enum ccd_step {
	CCD_STEP_SHIFT = 1,
	CCD_STEP_GRAY = 2,
	CCD_STEP_SUM = 4,
};

#endif /* CCD_STAGES_SIMD_H */
