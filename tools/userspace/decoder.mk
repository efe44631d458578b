# SPDX-License-Identifier: GPL-2.0-only
#
# The bridge's decoder for programs: compile DECODER_SRCS with DECODER_CFLAGS
# and CFLAGS, one object each, and include "ccd-decode.h". Set CC first.

DECODER_TOOLS := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
DECODER_DIR := $(DECODER_TOOLS)/../../drivers/media/platform/ccd-capture/decode

DECODER_CFLAGS := -I$(DECODER_TOOLS)/include -I$(DECODER_DIR)
DECODER_SRCS := $(DECODER_DIR)/ccd-decode.c $(DECODER_DIR)/ccd-stages-portable.c

DECODER_TARGET := $(shell $(CC) -dumpmachine)

ifneq ($(filter x86_64-% aarch64-% arm-%hf armv%hf,$(DECODER_TARGET)),)
DECODER_CFLAGS += -DCCD_SIMD
DECODER_SRCS += $(DECODER_DIR)/ccd-stages-simd.c
endif

# Only this object may need more than the base instruction set.
%/ccd-stages-simd.o: override CFLAGS += $(if $(filter x86_64-%,$(DECODER_TARGET)),-mavx2)
%/ccd-stages-simd.o: override CFLAGS += $(if $(filter arm%,$(DECODER_TARGET)),-march=armv7-a -mfpu=neon)
