/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the front end that feeds a video node. */

#ifndef DISCOVER_H
#define DISCOVER_H

#include <linux/types.h>
#include <sys/types.h>

bool is_frontend(int fd);
char *discover_frontend(dev_t receiver);

#endif /* DISCOVER_H */
