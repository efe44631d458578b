// SPDX-License-Identifier: GPL-2.0-only
/*
 * On the video node and on the subdevice's, each frame is announced once, under
 * its buffer's sequence number, about a frame before it is delivered.
 */

#include <err.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/meter.h"

#define FRAMES	10

static void open_subdevice(struct camera *node)
{
	char path[PATH_MAX];
	glob_t found;

	snprintf(path, sizeof(path), "%s/video4linux/*", getenv("SPI"));
	if (glob(path, 0, NULL, &found))
		errx(1, "no %s", path);

	snprintf(path, sizeof(path), "/dev/%s", basename(found.gl_pathv[0]));
	MUST(camera_open(node, path));
}

int main(void)
{
	struct v4l2_event_subscription subscription = { .type = V4L2_EVENT_FRAME_SYNC };
	struct camera subdevice;
	struct meter meter;
	struct camera *nodes[] = { &meter.cam, &subdevice };

	meter_open(&meter);
	open_subdevice(&subdevice);
	for (int n = 0; n < 2; n++)
		MUST(camera_ioctl(nodes[n], VIDIOC_SUBSCRIBE_EVENT, &subscription));

	MUST(camera_start(&meter.cam, 4));
	for (int i = 0; i < FRAMES; i++) {
		struct reading frame = meter_read(&meter);

		for (int n = 0; n < 2; n++) {
			struct v4l2_event event;
			int64_t lead_ns;

			MUST(camera_ioctl(nodes[n], VIDIOC_DQEVENT, &event));
			lead_ns = frame.time_ns - event.timestamp.tv_sec * 1000000000LL -
				  event.timestamp.tv_nsec;
			if (event.u.frame_sync.frame_sequence != frame.sequence ||
			    lead_ns < meter.frame_ns / 2 || lead_ns > meter.frame_ns * 3 / 2)
				errx(1, "node %d: event %u came %lld ns before frame %u", n,
				     event.u.frame_sync.frame_sequence, (long long)lead_ns,
				     frame.sequence);
		}
	}

	return 0;
}
