// SPDX-License-Identifier: GPL-2.0-only
/* Finding the front end that feeds a video node. */

#include <fcntl.h>
#include <glob.h>
#include <linux/hd493xx.h>
#include <linux/media.h>
#include <linux/videodev2.h>
#include <stdlib.h>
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

/* The path of the subdevice node of the front end before the video node @receiver. */
char *discover_frontend(dev_t receiver)
{
	int media = open_media(receiver);
	glob_t nodes = { };
	char *found = NULL;

	glob("/dev/v4l-subdev[0-9]*", 0, NULL, &nodes);

	for (size_t i = 0; i < nodes.gl_pathc; i++) {
		if (!is_candidate(nodes.gl_pathv[i], media))
			continue;
		if (found)
			die("both %s and %s are HD493xx front ends: choose one with --subdev",
			    found, nodes.gl_pathv[i]);
		found = xasprintf("%s", nodes.gl_pathv[i]);
	}

	if (!found)
		die("no HD493xx feeds this video node: see the kernel log, or give --device");

	globfree(&nodes);
	if (media >= 0)
		close(media);

	return found;
}
