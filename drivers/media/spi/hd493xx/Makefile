# SPDX-License-Identifier: GPL-2.0-only

# Each of these calls only those after it.
hd493xx-y := hd493xx-core.o hd493xx-subdev.o hd493xx-stream.o hd493xx-ctrls.o \
	     hd493xx-aliases.o hd493xx-calibrate.o hd493xx-update.o \
	     hd493xx-blanking.o hd493xx-tg.o hd493xx-power.o hd493xx-vd.o \
	     hd493xx-spi.o hd493xx-fwnode.o

hd493xx-y += chip/hd493xx-analog.o chip/hd493xx-bit-order.o chip/hd493xx-chips.o \
	     chip/hd493xx-geometry.o chip/hd493xx-regs.o chip/hd493xx-settings.o \
	     chip/hd493xx-startup.o

obj-$(CONFIG_VIDEO_HD493XX) += hd493xx.o

hd493xx-test-y := tests/chip-test.o tests/geometry-test.o

obj-$(CONFIG_VIDEO_HD493XX_KUNIT_TEST) += hd493xx-test.o
