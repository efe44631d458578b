// SPDX-License-Identifier: GPL-2.0-only
/* Dumps of the data bus, read a frame at a time from a file or a pipe. */

#include <endian.h>
#include <linux/minmax.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/util.h"
#include "files/dump.h"

#define PIECE_BYTES	16384
#define HEAD_BYTES	1024

static bool decoder_reads(const struct dump_format *f)
{
	return !f->clock && (f->layout == LAYOUT_LE16 || f->layout == LAYOUT_PACKED);
}

/* How the frames that dump_read_frame() returns are laid out. */
struct ccd_raster dump_raster(const struct dump_format *f)
{
	struct ccd_raster raster = { f->width, f->height, f->width * sizeof(__le16) };

	if (decoder_reads(f)) {
		raster.stride = f->stride;
		raster.shift = f->shift;
		raster.packed = f->layout == LAYOUT_PACKED;
	}

	return raster;
}

static noreturn void die_reading(const struct dump *dump)
{
	die("cannot read %s: %m", dump->name);
}

static size_t read_bytes(struct dump *dump, void *bytes, size_t size)
{
	size_t got;

	/* A signal that came during the last frame would not end a wait for this one. */
	exit_if_interrupted();
	got = fread(bytes, 1, size, dump->file);
	exit_if_interrupted();
	if (ferror(dump->file))
		die_reading(dump);

	if (!dump->position && !dump->format.forced)
		dump_refuse_other_kinds(dump, bytes, min(got, HEAD_BYTES));
	dump->position += got;

	return got;
}

/* Read the next frame or piece into @dump's bytes, and return how many there were. */
size_t dump_fill(struct dump *dump)
{
	dump->filled = read_bytes(dump, dump->bytes, dump->size);

	return dump->filled;
}

/* Pass over @count bytes, or as many as there are. */
static void skip_bytes(struct dump *dump, u64 count)
{
	u8 piece[PIECE_BYTES];
	struct stat st;
	size_t got;

	if (fstat(fileno(dump->file), &st))
		die_reading(dump);

	/* The first piece is always read, to see what kind of file this is. */
	while (count && (got = read_bytes(dump, piece, min(count, sizeof(piece))))) {
		count -= got;

		if (S_ISREG(st.st_mode)) {
			u64 jump = min(count, max(st.st_size - ftello(dump->file), 0));

			if (fseeko(dump->file, jump, SEEK_CUR))
				die_reading(dump);
			dump->position += jump;
			count -= jump;
		}
	}
}

/* A @path of "-" is standard input. */
void dump_open(struct dump *dump, const struct dump_format *format, const char *path)
{
	bool named = strcmp(path, "-");

	*dump = (struct dump){
		.format = *format,
		.name = named ? path : "standard input",
		.file = named ? fopen(path, "re") : stdin,
		.size = format->clock ? PIECE_BYTES : (size_t)format->stride * format->height,
	};
	if (!dump->file)
		die_reading(dump);

	dump->bytes = xcalloc(dump->size, 1);
	if (!decoder_reads(format))
		dump->samples = xcalloc((size_t)format->width * format->height, sizeof(__le16));

	skip_bytes(dump, format->offset);
	if (dump->position < format->offset)
		die("--offset %llu: %s has only %llu bytes", format->offset, dump->name,
		    dump->position);
}

static void skip_frames(struct dump *dump, u64 bytes)
{
	skip_bytes(dump, bytes);
	dump->frames = (dump->position - dump->format.offset) / dump->size;
}

/* Pass over the first @count frames, or as many as there are. */
void dump_skip_frames(struct dump *dump, u64 count)
{
	if (dump->format.clock) {
		while (dump->frames < count && analyser_read_frame(dump))
			dump->frames++;
	} else {
		skip_frames(dump, count * dump->size);
	}
}

static void unpack(struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	__le16 *out = dump->samples;

	for (const u8 *line = dump->bytes; line < dump->bytes + dump->size; line += f->stride)
		for (unsigned int x = 0; x < f->width; x++)
			*out++ = htole16(layout_sample(f->layout, f->shift, line, x));
}

/* A cut last frame is ordinary, but it is also what a wrong size leaves. */
static void finish_frames(const struct dump *dump)
{
	const struct dump_format *f = &dump->format;
	u64 bytes = dump->position - f->offset;
	char *text;

	if (dump->frames && !(bytes % dump->size))
		return;

	text = xasprintf("%s has %llu bytes%s, but a %ux%u frame takes %zu", dump->name, bytes,
			 f->offset ? " after the offset" : "", f->width, f->height, dump->size);
	append(&text, ": %llu whole, %llu bytes over", dump->frames, bytes % dump->size);
	if (!dump->frames)
		die("%s; %s", text, dump_size_advice(dump));

	note("%s and left out; if the end is not just cut, check --size and --offset", text);
	free(text);
}

/*
 * The next frame, or NULL at the end, which ends the program if there was no
 * whole frame at all.
 */
const void *dump_read_frame(struct dump *dump)
{
	if (dump->format.clock && !analyser_read_frame(dump)) {
		analyser_finish(dump);
		return NULL;
	}

	if (!dump->format.clock) {
		if (dump_fill(dump) < dump->size) {
			finish_frames(dump);
			return NULL;
		}
		if (dump->samples)
			unpack(dump);
	}

	dump->frames++;

	return dump->samples ? (void *)dump->samples : dump->bytes;
}

/* For a reader that stops early: say if a file is not whole frames. A pipe is left alone. */
void dump_check_length(struct dump *dump)
{
	struct stat st;

	if (dump->format.clock || fstat(fileno(dump->file), &st) || !S_ISREG(st.st_mode))
		return;

	skip_frames(dump, UINT64_MAX);
	finish_frames(dump);
}

void dump_close(struct dump *dump)
{
	fclose(dump->file);
	free(dump->samples);
	free(dump->bytes);
}
