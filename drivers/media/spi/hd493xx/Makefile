# SPDX-License-Identifier: GPL-2.0-only

hd493xx-y := chip/hd493xx-analog.o chip/hd493xx-chips.o hd493xx-core.o hd493xx-ctrls.o \
	     hd493xx-fwnode.o chip/hd493xx-geometry.o hd493xx-port.o hd493xx-power.o \
	     chip/hd493xx-regs.o chip/hd493xx-settings.o hd493xx-spi.o chip/hd493xx-startup.o \
	     hd493xx-stream.o hd493xx-subdev.o hd493xx-thread.o hd493xx-update.o \
	     hd493xx-vd.o chip/hd493xx-wire.o

obj-$(CONFIG_VIDEO_HD493XX) += hd493xx.o

hd493xx-test-y := tests/chip-test.o tests/geometry-test.o

obj-$(CONFIG_VIDEO_HD493XX_KUNIT_TEST) += hd493xx-test.o
