/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * V4L2 capture for the tests.
 *
 * Every function that can fail returns 0 or a negative error number. Wrap a
 * call in MUST() where a failure ends the test.
 */

#ifndef CAMERA_H
#define CAMERA_H

#include <linux/videodev2.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CAMERA_MAX_BUFFERS	32
#define CAMERA_TIMEOUT_MS	10000

#define MUST(call)		camera_must(call, #call, __FILE__, __LINE__)

/**
 * struct camera - An open video or subdevice node
 * @fd: the node, non-blocking
 * @format: the current format; all 0 on a subdevice node
 * @crop: the current crop rectangle, in the raster; likewise
 * @timeout_ms: how long camera_dequeue() waits
 * @count: number of mapped buffers
 * @length: size of each
 * @maps: where they are
 */
struct camera {
	int fd;
	struct v4l2_pix_format format;
	struct v4l2_rect crop;
	int timeout_ms;
	unsigned int count;
	size_t length;
	void *maps[CAMERA_MAX_BUFFERS];
};

/**
 * struct frame - A dequeued buffer
 * @data: the pixels, valid until camera_queue()
 * @bytes: how many bytes were delivered
 * @index: the buffer
 * @sequence: the frame's number
 * @time_ns: its timestamp, on CLOCK_MONOTONIC
 * @error: the driver flagged the buffer
 */
struct frame {
	const void *data;
	size_t bytes;
	unsigned int index;
	unsigned int sequence;
	int64_t time_ns;
	bool error;
};

void camera_must(int result, const char *call, const char *file, int line);
int64_t camera_now_ns(void);

int camera_open(struct camera *cam, const char *path);
void camera_close(struct camera *cam);
int camera_ioctl(const struct camera *cam, unsigned long request, void *arg);

int camera_get_control(const struct camera *cam, uint32_t id, int *value);
int camera_get_control64(const struct camera *cam, uint32_t id, int64_t *value);
int camera_set_control(const struct camera *cam, uint32_t id, int value);

/* These update @format and @crop with what the driver chose. */
int camera_set_format(struct camera *cam, uint32_t fourcc);
int camera_set_crop(struct camera *cam, struct v4l2_rect crop);
int camera_get_selection(const struct camera *cam, uint32_t target,
			 struct v4l2_rect *rect);

/* Choose the one format with 10 bits in a 16-bit word, for camera_pixel(). */
int camera_set_10_bits(struct camera *cam);
unsigned int camera_pixel(const struct camera *cam, const struct frame *frame,
			  unsigned int x, unsigned int y);

/* Map and queue @count buffers, and stream on; camera_stop() undoes it all. */
int camera_start(struct camera *cam, unsigned int count);
int camera_stop(struct camera *cam);

/* -ETIMEDOUT if no frame comes within @timeout_ms. */
int camera_dequeue(struct camera *cam, struct frame *frame);
int camera_queue(struct camera *cam, const struct frame *frame);

#endif /* CAMERA_H */
