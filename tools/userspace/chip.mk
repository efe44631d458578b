# SPDX-License-Identifier: GPL-2.0-only
#
# The subdevice's knowledge of the chips, for programs: compile CHIP_SRCS with
# CHIP_CFLAGS, link with -lm and include "hd493xx-chip.h".

CHIP_TOOLS := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
CHIP_DIR := $(CHIP_TOOLS)/../../drivers/media/spi/hd493xx/chip

CHIP_CFLAGS := -I$(CHIP_TOOLS)/include -I$(CHIP_TOOLS)/../../drivers/include/uapi -I$(CHIP_DIR)
CHIP_SRCS := $(patsubst %,$(CHIP_DIR)/hd493xx-%.c,analog bit-order chips regs settings startup)
