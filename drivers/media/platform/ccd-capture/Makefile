# SPDX-License-Identifier: GPL-2.0-only

ccd-capture-y := ccd-buffers.o ccd-core.o ccd-counter.o ccd-dma.o ccd-dmabuf.o \
		 ccd-format.o ccd-health.o ccd-queue.o ccd-sensor.o \
		 ccd-stream.o ccd-transfer.o ccd-video.o

ccd-capture-y += decode/ccd-decode.o decode/ccd-stages-portable.o

# ARMv7 has <linux/fpu.h>, but does not select ARCH_HAS_KERNEL_FPU_SUPPORT.
ifneq ($(CONFIG_X86_64)$(CONFIG_KERNEL_MODE_NEON),)
ifeq ($(CONFIG_CPU_BIG_ENDIAN)$(CONFIG_UML),)
ccd-capture-y += decode/ccd-stages-simd.o
CFLAGS_decode/ccd-decode.o += -DCCD_SIMD
CFLAGS_decode/ccd-stages-simd.o += $(CC_FLAGS_FPU) $(if $(CONFIG_X86_64),-mavx2)
CFLAGS_REMOVE_decode/ccd-stages-simd.o += $(CC_FLAGS_NO_FPU)
endif
endif

obj-$(CONFIG_VIDEO_CCD_CAPTURE) += ccd-capture.o

ccd-capture-test-y := tests/counter-test.o tests/decode-random.o \
		      tests/decode-test.o tests/decode-worked.o \
		      tests/format-test.o tests/sensor-test.o

obj-$(CONFIG_VIDEO_CCD_CAPTURE_KUNIT_TEST) += ccd-capture-test.o
