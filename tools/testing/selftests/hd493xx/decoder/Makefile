# SPDX-License-Identifier: GPL-2.0-only
# Usage: make O=DIR [CC=COMPILER]

include ../../../../decoder.mk

CFLAGS ?= -O2
SRCS := decoder-test.c $(DECODER_SRCS) \
	$(addprefix $(DECODER_DIR)/tests/,decode-random.c decode-worked.c)
vpath %.c $(sort $(dir $(SRCS)))

$(O)/decoder-test: $(patsubst %.c,$(O)/%.o,$(notdir $(SRCS)))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(O)/%.o: %.c
	@mkdir -p $(O)
	$(CC) -Wall -Werror $(DECODER_CFLAGS) $(CFLAGS) -c -o $@ $<
