// SPDX-License-Identifier: GPL-2.0-only
/*
 * Frames of the mosaic scene must be right to the last bit, however they are
 * coded, cropped, stored and fetched.
 *
 * Usage: bridge-frames scene
 *        bridge-frames codes|formats|patterns|memory DEVICE
 *        bridge-frames compare|compare-rgb DEVICE <FRAMES
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/hd493xx.h>
#include <linux/udmabuf.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../lib/mosaic.h"

#define CAPTURE		V4L2_BUF_TYPE_VIDEO_CAPTURE
#define DIRT		0xa5

static struct camera cam;
static struct mosaic mosaic;

static void set_coding(int code, int inversion, int timing)
{
	MUST(camera_set_control(&cam, V4L2_CID_HD493XX_OUTPUT_CODE, code));
	MUST(camera_set_control(&cam, V4L2_CID_HD493XX_INVERT_MSB, inversion & 1));
	MUST(camera_set_control(&cam, V4L2_CID_HD493XX_INVERT_LSBS, inversion >> 1));
	MUST(camera_set_control(&cam, V4L2_CID_HD493XX_REFERENCE_TIMING, timing));
}

static void first_frame(struct frame *frame)
{
	MUST(camera_start(&cam, 2));
	MUST(camera_dequeue(&cam, frame));
	if (frame->sequence || frame->error)
		errx(1, "the first frame has number %u and error flag %d",
		     frame->sequence, frame->error);
}

/* The first frame, and the next one that lands in its buffer, dirtied. */
static void require_stream(void)
{
	struct frame frame, other;

	mosaic_predict(&mosaic, &cam);
	first_frame(&frame);
	mosaic_require(&mosaic, frame.data, frame.bytes);

	memset(cam.maps[frame.index], DIRT, cam.length);
	MUST(camera_queue(&cam, &frame));
	MUST(camera_dequeue(&cam, &other));
	MUST(camera_dequeue(&cam, &frame));
	mosaic_require(&mosaic, frame.data, frame.bytes);
	MUST(camera_stop(&cam));
}

static void test_codes(void)
{
	unsigned int streams = 0;

	MUST(camera_set_10_bits(&cam));

	for (int code = 0; code < 4; code++) {
		int timings = code >= V4L2_HD493XX_CODE_DIFF_BINARY ? 4 : 1;

		for (int i = 0; i < 4 * timings; i++, streams++) {
			set_coding(code, i % 4, i / 4);
			require_stream();
		}
	}

	printf("%u codings\n", streams);
}

static void set_format(struct v4l2_pix_format pix)
{
	struct v4l2_format format = { .type = CAPTURE, .fmt.pix = pix };

	MUST(camera_ioctl(&cam, VIDIOC_S_FMT, &format));
	cam.format = format.fmt.pix;
}

/* Padding comes when asked for, is written, and goes when a program asks for none. */
static void require_padding(void)
{
	struct v4l2_pix_format tight = cam.format, pix = tight;

	pix.bytesperline += 10;
	set_format(pix);
	if (cam.format.bytesperline != pix.bytesperline)
		errx(1, "the stride was not granted");
	require_stream();

	pix.bytesperline = 0;
	set_format(pix);
	if (cam.format.bytesperline != tight.bytesperline)
		errx(1, "the padding was kept");
}

static void test_formats(void)
{
	struct v4l2_fmtdesc desc = { .type = CAPTURE };
	struct v4l2_rect crops[5];

	MUST(camera_get_selection(&cam, V4L2_SEL_TGT_CROP_BOUNDS, &crops[0]));
	MUST(camera_get_selection(&cam, V4L2_SEL_TGT_CROP_DEFAULT, &crops[4]));
	crops[1] = (struct v4l2_rect){ crops[4].left + 1, crops[4].top, 41, 7 };
	crops[2] = (struct v4l2_rect){ crops[4].left - 2, crops[4].top - 1, 6, 4 };
	crops[3] = (struct v4l2_rect){ crops[4].left + 19, crops[4].top + 3, 47, 9 };
	set_coding(V4L2_HD493XX_CODE_DIFF_GRAY, 0, 0);

	for (; !camera_ioctl(&cam, VIDIOC_ENUM_FMT, &desc); desc.index++) {
		MUST(camera_set_format(&cam, desc.pixelformat));

		for (unsigned int i = 0; i < 5; i++) {
			MUST(camera_set_crop(&cam, crops[i]));
			if (cam.format.pixelformat != desc.pixelformat ||
			    cam.format.width != crops[i].width ||
			    cam.format.height != crops[i].height ||
			    abs(cam.crop.left - crops[i].left) > 1 ||
			    abs(cam.crop.top - crops[i].top) > 1)
				errx(1, "crop %u gave another format or place", i);
			require_stream();
		}

		require_padding();
		printf("%.4s,", (const char *)&desc.pixelformat);
	}
}

/* Code and inversions must not touch the pattern. */
static void test_patterns(void)
{
	static const unsigned int words[] = { 0x2aa, 0x155, 0x0aa, 0x355 };
	struct frame frame;

	MUST(camera_set_10_bits(&cam));

	for (int i = 0; i < 4; i++) {
		set_coding(3 - i, 3 - i, 0);
		MUST(camera_set_control(&cam, V4L2_CID_TEST_PATTERN, i + 1));
		first_frame(&frame);

		for (unsigned int y = 0; y < cam.format.height; y++)
			for (unsigned int x = 0; x < cam.format.width; x++)
				if (camera_pixel(&cam, &frame, x, y) != words[i])
					errx(1, "%u,%u is not %#x", x, y, words[i]);

		MUST(camera_stop(&cam));
	}

	MUST(camera_set_control(&cam, V4L2_CID_TEST_PATTERN, 0));
}

static void *map(int fd, size_t size)
{
	void *data = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (data == MAP_FAILED)
		err(1, "mmap");

	return data;
}

static void request(unsigned int memory, unsigned int count)
{
	struct v4l2_requestbuffers req = { .count = count, .type = CAPTURE, .memory = memory };

	MUST(camera_ioctl(&cam, VIDIOC_REQBUFS, &req));
}

/* Capture into @buffer, whose memory is at @data. */
static void require_buffer(struct v4l2_buffer buffer, void *data)
{
	struct pollfd wait = { .fd = cam.fd, .events = POLLIN };
	int type = CAPTURE;

	memset(data, DIRT, cam.format.sizeimage);
	buffer.type = CAPTURE;
	MUST(camera_ioctl(&cam, VIDIOC_QBUF, &buffer));
	MUST(camera_ioctl(&cam, VIDIOC_STREAMON, &type));
	poll(&wait, 1, CAMERA_TIMEOUT_MS);
	MUST(camera_ioctl(&cam, VIDIOC_DQBUF, &buffer));
	MUST(camera_ioctl(&cam, VIDIOC_STREAMOFF, &type));

	mosaic_require(&mosaic, data, buffer.bytesused);
	if ((buffer.flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) !=
	    V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC)
		errx(1, "the timestamp is not monotonic");
}

static void test_user_pointer(size_t size)
{
	uint8_t *data = malloc(size + 4);
	struct v4l2_buffer buffer = {
		.type = CAPTURE,
		.memory = V4L2_MEMORY_USERPTR,
		.m.userptr = (unsigned long)data + 1,
		.length = size,
	};

	request(V4L2_MEMORY_USERPTR, 1);
	if (camera_ioctl(&cam, VIDIOC_QBUF, &buffer) != -EINVAL)
		errx(1, "16-bit pixels were let in at an odd address");

	buffer.m.userptr++;
	memset(data, DIRT, size + 4);
	require_buffer(buffer, data + 2);
	if (data[1] != DIRT || data[size + 2] != DIRT)
		errx(1, "a byte outside the buffer was written");
}

static void test_export(size_t size)
{
	struct v4l2_exportbuffer exported = { .type = CAPTURE, .flags = O_RDWR };

	request(V4L2_MEMORY_MMAP, 1);
	MUST(camera_ioctl(&cam, VIDIOC_EXPBUF, &exported));
	require_buffer((struct v4l2_buffer){ .memory = V4L2_MEMORY_MMAP },
		       map(exported.fd, size));
}

static void test_import(size_t size)
{
	struct udmabuf_create create = {
		.memfd = memfd_create("frame", MFD_ALLOW_SEALING),
		.size = (size / getpagesize() + 1) * getpagesize(),
	};
	struct v4l2_buffer buffer = { .memory = V4L2_MEMORY_DMABUF };

	if (ftruncate(create.memfd, create.size) ||
	    fcntl(create.memfd, F_ADD_SEALS, F_SEAL_SHRINK))
		err(1, "memfd");

	buffer.m.fd = ioctl(open("/dev/udmabuf", O_RDWR), UDMABUF_CREATE, &create);
	if (buffer.m.fd < 0)
		err(1, "udmabuf");

	request(V4L2_MEMORY_DMABUF, 1);
	require_buffer(buffer, map(create.memfd, size));
}

/* Whole frames from a stream of bytes, read in pieces of the C library's size. */
static unsigned int require_frames(FILE *file, unsigned int limit)
{
	size_t size = cam.format.sizeimage, got;
	void *data = malloc(size);
	unsigned int frames = 0;

	for (; frames < limit && (got = fread(data, 1, size, file)); frames++)
		mosaic_require(&mosaic, data, got);

	free(data);

	return frames;
}

static void test_memory(void)
{
	MUST(camera_set_10_bits(&cam));
	set_coding(V4L2_HD493XX_CODE_DIFF_GRAY, 0, 0);
	mosaic_predict(&mosaic, &cam);

	test_user_pointer(cam.format.sizeimage);
	test_export(cam.format.sizeimage);
	test_import(cam.format.sizeimage);
	request(V4L2_MEMORY_MMAP, 0);

	fcntl(cam.fd, F_SETFL, 0);
	if (require_frames(fdopen(cam.fd, "r"), 3) != 3)
		err(1, "read");
}

/* Frames that another program captured with the camera as it is set now. */
static void compare(void)
{
	mosaic_predict(&mosaic, &cam);
	printf("%u frames\n", require_frames(stdin, -1));
}

/* The same in RGB, where each pixel must keep the colour that it measured. */
static void compare_rgb(void)
{
	unsigned int width = cam.format.width, size = cam.format.sizeimage;
	uint8_t *rgb = malloc(3 * size), *raw = malloc(size);
	unsigned int frames = 0;

	mosaic_predict(&mosaic, &cam);

	for (; fread(rgb, 3 * size, 1, stdin); frames++) {
		for (unsigned int i = 0; i < size; i++)
			raw[i] = rgb[3 * i + mosaic_channel(&mosaic, i % width, i / width)];
		mosaic_require(&mosaic, raw, size);
	}

	printf("%u frames\n", frames);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} tests[] = {
		{ "codes", test_codes }, { "formats", test_formats },
		{ "patterns", test_patterns }, { "memory", test_memory },
		{ "compare", compare }, { "compare-rgb", compare_rgb }, { }
	};

	if (argc == 2 && !strcmp(argv[1], "scene")) {
		mosaic_print_scene();
		return 0;
	}

	for (unsigned int i = 0; argc == 3 && tests[i].name; i++) {
		if (!strcmp(argv[1], tests[i].name)) {
			MUST(camera_open(&cam, argv[2]));
			tests[i].run();
			return 0;
		}
	}

	errx(2, "usage: bridge-frames scene | TEST DEVICE");
}
