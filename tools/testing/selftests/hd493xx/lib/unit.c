// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <unistd.h>

#include <linux/hd493xx.h>

#include "board.h"
#include "meter.h"
#include "unit.h"

#define PLATFORM	"/sys/bus/platform/devices"
#define LIGHT_LSB	100
#define HANG_S		900
#define KLOG_READ_CLEAR	4
#define KLOG_CLEAR	5

const struct unit_test *unit_choose(const struct unit_test *tests, const char *name)
{
	setbuf(stdout, NULL);
	alarm(HANG_S);

	for (; name && tests->name; tests++)
		if (!strcmp(tests->name, name))
			return tests;

	errx(2, "no such test");
}

void unit_expect(long low, long high, long got, const char *what, const char *file, int line)
{
	if (got < low || got > high)
		errx(1, "%s:%d: %s is %ld, not %ld to %ld", basename(file), line, what, got,
		     low, high);
}

void unit_equal(long wanted, long got, const char *what, const char *file, int line)
{
	unit_expect(wanted, wanted, got, what, file, line);
}

void unit_sleep_ms(long ms)
{
	usleep(ms * 1000);
}

long unit_ms_since(int64_t ns)
{
	return (camera_now_ns() - ns) / UNIT_NS_PER_MS;
}

static int open_in(const char *folder, const char *file, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", folder, file);
	fd = open(path, flags | O_CLOEXEC);
	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

/* The text lasts until the thread's next call. */
const char *unit_read(const char *folder, const char *file)
{
	static __thread char text[65536];
	int fd = open_in(folder, file, O_RDONLY);
	ssize_t got, size = 0;

	while ((got = read(fd, text + size, sizeof(text) - 1 - size)) > 0)
		size += got;
	if (got < 0)
		err(1, "%s/%s", folder, file);
	text[size] = '\0';
	close(fd);

	return text;
}

int unit_write(const char *folder, const char *file, const char *text)
{
	int fd = open_in(folder, file, O_WRONLY);
	int ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;

	close(fd);

	return ret;
}

void unit_write_number(const char *folder, const char *file, long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%ld", value);
	MUST(unit_write(folder, file, text));
}

void unit_clear_log(void)
{
	EXPECT_EQ(0, klogctl(KLOG_CLEAR, NULL, 0));
}

int unit_logged(const char *text)
{
	static char log[65536];
	int size = klogctl(KLOG_READ_CLEAR, log, sizeof(log) - 1);
	int count = 0;

	EXPECT(size >= 0);
	log[size] = '\0';
	for (const char *at = log; (at = strstr(at, text)); at++)
		count++;

	return count;
}

/* The first path that matches, to be freed, or NULL. */
static char *find(const char *folder, const char *pattern)
{
	char path[PATH_MAX], *found;
	glob_t paths;

	snprintf(path, sizeof(path), "%s/%s", folder, pattern);
	if (glob(path, 0, NULL, &paths))
		return NULL;

	found = strdup(paths.gl_pathv[0]);
	globfree(&paths);

	return found;
}

void unit_init(struct unit *unit, int number)
{
	char *vccd, *always_on;

	EXPECT(asprintf(&vccd, PLATFORM "/vccd-%d", number) > 0);
	unit->board = board_folder(number);
	EXPECT(asprintf(&unit->device[UNIT_BRIDGE], PLATFORM "/capture-%d", number) > 0);
	unit->device[UNIT_FRONTEND] = find(vccd, "spi_master/spi*/spi*.0");
	EXPECT(unit->device[UNIT_FRONTEND]);

	unit->law = strstr(unit_read(unit->device[UNIT_FRONTEND], "modalias"), "hd49323") ?
		    "hd49323" : "ccd";
	always_on = find(vccd, "of_node/linux,clock-always-on");
	unit->always_on = always_on;
	free(always_on);
	free(vccd);

	unit_set(unit, "light", LIGHT_LSB * 1000);
}

void unit_set(const struct unit *unit, const char *file, long value)
{
	unit_write_number(unit->board, file, value);
}

long unit_state(const struct unit *unit, const char *name)
{
	const char *line = unit_read(unit->board, "state");
	size_t length = strlen(name);

	for (; *line; line = strchr(line, '\n') + 1)
		if (!strncmp(line, name, length) && line[length] == ' ')
			return atol(line + length);

	errx(1, "the board's state lacks %s", name);
}

int unit_bind(const struct unit *unit, enum unit_driver driver, bool bind)
{
	static const char * const drivers[] = {
		[UNIT_FRONTEND] = "/sys/bus/spi/drivers/hd493xx",
		[UNIT_BRIDGE] = "/sys/bus/platform/drivers/ccd-capture",
	};

	return unit_write(drivers[driver], bind ? "bind" : "unbind",
			  basename(unit->device[driver]));
}

int unit_node_path(const struct unit *unit, enum unit_node node, char *path)
{
	char *found = find(unit->device[node == UNIT_SUBDEV ? UNIT_FRONTEND : UNIT_BRIDGE],
			   node == UNIT_MEDIA ? "media*" : "video4linux/v*");

	if (!found)
		return -ENOENT;

	snprintf(path, PATH_MAX, "/dev/%s", basename(found));
	free(found);

	return 0;
}

int unit_open(const struct unit *unit, enum unit_node node, struct camera *cam)
{
	char path[PATH_MAX];
	int ret;

	ret = unit_node_path(unit, node, path) ?: camera_open(cam, path);
	if (!ret && node == UNIT_VIDEO)
		camera_set_10_bits(cam);

	return ret;
}

/* Returns a blocking file descriptor. */
int unit_open_file(const struct unit *unit, enum unit_node node)
{
	char path[PATH_MAX];
	int ret = unit_node_path(unit, node, path);

	if (ret)
		return ret;

	ret = open(path, O_RDWR | O_CLOEXEC);

	return ret < 0 ? -errno : ret;
}

int unit_try_start(const struct unit *unit, struct camera *cam)
{
	int ret;

	MUST(unit_open(unit, UNIT_VIDEO, cam));
	ret = camera_start(cam, UNIT_BUFFERS);
	if (ret)
		camera_close(cam);

	return ret;
}

void unit_start(const struct unit *unit, struct camera *cam)
{
	MUST(unit_try_start(unit, cam));
}

void unit_stop(struct camera *cam)
{
	MUST(camera_stop(cam));
	camera_close(cam);
}

unsigned int unit_flat_level(const struct camera *cam, const struct frame *frame)
{
	unsigned int level = camera_pixel(cam, frame, 0, 0);

	EXPECT(!frame->error);
	for (unsigned int y = 0; y < cam->format.height; y++)
		for (unsigned int x = 0; x < cam->format.width; x++)
			if (camera_pixel(cam, frame, x, y) != level)
				errx(1, "frame %u is not flat at %u, %u", frame->sequence, x, y);

	return level;
}

struct frame unit_expect_frame(const struct unit *unit, struct camera *cam, int64_t after_ns)
{
	struct frame frame;
	int gain, level;

	MUST(camera_dequeue(cam, &frame));
	while (frame.time_ns <= after_ns) {
		MUST(camera_queue(cam, &frame));
		MUST(camera_dequeue(cam, &frame));
	}

	MUST(camera_get_control(cam, V4L2_CID_ANALOGUE_GAIN, &gain));
	MUST(camera_get_control(cam, V4L2_CID_HD493XX_CLAMP_LEVEL, &level));
	level += lround(LIGHT_LSB * meter_gain(unit->law, gain));
	EXPECT_EQ(level, unit_flat_level(cam, &frame));
	MUST(camera_queue(cam, &frame));

	return frame;
}

struct frame unit_expect_settled(const struct unit *unit, struct camera *cam)
{
	return unit_expect_frame(unit, cam, camera_now_ns() + 3 * UNIT_FRAME_MS * UNIT_NS_PER_MS);
}

void unit_expect_works(const struct unit *unit)
{
	struct camera cam;

	unit_start(unit, &cam);
	unit_expect_frame(unit, &cam, 0);
	EXPECT_EQ(1, unit_state(unit, "calibrated"));
	unit_stop(&cam);
}

void unit_power_down(const struct unit *unit)
{
	const char *device = unit->device[UNIT_FRONTEND], *file = "power/autosuspend_delay_ms";
	long delay = atol(unit_read(device, file));

	unit_write_number(device, file, 0);
	unit_write_number(device, file, delay);
	unit_expect_off(unit);
}

void unit_expect_off(const struct unit *unit)
{
	EXPECT(!strstr(unit_read(unit->device[UNIT_FRONTEND], "power/runtime_status"), "active"));
	EXPECT_EQ(0, unit_state(unit, "capturing"));
	if (unit->always_on)
		return;

	EXPECT_EQ(0, unit_state(unit, "supplies"));
	EXPECT_EQ(0, unit_state(unit, "clock"));
}

static void list_files(FILE *list, const char *pattern, bool contents)
{
	glob_t paths;

	if (glob(pattern, GLOB_BRACE, NULL, &paths))
		errx(1, "nothing matches %s", pattern);

	fprintf(list, "%s: %zu files\n", pattern, paths.gl_pathc);
	for (size_t i = 0; contents && i < paths.gl_pathc; i++)
		fprintf(list, "%s: %s", paths.gl_pathv[i], unit_read("", paths.gl_pathv[i]));
	globfree(&paths);
}

/* The contents that begin with @part, of files that may come and go. */
static void list_names(FILE *list, const char *pattern, const char *part)
{
	char name[64];
	glob_t paths;

	EXPECT_EQ(0, glob(pattern, 0, NULL, &paths));
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		FILE *file = fopen(paths.gl_pathv[i], "r");

		if (!file)
			continue;
		if (fgets(name, sizeof(name), file) && !strncmp(name, part, strlen(part)))
			fputs(name, list);
		fclose(file);
	}
	globfree(&paths);
}

char *unit_references(void)
{
	size_t size;
	char *text;
	FILE *list = open_memstream(&text, &size);

	unit_sleep_ms(UNIT_IDLE_MS);
	list_files(list, "/sys/module/{hd493xx,ccd_capture,vccd}/refcnt", true);
	list_files(list, "/sys/kernel/debug/regulator/*vdd*/{use,open}_count", true);
	list_files(list, "/sys/class/regulator/*/num_users", true);
	list_files(list, "/sys/kernel/debug/clk/vccd-*/clk_{prepare,enable}_count", true);
	list_files(list, "/sys/bus/spi/devices/*/power/runtime_{status,usage,enabled}", true);
	list_files(list, "/sys/class/dma/*/in_use", true);
	list_files(list, "/sys/kernel/debug/gpio", true);
	list_files(list, "/dev/{video,v4l-subdev,media}*", false);
	list_names(list, "/sys/kernel/irq/*/actions", "spi");
	list_names(list, "/proc/[0-9]*/comm", "hd493xx");
	fclose(list);

	return text;
}

void unit_expect_references(const char *before)
{
	char *after = unit_references();
	size_t line = 0;

	for (size_t i = 0; before[i] || after[i]; i++) {
		if (before[i] != after[i])
			errx(1, "before: %.120s\nafter: %.120s", before + line, after + line);
		if (before[i] == '\n')
			line = i + 1;
	}
	free(after);
}

void unit_run_balanced(const struct unit *unit, const struct unit_test *test)
{
	char *references = unit_references();

	test->run();
	unit_expect_works(unit);
	unit_expect_references(references);
	free(references);
}

static void *bystander_watch(void *arg)
{
	struct bystander *other = arg;

	for (; !other->stop; other->frames++)
		EXPECT_EQ(other->frames, unit_expect_frame(&other->unit, &other->cam, 0).sequence);

	return NULL;
}

void bystander_start(struct bystander *other, int number)
{
	*other = (struct bystander){ };
	unit_init(&other->unit, number);
	MUST(unit_open(&other->unit, UNIT_VIDEO, &other->cam));
	MUST(camera_start(&other->cam, CAMERA_MAX_BUFFERS));
	MUST(-pthread_create(&other->thread, NULL, bystander_watch, other));
}

void bystander_stop(struct bystander *other)
{
	other->stop = true;
	pthread_join(other->thread, NULL);
	unit_stop(&other->cam);
	EXPECT(other->frames);
	printf("the other camera gave %u frames and lost none\n", other->frames);
}
