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

static char *shadow_path(void)
{
	return xasprintf("%s/" PROGRAM "-%s.json", getenv("XDG_RUNTIME_DIR") ?: "/run",
			 basename(spi_path()));
}

void shadow_forget(void)
{
	char *path;

	if (spi_dry_run())
		return;

	path = shadow_path();
	unlink(path);
	free(path);
}

void shadow_save(const struct hd493xx_regs *regs)
{
	json_object *shadow, *list;
	char *path;

	if (spi_dry_run())
		return;

	shadow = report_new();
	for (size_t i = 0; i < ARRAY_SIZE(remembered); i++)
		for (const struct cli_option *o = remembered[i]; o->name; o++)
			if (*o->value)
				report_string(shadow, o->name, "%s", *o->value);

	list = report_array(shadow, "registers");
	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		report_int(list, NULL, regs->value[reg]);

	path = shadow_path();
	if (json_object_to_file(path, shadow))
		note("cannot write %s, so \"write\" will not know these settings: %m", path);

	free(path);
	json_object_put(shadow);
}

static const char *remembered_option(json_object *shadow, const char *name)
{
	return json_object_get_string(json_object_object_get(shadow, name));
}

/* Whether the command line names no chip, or the same one in the same mode. */
static bool same_chip(json_object *shadow)
{
	const char *name = remembered_option(shadow, "chip");
	struct hd493xx_board board;

	if (!name || !board_is_named())
		return name;

	board_parse_chip(&board);

	return board.chip == find_chip(name) &&
	       (board.map == board.chip->map) == !remembered_option(shadow, "cds-only");
}

/* Get the registers, and the options that the command line leaves out. */
bool shadow_load(struct hd493xx_regs *regs)
{
	char *path = spi_path() ? shadow_path() : NULL;
	json_object *shadow = path ? json_object_from_file(path) : NULL;
	json_object *list = json_object_object_get(shadow, "registers");

	free(path);
	if (!json_object_is_type(list, json_type_array) || !same_chip(shadow))
		return false;

	/* The options point into @shadow, which therefore stays. */
	for (size_t i = 0; i < ARRAY_SIZE(remembered); i++)
		for (const struct cli_option *o = remembered[i]; o->name; o++)
			*o->value = *o->value ?: remembered_option(shadow, o->name);

	for (unsigned int reg = 0; reg < HD493XX_NUM_CDS_REGS; reg++)
		regs->value[reg] = json_object_get_int(json_object_array_get_idx(list, reg));

	return true;
}
