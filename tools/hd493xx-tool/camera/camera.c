// SPDX-License-Identifier: GPL-2.0-only
/*
 * A running camera: whole rasters from any V4L2 receiver.
 *
 * Controls are changed between streams, never in one. A stream starts with a
 * calibration and a settled black level, so no frame shows older settings.
 * However the program ends, controls, crop and format are put back.
 */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "camera/camera.h"

#define BUFFERS			4
#define MAX_DAMAGED_FRAMES	8
#define TIMEOUT_SECONDS		5
#define TIMEOUT_FRAMES		16
#define SLOW_FRAME_SECONDS	2

/* Few receivers ask the front end how many frames its clamp needs to settle. */
#define SETTLING_FRAMES		3

static struct {
	const char *device, *subdev;
} opt;

const struct cli_option camera_options[] = {
	{ "device", "PATH", &opt.device, "the video node (default /dev/video0)" },
	{ "subdev", "PATH", &opt.subdev, "the front end's node (default: look for it)" },
	{ }
};

static struct camera camera;

static struct {
	int fd;
	enum v4l2_buf_type type;
	struct v4l2_selection old_crop;
	struct v4l2_format old_format;
	bool crops;
	unsigned int stride;
	unsigned int count;
	struct {
		void *data;
		size_t length;
	} buffers[VIDEO_MAX_FRAME];
} video;

static void video_ioctl(unsigned long request, void *argument, const char *action)
{
	if (ioctl(video.fd, request, argument))
		die("%s cannot %s: %m%s", camera.path, action,
		    errno == EBUSY ? "; another program is using it" : "");
}

static bool multiplanar(void)
{
	return V4L2_TYPE_IS_MULTIPLANAR(video.type);
}

/* A buffer's description. The one plane of a multi-planar buffer is in @plane. */
static struct v4l2_buffer describe_buffer(unsigned int index, struct v4l2_plane *plane)
{
	struct v4l2_buffer buffer = {
		.index = index,
		.type = video.type,
		.memory = V4L2_MEMORY_MMAP,
	};

	*plane = (struct v4l2_plane){ };
	if (multiplanar()) {
		buffer.m.planes = plane;
		buffer.length = 1;
	}

	return buffer;
}

static void map_buffers(void)
{
	struct v4l2_requestbuffers request = { BUFFERS, video.type, V4L2_MEMORY_MMAP };

	video_ioctl(VIDIOC_REQBUFS, &request, "allocate buffers");

	for (; video.count < request.count; video.count++) {
		struct v4l2_plane plane;
		struct v4l2_buffer b = describe_buffer(video.count, &plane);
		size_t length;
		void *data;

		video_ioctl(VIDIOC_QUERYBUF, &b, "describe a buffer");
		length = multiplanar() ? plane.length : b.length;
		if (length < (size_t)video.stride * camera.height)
			die("%s has buffers of only %zu bytes", camera.path, length);

		data = mmap(NULL, length, PROT_READ, MAP_SHARED, video.fd,
			    multiplanar() ? plane.m.mem_offset : b.m.offset);
		if (data == MAP_FAILED)
			die("%s cannot map a buffer: %m", camera.path);

		video.buffers[video.count].data = data;
		video.buffers[video.count].length = length;
	}
}

static void camera_restore(void)
{
	struct v4l2_requestbuffers none = { 0, video.type, V4L2_MEMORY_MMAP };

	ioctl(video.fd, VIDIOC_STREAMOFF, &video.type);
	for (unsigned int i = 0; i < video.count; i++)
		munmap(video.buffers[i].data, video.buffers[i].length);
	ioctl(video.fd, VIDIOC_REQBUFS, &none);

	frontend_restore();
	if (video.crops)
		ioctl(video.fd, VIDIOC_S_SELECTION, &video.old_crop);

	/* A node that another program holds did not take the new format either. */
	if (ioctl(video.fd, VIDIOC_S_FMT, &video.old_format) && errno != EBUSY)
		note("cannot set the format of %s back: %m", camera.path);
}

/* A format of one sample in each 16-bit word. Its colour order does not matter. */
static u32 choose_pixel_format(void)
{
	struct v4l2_fmtdesc format = { .type = video.type };

	for (; !ioctl(video.fd, VIDIOC_ENUM_FMT, &format); format.index++) {
		switch (format.pixelformat) {
		case V4L2_PIX_FMT_Y10:
		case V4L2_PIX_FMT_SRGGB10:
		case V4L2_PIX_FMT_SGRBG10:
		case V4L2_PIX_FMT_SGBRG10:
		case V4L2_PIX_FMT_SBGGR10:
			return format.pixelformat;
		}
	}

	die("%s offers no format with 10 bits in a 16-bit word", camera.path);
}

static void select_whole_raster(void)
{
	struct v4l2_selection crop = {
		.type = video.type,
		.target = V4L2_SEL_TGT_CROP,
		.r = { 0, 0, camera.width, camera.height },
	};
	struct v4l2_format f = { .type = video.type };

	/* Whether a receiver that cannot crop will do shows in the format's size. */
	if (video.crops)
		ioctl(video.fd, VIDIOC_S_SELECTION, &crop);

	/* The multi-planar format begins with the same three members. */
	f.fmt.pix.width = camera.width;
	f.fmt.pix.height = camera.height;
	f.fmt.pix.pixelformat = choose_pixel_format();
	video_ioctl(VIDIOC_S_FMT, &f, "set the format");

	if (f.fmt.pix.width != camera.width || f.fmt.pix.height != camera.height)
		die("%s gives %ux%u of the %ux%u raster: let media-ctl pass all of it",
		    camera.path, f.fmt.pix.width, f.fmt.pix.height, camera.width, camera.height);

	video.stride = multiplanar() ? f.fmt.pix_mp.plane_fmt[0].bytesperline :
				       f.fmt.pix.bytesperline;
	if (video.stride < camera.width * sizeof(u16))
		die("%s gives lines of %u bytes for %u samples", camera.path, video.stride,
		    camera.width);
}

static struct receiver open_video(void)
{
	struct v4l2_capability cap;
	struct stat st;

	camera.path = opt.device ?: "/dev/video0";
	video.fd = open(camera.path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (video.fd < 0 || fstat(video.fd, &st))
		die("cannot open %s: %m", camera.path);

	if (ioctl(video.fd, VIDIOC_QUERYCAP, &cap) ||
	    !(cap.device_caps & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)))
		die("%s is not a video capture node", camera.path);

	camera.decodes = !strcmp((char *)cap.driver, "ccd-capture");
	video.type = cap.device_caps & V4L2_CAP_VIDEO_CAPTURE ?
		     V4L2_BUF_TYPE_VIDEO_CAPTURE : V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;

	video.old_format.type = video.type;
	video_ioctl(VIDIOC_G_FMT, &video.old_format, "tell its format");

	video.old_crop.type = video.type;
	video.old_crop.target = V4L2_SEL_TGT_CROP;
	video.crops = !ioctl(video.fd, VIDIOC_G_SELECTION, &video.old_crop);

	return (struct receiver){ camera.path, video.fd, st.st_rdev };
}

static void read_geometry(void)
{
	s64 hblank = control_get(V4L2_CID_HBLANK)->value;
	s64 vblank = control_get(V4L2_CID_VBLANK)->value;
	u32 raster[2];

	frontend_property("renesas,raster-size", raster, ARRAY_SIZE(raster));
	camera.width = raster[0];
	camera.height = raster[1];
	camera.picture = frontend_area("renesas,picture-area");
	if (frontend_has_property(BLACK_AREA))
		camera.black = frontend_area(BLACK_AREA);

	frontend_string("renesas,color-filter", camera.color_filter, sizeof(camera.color_filter));
	camera.adc_input = frontend_has_property("renesas,adc-input");
	camera.continuous = !hblank;
	camera.frame_lines = camera.height + vblank;
	camera.frame_period = (double)(camera.width + hblank) * camera.frame_lines /
			      control_get(V4L2_CID_PIXEL_RATE)->value;
}

/* Open the camera that the options name, and set it to run freely in plain binary. */
const struct camera *camera_open(void)
{
	struct receiver receiver = open_video();

	frontend_open(opt.subdev, &receiver);
	read_geometry();

	defer_signals();
	atexit(camera_restore);

	select_whole_raster();
	map_buffers();

	if (camera.frame_period > SLOW_FRAME_SECONDS)
		note("a frame takes %.0f s, and many are needed: lower vertical_blanking",
		     camera.frame_period);

	control_set(V4L2_CID_HD493XX_TRIGGER_MODE, V4L2_HD493XX_TRIGGER_FREE_RUNNING);
	control_set(V4L2_CID_TEST_PATTERN, 0);
	control_set(V4L2_CID_HD493XX_OUTPUT_CODE, V4L2_HD493XX_CODE_BINARY);
	control_set(V4L2_CID_HD493XX_INVERT_MSB, 0);
	control_set(V4L2_CID_HD493XX_INVERT_LSBS, 0);

	return &camera;
}

u16 *camera_new_raster(void)
{
	return xcalloc((size_t)camera.width * camera.height, sizeof(u16));
}

static const char *stream_advice(int error)
{
	switch (error) {
	case ETIMEDOUT:
		return "no VD: check the clock and the timing generator";
	case EPIPE:
		return "set its pipeline up with media-ctl";
	default:
		return "the kernel log may say why";
	}
}

void camera_start(void)
{
	for (unsigned int i = 0; i < video.count; i++) {
		struct v4l2_plane plane;
		struct v4l2_buffer buffer = describe_buffer(i, &plane);

		video_ioctl(VIDIOC_QBUF, &buffer, "queue a buffer");
	}

	if (ioctl(video.fd, VIDIOC_STREAMON, &video.type))
		die("%s cannot start streaming: %m; %s", camera.path, stream_advice(errno));

	for (unsigned int i = 0; !camera.decodes && i < SETTLING_FRAMES; i++)
		camera_read(NULL);
}

void camera_stop(void)
{
	video_ioctl(VIDIOC_STREAMOFF, &video.type, "stop streaming");
}

static void dequeue(struct v4l2_buffer *buffer)
{
	double timeout = TIMEOUT_SECONDS + TIMEOUT_FRAMES * camera.frame_period;
	struct pollfd wait = { video.fd, POLLIN };

	exit_if_interrupted();

	if (poll(&wait, 1, timeout * 1000) <= 0)
		die("no frame comes from %s: check the pixel clock, HD, VD and the kernel log",
		    camera.path);
	if (ioctl(video.fd, VIDIOC_DQBUF, buffer))
		die("no frame comes from %s: %m; the kernel log may say why", camera.path);
}

static void copy_frame(u16 *raster, const void *data)
{
	for (unsigned int y = 0; y < camera.height; y++) {
		const __le16 *line = data + (size_t)y * video.stride;

		for (unsigned int x = 0; x < camera.width; x++)
			*raster++ = le16toh(line[x]) & CCD_SAMPLE_MASK;
	}
}

/* Wait for the next good frame, and copy it to @raster unless that is NULL. */
struct frame_info camera_read(u16 *raster)
{
	for (unsigned int i = 0; i < MAX_DAMAGED_FRAMES; i++) {
		struct v4l2_plane plane;
		struct v4l2_buffer b = describe_buffer(0, &plane);
		struct frame_info info;
		bool good;

		dequeue(&b);
		good = !(b.flags & V4L2_BUF_FLAG_ERROR);
		info.sequence = b.sequence;
		info.seconds = b.timestamp.tv_sec + b.timestamp.tv_usec / 1e6;

		if (good && raster)
			copy_frame(raster, video.buffers[b.index].data);
		video_ioctl(VIDIOC_QBUF, &b, "queue a buffer");
		if (good)
			return info;
	}

	die("%s marks %u frames in a row as damaged: is renesas,raster-size right?",
	    camera.path, MAX_DAMAGED_FRAMES);
}

static s64 value_or_zero(u32 id)
{
	const struct control *control = control_find(id);

	return control ? control->value : 0;
}

/* What the front end is now set to do to the samples. */
struct ccd_coding camera_coding(void)
{
	struct ccd_coding coding = {
		.continuous = camera.continuous,
		.reference = value_or_zero(V4L2_CID_HD493XX_REFERENCE_COLUMN),
	};

	coding_select(&coding, value_or_zero(V4L2_CID_HD493XX_OUTPUT_CODE));
	if (value_or_zero(V4L2_CID_HD493XX_INVERT_MSB))
		coding.invert |= V4L2_HD493XX_MSB_MASK;
	if (value_or_zero(V4L2_CID_HD493XX_INVERT_LSBS))
		coding.invert |= V4L2_HD493XX_LSBS_MASK;

	return coding;
}

/*
 * Capture one frame as it was on the pins. From a receiver that decodes, the
 * samples that a differential code leaves unknown are lost.
 */
void camera_snap_pins(u16 *raster)
{
	struct ccd_coding coding = camera_coding();

	camera_start();
	camera_read(raster);
	camera_stop();

	if (camera.decodes && !value_or_zero(V4L2_CID_TEST_PATTERN))
		coding_encode(&coding, raster, camera.width, camera.height);
}
