/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One of several cameras on an ideal virtual board, with its two drivers, for
 * the tests of failures. Whatever is not as expected ends the test.
 */

#ifndef UNIT_H
#define UNIT_H

#include <err.h>
#include <pthread.h>
#include <stdatomic.h>

#include "camera.h"

#define UNIT_NS_PER_MS		1000000LL
#define UNIT_FRAME_MS		10
#define UNIT_BUFFERS		4

/* The chip waits in standby for 1 s, and runtime PM may add a quarter. */
#define UNIT_IDLE_MS		1300

/* A gain code that every chip has, and that none starts with */
#define UNIT_OTHER_GAIN		100

#define EXPECT(condition)	unit_expect(1, 1, !!(condition), #condition, __FILE__, __LINE__)
#define EXPECT_IN(low, high, x)	unit_expect(low, high, x, #x, __FILE__, __LINE__)
#define EXPECT_EQ(wanted, x)	unit_equal(wanted, x, #x, __FILE__, __LINE__)

enum unit_driver { UNIT_FRONTEND, UNIT_BRIDGE, UNIT_DRIVERS };
enum unit_node { UNIT_VIDEO, UNIT_SUBDEV, UNIT_MEDIA };

/**
 * struct unit - A camera
 * @board: its folder in debugfs
 * @device: each driver's device in sysfs
 * @law: the chip's gain law, for meter_gain()
 * @always_on: its supplies and clock cannot be switched
 */
struct unit {
	char *board;
	char *device[UNIT_DRIVERS];
	const char *law;
	bool always_on;
};

/**
 * struct bystander - A camera that streams in a thread, and checks each frame
 * @unit: the camera
 * @cam: its video node
 * @thread: the thread
 * @stop: tells it to end
 * @frames: how many it has seen
 */
struct bystander {
	struct unit unit;
	struct camera cam;
	pthread_t thread;
	atomic_bool stop;
	unsigned int frames;
};

struct unit_test {
	const char *name;
	void (*run)(void);
};

/* The test called @name. From here on, a hang ends the program. */
const struct unit_test *unit_choose(const struct unit_test *tests, const char *name);

void unit_expect(long low, long high, long got, const char *what, const char *file, int line);
void unit_equal(long wanted, long got, const char *what, const char *file, int line);
void unit_sleep_ms(long ms);
long unit_ms_since(int64_t ns);

/* Files, named by a folder and a path within it. Writing returns 0 or -errno. */
const char *unit_read(const char *folder, const char *file);
int unit_write(const char *folder, const char *file, const char *text);
void unit_write_number(const char *folder, const char *file, long value);

void unit_clear_log(void);
/* How often the kernel's log has @text. This clears it too. */
int unit_logged(const char *text);

/* This also lights the camera evenly. */
void unit_init(struct unit *unit, int number);
void unit_set(const struct unit *unit, const char *file, long value);
long unit_state(const struct unit *unit, const char *name);

/* These return 0 or -errno. Video nodes are set to 10 bits if they are free. */
int unit_bind(const struct unit *unit, enum unit_driver driver, bool bind);
int unit_node_path(const struct unit *unit, enum unit_node node, char *path);
int unit_open(const struct unit *unit, enum unit_node node, struct camera *cam);
int unit_open_file(const struct unit *unit, enum unit_node node);

/* Open the video node and stream; unit_stop() undoes both. */
void unit_start(const struct unit *unit, struct camera *cam);
void unit_stop(struct camera *cam);

/* Likewise, but if stream-on fails, close the node again and return -errno. */
int unit_try_start(const struct unit *unit, struct camera *cam);

/* The value that all of a frame's pixels must share. */
unsigned int unit_flat_level(const struct camera *cam, const struct frame *frame);

/* The first frame that ends after @after_ns must be what the controls say. */
struct frame unit_expect_frame(const struct unit *unit, struct camera *cam, int64_t after_ns);

/* Likewise, once a change of the controls has had time to show. */
struct frame unit_expect_settled(const struct unit *unit, struct camera *cam);

/* A new program gets a good first frame from a calibrated chip. */
void unit_expect_works(const struct unit *unit);

/* Cut the wait in standby short. */
void unit_power_down(const struct unit *unit);

/* The driver has let go of supplies, clock and DMA. */
void unit_expect_off(const struct unit *unit);

/* Every visible count of references, as text, to compare with a later one. */
char *unit_references(void);
void unit_expect_references(const char *before);

/* After @test, the camera must work, and those counts be as they were. */
void unit_run_balanced(const struct unit *unit, const struct unit_test *test);

/* The bystander may lose no frame. */
void bystander_start(struct bystander *other, int number);
void bystander_stop(struct bystander *other);

#endif /* UNIT_H */
