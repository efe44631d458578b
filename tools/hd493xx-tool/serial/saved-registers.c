// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chip behind a spidev node was last told, since it cannot be asked.
 *
 * The board's options and the registers are kept in the run-time directory,
 * which a reboot empties.
 */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "serial/board.h"
#include "serial/saved-registers.h"
#include "serial/spi.h"

static const struct cli_option *const remembered[] = { chip_options, board_options };

static char *saved_path(void)
{
	return xasprintf("%s/" PROGRAM "-%s.json", getenv("XDG_RUNTIME_DIR") ?: "/run",
			 basename(spi_path()));
}

void saved_registers_forget(void)
{
	char *path;

	if (spi_dry_run())
		return;

	path = saved_path();
	unlink(path);
	free(path);
}

void saved_registers_save(const struct hd493xx_regs *regs)
{
	json_object *saved, *list;
	char *path;

	if (spi_dry_run())
		return;

	saved = report_new();
	for (size_t i = 0; i < ARRAY_SIZE(remembered); i++)
		for (const struct cli_option *o = remembered[i]; o->name; o++)
			if (*o->value)
				report_string(saved, o->name, "%s", *o->value);

	list = report_array(saved, "registers");
	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		report_int(list, NULL, regs->value[reg]);

	path = saved_path();
	if (json_object_to_file(path, saved))
		note("cannot write %s, so \"write\" will not know these settings: %m", path);

	free(path);
	json_object_put(saved);
}

static const char *remembered_option(json_object *saved, const char *name)
{
	return json_object_get_string(json_object_object_get(saved, name));
}

/* Whether the command line names no chip, or the same one in the same mode. */
static bool same_chip(json_object *saved)
{
	const char *name = remembered_option(saved, "chip");
	struct hd493xx_board board;

	if (!name || !board_is_named())
		return name;

	board_parse_chip(&board);

	return board.chip == find_chip(name) &&
	       (board.map == board.chip->map) == !remembered_option(saved, "cds-only");
}

/* Get the registers, and the options that the command line leaves out. */
bool saved_registers_load(struct hd493xx_regs *regs)
{
	char *path = spi_path() ? saved_path() : NULL;
	json_object *saved = path ? json_object_from_file(path) : NULL;
	json_object *list = json_object_object_get(saved, "registers");

	free(path);
	if (!json_object_is_type(list, json_type_array) || !same_chip(saved))
		return false;

	/* The options point into @saved, which therefore stays. */
	for (size_t i = 0; i < ARRAY_SIZE(remembered); i++)
		for (const struct cli_option *o = remembered[i]; o->name; o++)
			*o->value = *o->value ?: remembered_option(saved, o->name);

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		regs->value[reg] = json_object_get_int(json_object_array_get_idx(list, reg));

	return true;
}
