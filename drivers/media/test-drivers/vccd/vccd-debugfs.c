// SPDX-License-Identifier: GPL-2.0-only
/* Virtual CCD board: what a test can see and set (Documentation/development/virtual-board.rst). */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "chip/vccd-chip.h"
#include "picture/vccd-curves.h"

struct vccd_knob_file {
	struct vccd *vccd;
	enum vccd_knob knob;
};

static int vccd_knob_get(void *data, u64 *value)
{
	const struct vccd_knob_file *file = data;

	*value = READ_ONCE(file->vccd->now.knob[file->knob]);

	return 0;
}

static int vccd_knob_set(void *data, u64 bits)
{
	const struct vccd_knob_file *file = data;
	struct vccd *vccd = file->vccd;
	unsigned long flags;
	s64 value = bits;

	if (value < vccd_knobs[file->knob].min || value > vccd_knobs[file->knob].max)
		return -ERANGE;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	vccd->now.knob[file->knob] = value;
	vccd_chip_update(vccd, ktime_get());
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return 0;
}

DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(vccd_knob_fops, vccd_knob_get, vccd_knob_set, "%lld\n");

static int vccd_clear_set(void *data, u64 value)
{
	struct vccd *vccd = data;
	unsigned long flags;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	memset(vccd->broken, 0, sizeof(vccd->broken));
	vccd->num_writes = 0;
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	return 0;
}

DEFINE_DEBUGFS_ATTRIBUTE(vccd_clear_fops, NULL, vccd_clear_set, "%llu\n");

static void vccd_list_rules(struct seq_file *s, const struct vccd *vccd,
			    unsigned int first, unsigned int end)
{
	for (unsigned int i = first; i < end; i++)
		seq_printf(s, "%s %u\n", vccd_rule_names[i], vccd->broken[i]);
}

static void vccd_sum_rules(struct seq_file *s, const struct vccd *vccd,
			   unsigned int first, unsigned int end)
{
	u32 sum = 0;

	for (unsigned int i = first; i < end; i++)
		sum += vccd->broken[i];

	seq_printf(s, "%u\n", sum);
}

static void vccd_print_rules(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	vccd_list_rules(s, vccd, 0, VCCD_FIRST_VD_RULE);
}

static void vccd_print_vd_rules(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	vccd_list_rules(s, vccd, VCCD_FIRST_VD_RULE, VCCD_RULES);
}

static void vccd_print_sum(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	vccd_sum_rules(s, vccd, 0, VCCD_FIRST_VD_RULE);
}

static void vccd_print_vd_sum(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	vccd_sum_rules(s, vccd, VCCD_FIRST_VD_RULE, VCCD_RULES);
}

static void vccd_print_registers(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	const struct vccd_map *map = vccd->board.map;
	unsigned long user_regs = map->user_regs;
	unsigned int i;

	if (!vccd_powered(vccd))
		return;

	for_each_set_bit(i, vccd->chip.tg_written, VCCD_TG_REGS)
		seq_printf(s, "%02x %04x\n", i, vccd->chip.tg_regs[i]);
	for_each_set_bit(i, &user_regs, VCCD_REGS)
		seq_printf(s, "%02x %04x\n", map->first_address + i, vccd->chip.regs[i]);
}

static void vccd_print_writes(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	static const char *const places[] = {
		[VCCD_STOPPED] = "stopped",
		[VCCD_IN_BLANKING] = "blanking",
		[VCCD_IN_PICTURE] = "picture",
	};
	u64 first = vccd->num_writes - min_t(u64, vccd->num_writes, VCCD_LOGGED_WRITES);

	for (u64 i = first; i < vccd->num_writes; i++) {
		const struct vccd_write *write = &vccd->writes[i % VCCD_LOGGED_WRITES];

		seq_printf(s, "%lld %llu %u %02x %04x %s\n", ktime_to_ns(write->time),
			   write->frame, write->row, write->address, write->value,
			   places[write->place]);
	}
}

static bool vccd_calibrating(const struct vccd *vccd, ktime_t time)
{
	return vccd->now.field[VCCD_OFRST] || ktime_before(time, vccd->chip.calibration_end);
}

static const char *vccd_mode(const struct vccd *vccd, ktime_t time)
{
	const u16 *field = vccd->now.field;

	if (!vccd_powered(vccd))
		return "off";
	if (vccd_in_reset(vccd) || !field[VCCD_RESET])
		return "reset";
	if (field[VCCD_SLP])
		return "sleep";
	if (field[VCCD_STBY])
		return "standby";

	return vccd_calibrating(vccd, time) ? "calibrating" : "active";
}

static void vccd_print_outputs(struct seq_file *s, const struct vccd *vccd)
{
	static const char *const monitors[] = {
		[VCCD_MON_LOW] = "low", [VCCD_MON_ADCLK] = "adclk",
		[VCCD_MON_SP1] = "sp1", [VCCD_MON_SP2] = "sp2",
		[VCCD_MON_OBP] = "obp", [VCCD_MON_PBLK] = "pblk",
		[VCCD_MON_CPDM] = "cpdm", [VCCD_MON_DLL] = "dll",
	};
	const u16 *field = vccd->now.field;
	int word = vccd_test_word(&vccd->board, field);

	if (!vccd->now.driving)
		seq_puts(s, "bus floating\n");
	else if (word < 0)
		seq_puts(s, "bus video\n");
	else
		seq_printf(s, "bus 0x%03x\n", word ^ vccd_inversion(field));

	seq_printf(s, "monitor %s\n", monitors[field[VCCD_MON]]);
}

static void vccd_print_state(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	const struct vccd_generator *gen = &vccd->generator;
	const struct vccd_snapshot *now = &vccd->now;
	struct vccd_scan scan = vccd_scan(vccd, vccd_line(vccd, time));

	seq_printf(s, "supplies %u\n", vccd_supplies_on(vccd));
	seq_printf(s, "power %d\n", vccd_powered(vccd));
	seq_printf(s, "clock %d\n", vccd->clock_on);
	seq_printf(s, "reset %d\n", vccd_in_reset(vccd));
	seq_printf(s, "output_enable %d\n", !vccd->pin[VCCD_PIN_OUTPUT_ENABLE]);
	seq_printf(s, "tg_enable %d\n", vccd->pin[VCCD_PIN_TG_ENABLE]);
	seq_printf(s, "pixel_rate %u\n", vccd_tg_runs(vccd) ? vccd->timing.rate : 0);
	seq_printf(s, "mode %s\n", vccd_mode(vccd, time));
	seq_printf(s, "calibrated %d\n",
		   now->calibration == VCCD_CALIBRATED && !vccd_calibrating(vccd, time));
	seq_printf(s, "calibrations %u\n", now->calibrations);
	vccd_print_outputs(s, vccd);
	seq_printf(s, "exposure %u\n", vccd->board.generator ?
		   gen->active[VCCD_GEN_EXPOSURE] : now->exposure);
	seq_printf(s, "frame %llu\nline %u\n", scan.frame, scan.row);
	seq_printf(s, "spi_transfers %u\n", vccd->spi_transfers);
	seq_printf(s, "capturing %d\n", vccd->capturing);
	seq_printf(s, "first_frame %llu\n", vccd->first_frame);
	seq_printf(s, "dma_transfers %u\n", vccd->dma_transfers);
	seq_printf(s, "dma_overflows %u\n", vccd->dma_overflows);
	seq_printf(s, "dma_resets %u\n", vccd->dma_resets);
	seq_printf(s, "dma_reads %u\n", vccd->dma_reads);
	seq_printf(s, "tg_running %d\n", gen->running);
	seq_printf(s, "tg_transfers %u\n", vccd->tg_transfers);
	seq_printf(s, "tg_lost %u\n", gen->lost);
	seq_printf(s, "strobes %u\n", gen->strobes);
	seq_printf(s, "strobe_clocks %llu\n", gen->strobe_clocks);
}

static void vccd_print_exposures(struct seq_file *s, const struct vccd *vccd, ktime_t time)
{
	unsigned long count = vccd->generator.num_readouts;

	for (unsigned long i = count - min_t(ulong, count, VCCD_READOUTS); i < count; i++) {
		const struct vccd_readout *readout = &vccd->generator.readouts[i % VCCD_READOUTS];

		seq_printf(s, "%lld %u %u %u\n", ktime_to_ns(readout->time), readout->frame,
			   readout->exposure_lines, readout->period_lines);
	}
}

static const struct vccd_report {
	const char *name;
	void (*print)(struct seq_file *s, const struct vccd *vccd, ktime_t time);
} vccd_reports[] = {
	{ "rules", vccd_print_rules },
	{ "vd_rules", vccd_print_vd_rules },
	{ "violations", vccd_print_sum },
	{ "vd_violations", vccd_print_vd_sum },
	{ "registers", vccd_print_registers },
	{ "writes", vccd_print_writes },
	{ "exposures", vccd_print_exposures },
	{ "state", vccd_print_state },
};

struct vccd_report_file {
	struct vccd *vccd;
	const struct vccd_report *report;
};

/* Print from a copy: the lock holds off VD, and formatting takes long. */
static int vccd_report_show(struct seq_file *s, void *unused)
{
	struct vccd *copy __free(kvfree) = kvmalloc(sizeof(*copy), GFP_KERNEL);
	const struct vccd_report_file *file = s->private;
	struct vccd *vccd = file->vccd;
	unsigned long flags;
	ktime_t time;

	if (!copy)
		return -ENOMEM;

	raw_spin_lock_irqsave(&vccd->lock, flags);
	memcpy(copy, vccd, offsetof(struct vccd, snapshots));
	time = ktime_get();
	raw_spin_unlock_irqrestore(&vccd->lock, flags);

	file->report->print(s, copy, time);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vccd_report);

struct vccd_files {
	struct vccd_knob_file knobs[VCCD_KNOBS];
	struct vccd_report_file reports[ARRAY_SIZE(vccd_reports)];
};

static void vccd_debugfs_remove(void *folder)
{
	debugfs_remove(folder);
}

int vccd_debugfs_init(struct vccd *vccd, struct dentry *root)
{
	struct dentry *folders[VCCD_FOLDERS];
	struct vccd_files *files;
	struct dentry *top;

	files = devm_kzalloc(vccd->dev, sizeof(*files), GFP_KERNEL);
	if (!files)
		return -ENOMEM;

	top = debugfs_create_dir(dev_name(vccd->dev), root);
	folders[VCCD_TOP] = top;
	folders[VCCD_FAULT] = debugfs_create_dir("fault", top);
	folders[VCCD_OPTIMUM] = debugfs_create_dir("optimum", top);

	for (unsigned int i = 0; i < VCCD_KNOBS; i++) {
		files->knobs[i] = (struct vccd_knob_file){ vccd, i };
		debugfs_create_file_unsafe(vccd_knobs[i].name, 0600,
					   folders[vccd_knobs[i].folder],
					   &files->knobs[i], &vccd_knob_fops);
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(vccd_reports); i++) {
		files->reports[i] = (struct vccd_report_file){ vccd, &vccd_reports[i] };
		debugfs_create_file(vccd_reports[i].name, 0400, top,
				    &files->reports[i], &vccd_report_fops);
	}

	debugfs_create_file_unsafe("clear", 0200, top, vccd, &vccd_clear_fops);

	return devm_add_action_or_reset(vccd->dev, vccd_debugfs_remove, top);
}
