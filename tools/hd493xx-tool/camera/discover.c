// SPDX-License-Identifier: GPL-2.0-only
/* Finding the front end that feeds a video node. */

#include <fcntl.h>
#include <glob.h>
#include <linux/hd493xx.h>
#include <linux/media.h>
#include <linux/videodev2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "camera/discover.h"
#include "common/util.h"

/* Every chip of the family has this control, however it is wired. */
bool is_frontend(int fd)
{
	struct v4l2_query_ext_ctrl query = { .id = V4L2_CID_HD493XX_INVERT_MSB };

	return !ioctl(fd, VIDIOC_QUERY_EXT_CTRL, &query);
}

static bool media_has_node(int media, dev_t node)
{
	struct media_entity_desc entity = { .id = MEDIA_ENT_ID_FLAG_NEXT };

	for (; !ioctl(media, MEDIA_IOC_ENUM_ENTITIES, &entity);
	     entity.id |= MEDIA_ENT_ID_FLAG_NEXT)
		if (makedev(entity.dev.major, entity.dev.minor) == node)
			return true;

	return false;
}

/* Open the media device that @receiver belongs to. Not every receiver has one. */
static int open_media(dev_t receiver)
{
	int media = -1;
	glob_t nodes;

	if (glob("/dev/media[0-9]*", 0, NULL, &nodes))
		return -1;

	for (size_t i = 0; i < nodes.gl_pathc && media < 0; i++) {
		media = open(nodes.gl_pathv[i], O_RDONLY | O_CLOEXEC);
		if (media >= 0 && !media_has_node(media, receiver)) {
			close(media);
			media = -1;
		}
	}
	globfree(&nodes);

	return media;
}

static bool is_candidate(const char *path, int media)
{
	struct stat st;
	bool found;
	int fd;

	if (stat(path, &st) || (media >= 0 && !media_has_node(media, st.st_rdev)))
		return false;

	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		die("cannot open %s: %m", path);

	found = is_frontend(fd);
	close(fd);

	return found;
}

/*
 * The path of the node with the controls of the front end that feeds @receiver:
 * its subdevice node, or else the video node itself.
 */
const char *discover_controls(const struct receiver *receiver)
{
	bool has_controls = is_frontend(receiver->fd);
	int media = open_media(receiver->number);
	const char *found = NULL;
	glob_t nodes = { };

	/* Without a media device, a subdevice node could be another camera's. */
	if (media < 0 && has_controls)
		return receiver->path;

	glob("/dev/v4l-subdev[0-9]*", 0, NULL, &nodes);

	for (size_t i = 0; i < nodes.gl_pathc; i++) {
		if (!is_candidate(nodes.gl_pathv[i], media))
			continue;
		if (found)
			die("both %s and %s are HD493xx front ends: choose one with --subdev",
			    found, nodes.gl_pathv[i]);
		found = xasprintf("%s", nodes.gl_pathv[i]);
	}

	if (!found && !has_controls)
		die("no HD493xx feeds this video node: see the kernel log, or give --device");

	globfree(&nodes);
	if (media >= 0)
		close(media);

	return found ? found : receiver->path;
}

/* The reference to a device-tree node that the file @path holds, or 0. */
static u32 read_phandle(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	u32 phandle;

	if (fd < 0)
		return 0;
	if (read(fd, &phandle, sizeof(phandle)) != sizeof(phandle))
		phandle = 0;
	close(fd);

	return phandle;
}

/* Whether the device tree links the node @frontend to a port of the node @receiver. */
static bool is_linked(const char *frontend, const char *receiver)
{
	char *link = xasprintf("%s/port/endpoint/remote-endpoint", frontend);
	char *pattern = xasprintf("%s/{,ports/}port*/endpoint*/phandle", receiver);
	u32 remote = read_phandle(link);
	glob_t endpoints = { };
	bool linked = false;

	glob(pattern, GLOB_BRACE, NULL, &endpoints);
	for (size_t i = 0; remote && i < endpoints.gl_pathc; i++)
		linked |= read_phandle(endpoints.gl_pathv[i]) == remote;

	globfree(&endpoints);
	free(pattern);
	free(link);

	return linked;
}

/*
 * The front end's device-tree node in sysfs. @controls is the number of the node
 * with its controls, whose own device is the receiver if that is a video node.
 */
char *discover_of_node(dev_t controls)
{
	char *own = xasprintf("/sys/dev/char/%u:%u/device/of_node", major(controls),
			      minor(controls));
	char *real = realpath(own, NULL), *found = NULL;
	glob_t nodes = { };

	glob("/sys/bus/spi/drivers/hd493xx/*/of_node", 0, NULL, &nodes);

	/* The only front end needs no link, so there may be a multiplexer between the two. */
	for (size_t i = 0; i < nodes.gl_pathc && !found; i++) {
		char *node = realpath(nodes.gl_pathv[i], NULL);

		if (node && (nodes.gl_pathc == 1 || (real && !strcmp(node, real)) ||
			     is_linked(node, own)))
			found = node;
		else
			free(node);
	}

	if (!found)
		die("%s is neither an HD493xx's device-tree node nor linked to one", own);

	globfree(&nodes);
	free(real);
	free(own);

	return found;
}
