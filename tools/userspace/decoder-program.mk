# SPDX-License-Identifier: GPL-2.0-only
#
# Builds $(O)/$(PROGRAM) from $(PROGRAM).c, $(SRCS) and the decoder.

include $(dir $(lastword $(MAKEFILE_LIST)))decoder.mk

CFLAGS ?= -O2
ALL_SRCS := $(PROGRAM).c $(SRCS) $(DECODER_SRCS)
vpath %.c $(sort $(dir $(ALL_SRCS)))

$(O)/$(PROGRAM): $(patsubst %.c,$(O)/%.o,$(notdir $(ALL_SRCS)))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(O)/%.o: %.c $(wildcard $(DECODER_DIR)/*.h)
	@mkdir -p $(O)
	$(CC) -Wall -Werror $(DECODER_CFLAGS) $(CFLAGS) -c -o $@ $<
