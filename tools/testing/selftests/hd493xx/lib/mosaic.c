// SPDX-License-Identifier: GPL-2.0-only
/*
 * A scene in which no pixel is like its neighbours, and the frames that an ideal
 * HD49340 makes of it. Documentation/development/virtual-board.rst gives the way from scene
 * to sample, and REJ03F0109 the gain law.
 */

#include <err.h>
#include <errno.h>
#include <linux/hd493xx.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "mosaic.h"

#define SCENE_WIDTH	131
#define SCENE_HEIGHT	97
#define CHANNELS	"RGB"

static unsigned int scene(unsigned int x, unsigned int y, unsigned int channel)
{
	uint32_t hash = ((y * SCENE_WIDTH + x) * 3 + channel + 1) * 0x9e3779b1;

	return (hash ^ hash >> 15) * 0x85ebca6b >> 24;
}

void mosaic_print_scene(void)
{
	printf("P6\n%d %d\n255\n", SCENE_WIDTH, SCENE_HEIGHT);

	for (unsigned int i = 0; i < SCENE_WIDTH * SCENE_HEIGHT * 3; i++)
		putchar(scene(i / 3 % SCENE_WIDTH, i / 3 / SCENE_WIDTH, i % 3));
}

static void read_fourcc(struct mosaic *m)
{
	static const unsigned int bits[] = { 8, 10, 10, 16 };
	static const struct {
		const char *colours;
		uint32_t fourcc[4];
	} kinds[] = {
		{ NULL, { V4L2_PIX_FMT_GREY, V4L2_PIX_FMT_Y10,
			  V4L2_PIX_FMT_Y10P, V4L2_PIX_FMT_Y16 } },
		{ "RGGB", { V4L2_PIX_FMT_SRGGB8, V4L2_PIX_FMT_SRGGB10,
			    V4L2_PIX_FMT_SRGGB10P, V4L2_PIX_FMT_SRGGB16 } },
		{ "GRBG", { V4L2_PIX_FMT_SGRBG8, V4L2_PIX_FMT_SGRBG10,
			    V4L2_PIX_FMT_SGRBG10P, V4L2_PIX_FMT_SGRBG16 } },
		{ "GBRG", { V4L2_PIX_FMT_SGBRG8, V4L2_PIX_FMT_SGBRG10,
			    V4L2_PIX_FMT_SGBRG10P, V4L2_PIX_FMT_SGBRG16 } },
		{ "BGGR", { V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SBGGR10,
			    V4L2_PIX_FMT_SBGGR10P, V4L2_PIX_FMT_SBGGR16 } },
	};

	for (unsigned int i = 0; i < 5 * 4; i++) {
		if (kinds[i / 4].fourcc[i % 4] != m->format.pixelformat)
			continue;

		m->colours = kinds[i / 4].colours;
		m->bits = bits[i % 4];
		m->packed = i % 4 == 2;
		return;
	}

	errx(1, "unknown format %#x", m->format.pixelformat);
}

void mosaic_predict(struct mosaic *m, const struct camera *cam)
{
	int gain, black, code, hblank;

	*m = (struct mosaic){ .format = cam->format, .crop = cam->crop };
	read_fourcc(m);

	MUST(camera_get_selection(cam, V4L2_SEL_TGT_CROP_DEFAULT, &m->picture));
	MUST(camera_get_control(cam, V4L2_CID_ANALOGUE_GAIN, &gain));
	MUST(camera_get_control(cam, V4L2_CID_HD493XX_CLAMP_LEVEL, &black));
	MUST(camera_get_control(cam, V4L2_CID_HD493XX_OUTPUT_CODE, &code));
	MUST(camera_get_control(cam, V4L2_CID_HBLANK, &hblank));
	if (code >= V4L2_HD493XX_CODE_DIFF_BINARY)
		MUST(camera_get_control(cam, V4L2_CID_HD493XX_REFERENCE_COLUMN,
					&m->reference));
	m->continuous = !hblank;

	for (unsigned int v = 0; v < 256; v++) {
		double signal = 3.75 * v * pow(10, (-2.36 + 0.132 * gain) / 20);

		m->level[v] = fmin(black + floor(signal + 0.5), 1023);
	}
}

unsigned int mosaic_channel(const struct mosaic *m, int x, int y)
{
	return strchr(CHANNELS, m->colours[y % 2 * 2 + x % 2]) - CHANNELS;
}

static unsigned int predicted_sample(const struct mosaic *m, int x, int y)
{
	unsigned int column = m->crop.left + x - m->picture.left;
	unsigned int line = m->crop.top + y - m->picture.top;
	unsigned int sx = column * SCENE_WIDTH / m->picture.width;
	unsigned int sy = line * SCENE_HEIGHT / m->picture.height;

	if (x >= (int)m->crop.width)
		return 0;
	if (m->crop.left + x < m->reference && !(m->continuous && m->crop.top + y))
		return 0;
	if (column >= m->picture.width || line >= m->picture.height)
		return m->level[0];
	if (!m->colours)
		return m->level[(scene(sx, sy, 0) + 2 * scene(sx, sy, 1) +
				 scene(sx, sy, 2) + 2) / 4];

	return m->level[scene(sx, sy, mosaic_channel(m, x, y))];
}

static unsigned int predicted(const struct mosaic *m, int x, int y)
{
	unsigned int sample = predicted_sample(m, x, y);

	if (m->bits == 16)
		return sample * 64 + sample / 16;

	return sample >> (10 - m->bits);
}

static unsigned int delivered(const struct mosaic *m, const void *data, int x,
			      int y)
{
	const uint8_t *line = data + y * m->format.bytesperline;
	const uint8_t *group = line + x / 4 * 5;

	if (m->bits == 8)
		return line[x];
	if (m->packed)
		return group[x % 4] << 2 | (group[4] >> x % 4 * 2 & 3);

	return line[2 * x] | line[2 * x + 1] << 8;
}

bool mosaic_pixel_right(const struct mosaic *m, const void *data, int x, int y)
{
	return delivered(m, data, x, y) == predicted(m, x, y);
}

void mosaic_require(const struct mosaic *m, const void *data, size_t bytes)
{
	size_t line = m->format.bytesperline;
	int width = m->packed ? line / 5 * 4 : line / (m->bits > 8 ? 2 : 1);

	if (width < (int)m->crop.width || bytes != line * m->crop.height)
		errx(1, "%zu bytes in lines of %zu, for %ux%u", bytes, line,
		     m->crop.width, m->crop.height);

	for (int y = 0; y < (int)m->crop.height; y++)
		for (int x = 0; x < width; x++)
			if (!mosaic_pixel_right(m, data, x, y))
				errx(1, "%.4s at %d,%d: pixel %d,%d is %u, not %u",
				     (const char *)&m->format.pixelformat,
				     m->crop.left, m->crop.top, x, y,
				     delivered(m, data, x, y), predicted(m, x, y));
}
