// SPDX-License-Identifier: GPL-2.0-only
/* Messages, memory and signals. */

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "common/util.h"

#define PROGRESS_TERMINAL_SECONDS	0.1
#define PROGRESS_LOG_SECONDS		5.0

static bool progress_shown;
static sig_atomic_t caught_signal;

double seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec + now.tv_nsec / 1e9;
}

/* A terminal gets one line that changes, a log gets a line now and then. */
void progress(const char *fmt, ...)
{
	static double last;
	bool terminal = isatty(STDERR_FILENO);
	double now = seconds_now();
	va_list args;

	if (!last)
		last = now;
	if (now - last < (terminal ? PROGRESS_TERMINAL_SECONDS : PROGRESS_LOG_SECONDS))
		return;
	last = now;

	progress_end();
	va_start(args, fmt);
	vfprintf(stderr, fmt, args);
	va_end(args);

	if (terminal)
		progress_shown = true;
	else
		fputc('\n', stderr);
}

void progress_end(void)
{
	if (progress_shown)
		fputs("\r\033[K", stderr);
	progress_shown = false;
}

static __printf(1, 0) void vnote(const char *fmt, va_list args)
{
	char message[1024];

	/* First, while errno still holds what %m is to print. */
	vsnprintf(message, sizeof(message), fmt, args);

	progress_end();
	fflush(stdout);
	fprintf(stderr, PROGRAM ": %s\n", message);
}

void note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vnote(fmt, args);
	va_end(args);
}

void die(const char *fmt, ...)
{
	va_list args;

	exit_if_interrupted();

	va_start(args, fmt);
	vnote(fmt, args);
	va_end(args);
	exit(EXIT_FAILURE);
}

void die_usage(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vnote(fmt, args);
	va_end(args);
	exit(EXIT_USAGE);
}

/* End the program unless all that it has printed has been written. */
void flush_stdout(void)
{
	if (fflush(stdout) || ferror(stdout))
		die("cannot write to standard output: %m");
}

/* Pass on @memory, or end the program if its allocation failed. */
void *allocated(void *memory)
{
	if (!memory)
		die("out of memory");

	return memory;
}

void *xcalloc(size_t n, size_t size)
{
	return allocated(calloc(n, size));
}

void *xreallocarray(void *old, size_t n, size_t size)
{
	return allocated(reallocarray(old, n, size));
}

char *xvasprintf(const char *fmt, va_list args)
{
	char *text;

	return allocated(vasprintf(&text, fmt, args) < 0 ? NULL : text);
}

char *xasprintf(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvasprintf(fmt, args);
	va_end(args);

	return text;
}

/* Extend the allocated string *@text, which may be NULL. */
void append(char **text, const char *fmt, ...)
{
	char *head = *text, *tail;
	va_list args;

	va_start(args, fmt);
	tail = xvasprintf(fmt, args);
	va_end(args);

	*text = xasprintf("%s%s", head ?: "", tail);
	free(head);
	free(tail);
}

static void catch_signal(int number)
{
	__atomic_store_n(&caught_signal, number, __ATOMIC_RELAXED);
}

/* A shell stops its script only if the program died of the signal itself. */
static void raise_caught_signal(void)
{
	if (caught_signal) {
		signal(caught_signal, SIG_DFL);
		raise(caught_signal);
	}
}

/*
 * Make the signals that end a program wait for exit_if_interrupted() or die(),
 * so that the atexit() handlers registered after this call get to run. System
 * calls that block fail with EINTR.
 */
void defer_signals(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGPIPE, SIGTERM, SIGXFSZ };
	const struct sigaction action = { .sa_handler = catch_signal };
	static bool deferred;

	if (deferred)
		return;
	deferred = true;

	atexit(raise_caught_signal);

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		struct sigaction old;

		sigaction(signals[i], NULL, &old);
		if (old.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
	}
}

void exit_if_interrupted(void)
{
	int number = __atomic_load_n(&caught_signal, __ATOMIC_RELAXED);

	if (!number)
		return;

	if (number != SIGPIPE)
		note("stopped by a signal: %s", strsignal(number));
	exit(EXIT_FAILURE);
}
