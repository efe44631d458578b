# SPDX-License-Identifier: GPL-2.0-only

ccd-timing-y := ccd-timing-core.o ccd-timing-pulses.o

obj-$(CONFIG_VIDEO_CCD_TIMING) += ccd-timing.o
