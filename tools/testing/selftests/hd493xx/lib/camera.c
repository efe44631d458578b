// SPDX-License-Identifier: GPL-2.0-only
/*
 * V4L2 capture for the tests.
 */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "camera.h"

#define CAPTURE		V4L2_BUF_TYPE_VIDEO_CAPTURE
#define NS_PER_S	1000000000LL

void camera_must(int result, const char *call, const char *file, int line)
{
	if (result >= 0)
		return;

	fprintf(stderr, "%s:%d: %s: %s\n", file, line, call, strerror(-result));
	exit(EXIT_FAILURE);
}

int64_t camera_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int camera_ioctl(const struct camera *cam, unsigned long request, void *arg)
{
	return ioctl(cam->fd, request, arg) ? -errno : 0;
}

int camera_get_selection(const struct camera *cam, uint32_t target,
			 struct v4l2_rect *rect)
{
	struct v4l2_selection sel = { .type = CAPTURE, .target = target };
	int ret = camera_ioctl(cam, VIDIOC_G_SELECTION, &sel);

	*rect = sel.r;

	return ret;
}

static int camera_refresh(struct camera *cam)
{
	struct v4l2_format format = { .type = CAPTURE };
	int ret = camera_ioctl(cam, VIDIOC_G_FMT, &format);

	cam->format = format.fmt.pix;

	return ret ?: camera_get_selection(cam, V4L2_SEL_TGT_CROP, &cam->crop);
}

int camera_open(struct camera *cam, const char *path)
{
	int ret;

	*cam = (struct camera){ .timeout_ms = CAMERA_TIMEOUT_MS };
	cam->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (cam->fd < 0)
		return -errno;

	/* A subdevice node has neither format nor crop of this kind. */
	ret = camera_refresh(cam);
	if (!ret || ret == -ENOTTY)
		return 0;

	camera_close(cam);

	return ret;
}

static void camera_unmap(struct camera *cam)
{
	while (cam->count)
		munmap(cam->maps[--cam->count], cam->length);
}

void camera_close(struct camera *cam)
{
	camera_unmap(cam);
	close(cam->fd);
	cam->fd = -1;
}

int camera_get_control(const struct camera *cam, uint32_t id, int *value)
{
	struct v4l2_control control = { .id = id };
	int ret = camera_ioctl(cam, VIDIOC_G_CTRL, &control);

	*value = control.value;

	return ret;
}

int camera_get_control64(const struct camera *cam, uint32_t id, int64_t *value)
{
	struct v4l2_ext_control control = { .id = id };
	struct v4l2_ext_controls list = { .count = 1, .controls = &control };
	int ret = camera_ioctl(cam, VIDIOC_G_EXT_CTRLS, &list);

	*value = control.value64;

	return ret;
}

int camera_set_control(const struct camera *cam, uint32_t id, int value)
{
	struct v4l2_control control = { .id = id, .value = value };

	return camera_ioctl(cam, VIDIOC_S_CTRL, &control);
}

int camera_set_format(struct camera *cam, uint32_t fourcc)
{
	struct v4l2_format format = {
		.type = CAPTURE,
		.fmt.pix.width = cam->crop.width,
		.fmt.pix.height = cam->crop.height,
		.fmt.pix.pixelformat = fourcc,
	};

	return camera_ioctl(cam, VIDIOC_S_FMT, &format) ?: camera_refresh(cam);
}

int camera_set_crop(struct camera *cam, struct v4l2_rect crop)
{
	struct v4l2_selection sel = {
		.type = CAPTURE,
		.target = V4L2_SEL_TGT_CROP,
		.r = crop,
	};

	return camera_ioctl(cam, VIDIOC_S_SELECTION, &sel) ?: camera_refresh(cam);
}

int camera_set_10_bits(struct camera *cam)
{
	struct v4l2_fmtdesc desc = { .type = CAPTURE };
	int ret;

	for (; !(ret = camera_ioctl(cam, VIDIOC_ENUM_FMT, &desc)); desc.index++) {
		switch (desc.pixelformat) {
		case V4L2_PIX_FMT_Y10:
		case V4L2_PIX_FMT_SBGGR10:
		case V4L2_PIX_FMT_SGBRG10:
		case V4L2_PIX_FMT_SGRBG10:
		case V4L2_PIX_FMT_SRGGB10:
			return camera_set_format(cam, desc.pixelformat);
		}
	}

	return ret;
}

unsigned int camera_pixel(const struct camera *cam, const struct frame *frame,
			  unsigned int x, unsigned int y)
{
	const uint16_t *line = frame->data + (size_t)y * cam->format.bytesperline;

	return le16toh(line[x]);
}

static struct v4l2_buffer camera_buffer(unsigned int index)
{
	return (struct v4l2_buffer){
		.type = CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
		.index = index,
	};
}

static int camera_request(struct camera *cam, unsigned int count)
{
	struct v4l2_requestbuffers request = {
		.type = CAPTURE,
		.memory = V4L2_MEMORY_MMAP,
		.count = count,
	};

	return camera_ioctl(cam, VIDIOC_REQBUFS, &request);
}

static int camera_add_buffer(struct camera *cam)
{
	struct v4l2_buffer buffer = camera_buffer(cam->count);
	int ret = camera_ioctl(cam, VIDIOC_QUERYBUF, &buffer);
	void *map;

	if (ret)
		return ret;

	map = mmap(NULL, buffer.length, PROT_READ | PROT_WRITE, MAP_SHARED,
		   cam->fd, buffer.m.offset);
	if (map == MAP_FAILED)
		return -errno;

	cam->length = buffer.length;
	cam->maps[cam->count++] = map;

	return camera_ioctl(cam, VIDIOC_QBUF, &buffer);
}

int camera_start(struct camera *cam, unsigned int count)
{
	int type = CAPTURE;
	int ret;

	if (count > CAMERA_MAX_BUFFERS)
		return -EINVAL;

	ret = camera_request(cam, count);
	if (ret)
		return ret;

	while (!ret && cam->count < count)
		ret = camera_add_buffer(cam);

	ret = ret ?: camera_ioctl(cam, VIDIOC_STREAMON, &type);
	if (ret)
		camera_stop(cam);

	return ret;
}

int camera_stop(struct camera *cam)
{
	int type = CAPTURE;
	int ret = camera_ioctl(cam, VIDIOC_STREAMOFF, &type);

	camera_unmap(cam);

	return ret ?: camera_request(cam, 0);
}

int camera_dequeue(struct camera *cam, struct frame *frame)
{
	struct pollfd wait = { .fd = cam->fd, .events = POLLIN };
	struct v4l2_buffer buffer = camera_buffer(0);
	int ret = poll(&wait, 1, cam->timeout_ms);

	if (ret <= 0)
		return ret ? -errno : -ETIMEDOUT;

	ret = camera_ioctl(cam, VIDIOC_DQBUF, &buffer);
	if (ret)
		return ret;

	*frame = (struct frame){
		.data = cam->maps[buffer.index],
		.bytes = buffer.bytesused,
		.index = buffer.index,
		.sequence = buffer.sequence,
		.time_ns = buffer.timestamp.tv_sec * NS_PER_S +
			   buffer.timestamp.tv_usec * 1000LL,
		.error = buffer.flags & V4L2_BUF_FLAG_ERROR,
	};

	return 0;
}

int camera_queue(struct camera *cam, const struct frame *frame)
{
	struct v4l2_buffer buffer = camera_buffer(frame->index);

	return camera_ioctl(cam, VIDIOC_QBUF, &buffer);
}
