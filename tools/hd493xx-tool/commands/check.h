/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of the check command. */

#ifndef CHECK_H
#define CHECK_H

#include "camera/camera.h"
#include "common/report.h"

enum verdict {
	PASSED,
	FAILED,
	NOT_SHOWN,
};

/**
 * struct check - One run of the command
 * @camera: the camera
 * @findings: the report's array of findings
 * @step: the name of the current step
 * @failures: how many findings are faults
 * @first_failure: the message of the first of them
 */
struct check {
	const struct camera *camera;
	json_object *findings;
	const char *step;
	unsigned int failures;
	char *first_failure;
};

__printf(4, 5) json_object *finding(struct check *check, enum verdict verdict,
				    const char *kind, const char *fmt, ...);

void check_bus(struct check *check);
void check_codes(struct check *check);

#endif /* CHECK_H */
