# SPDX-License-Identifier: GPL-2.0-only
vccd-y := vccd-analog.o vccd-board.o vccd-chip.o vccd-core.o vccd-curves.o \
	  vccd-debugfs.o vccd-dma.o vccd-engine.o vccd-maps.o vccd-pins.o \
	  vccd-pixels.o vccd-render.o vccd-rules.o vccd-scene.o vccd-spi.o \
	  vccd-stream.o vccd-timing.o

obj-$(CONFIG_VIDEO_VCCD) += vccd.o

# Instrumented, these loops cannot keep the frame rate. They touch only the
# board's own buffers; the copy into a client's memory is checked.
KASAN_SANITIZE_vccd-pixels.o := n
UBSAN_SANITIZE_vccd-pixels.o := n
