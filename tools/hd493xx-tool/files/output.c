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

#include "common/util.h"
#include "files/output.h"

#define MAX_NUMBER_WIDTH	20

/**
 * struct output - The program's output
 * @name: what the user calls it
 * @path: the same with links resolved, so that a rename keeps the link
 * @numbered: @path holds a "%d" for the number of each file
 * @first: the number of the first
 * @staging: the hidden directory, if there is one
 * @count: files begun
 * @file: the last of them
 */
static struct output {
	const char *name;
	char *path;
	bool numbered;
	unsigned long first;
	char *staging;
	unsigned long count;
	FILE *file;
} out;

/* The file that is being read, if any. */
static struct stat input;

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
			 out.first + index, end);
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

/* Refuse from now on to write to the open @file, by any of its names. */
void output_protect(FILE *file)
{
	if (fstat(fileno(file), &input))
		die("cannot examine the input: %m");
}

static void check_not_input(const char *name, const struct stat *st)
{
	if (S_ISREG(input.st_mode) && st->st_dev == input.st_dev && st->st_ino == input.st_ino)
		die("cannot write %s: it is the input; give another name", name);
}

/* End the program if @path may not be written. Returns whether it is a pipe or a device. */
static bool check_target(const char *path)
{
	struct stat st;

	if (stat(path, &st)) {
		if (errno != ENOENT)
			die("cannot write %s: %m", path);
		return false;
	}

	check_not_input(path, &st);
	if (S_ISDIR(st.st_mode))
		die("cannot write %s: it is a directory", path);
	if (access(path, W_OK))
		die("cannot write %s: %m", path);

	return !S_ISREG(st.st_mode);
}

static void begin_staging(void)
{
	char *copy = xasprintf("%s", out.path);
	char *staging = xasprintf("%s/." PROGRAM "-XXXXXX", dirname(copy));

	free(copy);
	defer_signals();
	atexit(remove_staging);

	out.staging = mkdtemp(staging);
	if (!out.staging)
		die_writing();
}

/* Start one file. A @name of "-" is standard output. */
void output_begin(const char *name)
{
	if (!strcmp(name, "-")) {
		struct stat st;

		out = (struct output){ .name = "standard output" };
		if (!fstat(STDOUT_FILENO, &st))
			check_not_input(out.name, &st);
		return;
	}

	out = (struct output){ name, realpath(name, NULL) ?: xasprintf("%s", name) };
	if (!check_target(name))
		begin_staging();
}

/* Start a series, numbered from @first, if output_is_numbered() holds for @name. */
void output_begin_series(const char *name, unsigned long first)
{
	out = (struct output){ name, xasprintf("%s", name), .numbered = true, .first = first };
	begin_staging();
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

	/* A name that failed among the renames would leave the series half replaced. */
	if (out.numbered) {
		char *path = final_path(out.count);

		if (check_target(path))
			die("cannot write %s: it is a pipe or a device", path);
		free(path);
	}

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

/* End the program now if output_begin() would refuse @name later. */
void output_try(const char *name)
{
	output_begin(name);
	output_commit();
}
