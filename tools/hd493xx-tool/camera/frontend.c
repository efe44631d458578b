// SPDX-License-Identifier: GPL-2.0-only
/*
 * The front end under its kernel driver.
 *
 * Not every receiver repeats the controls on its video node, and not every one
 * makes a subdevice node, so either may be the way to them. The geometry comes
 * from the device-tree node in sysfs, which is there in both cases.
 */

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "camera/frontend.h"

static struct {
	const char *path;
	int fd;
	int of_node;
	struct control *controls;
	size_t count;
} frontend;

/* Lower case, with one underscore for each run of other characters. */
static void spell_name(char *out, const char *name)
{
	const char *start = out;

	for (const char *p = name; *p; p++) {
		if (!isalnum((unsigned char)*p))
			continue;
		if (out != start && !isalnum((unsigned char)p[-1]))
			*out++ = '_';
		*out++ = tolower(*p);
	}
	*out = '\0';
}

static int control_ioctl(unsigned long request, struct v4l2_ext_control *control)
{
	struct v4l2_ext_controls list = { .count = 1, .controls = control };

	return ioctl(frontend.fd, request, &list);
}

static void add_control(const struct v4l2_query_ext_ctrl *query)
{
	struct v4l2_ext_control now = { .id = query->id };
	struct control *c;

	if (control_ioctl(VIDIOC_G_EXT_CTRLS, &now))
		die("cannot read \"%s\" of %s: %m", query->name, frontend.path);

	frontend.controls = xreallocarray(frontend.controls, frontend.count + 1, sizeof(*c));
	c = &frontend.controls[frontend.count++];

	*c = (struct control){
		.id = query->id,
		.menu = query->type == V4L2_CTRL_TYPE_MENU ||
			query->type == V4L2_CTRL_TYPE_INTEGER_MENU,
		.min = query->minimum,
		.max = query->maximum,
		.step = query->step,
		.value = query->type == V4L2_CTRL_TYPE_INTEGER64 ? now.value64 : now.value,
	};
	c->restore = c->value;
	spell_name(c->name, query->name);
}

/* Open the node @path, or if that is NULL the one that feeds @receiver. */
void frontend_open(const char *path, const struct receiver *receiver)
{
	struct v4l2_query_ext_ctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	struct stat st;
	char *of_node;

	frontend.path = path ? path : discover_controls(receiver);
	frontend.fd = open(frontend.path, O_RDWR | O_CLOEXEC);
	if (frontend.fd < 0 || fstat(frontend.fd, &st))
		die("cannot open %s: %m", frontend.path);
	if (!is_frontend(frontend.fd))
		die("%s is not an HD493xx front end", frontend.path);

	of_node = discover_of_node(st.st_rdev);
	frontend.of_node = open(of_node, O_PATH | O_CLOEXEC);
	if (frontend.of_node < 0)
		die("cannot open %s, the device-tree node of %s: %m", of_node, frontend.path);
	free(of_node);

	/* Classes and buttons are write-only: they have no value to read or to put back. */
	for (; !ioctl(frontend.fd, VIDIOC_QUERY_EXT_CTRL, &query);
	     query.id |= V4L2_CTRL_FLAG_NEXT_CTRL)
		if (!(query.flags & (V4L2_CTRL_FLAG_WRITE_ONLY | V4L2_CTRL_FLAG_HAS_PAYLOAD)))
			add_control(&query);
}

const char *frontend_path(void)
{
	return frontend.path;
}

bool frontend_has_property(const char *name)
{
	return !faccessat(frontend.of_node, name, F_OK, 0);
}

static size_t read_property(const char *name, void *data, size_t size)
{
	int fd = openat(frontend.of_node, name, O_RDONLY | O_CLOEXEC);
	ssize_t got = fd < 0 ? -1 : read(fd, data, size);

	if (got < 0)
		die("cannot read %s in the device-tree node of %s: %m", name, frontend.path);
	close(fd);

	return got;
}

void frontend_property(const char *name, u32 *cells, size_t count)
{
	if (read_property(name, cells, count * sizeof(*cells)) != count * sizeof(*cells))
		die("%s in the device-tree node of %s is too short", name, frontend.path);

	for (size_t i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);
}

/* The property @name, which is <left top width height>. */
struct v4l2_rect frontend_area(const char *name)
{
	u32 area[4];

	frontend_property(name, area, ARRAY_SIZE(area));

	return (struct v4l2_rect){ area[0], area[1], area[2], area[3] };
}

/* The first string of the property @name. */
void frontend_string(const char *name, char *text, size_t size)
{
	text[read_property(name, text, size - 1)] = '\0';
}

const char *frontend_compatible(void)
{
	static char compatible[64];

	frontend_string("compatible", compatible, sizeof(compatible));

	return compatible;
}

/* The control @id, or NULL if the chip or the board lacks it. */
struct control *control_find(u32 id)
{
	for (size_t i = 0; i < frontend.count; i++)
		if (frontend.controls[i].id == id)
			return &frontend.controls[i];

	return NULL;
}

/* The same for a control that must be there. */
struct control *control_get(u32 id)
{
	struct control *control = control_find(id);

	if (!control)
		die("%s lacks control %#x", frontend.path, id);

	return control;
}

/* @control may be NULL, and then offers nothing. */
bool control_offers(const struct control *control, s64 value)
{
	if (!control || value < control->min || value > control->max)
		return false;

	if (control->menu) {
		struct v4l2_querymenu item = { .id = control->id, .index = value };

		return !ioctl(frontend.fd, VIDIOC_QUERYMENU, &item);
	}

	return (value - control->min) % control->step == 0;
}

static int write_control(struct control *control, s64 value)
{
	struct v4l2_ext_control request = { .id = control->id, .value = value };

	if (value != control->value && control_ioctl(VIDIOC_S_EXT_CTRLS, &request))
		return -1;
	control->value = value;

	return 0;
}

/* An absent control counts as one that is always 0. */
void control_set(u32 id, s64 value)
{
	if (!value && !control_find(id))
		return;

	if (write_control(control_get(id), value))
		die("cannot set %s to %lld: %m%s", control_get(id)->name, value,
		    errno == EBUSY ? "; another program is streaming" : "");
}

void frontend_restore(void)
{
	for (size_t i = 0; i < frontend.count; i++) {
		struct control *c = &frontend.controls[i];

		if (write_control(c, c->restore))
			note("cannot set %s back to %lld: %m", c->name, c->restore);
	}
}
