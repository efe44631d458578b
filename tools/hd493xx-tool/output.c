// SPDX-License-Identifier: GPL-2.0-only
/*
 * Output files that appear whole or not at all.
 *
 * They are written into a hidden directory beside their place, and renamed once
 * the last is complete. Whatever else ends the program removes the directory.
 * Standard output, pipes and devices are written directly.
 */

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"
#include "util.h"

#define MAX_NUMBER_WIDTH	20

/**
 * struct output - The program's output
 * @name: what the user calls it
 * @path: the same with links resolved, so that a rename keeps the link
 * @numbered: @path holds a "%d" for the number of each file
 * @staging: the hidden directory, if there is one
 * @count: files begun
 * @file: the last of them
 */
static struct output {
	const char *name;
	char *path;
	bool numbered;
	char *staging;
	unsigned long count;
	FILE *file;
} out;

/* Find "%d" or "%04d" in the last part of @name: its start, end and width. */
static const char *find_number(const char *name, const char **end, int *width)
{
	for (const char *p = strrchr(name, '/') ?: name; (p = strchr(p, '%')); p++) {
		size_t digits = strspn(p + 1, "0123456789");

		if (digits > 2 || p[1 + digits] != 'd')
			continue;

		*width = atoi(p + 1);
		*end = p + digits + 2;
		if (*width <= MAX_NUMBER_WIDTH)
			return p;
	}

	return NULL;
}

bool output_is_numbered(const char *name)
{
	const char *end;
	int width;

	return find_number(name, &end, &width);
}

static char *final_path(unsigned long index)
{
	const char *start, *end;
	int width;

	start = out.numbered ? find_number(out.path, &end, &width) : NULL;
	if (!start)
		return xasprintf("%s", out.path);

	return xasprintf("%.*s%0*lu%s", (int)(start - out.path), out.path, width,
			 index, end);
}

/* Does not allocate: it is also used on the way out of a failed allocation. */
static const char *staged_path(unsigned long index)
{
	static char path[FILENAME_MAX + MAX_NUMBER_WIDTH + 2];

	snprintf(path, sizeof(path), "%s/%lu", out.staging, index);

	return path;
}

static void remove_staging(void)
{
	if (!out.staging)
		return;

	while (out.count)
		unlink(staged_path(--out.count));
	rmdir(out.staging);
}

static noreturn void die_writing(void)
{
	die("cannot write %s: %m", out.name);
}

/* Start one file, or with @numbered a series. A @name of "-" is standard output. */
void output_begin(const char *name, bool numbered)
{
	char *copy, *staging;
	struct stat st;

	out = (struct output){ .name = name, .numbered = numbered };

	if (!strcmp(name, "-")) {
		out.name = "standard output";
		return;
	}

	out.path = realpath(name, NULL) ?: xasprintf("%s", name);
	if (!numbered && !stat(name, &st)) {
		if (S_ISDIR(st.st_mode))
			die("cannot write %s: it is a directory", name);
		if (access(name, W_OK))
			die_writing();
		if (!S_ISREG(st.st_mode))
			return;
	}

	defer_signals();
	atexit(remove_staging);

	copy = xasprintf("%s", out.path);
	staging = xasprintf("%s/." PROGRAM "-XXXXXX", dirname(copy));
	free(copy);

	out.staging = mkdtemp(staging);
	if (!out.staging)
		die_writing();
}

/* End the program if a write to the current file has failed. */
void output_check(void)
{
	if (fflush(out.file) || ferror(out.file))
		die_writing();
}

static void close_file(void)
{
	if (!out.file)
		return;

	output_check();
	if (out.staging && fsync(fileno(out.file)) && errno != EINVAL)
		die_writing();
	if (out.file != stdout && fclose(out.file))
		die_writing();
}

/* The file to write to: always the same one, or the next of a series. */
FILE *output_next(void)
{
	if (out.file && !out.numbered)
		return out.file;

	close_file();

	if (out.staging)
		out.file = fopen(staged_path(out.count++), "w+e");
	else
		out.file = out.path ? fopen(out.path, "we") : stdout;
	if (!out.file)
		die_writing();

	return out.file;
}

void output_commit(void)
{
	close_file();
	exit_if_interrupted();

	for (unsigned long i = 0; i < out.count; i++) {
		char *path = final_path(i);
		struct stat old;

		if (!stat(path, &old))
			chmod(staged_path(i), old.st_mode & ACCESSPERMS);
		if (rename(staged_path(i), path))
			die("cannot write %s: %m", path);
		free(path);
	}

	remove_staging();
	free(out.staging);
	free(out.path);
	out = (struct output){ };
}
