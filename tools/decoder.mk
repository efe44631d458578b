# SPDX-License-Identifier: GPL-2.0-only
#
# The bridge's decoder for programs: compile DECODER_SRCS with DECODER_CFLAGS
# and include "ccd-decode.h". Set CC first.

DECODER_TOOLS := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
DECODER_DIR := $(DECODER_TOOLS)/../drivers/media/platform/ccd-capture

DECODER_CFLAGS := -I$(DECODER_TOOLS)/include -I$(DECODER_DIR)
DECODER_SRCS := $(DECODER_DIR)/ccd-decode.c $(DECODER_DIR)/ccd-stages-portable.c
