// SPDX-License-Identifier: GPL-2.0-only
/* Serial frames: what they are on the wire, and what they mean. */

#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <stdlib.h>

#include "serial/serial-frame.h"

#define VALUE_BITS	16
#define FRAME_BITS	24

int serial_frame_register(const struct hd493xx_map *map, struct hd493xx_write write)
{
	if (!hd493xx_has_tg(map))
		return write.address;

	return write.address < HD493XX_FIRST_CDS_ADDRESS ?
	       TG_REGISTER : write.address - HD493XX_FIRST_CDS_ADDRESS;
}

/* Addresses that the datasheets do not describe count too. */
bool serial_frame_is_factory_test(const struct hd493xx_map *map, struct hd493xx_write write)
{
	int reg = serial_frame_register(map, write);

	return reg != TG_REGISTER && !(map->regs & BIT(reg));
}

/* The bits of register @reg that are in no field, and differ from the datasheet's. */
static u16 wrong_fixed_bits(const struct hd493xx_map *map, unsigned int reg, u16 value)
{
	u16 wrong = value ^ map->ones[reg];

	for (unsigned int field = 0; field < HD493XX_NUM_FIELDS; field++)
		if (map->fields[field].reg == reg)
			wrong &= ~map->fields[field].mask;

	return wrong;
}

/* Whether the datasheets allow this frame. */
bool serial_frame_is_valid(const struct hd493xx_map *map, struct hd493xx_write write)
{
	int reg = serial_frame_register(map, write);

	return reg == TG_REGISTER || (!serial_frame_is_factory_test(map, write) &&
				      !wrong_fixed_bits(map, reg, write.value));
}

/* Every wire order only moves and mirrors bytes, so the encoder can say where each one goes. */
struct hd493xx_write serial_frame_from_wire(const struct hd493xx_board *board, const u8 *bytes)
{
	const struct hd493xx_map *map = board->map;
	u32 frame = 0;

	for (u32 bit = 1; bit < BIT(FRAME_BITS); bit <<= 8) {
		u8 place[HD493XX_MAX_FRAME_BYTES];

		hd493xx_to_wire(board, (struct hd493xx_write){ bit >> VALUE_BITS, bit }, place);
		for (unsigned int i = 0; i < map->frame_bytes; i++)
			if (place[i])
				frame |= bit * (place[i] == 1 ? bytes[i] : bitrev8(bytes[i]));
	}

	return (struct hd493xx_write){
		.address = hd493xx_has_tg(map) ? frame >> VALUE_BITS : frame & map->address_mask,
		.value = frame,
	};
}

/* Add a field to the object @fields and to the line @text. */
static void describe_field(const struct hd493xx_board *board, const struct hd493xx_regs *regs,
			   enum hd493xx_field field, json_object *fields, char **text)
{
	const struct hd493xx_analog *analog = board->chip->analog;
	int value = hd493xx_get_field(board->map, regs, field);

	/* A gain that can be negative has one bit more than its highest code. */
	if (field == HD493XX_F_GAIN && value > analog->max_gain)
		value -= 2 * (analog->max_gain + 1);

	report_int(fields, hd493xx_field_names[field], value);
	append(text, " %s=%d", hd493xx_field_names[field], value);

	if (field == HD493XX_F_GAIN && value >= analog->min_gain)
		append(text, " (%.2f dB)", hd493xx_gain_mdb(board, value) / 1000.0);
	if (field == HD493XX_F_CLAMP)
		append(text, " (%d LSB)", analog->min_clamp + value * analog->clamp_step);
}

static void describe_register(const struct hd493xx_board *board, unsigned int reg, u16 value,
			      json_object *entry, char **text)
{
	const struct hd493xx_map *map = board->map;
	json_object *fields = report_object(entry, "fields");
	u16 wrong = wrong_fixed_bits(map, reg, value);
	struct hd493xx_regs regs = { };

	regs.value[reg] = value;

	for (unsigned int bit = 0; bit < VALUE_BITS; bit++) {
		for (unsigned int field = 0; field < HD493XX_NUM_FIELDS; field++) {
			const struct hd493xx_bits *bits = &map->fields[field];

			if (bits->mask && bits->reg == reg && __ffs(bits->mask) == bit)
				describe_field(board, &regs, field, fields, text);
		}
	}

	if (wrong) {
		report_string(entry, "wrong_fixed_bits", "0x%04x", wrong);
		append(text, "; FIXED BITS 0x%04x ARE WRONG", wrong);
	}
}

/* Add a frame to the array @list, and print it as one line. */
void serial_frame_report(json_object *list, const struct hd493xx_board *board,
			 struct hd493xx_write write)
{
	json_object *entry = report_object(list, NULL);
	int reg = serial_frame_register(board->map, write);
	u8 bytes[HD493XX_MAX_FRAME_BYTES];
	char *wire = NULL, *text = NULL;

	hd493xx_to_wire(board, write, bytes);
	for (unsigned int i = 0; i < board->map->frame_bytes; i++)
		append(&wire, "%s%02x", i ? " " : "", bytes[i]);

	report_string(entry, "address", "0x%02x", write.address);
	report_string(entry, "word", "0x%04x", write.value);
	report_string(entry, "bytes", "%s", wire);

	if (serial_frame_is_factory_test(board->map, write)) {
		report_bool(entry, "factory_test", true);
		append(&text, " FACTORY TEST REGISTER");
	} else if (reg == TG_REGISTER) {
		append(&text, " timing generator");
	} else {
		describe_register(board, reg, write.value, entry, &text);
	}

	report_print("%02x %04x  [%s] %s\n", write.address, write.value, wire, text);
	free(wire);
	free(text);
}
