// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: vccd-send BOARD STEP...
 *
 * Drive the chip of virtual board number BOARD through spidev, with timing that
 * a shell cannot keep. A step is one of:
 *
 *   HEX          these bytes, as one frame
 *   +N           wait N microseconds
 *   rows=A-B     wait until the board is in one of these lines of its frame
 *   pinN=LEVEL   drive GPIO line N
 *   sck=HZ       the clock rate for the frames that follow
 *   mode=N       the SPI mode
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../lib/board.h"

/* Open the device node whose sysfs folder matches @pattern, below the board's. */
static int open_node(const char *board, const char *pattern)
{
	char path[256];
	glob_t found;
	int fd;

	snprintf(path, sizeof(path), "/sys/devices/platform/vccd-%s/%s", board, pattern);
	if (glob(path, 0, NULL, &found))
		errx(1, "nothing matches %s", path);

	snprintf(path, sizeof(path), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	fd = open(path, O_RDWR);
	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

static void wait_for_rows(long first, long last)
{
	for (int tries = 0; tries < 1000; tries++) {
		long frame, line;

		board_position(&frame, &line);
		if (line >= first && line <= last)
			return;
		usleep(300);
	}

	errx(1, "the board does not reach line %ld", first);
}

static void drive_pin(int gpio, unsigned int pin, unsigned int level)
{
	struct gpio_v2_line_request request = {
		.offsets = { pin },
		.num_lines = 1,
		.config = {
			.flags = GPIO_V2_LINE_FLAG_OUTPUT,
			.num_attrs = 1,
			.attrs = { {
				.attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
				.attr.values = level,
				.mask = 1,
			} },
		},
	};

	if (ioctl(gpio, GPIO_V2_GET_LINE_IOCTL, &request))
		err(1, "pin %u", pin);
	close(request.fd);
}

static void send_frame(int spi, const char *hex, unsigned int sck)
{
	unsigned char bytes[8];
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)bytes, .speed_hz = sck };

	while (transfer.len < sizeof(bytes) &&
	       sscanf(hex + 2 * transfer.len, "%2hhx", &bytes[transfer.len]) == 1)
		transfer.len++;

	if (2 * transfer.len != strlen(hex))
		errx(1, "no such step: %s", hex);
	if (ioctl(spi, SPI_IOC_MESSAGE(1), &transfer) < 0)
		err(1, "frame %s", hex);
}

static void set_mode(int spi, uint32_t mode)
{
	if (ioctl(spi, SPI_IOC_WR_MODE32, &mode))
		err(1, "mode %u", mode);
}

int main(int argc, char **argv)
{
	unsigned int sck = 1000000;
	int spi, gpio;

	if (argc < 3)
		errx(2, "usage: vccd-send BOARD STEP...");

	setenv("VCCD", board_folder(atoi(argv[1])), 1);
	spi = open_node(argv[1], "spi_master/*/*/spidev/*");
	gpio = open_node(argv[1], "gpiochip*");
	set_mode(spi, SPI_MODE_0);

	for (char **step = argv + 2; *step; step++) {
		unsigned int a, b;

		if (sscanf(*step, "+%u", &a) == 1)
			usleep(a);
		else if (sscanf(*step, "rows=%u-%u", &a, &b) == 2)
			wait_for_rows(a, b);
		else if (sscanf(*step, "pin%u=%u", &a, &b) == 2)
			drive_pin(gpio, a, b);
		else if (sscanf(*step, "mode=%u", &a) == 1)
			set_mode(spi, a);
		else if (sscanf(*step, "sck=%u", &sck) != 1)
			send_frame(spi, *step, sck);
	}

	return 0;
}
