// SPDX-License-Identifier: GPL-2.0-only
/* A serial frame as the bytes that an SPI controller sends. */

#include <kunit/visibility.h>
#include <linux/bitrev.h>
#include <linux/export.h>

#include "hd493xx-chip.h"

const char * const hd493xx_wire_order_names[HD493XX_NUM_WIRE_ORDERS] = {
	[HD493XX_HIGH_BYTE_FIRST] = "high-byte-first",
	[HD493XX_LOW_BYTE_FIRST] = "low-byte-first",
	[HD493XX_ADDRESS_LSB_FIRST] = "address-lsb-first",
	[HD493XX_ADDRESS_MSB_FIRST] = "address-msb-first",
};

/* Which byte of a frame holds what. */
struct hd493xx_layout {
	u8 low;
	u8 high;
	u8 address;
	bool msb_first;
};

static const struct hd493xx_layout hd493xx_layouts[HD493XX_NUM_WIRE_ORDERS] = {
	[HD493XX_HIGH_BYTE_FIRST] = { .high = 0, .low = 1, .address = 2 },
	[HD493XX_LOW_BYTE_FIRST] = { .low = 0, .high = 1, .address = 2 },
	[HD493XX_ADDRESS_LSB_FIRST] = { .address = 0, .low = 1, .high = 2 },
	[HD493XX_ADDRESS_MSB_FIRST] = { .address = 0, .low = 1, .high = 2,
					.msb_first = true },
};

/*
 * Fill HD493XX_MAX_FRAME_BYTES of @bytes, of which the first frame_bytes are to
 * be sent. The chips take bit 0 first, which most SPI controllers cannot send,
 * so the bits are reversed here.
 */
void hd493xx_to_wire(const struct hd493xx_board *board,
		     struct hd493xx_write write, u8 *bytes)
{
	enum hd493xx_wire_order order = hd493xx_has_tg(board->map) ?
					board->wire_order : HD493XX_LOW_BYTE_FIRST;
	const struct hd493xx_layout *layout = &hd493xx_layouts[order];

	bytes[layout->low] = write.value & 0xff;
	bytes[layout->high] = write.value >> 8;
	bytes[layout->address] = write.address;

	if (layout->msb_first)
		return;

	for (unsigned int i = 0; i < HD493XX_MAX_FRAME_BYTES; i++)
		bytes[i] = bitrev8(bytes[i]);
}
EXPORT_SYMBOL_IF_KUNIT(hd493xx_to_wire);
