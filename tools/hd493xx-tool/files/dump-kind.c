// SPDX-License-Identifier: GPL-2.0-only
/* Files that are no binary dump at all, known by how they begin. */

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "files/cells.h"
#include "files/dump.h"

#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define LEAST_TEXT_ROWS	4

#define SIGROK_REMEDY	"convert it with \"sigrok-cli -i FILE -O binary -o dump.bin\""
#define VCD_REMEDY	"convert it with \"sigrok-cli -I vcd:downsample=N -i FILE -O binary -o dump.bin\", where N is the analyser's period in the file's time units"
#define EXPORT_REMEDY	"export it as binary, with a word of all channels for each sample"
#define UNPACK_REMEDY	"unpack it first, or into a pipe"
#define PICTURE_REMEDY	"give the dump itself"

/* Whether the @size bytes of @text are rows of ASCII with numbers, below any header. */
static bool is_text(const char *text, size_t size)
{
	unsigned int rows = 0;
	bool digit = false;

	if (strlen(text) < size)
		return false;

	for (const char *p = strchrnul(text, '\n'); *p; p++) {
		if (!isprint((u8)*p) && !strchr("\t\r\n", *p))
			return false;

		rows += *p == '\n' && digit;
		digit = *p != '\n' && (digit || isdigit(*p));
	}

	return rows >= LEAST_TEXT_ROWS;
}

/* End the program if the @size bytes at @head begin a file that is no plain dump. */
void dump_refuse_other_kinds(const struct dump *dump, const u8 *head, size_t size)
{
	static const struct {
		const char *pattern, *kind, *remedy;
	} kinds[] = {
		{ "PK\3\4*", "a zip archive, as a sigrok session (.sr) is", SIGROK_REMEDY },
		{ "$date*", "a VCD file", VCD_REMEDY },
		{ "$version*", "a VCD file", VCD_REMEDY },
		{ "$comment*", "a VCD file", VCD_REMEDY },
		{ "$timescale*", "a VCD file", VCD_REMEDY },
		{ "META samplerate: *\n$[dvct][aeoi][trm]*", "a VCD file",
		  "delete its first line, and " VCD_REMEDY },
		{ "<SALEAE>*", "one channel of a Saleae Logic 2 export", EXPORT_REMEDY },
		{ "Time*\\[s\\],*", "a table", EXPORT_REMEDY },
		{ "; CSV*", "a table", EXPORT_REMEDY },
		{ "\x89PNG\r\n*", "a PNG picture", PICTURE_REMEDY },
		{ "P[56]\n[0-9#]* *[0-9]\n*", "a PGM or PPM picture", PICTURE_REMEDY },
		{ "\x1f\x8b\x08*", "compressed with gzip", UNPACK_REMEDY },
		{ "BZh[1-9]1AY&SY*", "compressed with bzip2", UNPACK_REMEDY },
		{ "\3757zXZ", "compressed with xz", UNPACK_REMEDY },
		{ "\x28\xb5\x2f\xfd*", "compressed with zstd", UNPACK_REMEDY },
		{ "\x04\x22\x4d\x18*", "compressed with lz4", UNPACK_REMEDY },
	};
	char *text = allocated(strndup((const char *)head, size));
	const char *name = dump->name, *start = after_prefix(text, BYTE_ORDER_MARK) ?: text;

	start += strspn(start, "\r\n");

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!fnmatch(kinds[i].pattern, start, 0))
			die("%s is %s, not a binary dump: %s", name, kinds[i].kind,
			    kinds[i].remedy);

	if (!fnmatch("META samplerate: *\n*", text, 0))
		die("%s begins with a line of text from sigrok-cli: give --offset %zu", name,
		    strcspn(text, "\n") + 1);

	if (is_text(text, size)) {
		/* In eight bits, a dim picture can be any text. */
		if (dump->format.layout != LAYOUT_8BIT)
			die("%s is text, not a binary dump: " EXPORT_REMEDY, name);
		note("%s looks like text: if it is a table, " EXPORT_REMEDY, name);
	}

	free(text);
}
