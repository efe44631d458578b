/* SPDX-License-Identifier: GPL-2.0-only */
/* The front end under its kernel driver: its controls and its device-tree node. */

#ifndef FRONTEND_H
#define FRONTEND_H

#include <linux/hd493xx.h>
#include <linux/videodev2.h>

#include "camera/discover.h"
#include "common/util.h"

/**
 * struct control - A control that the front end has
 * @id: its ID
 * @name: its name, as v4l2-ctl spells it
 * @menu: it is a menu, and so may lack some values
 * @min: its least value
 * @max: its greatest
 * @step: the distance between values
 * @value: its value now
 * @restore: the value that it gets when the program ends
 */
struct control {
	u32 id;
	char name[32];
	bool menu;
	s64 min;
	s64 max;
	s64 step;
	s64 value;
	s64 restore;
};

void frontend_open(const char *path, const struct receiver *receiver);
void frontend_restore(void);
const char *frontend_path(void);
bool frontend_has_property(const char *name);
void frontend_property(const char *name, u32 *cells, size_t count);
struct v4l2_rect frontend_area(const char *name);
void frontend_string(const char *name, char *text, size_t size);
const char *frontend_compatible(void);

struct control *control_find(u32 id);
struct control *control_get(u32 id);
bool control_offers(const struct control *control, s64 value);
void control_set(u32 id, s64 value);

#endif /* FRONTEND_H */
