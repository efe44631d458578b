# SPDX-License-Identifier: GPL-2.0-only
# The selftests' Makefile in a kernel tree. Each script needs the kernel booted on
# a board that it names, so they are built and installed but not run as a set.

CFLAGS += -O2 -Wall -D_GNU_SOURCE= $(KHDR_INCLUDES)
LDLIBS += -pthread -lm

TEST_GEN_PROGS_EXTENDED := $(basename $(wildcard *.c))
TEST_GEN_FILES := plain-receiver.so
TEST_PROGS_EXTENDED := $(wildcard *.sh)
TEST_FILES := boards
TEST_INCLUDES := ../kselftest/ktap_helpers.sh

include ../lib.mk

$(TEST_GEN_PROGS_EXTENDED): $(wildcard lib/*.c)

$(OUTPUT)/%.so: preload/%.c
	$(CC) $(CFLAGS) -shared -fPIC -o $@ $<
