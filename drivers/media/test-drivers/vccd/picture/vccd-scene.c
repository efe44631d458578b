// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: the scene, and the CCD's cells that look at it. */

#include <linux/cleanup.h>
#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/firmware.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "vccd-render.h"

#define VCCD_SCENE_FILE		"vccd-scene.ppm"
#define VCCD_SCENE_MAX_SIZE	16384
#define VCCD_CHART_WIDTH	256
#define VCCD_CHART_HEIGHT	6

struct vccd_scene {
	const u8 *rgb;
	u32 width;
	u32 height;
};

/* From the top: colour bars, a ramp, grey steps, finer and finer stripes. */
static u8 vccd_chart_value(u32 x, u32 band, u32 channel)
{
	/* White, yellow, cyan, green, magenta, red, blue, black */
	static const u8 bar_bit[3] = { BIT(1), BIT(2), BIT(0) };
	u32 eighth = x / (VCCD_CHART_WIDTH / 8);

	switch (band) {
	case 0 ... 2:
		return eighth & bar_bit[channel] ? 16 : 224;
	case 3:
		return x;
	case 4:
		return 255 - 255 * eighth / 7;
	default:
		return x & 16 >> eighth / 2 ? 192 : 64;
	}
}

static u8 *vccd_draw_chart(void)
{
	u8 *rgb = kmalloc(VCCD_CHART_WIDTH * VCCD_CHART_HEIGHT * 3, GFP_KERNEL);

	if (!rgb)
		return NULL;

	for (u32 i = 0; i < VCCD_CHART_WIDTH * VCCD_CHART_HEIGHT * 3; i++)
		rgb[i] = vccd_chart_value(i / 3 % VCCD_CHART_WIDTH,
					  i / 3 / VCCD_CHART_WIDTH, i % 3);

	return rgb;
}

static bool vccd_parse_ppm(const struct firmware *file, struct vccd_scene *scene)
{
	char header[64] = {};
	int length;
	u32 white;

	memcpy(header, file->data, min(file->size, sizeof(header) - 1));
	if (sscanf(header, "P6 %u %u %u%n", &scene->width, &scene->height,
		   &white, &length) != 3 || white != 255 || !isspace(header[length]))
		return false;

	scene->rgb = file->data + ++length;

	return in_range(scene->width, 1, VCCD_SCENE_MAX_SIZE) &&
	       in_range(scene->height, 1, VCCD_SCENE_MAX_SIZE) &&
	       file->size - length >= scene->width * scene->height * 3;
}

static void vccd_look_at_row(const struct vccd_board *board,
			     const struct vccd_scene *scene, u32 y, u16 *cells)
{
	const struct vccd_area *picture = &board->picture;
	const u8 *row = scene->rgb + y * scene->height / picture->height * scene->width * 3;
	const char *filter = board->color_filter;

	for (u32 x = 0; x < picture->width; x++) {
		const u8 *rgb = row + x * scene->width / picture->width * 3;

		switch (filter ? filter[y % 2 * 2 + x % 2] : 0) {
		case 'r':
			cells[x] = rgb[0];
			break;
		case 'g':
			cells[x] = rgb[1];
			break;
		case 'b':
			cells[x] = rgb[2];
			break;
		default:
			cells[x] = (rgb[0] + 2 * rgb[1] + rgb[2] + 2) / 4;
		}
	}
}

static void vccd_look_at(const struct vccd_board *board,
			 const struct vccd_scene *scene, u16 *cells, u32 stride)
{
	const struct vccd_area *picture = &board->picture;
	const struct vccd_area *black = &board->black;

	for (u32 row = 0; row < board->height; row++, cells += stride) {
		memset16(cells, VCCD_CELL_DUMMY, stride);
		if (in_range(row, black->top, black->height))
			memset16(cells + black->left, VCCD_CELL_BLACK, black->width);
		if (vccd_is_picture_row(board, row))
			vccd_look_at_row(board, scene, row - picture->top,
					 cells + picture->left);
		cond_resched();
	}
}

static int vccd_look_at_chart(const struct vccd_board *board, u16 *cells, u32 stride)
{
	u8 *rgb __free(kfree) = vccd_draw_chart();
	const struct vccd_scene chart = { rgb, VCCD_CHART_WIDTH, VCCD_CHART_HEIGHT };

	if (!rgb)
		return -ENOMEM;

	vccd_look_at(board, &chart, cells, stride);

	return 0;
}

/* Fill the raster's @cells, whose rows are @stride apart. */
int vccd_scene_load(struct vccd *vccd, u16 *cells, u32 stride)
{
	const struct firmware *file __free(firmware) = NULL;
	struct vccd_scene scene;
	int ret;

	ret = request_firmware_direct(&file, VCCD_SCENE_FILE, vccd->dev);
	if (ret == -ENOENT)
		return vccd_look_at_chart(&vccd->board, cells, stride);
	if (ret)
		return dev_err_probe(vccd->dev, ret, "cannot load %s\n", VCCD_SCENE_FILE);

	if (!vccd_parse_ppm(file, &scene))
		return dev_err_probe(vccd->dev, -EINVAL,
				     "%s is not a whole 8-bit binary PPM without comments\n",
				     VCCD_SCENE_FILE);

	vccd_look_at(&vccd->board, &scene, cells, stride);

	return 0;
}
