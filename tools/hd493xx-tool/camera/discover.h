/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the front end that feeds a video node. */

#ifndef DISCOVER_H
#define DISCOVER_H

#include <linux/types.h>
#include <sys/types.h>

/**
 * struct receiver - An open video node
 * @path: its path
 * @fd: its descriptor
 * @number: its device number
 */
struct receiver {
	const char *path;
	int fd;
	dev_t number;
};

bool is_frontend(int fd);
const char *discover_controls(const struct receiver *receiver);
char *discover_of_node(dev_t controls);

#endif /* DISCOVER_H */
