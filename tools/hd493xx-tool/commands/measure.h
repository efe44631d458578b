/* SPDX-License-Identifier: GPL-2.0-only */
/* The measurements of the measure command. */

#ifndef MEASURE_H
#define MEASURE_H

#include "camera/levels.h"
#include "camera/photon-transfer.h"
#include "files/plot.h"

#define MAX_POINTS	MAX_TRANSFER_POINTS
#define MAX_PANELS	3

/**
 * struct measurement - One run of the command
 * @camera: the camera
 * @points: how many gains or exposures to measure at
 * @report: receives the figures
 * @panels: receive the diagrams
 * @panel_count: how many there are
 */
struct measurement {
	const struct camera *camera;
	unsigned int points;
	json_object *report;
	struct panel panels[MAX_PANELS];
	unsigned int panel_count;
};

/**
 * struct sweep - The way through the points of a photon-transfer curve
 * @camera: the camera
 * @points: how many exposures to measure at
 * @channel: the colour to measure, on a CCD that has colours
 * @change_light: the user changes the light, at one exposure
 * @dark_frames: the user covers the lens; otherwise dark is the optical black
 * @save: the pictures go to emva_save()
 * @curve: receives the points
 * @series: receives the point with many pictures, if they are saved
 * @pictures: the two last pictures of the channel's pixels
 */
struct sweep {
	const struct camera *camera;
	unsigned int points;
	enum color channel;
	bool change_light;
	bool dark_frames;
	bool save;
	struct transfer curve;
	struct transfer_point series;
	struct image pictures[2];
};

extern const struct cli_option transfer_options[];

double gain_law_db(const struct camera *camera, int code);
void measure_gain_and_bus(struct measurement *m);
bool transfer_is_wanted(void);
void measure_transfer(struct measurement *m);
void sweep_light(struct sweep *sweep);

#endif /* MEASURE_H */
