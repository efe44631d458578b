/* SPDX-License-Identifier: GPL-2.0-only */
/* Renesas HD493xx CCD analogue front end: the state of one camera. */

#ifndef HD493XX_H
#define HD493XX_H

#include <linux/cache.h>
#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/regulator/consumer.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <media/ccd-tg.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-mediabus.h>
#include <media/v4l2-subdev.h>

#include "chip/hd493xx-chip.h"
#include "chip/hd493xx-geometry.h"

#define HD493XX_MAX_SUPPLIES	5

/**
 * struct hd493xx_power - Supplies, clock and pins
 * @supplies: the supplies, the analogue one first
 * @num_supplies: how many the chip has
 * @clk: the pixel clock, or CLK_in of the built-in timing generator
 * @reset: the hardware reset, if wired
 * @output_enable: the data bus's enable, if wired
 * @tg_enable: an external timing generator's enable, if wired
 * @started: the chip has been through its start-up since it was powered
 * @may_be_asleep: it may be in standby or asleep
 */
struct hd493xx_power {
	struct regulator_bulk_data supplies[HD493XX_MAX_SUPPLIES];
	unsigned int num_supplies;
	struct clk *clk;
	struct gpio_desc *reset;
	struct gpio_desc *output_enable;
	struct gpio_desc *tg_enable;
	bool started;
	bool may_be_asleep;
};

/**
 * struct hd493xx_vd - The VD interrupt
 * @irq: its number; 0 if it is not wired
 * @picture_ns: the time from it to the picture's first line
 * @blanking: the vertical blanking of the shortest frame
 * @wait: woken by each
 * @lock: guards what follows; the stream's thread may read what it alone writes
 * @triggered: the next may come at any time
 * @frame_ns: or else this long after the last
 * @new_frame_ns: the length of the frames to come
 * @new_frame_from: the number of the VD that ends the first of those
 * @seen: when the last one was handled; 0 if that says nothing of the next
 * @edge: when it probably came
 * @events: whether to count them, and send V4L2_EVENT_FRAME_SYNC
 * @first: the number of the stream's first picture; more than 0 after a sleep
 * @sequence: the next one's number; below @first while frames are to be skipped
 */
struct hd493xx_vd {
	int irq;
	s64 picture_ns;
	struct hd493xx_window blanking;
	wait_queue_head_t wait;
	spinlock_t lock; /* see above */
	bool triggered;
	s64 frame_ns;
	s64 new_frame_ns;
	s64 new_frame_from;
	ktime_t seen;
	ktime_t edge;
	bool events;
	s64 first;
	s64 sequence;
};

/**
 * struct hd493xx_position - Where the CCD is
 * @now: the time
 * @next_vd: the number of the next VD
 * @picture: the number of the next picture to begin
 * @left_ns: the time left of the blanking, if this is above 0; S64_MAX while the
 *	camera waits for a trigger or exposes after one
 */
struct hd493xx_position {
	ktime_t now;
	s64 next_vd;
	s64 picture;
	s64 left_ns;
};

/**
 * struct hd493xx_tg - The timing generator
 * @generator: NULL if the board's is out of our reach
 * @built_in: the chip's own
 * @running: its driver has started it
 * @started: when that was
 * @watch: checks that it still runs, while no frame would show that
 */
struct hd493xx_tg {
	struct ccd_tg *generator;
	struct ccd_tg built_in;
	bool running;
	ktime_t started;
	struct delayed_work watch;
};

/**
 * struct hd493xx_writer - What the stream's thread carries from blanking to blanking
 * @afe: the camera
 * @paced: VD tells where the frame is
 * @picture: the number of the picture after the present blanking
 * @ahead: the settings whose timing was sent last
 * @ahead_from: the first picture to have that timing
 * @goal: the settings for @picture
 * @goal_from: the first picture to have their timing
 * @applied: the last goal that was reached
 * @shown: what was last announced
 * @timing_lost: sending the timing has failed, so it is unknown
 * @postponed: the last blanking was too short for the chip's registers
 * @needs_lead_in: the clamp level has changed since the gain last did
 */
struct hd493xx_writer {
	struct hd493xx *afe;
	bool paced;
	s64 picture;
	struct hd493xx_settings ahead;
	s64 ahead_from;
	struct hd493xx_settings goal;
	s64 goal_from;
	struct hd493xx_settings applied;
	struct hd493xx_settings shown;
	bool timing_lost;
	bool postponed;
	bool needs_lead_in;
};

/**
 * struct hd493xx_stream - Whether the camera runs
 * @lock: guards what follows; taken before the controls' lock
 * @on: the receiver has asked for frames
 * @suspended: the system sleeps, so that the camera stands even if @on
 * @writer: the thread's own data
 * @thread: sends all that must meet a place in the frame; NULL unless running
 * @calibrated: the thread's start-up is over
 * @error: how that went
 */
struct hd493xx_stream {
	struct mutex lock; /* see above */
	bool on;
	bool suspended;
	struct hd493xx_writer writer;
	struct task_struct *thread;
	struct completion calibrated;
	int error;
};

/**
 * struct hd493xx_update - Changes of settings on their way to a running chip
 * @wait: woken by a change, and when the thread has taken one up
 * @revert: takes the controls back to @applied after a lasting failure
 * @reverting: @revert is at work; under the controls' lock
 * @lock: guards what follows
 * @wanted: the controls' values
 * @applied: the last of them that reached the chip whole
 * @changed: the thread has not yet seen @wanted
 * @unsent: or it has not yet tried to send it
 * @error: why writes keep failing, or 0
 */
struct hd493xx_update {
	wait_queue_head_t wait;
	struct work_struct revert;
	bool reverting;
	spinlock_t lock; /* see above */
	struct hd493xx_settings wanted;
	struct hd493xx_settings applied;
	bool changed;
	bool unsent;
	int error;
};

/**
 * struct hd493xx_spi - The serial port
 * @device: the SPI device
 * @lock: guards what follows
 * @write_ns: how long a write takes, going by the last few
 * @sent: the registers as last written; the chip cannot be read
 * @known: mask of those that the chip is known to hold
 * @last_write: when the last write ended
 * @frame: the bytes on their way
 */
struct hd493xx_spi {
	struct spi_device *device;
	struct mutex lock; /* see above */
	s64 write_ns;
	struct hd493xx_regs sent;
	unsigned long known;
	ktime_t last_write;
	u8 frame[HD493XX_MAX_FRAME_BYTES] __aligned(ARCH_DMA_MINALIGN);
};

/**
 * struct hd493xx_aliases - gain and exposure under the names that webcams use
 * @gain: V4L2_CID_GAIN
 * @exposure: V4L2_CID_EXPOSURE_ABSOLUTE
 */
struct hd493xx_aliases {
	struct v4l2_ctrl *gain;
	struct v4l2_ctrl *exposure;
};

/**
 * struct hd493xx - A CCD and its front end
 * @ref: one for the bound driver, one for each device node that is still open
 * @dev: the SPI device's
 * @sd: the subdevice
 * @pad: its source pad
 * @bus: the parallel bus's settings
 * @board: the chip and how it is wired
 * @geometry: the CCD's frame
 * @defaults: the settings with which the board starts
 * @handler: the controls; its lock is also the subdevice state's
 * @ctrls: the control of each setting, or NULL
 * @cluster: those but for the last, and the two aliases
 * @asked_vblank: the vertical blanking as it was last set by its own control
 * @reference_column: the control that follows the reference timing
 * @aliases: the controls that follow gain and exposure
 * @power: supplies, clock and pins
 * @vd: the VD interrupt
 * @tg: the timing generator
 * @stream: whether the camera runs
 * @update: changes of settings while streaming
 * @spi: the serial port
 */
struct hd493xx {
	struct kref ref;
	struct device *dev;
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct v4l2_mbus_config_parallel bus;

	struct hd493xx_board board;
	struct hd493xx_geometry geometry;
	struct hd493xx_settings defaults;

	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *ctrls[HD493XX_NUM_SETTINGS];
	struct v4l2_ctrl *cluster[HD493XX_NUM_SETTINGS + 1];
	s32 asked_vblank;
	struct v4l2_ctrl *reference_column;
	struct hd493xx_aliases aliases;

	struct hd493xx_power power;
	struct hd493xx_vd vd;
	struct hd493xx_tg tg;
	struct hd493xx_stream stream;
	struct hd493xx_update update;
	struct hd493xx_spi spi;
};

static inline struct hd493xx *to_hd493xx(struct v4l2_subdev *sd)
{
	return container_of(sd, struct hd493xx, sd);
}

static inline struct hd493xx *ctrl_to_hd493xx(struct v4l2_ctrl *ctrl)
{
	return container_of(ctrl->handler, struct hd493xx, handler);
}

/* Whether the timing generator has a driver of its own, which starts and stops it. */
static inline bool hd493xx_drives_tg(const struct hd493xx *afe)
{
	return afe->tg.generator && afe->tg.generator->ops->start;
}

/* Each file calls only those below it, and the chip library. */

/* hd493xx-subdev.c */
extern const struct v4l2_subdev_ops hd493xx_subdev_ops;

int hd493xx_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state);

/* hd493xx-stream.c */
u32 hd493xx_skip_frames(struct hd493xx *afe);
int hd493xx_stream_on(struct hd493xx *afe);
void hd493xx_stream_off(struct hd493xx *afe);
void hd493xx_stream_suspend(struct hd493xx *afe);
int hd493xx_stream_resume(struct hd493xx *afe);

/* hd493xx-ctrls.c */
int hd493xx_ctrls_init(struct hd493xx *afe);
void hd493xx_ctrls_grab(struct hd493xx *afe, bool grab);

/* hd493xx-aliases.c */
void hd493xx_aliases_init(struct hd493xx *afe, const struct v4l2_ctrl_ops *ops);
void hd493xx_aliases_try(struct hd493xx *afe);

/* hd493xx-calibrate.c */
int hd493xx_await_picture(struct hd493xx *afe, ktime_t *end);
int hd493xx_calibrate(struct hd493xx *afe, const struct hd493xx_settings *settings);

/* hd493xx-update.c */
void hd493xx_update_init(struct hd493xx *afe);
void hd493xx_update_reset(struct hd493xx *afe, struct hd493xx_settings *settings);
void hd493xx_update_run(struct hd493xx_writer *writer);
int hd493xx_update_request(struct hd493xx *afe,
			   const struct hd493xx_settings *settings);
void hd493xx_update_flush(struct hd493xx *afe);
void hd493xx_update_wanted(struct hd493xx *afe, struct hd493xx_settings *settings);

/* hd493xx-blanking.c */
void hd493xx_blanking_init(struct hd493xx_writer *writer, struct hd493xx *afe,
			   const struct hd493xx_settings *settings);
void hd493xx_blanking_await(struct hd493xx_writer *writer);
int hd493xx_blanking_send(struct hd493xx_writer *writer, const struct hd493xx_settings *wanted);

/* hd493xx-tg.c */
int hd493xx_tg_init(struct hd493xx *afe);
void hd493xx_tg_detach(struct hd493xx *afe);
int hd493xx_tg_start(struct hd493xx *afe);
int hd493xx_tg_expose(struct hd493xx *afe, const struct hd493xx_settings *settings);
int hd493xx_tg_set(struct hd493xx *afe, const struct hd493xx_settings *settings, s64 *picture);
int hd493xx_tg_trigger(struct hd493xx *afe);
void hd493xx_tg_stop(struct hd493xx *afe);

/* hd493xx-power.c */
int hd493xx_power_init(struct hd493xx *afe);
int hd493xx_runtime_resume(struct device *dev);
int hd493xx_runtime_suspend(struct device *dev);
void hd493xx_power_sleep(struct hd493xx *afe, struct hd493xx_regs *regs);

/* hd493xx-vd.c */
int hd493xx_vd_init(struct hd493xx *afe);
int hd493xx_sleep_until(ktime_t until);
void hd493xx_vd_pace(struct hd493xx_vd *vd, s64 frame_ns, bool triggered);
void hd493xx_vd_change_pace(struct hd493xx_vd *vd, s64 frame_ns, s64 from);
void hd493xx_vd_forget(struct hd493xx_vd *vd);
struct hd493xx_position hd493xx_vd_position(struct hd493xx_vd *vd);
int hd493xx_vd_wait(struct hd493xx_vd *vd, ktime_t after);
int hd493xx_vd_await_window(struct hd493xx_vd *vd, const struct hd493xx_window *window,
			    ktime_t after, ktime_t *opened);
void hd493xx_vd_rewind(struct hd493xx_vd *vd);
void hd493xx_vd_start_events(struct hd493xx_vd *vd, int vds);
void hd493xx_vd_stop_events(struct hd493xx_vd *vd);

/* hd493xx-spi.c */
int hd493xx_spi_init(struct hd493xx *afe);
int hd493xx_write(struct hd493xx *afe, struct hd493xx_write write);
int hd493xx_set_bit(struct hd493xx *afe, struct hd493xx_regs *regs, enum hd493xx_field field);
unsigned long hd493xx_last_written(struct hd493xx *afe, struct hd493xx_regs *regs);
void hd493xx_log_registers(struct hd493xx *afe);

/* hd493xx-fwnode.c */
int hd493xx_read_board(struct hd493xx *afe);
int hd493xx_read_defaults(struct hd493xx *afe);

#endif /* HD493XX_H */
