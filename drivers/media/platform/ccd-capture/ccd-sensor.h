/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the bridge asks of its sensor.
 */

#ifndef CCD_SENSOR_H
#define CCD_SENSOR_H

#include <media/v4l2-subdev.h>

#include "ccd-counter.h"
#include "ccd-format.h"

/**
 * struct ccd_sensor - A subdevice that drives the bus
 * @dev: the bridge, for messages
 * @sd: the subdevice
 * @pad: its source pad
 */
struct ccd_sensor {
	struct device *dev;
	struct v4l2_subdev *sd;
	unsigned int pad;
};

int ccd_sensor_source(const struct ccd_sensor *sensor,
		      struct ccd_source *source);
int ccd_sensor_interval(const struct ccd_sensor *sensor,
			const struct ccd_source *source,
			struct v4l2_fract *interval);
int ccd_sensor_interval_range(const struct ccd_sensor *sensor,
			      const struct ccd_source *source,
			      struct v4l2_fract *least, struct v4l2_fract *most);
int ccd_sensor_set_interval(const struct ccd_sensor *sensor,
			    const struct ccd_source *source,
			    const struct v4l2_fract *interval);
u64 ccd_sensor_interval_ns(const struct ccd_sensor *sensor, const struct ccd_source *source);
struct ccd_timing ccd_sensor_timing(const struct ccd_sensor *sensor,
				    const struct ccd_source *source);
struct ccd_coding ccd_sensor_coding(const struct ccd_sensor *sensor);
unsigned int ccd_sensor_skip_frames(const struct ccd_sensor *sensor);

int ccd_sensor_start(const struct ccd_sensor *sensor);
void ccd_sensor_stop(const struct ccd_sensor *sensor);

#endif /* CCD_SENSOR_H */
