/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages, memory and signals. An error ends the program through exit(). */

#ifndef UTIL_H
#define UTIL_H

#include <linux/array_size.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdnoreturn.h>

#define PROGRAM		"hd493xx-tool"
#define EXIT_USAGE	2

#ifndef __printf
#define __printf(a, b)	__attribute((format(printf, a, b)))
#endif

__printf(1, 2) void note(const char *fmt, ...);
__printf(1, 2) noreturn void die(const char *fmt, ...);
__printf(1, 2) noreturn void die_usage(const char *fmt, ...);
__printf(1, 2) void progress(const char *fmt, ...);
void progress_end(void);
void flush_stdout(void);

void *allocated(void *memory);
void *xcalloc(size_t n, size_t size);
void *xreallocarray(void *old, size_t n, size_t size);
__printf(1, 0) char *xvasprintf(const char *fmt, va_list args);
__printf(1, 2) char *xasprintf(const char *fmt, ...);
__printf(2, 3) void append(char **text, const char *fmt, ...);

void defer_signals(void);
void exit_if_interrupted(void);
double seconds_now(void);

#endif /* UTIL_H */
