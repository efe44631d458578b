// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make ccd-capture look like an SoC's parallel receiver to one program: it has
 * another name, shows no controls, and delivers the words on the pins with junk
 * in the spare bits. With $MULTIPLANAR set it has the multi-planar interface.
 *
 * $ODDITY adds something that the virtual board cannot do:
 *   sign      the chip subtracts the other way round
 *   pair      it leaves the reference pair out of the Gray code
 *   deaf      it sends noise in place of the test words
 *   offset    its black is 8 LSB too high
 *   swapped   D4 and D5 have changed places
 *   crossed   D2 and D4 have
 *   mirrored  each even line and the next have
 *   reversed  all lines have
 *   open      D7 picks up noise
 *   slow      frames take 2% longer
 *   lossy     every other frame is lost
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

static bool odd(const char *how)
{
	return !strcmp(getenv("ODDITY") ?: "", how);
}

static unsigned int cross(unsigned int word, unsigned int a, unsigned int b)
{
	return (word >> a ^ word >> b) & 1 ? word ^ 1 << a ^ 1 << b : word;
}

static void miswire(uint16_t *words, size_t count)
{
	bool deaf = odd("deaf"), swapped = odd("swapped"), crossed = odd("crossed");
	bool reversed = odd("reversed"), open = odd("open"), mirrored = odd("mirrored");

	for (uint16_t *word = words; word < words + count; word++) {
		if (deaf)
			*word = random();
		if (swapped)
			*word = cross(*word, 4, 5);
		if (crossed)
			*word = cross(*word, 2, 4);
		for (unsigned int line = 0; mirrored && line < 10; line += 2)
			*word = cross(*word, line, line + 1);
		for (unsigned int line = 0; reversed && line < 5; line++)
			*word = cross(*word, line, 9 - line);
		if (open && random() % 100 == 0)
			*word ^= 0x80;
	}
}

/* Backwards, so that the sample before the last is still there. */
static void encode(uint16_t *samples, const struct v4l2_pix_format *pix)
{
	bool live = !control(V4L2_CID_TEST_PATTERN);
	unsigned int code = live ? control(V4L2_CID_HD493XX_OUTPUT_CODE) : 0;
	unsigned int reference = control(V4L2_CID_HD493XX_REFERENCE_COLUMN);
	bool reverse = odd("sign"), plain_pair = odd("pair");
	unsigned int invert = 0;

	if (live)
		invert = control(V4L2_CID_HD493XX_INVERT_MSB) * 0x200 +
			 control(V4L2_CID_HD493XX_INVERT_LSBS) * 0x1ff;

	if (live && odd("offset"))
		for (size_t n = 0; n < pix->width * pix->height; n++)
			samples[n] = (samples[n] + 8) & 0x3ff;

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

static void undo_decoding(struct v4l2_buffer *b)
{
	struct v4l2_format format = { .type = SINGLE };
	void *data = mmap(NULL, b->length, PROT_READ | PROT_WRITE, MAP_SHARED, video, b->m.offset);

	if (data == MAP_FAILED || real_ioctl(video, VIDIOC_G_FMT, &format))
		abort();

	encode(data, &format.fmt.pix);
	miswire(data, format.fmt.pix.width * format.fmt.pix.height);
	munmap(data, b->length);

	if (odd("slow") || odd("lossy")) {
		uint64_t us = b->timestamp.tv_sec * 1000000ULL + b->timestamp.tv_usec;

		us += odd("slow") ? us / 50 : us;
		b->timestamp = (struct timeval){ us / 1000000, us % 1000000 };
		b->sequence *= odd("slow") ? 1 : 2;
	}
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
