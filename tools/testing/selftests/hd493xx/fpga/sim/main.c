// SPDX-License-Identifier: GPL-2.0-only
/* The simulated camera's board: it wires the models to the two cores, and runs them. */

#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>

#include "ccd.h"
#include "engine.h"
#include "frontend.h"
#include "meter.h"
#include "script.h"

#define MAX_FAULTS_SHOWN	5

/* The stream's clock has a period of ten steps, so it drifts against the pixels. */
#define ACLK_HALF_PERIOD	5

static const char usage[] =
"usage: camera [OPTION]... SCRIPT\n"
"\n"
"SCRIPT, or standard input for \"-\", has an event on each line, in order of time:\n"
"  NS spi HEX...         a transfer that ends at NS, or as soon after as it can\n"
"  NS trigger 0|1        the trigger pin's level\n"
"  NS reset 0|1          the timing generator's reset\n"
"  NS clock 0|1          stop its clock, or let it run again\n"
"  NS skip LINES CLOCKS  jump over lines of an exposure, in no time of the script's\n"
"  NS end\n"
"A line is printed for each read, and for each frame with its times in clocks. A\n"
"frame's exposure is that of the picture which it reads out. The last frame has\n"
"the length 0. The exit status is 1 if a model saw a broken rule.\n"
"\n"
"  --clock HZ      the pixel clock (20000000)\n"
"  --sck HZ        the SPI clock (10000000)\n"
"  --ccd NAME      icx204 or small (small)\n"
"  --chip NAME     hd49323, hd49340 or hd49335 (hd49340)\n"
"  --scene FILE    a byte for each pixel (noise)\n"
"  --nominal N     the exposure, in clocks, that gives 3 LSB for each of the scene's\n"
"  --raster WxH    connect the DMA engine, which expects this raster\n"
"  --layout N      which of the capture cores in testbench.v feeds it (0)\n"
"  --rearm N       the cycles for which it is unarmed after a transfer (0)\n"
"  --stall N       stall it for up to N cycles, and reset it, at random\n"
"  --seed N        for all that is random (1)\n"
"  --out FILE      write the whole rasters here\n"
"  --trace FILE    write the step and the pins here at each change";

/* The capture cores of testbench.v. */
static const struct engine_config layouts[] = {
	{ .bytes = 4 },
	{ .bytes = 8, .shift = 6 },
	{ .bytes = 4, .packed = true },
	{ .bytes = 8, .packed = true },
};

long long now;
double step_ns;

static struct cores cores = { .cs_n = true };
static uint64_t random_state = 1;
static unsigned int faults;
static bool has_engine;
static FILE *trace;

void fault(const char *format, ...)
{
	va_list args;

	if (faults++ >= MAX_FAULTS_SHOWN)
		return;

	va_start(args, format);
	fprintf(stderr, "broken rule at clock %lld: ", now / STEPS);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
}

void die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
	exit(2);
}

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		die("out of memory");
	return memory;
}

unsigned int random_below(unsigned int limit)
{
	random_state = random_state * 6364136223846793005U + 1442695040888963407U;
	return (random_state >> 32) * limit >> 32;
}

static long number(long min, long max)
{
	char *end;
	long value = strtol(optarg, &end, 10);

	if (end == optarg || *end || value < min || value > max)
		die("\"%s\" is not an integer from %ld to %ld", optarg, min, max);
	return value;
}

static FILE *create(void)
{
	FILE *file = fopen(optarg, "w");

	if (!file)
		die("%s: %m", optarg);
	return file;
}

static void set_up(int argc, char **argv)
{
	static const struct option options[] = {
		{ "clock", 1, NULL, 'c' }, { "sck", 1, NULL, 'k' }, { "ccd", 1, NULL, 'd' },
		{ "chip", 1, NULL, 'f' }, { "scene", 1, NULL, 's' }, { "nominal", 1, NULL, 'n' },
		{ "raster", 1, NULL, 'r' }, { "layout", 1, NULL, 'l' }, { "rearm", 1, NULL, 'a' },
		{ "stall", 1, NULL, 'x' }, { "seed", 1, NULL, 'e' }, { "out", 1, NULL, 'o' },
		{ "trace", 1, NULL, 't' }, { }
	};
	const char *ccd = "small", *chip = "hd49340", *scene = NULL;
	long clock = 20000000, sck = 10000000, nominal = 1;
	struct engine_config engine = { };
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		switch (option) {
		case 'c':
			clock = number(1000000, 100000000);
			break;
		case 'k':
			sck = number(100000, 100000000);
			break;
		case 'd':
			ccd = optarg;
			break;
		case 'f':
			chip = optarg;
			break;
		case 's':
			scene = optarg;
			break;
		case 'n':
			nominal = number(1, INT32_MAX);
			break;
		case 'r':
			if (sscanf(optarg, "%4dx%4d", &engine.width, &engine.height) != 2 ||
			    engine.width < 1 || engine.height < 1)
				die("\"%s\" is not like 1268x790", optarg);
			has_engine = true;
			break;
		case 'l':
			cores.layout = number(0, ARRAY_SIZE(layouts) - 1);
			break;
		case 'a':
			engine.rearm = number(0, 10000000);
			break;
		case 'x':
			engine.stall = number(0, 10000000);
			break;
		case 'e':
			random_state = number(0, INT32_MAX);
			break;
		case 'o':
			engine.out = create();
			break;
		case 't':
			trace = create();
			break;
		default:
			die("%s", usage);
		}
	}
	if (optind != argc - 1)
		die("%s", usage);

	step_ns = 1e9 / clock / STEPS;
	ccd_init(ccd, scene, nominal);
	frontend_init(chip);
	script_open(argv[optind], sck);

	engine.bytes = layouts[cores.layout].bytes;
	engine.shift = layouts[cores.layout].shift;
	engine.packed = layouts[cores.layout].packed;
	if (has_engine)
		engine_init(&engine);
}

static void drive_pins(uint32_t pins, uint32_t changed)
{
	if (trace)
		fprintf(trace, "%lld %u\n", now, pins);

	meter_drive(pins, changed);
	frontend_drive(pins, changed, ccd_output());
	ccd_drive(pins, changed);
}

/*
 * What a receiver would take from the bus. If the raster fills the frame, no
 * sync has an edge at its start. So each begins as long after VD as the first did.
 */
static void watch_bus(uint32_t pins, uint32_t changed)
{
	static long long vd_at, distance;

	if (changed & ~pins & VD)
		vd_at = now;
	if (!(changed & pins & ADCLK) || !(pins & HSYNC))
		return;

	if (!distance)
		distance = now - vd_at;
	if (now - vd_at == distance)
		engine_begin_raster();
	engine_expect(cores.data);
}

/* The engine's answer reaches the core at the falling edge, as from a register. */
static void drive_stream(void)
{
	static struct stream stream;

	cores.aclk = !cores.aclk;
	if (cores.aclk) {
		stream.data = cores.tdata;
		stream.valid = cores.tvalid;
		stream.last = cores.tlast;
		stream.user = cores.tuser;
		engine_clock(&stream);
	} else {
		cores.tready = stream.ready;
		cores.aresetn = !stream.reset;
	}
}

int main(int argc, char **argv)
{
	uint32_t pins, second_half;

	set_up(argc, argv);
	cores_settle(&cores);
	pins = cores.pins_first;
	second_half = cores.pins_second;
	if (trace)
		fprintf(trace, "0 %u\n", pins);

	for (; script_step(&cores); now++) {
		uint32_t changed;

		/* The pins' double-data-rate registers take both halves at the rising edge. */
		cores.clk_fast = !cores.clk_fast;
		changed = pins ^ (cores.clk_fast ? cores.pins_first : second_half);
		second_half = cores.pins_second;
		pins ^= changed;
		if (changed)
			drive_pins(pins, changed);

		if (has_engine) {
			cores.adclk = pins & ADCLK;
			cores.data = frontend_bus();
			watch_bus(pins, changed);
			if (now % ACLK_HALF_PERIOD == 0)
				drive_stream();
		}
		cores_settle(&cores);
	}

	meter_report();
	if (has_engine)
		engine_report();
	if (fflush(NULL))
		die("cannot write: %m");

	return faults > 0;
}
