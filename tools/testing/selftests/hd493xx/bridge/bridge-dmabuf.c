// SPDX-License-Identifier: GPL-2.0-only
/*
 * Buffers that are shared with the kernel's vgem driver.
 *
 * Usage: bridge-dmabuf DEVICE fence|export
 */

#include <drm/drm.h>
#include <drm/vgem_drm.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../lib/camera.h"

#define CAPTURE		V4L2_BUF_TYPE_VIDEO_CAPTURE
#define FRAMES		10

/* Far below the ten seconds after which vgem signals a fence by itself */
#define PATIENCE_MS	200

static struct camera cam;
static int vgem;

static int vgem_ioctl(unsigned long request, void *arg)
{
	return ioctl(vgem, request, arg) ? -errno : 0;
}

static unsigned int add_fence(unsigned int handle)
{
	struct drm_vgem_fence_attach reader = { .handle = handle };

	MUST(vgem_ioctl(DRM_IOCTL_VGEM_FENCE_ATTACH, &reader));

	return reader.out_fence;
}

static struct drm_prime_handle make_buffer(void)
{
	struct drm_mode_create_dumb dumb = {
		.width = cam.format.bytesperline,
		.height = cam.format.height,
		.bpp = 8,
	};
	struct drm_prime_handle prime = { .flags = O_RDWR };

	MUST(vgem_ioctl(DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
	prime.handle = dumb.handle;
	MUST(vgem_ioctl(DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime));

	return prime;
}

static void queue(unsigned int index, int fd)
{
	struct v4l2_buffer buffer = {
		.type = CAPTURE,
		.memory = V4L2_MEMORY_DMABUF,
		.index = index,
		.m.fd = fd,
	};

	MUST(camera_ioctl(&cam, VIDIOC_QBUF, &buffer));
}

/* The next buffer to be filled is @index, or with -1 there is none. */
static void expect_buffer(int index)
{
	struct v4l2_buffer buffer = { .type = CAPTURE, .memory = V4L2_MEMORY_DMABUF };
	struct pollfd wait = { .fd = cam.fd, .events = POLLIN };
	int got = -1;

	if (poll(&wait, 1, PATIENCE_MS)) {
		MUST(camera_ioctl(&cam, VIDIOC_DQBUF, &buffer));
		got = buffer.index;
	}

	if (got != index || buffer.flags & V4L2_BUF_FLAG_ERROR)
		errx(1, "expected buffer %d, got %d with flags %#x", index, got, buffer.flags);
}

/* A buffer that another device still reads is left alone, and holds nothing up. */
static void test_fence(void)
{
	struct v4l2_requestbuffers request = {
		.type = CAPTURE,
		.memory = V4L2_MEMORY_DMABUF,
		.count = 2,
	};
	struct drm_prime_handle busy = make_buffer(), idle = make_buffer();
	struct drm_vgem_fence_signal done = { .fence = add_fence(busy.handle) };
	int type = CAPTURE;
	int64_t began;

	MUST(camera_ioctl(&cam, VIDIOC_REQBUFS, &request));
	queue(0, busy.fd);
	queue(1, idle.fd);
	MUST(camera_ioctl(&cam, VIDIOC_STREAMON, &type));
	expect_buffer(1);
	expect_buffer(-1);

	MUST(vgem_ioctl(DRM_IOCTL_VGEM_FENCE_SIGNAL, &done));
	expect_buffer(0);

	add_fence(busy.handle);
	queue(0, busy.fd);
	expect_buffer(-1);
	began = camera_now_ns();
	MUST(camera_ioctl(&cam, VIDIOC_STREAMOFF, &type));
	if (camera_now_ns() - began > PATIENCE_MS * 1000000LL)
		errx(1, "stream-off waited for the fence");
}

/* Stream into two buffers in turn, of which vgem has mapped one. */
static void test_export(void)
{
	struct v4l2_exportbuffer export = { .type = CAPTURE, .flags = O_RDWR };
	struct drm_prime_handle prime = { };
	struct frame frames[2];

	MUST(camera_start(&cam, 2));
	for (int i = 0; i < 2; i++)
		MUST(camera_dequeue(&cam, &frames[i]));

	MUST(camera_ioctl(&cam, VIDIOC_EXPBUF, &export));
	prime.fd = export.fd;
	MUST(vgem_ioctl(DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime));

	for (int i = 0; i < 2 * FRAMES; i++) {
		MUST(camera_queue(&cam, &frames[i % 2]));
		MUST(camera_dequeue(&cam, &frames[i % 2]));
	}

	/* The mapping outlives the queue. */
	camera_close(&cam);
	printf("%d\n", FRAMES);
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: bridge-dmabuf DEVICE fence|export");

	vgem = open("/dev/dri/card0", O_RDWR);
	if (vgem < 0)
		err(1, "/dev/dri/card0");

	MUST(camera_open(&cam, argv[1]));
	if (!strcmp(argv[2], "fence"))
		test_fence();
	else
		test_export();

	return 0;
}
