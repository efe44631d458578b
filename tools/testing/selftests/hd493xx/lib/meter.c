// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "meter.h"

#define DARK_COLUMNS	16

void meter_open(struct meter *meter)
{
	struct v4l2_streamparm parm = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_fract *interval = &parm.parm.capture.timeperframe;
	struct camera *cam = &meter->cam;
	struct v4l2_rect rect;

	MUST(camera_open(cam, getenv("VIDEO") ?: "/dev/video0"));
	MUST(camera_set_10_bits(cam));
	MUST(camera_get_selection(cam, V4L2_SEL_TGT_CROP_DEFAULT, &meter->picture));
	MUST(camera_get_selection(cam, V4L2_SEL_TGT_CROP_BOUNDS, &rect));
	meter->raster_lines = rect.top + rect.height;

	rect = meter->picture;
	rect.left -= DARK_COLUMNS;
	rect.width += DARK_COLUMNS;
	MUST(camera_set_crop(cam, rect));
	if (memcmp(&rect, &cam->crop, sizeof(rect)))
		errx(1, "the board has no %d columns before its picture", DARK_COLUMNS);

	MUST(camera_ioctl(cam, VIDIOC_G_PARM, &parm));
	meter->frame_ns = 1e9 * interval->numerator / interval->denominator;
}

struct reading meter_read(struct meter *meter)
{
	struct reading reading = { .lowest = INFINITY, .highest = -INFINITY };
	/* A sample of a wide picture's columns says as much as all of them. */
	unsigned int columns = meter->picture.width < 32 ? meter->picture.width : 32;
	unsigned int lines = meter->picture.height;
	struct camera *cam = &meter->cam;
	struct frame frame;

	MUST(camera_dequeue(cam, &frame));
	reading.time_ns = camera_now_ns();
	if (frame.error)
		errx(1, "frame %u is flagged as bad", frame.sequence);

	for (unsigned int y = 0; y < lines; y++) {
		const uint16_t *line = frame.data + y * cam->format.bytesperline;
		unsigned int dark = 0, squares = 0, lit = 0;
		double black;

		for (unsigned int x = 0; x < DARK_COLUMNS; x++) {
			dark += line[x];
			squares += line[x] * line[x];
		}
		for (unsigned int x = 0; x < columns; x++)
			lit += line[DARK_COLUMNS + x];

		black = (double)dark / DARK_COLUMNS;
		reading.black += black / lines;
		reading.lowest = fmin(reading.lowest, black);
		reading.highest = fmax(reading.highest, black);
		reading.last_black = black;
		reading.signal = (double)lit / columns - black;
		reading.mean += (double)lit / columns / lines;
		reading.noise += (squares - black * dark) / (DARK_COLUMNS - 1) / lines;
	}

	reading.noise = sqrt(reading.noise);
	reading.sequence = frame.sequence;
	reading.stamp_ns = frame.time_ns;
	MUST(camera_queue(cam, &frame));

	return reading;
}

struct reading meter_read_after(struct meter *meter, unsigned int frames)
{
	struct frame frame;

	while (--frames) {
		MUST(camera_dequeue(&meter->cam, &frame));
		MUST(camera_queue(&meter->cam, &frame));
	}

	return meter_read(meter);
}

/* An absent control comes back with the ID 0. */
struct v4l2_queryctrl meter_query(struct meter *meter, uint32_t id)
{
	struct v4l2_queryctrl query = { .id = id };

	if (camera_ioctl(&meter->cam, VIDIOC_QUERYCTRL, &query))
		query.id = 0;

	return query;
}

int meter_control(struct meter *meter, uint32_t id)
{
	int value;

	MUST(camera_get_control(&meter->cam, id, &value));

	return value;
}

double meter_gain(const char *law, int code)
{
	if (!strcmp(law, "adc"))
		return 0.57 + 0.01784 * code;
	if (!strcmp(law, "ccd"))
		return pow(10, (-2.36 + 0.132 * code) / 20);
	if (strcmp(law, "hd49323"))
		errx(1, "no gain law '%s'", law);

	return code < 0 ? 1 + code / 256.0 : pow(10, 0.034 * code / 20);
}
