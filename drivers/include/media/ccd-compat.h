/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the kernels that the drivers build for.
 *
 * The drivers are written for the newest kernel, and each block below gives an
 * older one what it lacks.
 */

#ifndef _MEDIA_CCD_COMPAT_H
#define _MEDIA_CCD_COMPAT_H

#include <linux/version.h>

#if KERNEL_VERSION(6, 12, 0) > LINUX_VERSION_CODE
#error "The HD493xx drivers need Linux 6.12 or newer"
#endif

#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE

#include <linux/hrtimer.h>
#include <linux/module.h>

/* A macro, so that it cannot clash with a vendor's back-port. */
#define hrtimer_setup ccd_hrtimer_setup

static inline void
hrtimer_setup(struct hrtimer *timer,
	      enum hrtimer_restart (*function)(struct hrtimer *),
	      clockid_t clock_id, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock_id, mode);
	timer->function = function;
}

/* The namespace is a string. */
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns)	MODULE_INFO(import_ns, ns)

/* Ends a struct vb2_ops: videobuf2 must be told to unlock while it waits. */
#define CCD_VB2_WAIT_OPS				\
	.wait_prepare = vb2_ops_wait_prepare,		\
	.wait_finish = vb2_ops_wait_finish,

#else

#define CCD_VB2_WAIT_OPS

#endif

#if KERNEL_VERSION(6, 18, 0) > LINUX_VERSION_CODE

#include <linux/clk.h>
#include <media/v4l2-common.h>

/* With a device tree, the two are the same. */
#define devm_v4l2_sensor_clk_get	devm_clk_get

#endif

/* What gpio_chip.set returns */
#if KERNEL_VERSION(6, 17, 0) > LINUX_VERSION_CODE
#define CCD_GPIO_SET_TYPE	void
#else
#define CCD_GPIO_SET_TYPE	int
#endif

#endif /* _MEDIA_CCD_COMPAT_H */
