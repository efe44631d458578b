// SPDX-License-Identifier: GPL-2.0-only
/* The chip's serial port, through spidev. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <time.h>

#include "serial/spi.h"

/* Slow enough for flying leads, and for the slowest CLK_in. */
#define DEFAULT_SCK	"1MHz"
#define MIN_SCK_HZ	1000

static struct {
	const char *spi, *sck, *dry_run;
} opt;

const struct cli_option spi_options[] = {
	{ "spi", "PATH", &opt.spi, "the spidev node (default: the only one)" },
	{ "sck", "RATE", &opt.sck, "the serial clock (default " DEFAULT_SCK ")" },
	{ "dry-run", NULL, &opt.dry_run, "print the words and their bytes, and touch nothing" },
	{ }
};

static int spi_fd;
static u32 sck_hz;

bool spi_dry_run(void)
{
	return opt.dry_run;
}

/* The node to use, or NULL if the user has to say. */
const char *spi_path(void)
{
	glob_t nodes;

	if (!opt.spi && !glob("/dev/spidev[0-9]*", 0, NULL, &nodes)) {
		if (nodes.gl_pathc == 1)
			opt.spi = xasprintf("%s", nodes.gl_pathv[0]);
		globfree(&nodes);
	}

	return opt.spi;
}

void spi_open(const struct hd493xx_chip *chip)
{
	u8 mode;

	sck_hz = cli_quantity("--sck", opt.sck ?: DEFAULT_SCK, "Hz", MIN_SCK_HZ, chip->max_sck);
	if (opt.dry_run)
		return;

	if (!spi_path())
		die("there is no spidev node, or more than one: give --spi, or --dry-run");

	spi_fd = open(opt.spi, O_RDWR | O_CLOEXEC);
	if (spi_fd < 0)
		die("cannot open %s: %m", opt.spi);
	if (ioctl(spi_fd, SPI_IOC_RD_MODE, &mode))
		die("%s is not a spidev node: %m", opt.spi);

	/* The polarity of chip select stays as the device tree has it. */
	mode &= ~(SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST);
	if (ioctl(spi_fd, SPI_IOC_WR_MODE, &mode))
		die("cannot set %s to SPI mode 0: %m", opt.spi);
}

void spi_send(const struct hd493xx_board *board, struct hd493xx_write write)
{
	u8 bytes[HD493XX_MAX_FRAME_BYTES];
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)bytes,
		.len = board->map->frame_bytes,
		.speed_hz = sck_hz,
		.bits_per_word = 8,
	};

	hd493xx_to_wire(board, write, bytes);

	if (!opt.dry_run && ioctl(spi_fd, SPI_IOC_MESSAGE(1), &transfer) < 0)
		die("cannot send %02x %04x through %s: %m", write.address, write.value, opt.spi);
}

/* Wait at least @us microseconds, except in a dry run. */
void spi_sleep(u32 us)
{
	struct timespec left = { us / 1000000, us % 1000000 * 1000 };

	while (!opt.dry_run && nanosleep(&left, &left) && errno == EINTR)
		;
}
