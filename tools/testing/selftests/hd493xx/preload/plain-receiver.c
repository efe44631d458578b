// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make ccd-capture look like an SoC's parallel receiver to one program: it has
 * another name, shows no controls, and delivers the words on the pins with junk
 * in the spare bits. With $MULTIPLANAR set it has the multi-planar interface.
 *
 * $ODD_CHIP makes the chip differ from the drivers' reading of the datasheets:
 * "sign" subtracts the other way round, "pair" leaves the reference pair out of
 * the Gray code.
 *
 * The raster must hold every clock, or the bridge's decoding cannot be undone.
 */

#include <dlfcn.h>
#include <errno.h>
#include <linux/hd493xx.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#define SINGLE	V4L2_BUF_TYPE_VIDEO_CAPTURE
#define MULTI	V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE
#define JUNK	0xa800

static int (*real_ioctl)(int fd, unsigned long request, ...);
static int video = -1;

static int control(uint32_t id)
{
	struct v4l2_control c = { .id = id };

	return real_ioctl(video, VIDIOC_G_CTRL, &c) ? 0 : c.value;
}

static bool odd_chip(const char *how)
{
	return !strcmp(getenv("ODD_CHIP") ?: "", how);
}

/* Backwards, so that the sample before the last is still there. */
static void encode(uint16_t *samples, const struct v4l2_pix_format *pix)
{
	bool live = !control(V4L2_CID_TEST_PATTERN);
	unsigned int code = live ? control(V4L2_CID_HD493XX_OUTPUT_CODE) : 0;
	unsigned int reference = control(V4L2_CID_HD493XX_REFERENCE_COLUMN);
	bool reverse = odd_chip("sign"), plain_pair = odd_chip("pair");
	unsigned int invert = 0;

	if (live)
		invert = control(V4L2_CID_HD493XX_INVERT_MSB) * 0x200 +
			 control(V4L2_CID_HD493XX_INVERT_LSBS) * 0x1ff;

	for (size_t n = pix->width * pix->height; n--;) {
		bool pair = code & 2 && n % pix->width - reference < 2;
		unsigned int word = samples[n];

		if (code & 2 && !pair && n >= 2)
			word = (reverse ? samples[n - 2] - word : word - samples[n - 2]) & 0x3ff;
		if (code & 1 && !(pair && plain_pair))
			word ^= word >> 1;
		samples[n] = (word ^ invert) | JUNK;
	}
}

static void undo_decoding(const struct v4l2_buffer *b)
{
	struct v4l2_format format = { .type = SINGLE };
	void *data = mmap(NULL, b->length, PROT_READ | PROT_WRITE, MAP_SHARED, video, b->m.offset);

	if (data == MAP_FAILED || real_ioctl(video, VIDIOC_G_FMT, &format))
		abort();

	encode(data, &format.fmt.pix);
	munmap(data, b->length);
}

static int buffer_ioctl(unsigned long request, struct v4l2_buffer *b, bool multiplanar)
{
	struct v4l2_plane *planes = b->m.planes;
	int ret = real_ioctl(video, request, b);

	if (!ret && request == VIDIOC_DQBUF)
		undo_decoding(b);

	if (multiplanar) {
		planes->length = b->length;
		planes->m.mem_offset = b->m.offset;
		b->m.planes = planes;
		b->length = 1;
	}

	return ret;
}

static int format_ioctl(unsigned long request, struct v4l2_format *f, bool multiplanar)
{
	int ret = real_ioctl(video, request, f);
	struct v4l2_pix_format pix = f->fmt.pix;

	if (multiplanar)
		f->fmt.pix_mp = (struct v4l2_pix_format_mplane){
			.width = pix.width,
			.height = pix.height,
			.pixelformat = pix.pixelformat,
			.plane_fmt = { { pix.sizeimage, pix.bytesperline } },
			.num_planes = 1,
		};

	return ret;
}

/* Every other call that the tool makes names a buffer type, first or second. */
static int typed_ioctl(unsigned long request, void *arg, bool multiplanar)
{
	bool buffer = request == VIDIOC_QUERYBUF || request == VIDIOC_QBUF ||
		      request == VIDIOC_DQBUF;
	uint32_t *type = (uint32_t *)arg +
			 (buffer || request == VIDIOC_REQBUFS || request == VIDIOC_ENUM_FMT);
	uint32_t offered = multiplanar ? MULTI : SINGLE;
	int ret;

	if (*type != offered) {
		errno = EINVAL;
		return -1;
	}

	*type = SINGLE;
	if (buffer)
		ret = buffer_ioctl(request, arg, multiplanar);
	else if (request == VIDIOC_G_FMT || request == VIDIOC_S_FMT)
		ret = format_ioctl(request, arg, multiplanar);
	else
		ret = real_ioctl(video, request, arg);
	*type = offered;

	return ret;
}

int ioctl(int fd, unsigned long request, ...)
{
	bool multiplanar = getenv("MULTIPLANAR");
	struct v4l2_capability *cap;
	va_list args;
	void *arg;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);

	if (!real_ioctl)
		real_ioctl = dlsym(RTLD_NEXT, "ioctl");

	if (request == VIDIOC_QUERYCAP && !real_ioctl(fd, request, arg)) {
		video = fd;
		cap = arg;
		memcpy(cap->driver, "plain", sizeof("plain"));
		if (multiplanar)
			cap->device_caps ^= V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE;
		return 0;
	}

	if (fd != video)
		return real_ioctl(fd, request, arg);

	if (request == VIDIOC_QUERY_EXT_CTRL || request == VIDIOC_G_EXT_CTRLS ||
	    request == VIDIOC_S_EXT_CTRLS) {
		errno = ENOTTY;
		return -1;
	}

	return typed_ioctl(request, arg, multiplanar);
}
