// SPDX-License-Identifier: GPL-2.0-only
/*
 * The serial port, and the record of what has been written to it.
 *
 * This is not a regmap: the chips cannot be read, the bytes are bit-reversed in
 * one of several orders, and a write counts only once it has succeeded.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "hd493xx.h"

/* CS's set-up and hold times: REJ03F0109, figure 7 */
#define HD493XX_CS_NS			50

/* The first guess at what a write takes beyond its bits, in core and controller */
#define HD493XX_WRITE_OVERHEAD_NS	(40 * NSEC_PER_USEC)

static void hd493xx_at_least_cs_time(struct spi_delay *delay)
{
	if (spi_delay_to_ns(delay, NULL) < HD493XX_CS_NS)
		*delay = (struct spi_delay) { HD493XX_CS_NS, SPI_DELAY_UNIT_NSECS };
}

int hd493xx_spi_init(struct hd493xx *afe)
{
	struct spi_device *device = afe->spi.device;
	u32 max_sck = afe->board.chip->max_sck;
	u32 sck = 0;
	int ret;

	device_property_read_u32(afe->dev, "spi-max-frequency", &sck);
	if (!sck || sck > max_sck)
		return dev_err_probe(afe->dev, -EINVAL,
				     "spi-max-frequency: must be 1 to %u\n", max_sck);

	device->mode &= ~SPI_LSB_FIRST;
	device->bits_per_word = 8;
	/* On a busy bus the controller's own thread sends our writes. */
	device->rt = device->controller->queued;
	hd493xx_at_least_cs_time(&device->cs_setup);
	hd493xx_at_least_cs_time(&device->cs_hold);

	ret = spi_setup(device);
	if (ret == -EINVAL && device->controller->set_cs_timing) {
		dev_dbg(afe->dev, "the controller refuses CS times in ns: trying a cycle of SCK\n");
		device->cs_setup = (struct spi_delay) { 1, SPI_DELAY_UNIT_SCK };
		device->cs_hold = device->cs_setup;
		ret = spi_setup(device);
	}
	if (ret)
		return dev_err_probe(afe->dev, ret, "cannot set up the SPI device\n");

	afe->spi.write_ns = div_u64((u64)NSEC_PER_SEC * 8 * afe->board.map->frame_bytes,
				    device->max_speed_hz) + HD493XX_WRITE_OVERHEAD_NS;

	return 0;
}

/* The register at an address, or HD493XX_NUM_REGS for one that is not recorded. */
static unsigned int hd493xx_reg_at(const struct hd493xx_board *board, u8 address)
{
	if (!hd493xx_has_tg(board->map))
		return address;
	if (address >= HD493XX_FIRST_CDS_ADDRESS)
		return address - HD493XX_FIRST_CDS_ADDRESS;
	if (board->shutter.entry && address == board->shutter.entry->address)
		return HD493XX_REG_SHUTTER;

	return HD493XX_NUM_REGS;
}

int hd493xx_write(struct hd493xx *afe, struct hd493xx_write write)
{
	unsigned int reg = hd493xx_reg_at(&afe->board, write.address);
	struct hd493xx_spi *spi = &afe->spi;
	ktime_t begun;
	s64 took_ns;
	int ret;

	guard(mutex)(&spi->lock);

	begun = ktime_get();
	hd493xx_to_wire(&afe->board, write, spi->frame);
	ret = spi_write(spi->device, spi->frame, afe->board.map->frame_bytes);
	spi->last_write = ktime_get();

	/* The estimate follows a slow write at once, and a quick one half way. */
	took_ns = spi->last_write - begun;
	spi->write_ns = max(took_ns, (spi->write_ns + took_ns) >> 1);

	/* A transfer can fail after its last bit, so the old value is lost too. */
	if (reg < HD493XX_NUM_REGS) {
		__assign_bit(reg, &spi->known, !ret);
		if (!ret)
			spi->sent.value[reg] = write.value;
	}

	dev_dbg(afe->dev, "register 0x%02x = 0x%04x took %lld ns, with status %d\n",
		write.address, write.value, took_ns, ret);

	return ret;
}

/* Returns the mask of the registers that the chip is known to have taken. */
unsigned long hd493xx_last_written(struct hd493xx *afe, struct hd493xx_regs *regs)
{
	guard(mutex)(&afe->spi.lock);

	*regs = afe->spi.sent;

	return afe->spi.known;
}

/* Set a one-bit field in @regs, and write its register. */
int hd493xx_set_bit(struct hd493xx *afe, struct hd493xx_regs *regs, enum hd493xx_field field)
{
	const struct hd493xx_map *map = afe->board.map;

	hd493xx_set_field(map, regs, field, 1);

	return hd493xx_write(afe, hd493xx_reg_write(&afe->board, regs, map->fields[field].reg));
}

void hd493xx_log_registers(struct hd493xx *afe)
{
	const struct hd493xx_board *board = &afe->board;
	unsigned long used = hd493xx_used_regs(board);
	struct hd493xx_regs regs;
	unsigned long known;
	unsigned int reg;

	known = hd493xx_last_written(afe, &regs);

	for_each_set_bit(reg, &used, HD493XX_NUM_REGS) {
		struct hd493xx_write write = hd493xx_reg_write(board, &regs, reg);

		if (known & BIT(reg))
			dev_info(afe->dev, "register 0x%02x: 0x%04x\n", write.address, write.value);
		else
			dev_info(afe->dev, "register 0x%02x: not written\n", write.address);
	}
}
