# SPDX-License-Identifier: GPL-2.0-only

ccd-capture-y := ccd-core.o ccd-counter.o ccd-decode.o ccd-dma.o ccd-format.o \
		 ccd-queue.o ccd-sensor.o ccd-stages-portable.o ccd-stream.o \
		 ccd-video.o

obj-$(CONFIG_VIDEO_CCD_CAPTURE) += ccd-capture.o
