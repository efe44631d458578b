// SPDX-License-Identifier: GPL-2.0-only
/*
 * The camera behind a video node.
 *
 * Some receivers make no subdevice or media node, and others do not repeat the
 * controls on the video node. So the front end is found through the device tree
 * in sysfs, which also has its geometry.
 */

#include <fcntl.h>
#include <glob.h>
#include <linux/hd493xx.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "camera.h"
#include "hd493xx-chip.h"

#define BRIDGE_DRIVER	"ccd-capture"
#define FRONT_ENDS	"/sys/bus/spi/drivers/hd493xx/spi*"

/* No chip is stopped and started with fewer, and a control takes one or two. */
#define RESTART_MESSAGES	6

#define fail(error, ...) \
	(g_set_error(error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND, __VA_ARGS__), false)

/* The contents of the file @name in @folder, or NULL. */
static char *read_file(const char *folder, const char *name, gsize *size)
{
	char *path = g_build_filename(folder, name, NULL), *contents;

	g_file_get_contents(path, &contents, size, NULL);
	g_free(path);

	return contents;
}

static bool read_cells(const char *node, const char *name, u32 *cells, size_t count)
{
	gsize size;
	u32 *stored = (u32 *)read_file(node, name, &size);
	bool found = stored && size == count * sizeof(*cells);

	for (size_t i = 0; found && i < count; i++)
		cells[i] = GUINT32_FROM_BE(stored[i]);
	g_free(stored);

	return found;
}

static u32 read_cell(const char *node, const char *name)
{
	u32 cell = 0;

	read_cells(node, name, &cell, 1);

	return cell;
}

/* Whether the property exists and, if @text is given, begins with that string. */
static bool has_property(const char *node, const char *name, const char *text)
{
	char *value = read_file(node, name, NULL);
	bool found = value && (!text || !strcmp(value, text));

	g_free(value);

	return found;
}

/* Whether the port of @front_end leads to the device-tree node @receiver. */
static bool is_linked(const char *front_end, const char *receiver)
{
	u32 remote = read_cell(front_end, "of_node/port/endpoint/remote-endpoint");
	char *pattern = g_strconcat(receiver, "/{,ports/}port*/endpoint*", NULL);
	glob_t endpoints = { };
	bool linked = false;

	glob(pattern, GLOB_BRACE, NULL, &endpoints);
	for (size_t i = 0; remote && !linked && i < endpoints.gl_pathc; i++)
		linked = read_cell(endpoints.gl_pathv[i], "phandle") == remote;

	globfree(&endpoints);
	g_free(pattern);

	return linked;
}

/*
 * The sysfs folder of the front end that feeds the video node @number, or NULL.
 * A system's only front end may have other devices between it and the receiver.
 */
static char *find_front_end(dev_t number)
{
	char *receiver = g_strdup_printf("/sys/dev/char/%u:%u/device/of_node", major(number),
					 minor(number));
	char *found = NULL;
	glob_t all = { };

	if (!access(receiver, F_OK))
		glob(FRONT_ENDS, 0, NULL, &all);

	for (size_t i = 0; !found && i < all.gl_pathc; i++)
		if (all.gl_pathc == 1 || is_linked(all.gl_pathv[i], receiver))
			found = g_strdup(all.gl_pathv[i]);

	globfree(&all);
	g_free(receiver);

	return found;
}

static bool open_subdev(struct camera *camera, const char *front_end, GError **error)
{
	char *pattern = g_strconcat(front_end, "/video4linux/v4l-subdev*", NULL);
	glob_t nodes = { };
	bool ok = true;

	if (!glob(pattern, 0, NULL, &nodes)) {
		char *path = g_strconcat("/dev", strrchr(nodes.gl_pathv[0], '/'), NULL);

		camera->subdev = open(path, O_RDONLY | O_CLOEXEC);
		if (camera->subdev < 0)
			ok = fail(error, "Cannot open %s: %s", path, g_strerror(errno));
		g_free(path);
	}

	globfree(&nodes);
	g_free(pattern);

	return ok;
}

static gint64 control(const struct camera *camera, u32 id, gint64 if_absent)
{
	struct v4l2_ext_control value = { .id = id };
	struct v4l2_ext_controls list = { .count = 1, .controls = &value };

	if (ioctl(camera->subdev < 0 ? camera->video : camera->subdev, VIDIOC_G_EXT_CTRLS, &list))
		return if_absent;

	return id == V4L2_CID_PIXEL_RATE ? value.value64 : value.value;
}

static bool read_geometry(struct camera *camera, GError **error)
{
	const char *node = camera->of_node;
	u32 size[2], area[4];

	if (!read_cells(node, "renesas,raster-size", size, G_N_ELEMENTS(size)) ||
	    !read_cells(node, "renesas,picture-area", area, G_N_ELEMENTS(area)))
		return fail(error, "Cannot read the raster's size and the picture area in %s",
			    node);

	camera->raster = (struct v4l2_rect){ 0, 0, size[0], size[1] };
	camera->picture = (struct v4l2_rect){ area[0], area[1], area[2], area[3] };
	camera->monochrome = has_property(node, "renesas,color-filter", "none");

	return true;
}

static bool identify(struct camera *camera, const char *path, GError **error)
{
	struct v4l2_capability cap;
	char *front_end, *statistics;
	struct stat st;
	bool ok;

	camera->video = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (camera->video < 0 || fstat(camera->video, &st))
		return fail(error, "Cannot open %s: %s", path, g_strerror(errno));
	if (ioctl(camera->video, VIDIOC_QUERYCAP, &cap))
		return fail(error, "%s is not a video node", path);

	camera->decoded = !strcmp((char *)cap.driver, BRIDGE_DRIVER);
	if (camera->decoded)
		return true;

	front_end = find_front_end(st.st_rdev);
	if (!front_end)
		return fail(error, "No HD493xx feeds %s (%s)", path, cap.card);

	camera->of_node = g_build_filename(front_end, "of_node", NULL);
	statistics = g_build_filename(front_end, "statistics", "messages", NULL);
	camera->statistics = open(statistics, O_RDONLY | O_CLOEXEC);
	ok = open_subdev(camera, front_end, error);
	g_free(statistics);
	g_free(front_end);
	if (!ok)
		return false;

	/* Every chip of the family has this control. */
	if (control(camera, V4L2_CID_HD493XX_INVERT_MSB, -1) < 0)
		return fail(error, "%s (%s) does not show the controls of an HD493xx", path,
			    cap.card);

	return read_geometry(camera, error);
}

struct camera *camera_open(const char *path, GError **error)
{
	struct camera *camera = g_new(struct camera, 1);

	*camera = (struct camera){ .video = -1, .subdev = -1, .statistics = -1 };
	if (identify(camera, path, error))
		return camera;

	camera_close(camera);

	return NULL;
}

void camera_close(struct camera *camera)
{
	const int files[] = { camera->video, camera->subdev, camera->statistics };

	for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
		if (files[i] >= 0)
			close(files[i]);

	g_free(camera->of_node);
	g_free(camera);
}

/* Bytes from one line to the next in the receiver's present format, or 0. */
unsigned int camera_stride(const struct camera *camera)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

	if (!ioctl(camera->video, VIDIOC_G_FMT, &format))
		return format.fmt.pix.bytesperline;

	format.type = V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
	if (!ioctl(camera->video, VIDIOC_G_FMT, &format))
		return format.fmt.pix_mp.plane_fmt[0].bytesperline;

	return 0;
}

/* Holds for as long as the camera streams, since it then refuses to change it. */
struct ccd_coding camera_coding(const struct camera *camera)
{
	int code = control(camera, V4L2_CID_HD493XX_OUTPUT_CODE, V4L2_HD493XX_CODE_BINARY);

	/* A test pattern is there to show the pins as they are. */
	if (camera->decoded || control(camera, V4L2_CID_TEST_PATTERN, 0))
		return (struct ccd_coding){ };

	return (struct ccd_coding){
		.invert = control(camera, V4L2_CID_HD493XX_INVERT_MSB, 0) * V4L2_HD493XX_MSB_MASK |
			  control(camera, V4L2_CID_HD493XX_INVERT_LSBS, 0) * V4L2_HD493XX_LSBS_MASK,
		.gray = code & V4L2_HD493XX_CODE_GRAY,
		.differential = code & V4L2_HD493XX_CODE_DIFF_BINARY,
		.continuous = !control(camera, V4L2_CID_HBLANK, 1),
		.reference = control(camera, V4L2_CID_HD493XX_REFERENCE_COLUMN, 0),
	};
}

static const struct hd493xx_map *register_map(const char *node)
{
	const struct hd493xx_chip *chip = hd493xx_chips;

	for (unsigned int i = 0; i < HD493XX_NUM_PARTS; i++) {
		char *compatible = g_strconcat("renesas,", hd493xx_chips[i].name, NULL);

		if (has_property(node, "compatible", compatible))
			chip = &hd493xx_chips[i];
		g_free(compatible);
	}

	return has_property(node, "renesas,cds-only", NULL) ? chip->cds_only_map : chip->map;
}

/* V4L2 tells only the receiver how long black takes to settle, so work it out here. */
struct camera_timing camera_timing(const struct camera *camera)
{
	const char *node = camera->of_node;
	const struct hd493xx_board board = {
		.map = register_map(node),
		.pixel_rate = control(camera, V4L2_CID_PIXEL_RATE, 1),
		.line_length = read_cell(node, "renesas,line-length"),
		.frame_length = read_cell(node, "renesas,frame-length"),
		.c3_pf = read_cell(node, "renesas,c3-picofarads"),
		.wiring[HD493XX_F_ADSEL] = has_property(node, "renesas,adc-input", NULL),
	};
	const struct hd493xx_settings settings = { .value = {
		[HD493XX_LEAD_IN_GAIN] = control(camera, V4L2_CID_HD493XX_LEAD_IN_GAIN, 0),
		[HD493XX_LEAD_IN_LINES] = control(camera, V4L2_CID_HD493XX_LEAD_IN_LINES, 0),
	} };
	gint64 line = gst_util_uint64_scale(GST_SECOND, board.line_length, board.pixel_rate);
	u32 head_start = camera->picture.top, vd_line;
	u32 settling = hd493xx_settling_lines(&board, &settings);

	/* With a VD interrupt, start-up ends at VD. */
	if (read_cells(node, "renesas,vd-line", &vd_line, 1) &&
	    (has_property(node, "interrupts", NULL) ||
	     has_property(node, "interrupts-extended", NULL)))
		head_start += board.frame_length - vd_line;

	/* Where a frame is too dear to throw away, the driver itself waits for black. */
	if (has_property(node, "renesas,timing-generator", NULL) ||
	    has_property(node, "renesas,external-trigger", NULL))
		head_start = settling;

	return (struct camera_timing){
		.settling = line * settling,
		.head_start = line * head_start,
		.readout = line * (camera->raster.height - camera->picture.top),
		.triggered = control(camera, V4L2_CID_HD493XX_TRIGGER_MODE, 0),
	};
}

/*
 * Whether the chip may have been started again since the last call, as it is after
 * a system sleep. Most receivers say nothing of that, and the kernel counts a sleep
 * only once programs are running again. But it shows as a burst of SPI messages.
 */
bool camera_restarted(struct camera *camera)
{
	unsigned long before = camera->messages;
	char text[24] = "";

	if (pread(camera->statistics, text, sizeof(text) - 1, 0) > 0)
		camera->messages = strtoul(text, NULL, 10);

	return camera->messages - before >= RESTART_MESSAGES;
}
