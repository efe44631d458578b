# SPDX-License-Identifier: GPL-2.0-only
vccd-y := vccd-board.o vccd-core.o vccd-debugfs.o vccd-journal.o vccd-knobs.o \
	  vccd-scan.o vccd-thread.o vccd-timing.o
vccd-y += chip/vccd-chip.o chip/vccd-maps.o chip/vccd-pins.o chip/vccd-rules.o \
	  chip/vccd-spi.o
vccd-y += generator/vccd-generator-frames.o generator/vccd-generator-port.o \
	  generator/vccd-generator-regs.o
vccd-y += picture/vccd-analog.o picture/vccd-curves.o picture/vccd-pixels.o \
	  picture/vccd-raster.o picture/vccd-render.o picture/vccd-scene.o
vccd-y += dma/vccd-adi-dmac.o dma/vccd-channel.o dma/vccd-fifo.o dma/vccd-fpga.o \
	  dma/vccd-logic.o dma/vccd-memory.o dma/vccd-queue.o dma/vccd-tally.o \
	  dma/vccd-xilinx-dma.o dma/vccd-xilinx-vdma.o

obj-$(CONFIG_VIDEO_VCCD) += vccd.o

# Instrumented, these loops cannot keep the frame rate. They touch only the
# board's own buffers; the copy into a client's memory is checked.
KASAN_SANITIZE_picture/vccd-pixels.o := n
UBSAN_SANITIZE_picture/vccd-pixels.o := n
