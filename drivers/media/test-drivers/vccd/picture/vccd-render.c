// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: from the scene to the bytes of a line.
 *
 * The board shares its CPU with the drivers under test, so each stage keeps its
 * result. The noise-free signal lasts until the gain or the light changes, and
 * without noise the finished bytes last too.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/prandom.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "vccd-render.h"

#define VCCD_POOL_QUADS		8192

/* Invented: a scene value of 255 gives 956 LSB at 0 dB. */
#define VCCD_MILLI_LSB_PER_STEP	3750
/* Invented too: the variance of 1 LSB that is added after the amplifier */
#define VCCD_ADC_VARIANCE	BIT_ULL(32)

/* All that a line's bytes depend on, noise aside. */
struct vccd_line_key {
	u32 generation;
	s32 black;
	u32 earlier;
	struct vccd_bus bus;
};

struct vccd_row_cache {
	u32 exposed;		/* the generation of its signal */
	bool reusable;
	struct vccd_line_key key;
	u32 last_samples;
};

struct vccd_render {
	const struct vccd_board *board;
	struct rnd_state random;
	u32 quads;
	u32 stride;

	struct vccd_response response;
	u32 generation;		/* counts changes of the response */
	struct vccd_tone tones[VCCD_CELL_KINDS];
	u32 last_samples;

	u64 *pool;
	__le64 *pins;
	/* These hold each row of the raster. */
	struct vccd_row_cache *rows;
	u16 *cells;
	u64 *mean;
	u16 *deviation;
	void *bytes;
};

/* The noise of a cell whose electrons come out as @level. */
static u16 vccd_deviation(const struct vccd_response *response, u64 level)
{
	u64 gain = response->amplifier_gain;
	u64 read = div_u64(gain * response->read_noise, 1000);
	/* Variances have 32 fractional bits. */
	u64 shot = div_u64(level * (VCCD_UNITY / VCCD_LSB) * gain * 1000,
			   response->conversion_gain);
	u64 deviation = int_sqrt64(VCCD_ADC_VARIANCE + read * read + shot);

	deviation *= response->noise_factor;
	deviation = DIV_ROUND_CLOSEST_ULL(deviation, BIT_ULL(32) / VCCD_LSB / VCCD_TONE_FINE);

	return min_t(u64, deviation, VCCD_MAX_DEVIATION * VCCD_TONE_FINE);
}

/* The tone of a cell that holds @milli_lsb at 0 dB and full exposure. */
static struct vccd_tone vccd_tone(const struct vccd_render *render, s32 milli_lsb,
				  s32 extra_lsb)
{
	const struct vccd_response *response = &render->response;
	bool adc = render->board->adc_input;
	s64 limit = (adc ? VCCD_MAX_ADC_SIGNAL : VCCD_MAX_CCD_SIGNAL) * VCCD_LSB;
	/* More gain than this saturates anyway, and would overflow. */
	u64 gain = min(response->signal_gain, div_u64(U64_MAX / 4, abs(milli_lsb) + 1));
	/* 32 fractional bits */
	s64 exact = mul_u64_u32_div(gain, abs(milli_lsb), 1000);
	s64 level = ((milli_lsb < 0 ? -exact : exact) >> 28) + extra_lsb * VCCD_LSB;

	level = clamp(level, -limit, limit);

	return (struct vccd_tone){
		.level = level,
		.deviation = vccd_deviation(response, adc ? 0 : level),
	};
}

static void vccd_render_respond(struct vccd_render *render,
				const struct vccd_response *response)
{
	int middle = render->board->adc_input ? 128 : 0;

	if (!memcmp(&render->response, response, sizeof(*response)))
		return;

	render->response = *response;
	render->generation++;

	for (int value = 0; value < VCCD_CELL_DUMMY; value++) {
		s32 light = response->light >= 0 ? response->light :
			    (value - middle) * VCCD_MILLI_LSB_PER_STEP;

		render->tones[value] = vccd_tone(render, light, 0);
	}
	render->tones[VCCD_CELL_DUMMY] = vccd_tone(render, 0, 0);
	render->tones[VCCD_CELL_BLACK] = vccd_tone(render, 0, response->flood);
}

/* Leave the levels of the data pins in render->pins. */
static void vccd_render_pins(struct vccd_render *render, u32 row,
			     const struct vccd_line_key *key)
{
	struct vccd_row_cache *cache = &render->rows[row];
	size_t first = row * render->quads;
	const struct vccd_bus *bus = &key->bus;
	struct vccd_signal signal = {
		.mean = render->mean + first,
		.deviation = render->deviation + first,
		.noise = render->pool + prandom_u32_state(&render->random) % VCCD_POOL_QUADS,
		.black = key->black,
		.width = render->board->width,
	};

	if (cache->exposed != render->generation) {
		vccd_expose(&signal, render->cells + first * VCCD_QUAD, render->tones, 5 * row);
		cache->exposed = render->generation;
	}

	cache->last_samples = vccd_convert(render->pins, &signal, bus, key->earlier);
	if (bus->shorted || bus->stuck_high || bus->stuck_low)
		vccd_damage(render->pins, signal.width, bus);
}

static void vccd_render_flip(struct vccd_render *render, const s32 *knob)
{
	__le16 *pins = (__le16 *)render->pins;

	if (knob[VCCD_FLIP_COLUMN] < render->board->width)
		pins[knob[VCCD_FLIP_COLUMN]] ^= cpu_to_le16(BIT(knob[VCCD_FLIP_BIT]));
}

static void vccd_render_bytes(struct vccd_render *render, void *bytes, int shift)
{
	const struct vccd_board *board = render->board;
	u32 junk = prandom_u32_state(&render->random);

	if (board->packed)
		vccd_lay_out_packed(bytes, (__le16 *)render->pins, board->width, junk);
	else
		vccd_lay_out_words(bytes, render->pins, board->width, shift,
				   (u64)junk << 32 | ~junk);
}

/* PBLK overrides all but test mode (ADE-207-262A table 6, REJ03F0097 table 3). */
static void vccd_pre_blank(const struct vccd_analog *analog, struct vccd_bus *bus)
{
	bool hd49323 = vccd_is_hd49323(&analog->vccd->board);

	if (bus->fixed >= 0 || (hd49323 && bus->inversion))
		return;

	bus->fixed = hd49323 ? 32 : analog->level;
	bus->inversion = 0;
}

/* Run @analog through a line of the raster, and return that line's bytes. */
const void *vccd_render_line(struct vccd_render *render,
			     struct vccd_analog *analog, bool flip)
{
	const struct vccd_board *board = render->board;
	u32 row = analog->scan.row;
	struct vccd_row_cache *cache = &render->rows[row];
	void *bytes = render->bytes + (size_t)row * render->stride;
	struct vccd_line_key key;

	memset(&key, 0, sizeof(key));
	key.black = vccd_analog_step(analog) / (VCCD_UNITY / VCCD_LSB);
	vccd_render_respond(render, &analog->response);
	key.generation = render->generation;

	key.bus = analog->bus;
	if (board->pre_blanking && !vccd_is_picture_row(board, row))
		vccd_pre_blank(analog, &key.bus);

	/* Whatever the raster leaves out is black. */
	if (board->width == board->line_length && (row || board->height == board->frame_length))
		key.earlier = render->last_samples;
	else
		key.earlier = clamp(key.black / VCCD_LSB, 0, VCCD_BUS_MASK) * 0x10001;

	flip = flip && row == analog->knob[VCCD_FLIP_LINE];
	if (flip || !cache->reusable || memcmp(&cache->key, &key, sizeof(key))) {
		vccd_render_pins(render, row, &key);
		if (flip)
			vccd_render_flip(render, analog->knob);
		vccd_render_bytes(render, bytes, key.bus.shift);

		memcpy(&cache->key, &key, sizeof(key));
		cache->reusable = !flip && !render->response.noise_factor;
	}

	render->last_samples = cache->last_samples;

	return bytes;
}

/* The sum of four throws of a 14-sided die is close enough to normal. */
static int vccd_noise_sample(struct rnd_state *random)
{
	u32 throws = prandom_u32_state(random) % (14 * 14 * 14 * 14);
	int sum = 0;

	for (; throws; throws /= 14)
		sum += throws % 14;

	return sum - VCCD_NOISE_MEAN;
}

/*
 * Fill one lane of the pool. Each sample is followed, half a pool later, by its
 * mirror, so the mean is exact. Samples are drawn again until the variance is too.
 */
static void vccd_fill_lane(struct vccd_render *render, u16 *lane)
{
	const u32 count = VCCD_POOL_QUADS / 2;
	int excess = 0;

	for (u32 i = 0; i < count || excess; i++) {
		u16 *place = &lane[i % count * VCCD_QUAD];
		int sample = vccd_noise_sample(&render->random);
		int old = *place - VCCD_NOISE_MEAN;
		int change = sample * sample - (i < count ? VCCD_NOISE_VARIANCE : old * old);

		if (i >= count && abs(excess + change) >= abs(excess))
			continue;

		excess += change;
		place[0] = VCCD_NOISE_MEAN + sample;
		place[count * VCCD_QUAD] = VCCD_NOISE_MEAN - sample;
	}
}

static void vccd_fill_pool(struct vccd_render *render)
{
	for (u32 i = 0; i < VCCD_QUAD; i++)
		vccd_fill_lane(render, (u16 *)render->pool + i);

	/* A line may begin anywhere in the pool. */
	for (u32 i = 0; i < render->quads; i++)
		render->pool[VCCD_POOL_QUADS + i] = render->pool[i];
}

static void vccd_render_destroy(void *data)
{
	struct vccd_render *render = data;

	kvfree(render->pool);
	kvfree(render->pins);
	kvfree(render->rows);
	kvfree(render->cells);
	kvfree(render->mean);
	kvfree(render->deviation);
	kvfree(render->bytes);
}

struct vccd_render *vccd_render_create(struct vccd *vccd)
{
	const struct vccd_board *board = &vccd->board;
	u32 quads = DIV_ROUND_UP(board->width, VCCD_QUAD);
	size_t all_quads = quads * board->height;
	struct vccd_render *render;
	int ret;

	render = devm_kzalloc(vccd->dev, sizeof(*render), GFP_KERNEL);
	if (!render)
		return ERR_PTR(-ENOMEM);

	render->board = board;
	render->quads = quads;
	render->stride = round_up(board->line_bytes, sizeof(u64));
	render->pool = kvcalloc(VCCD_POOL_QUADS + quads, sizeof(u64), GFP_KERNEL);
	/* The last packed word may reach into one more quad. */
	render->pins = kvcalloc(quads + 1, sizeof(__le64), GFP_KERNEL);
	render->rows = kvcalloc(board->height, sizeof(*render->rows), GFP_KERNEL);
	render->cells = kvmalloc_array(all_quads, VCCD_QUAD * sizeof(u16), GFP_KERNEL);
	render->mean = kvcalloc(all_quads, sizeof(u64), GFP_KERNEL);
	render->deviation = kvcalloc(all_quads, sizeof(u16), GFP_KERNEL);
	render->bytes = kvmalloc_array(board->height, render->stride, GFP_KERNEL);

	ret = devm_add_action_or_reset(vccd->dev, vccd_render_destroy, render);
	if (ret)
		return ERR_PTR(ret);

	if (!render->pool || !render->pins || !render->rows || !render->cells ||
	    !render->mean || !render->deviation || !render->bytes)
		return ERR_PTR(-ENOMEM);

	/* The padding of each line stays as it is. */
	memset(render->bytes, 0xa5, (size_t)board->height * render->stride);
	prandom_seed_state(&render->random, board->line_bytes);
	vccd_fill_pool(render);

	ret = vccd_scene_load(vccd, render->cells, quads * VCCD_QUAD);

	return ret ? ERR_PTR(ret) : render;
}
