# SPDX-License-Identifier: GPL-2.0-only
#
# make [O=DIR] [CC=...] [PKG_CONFIG=...] [all | install | uninstall | clean]

VERSION := 0.2.0

O ?= ../../build/tools
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

include ../userspace/chip.mk ../userspace/decoder.mk

# Each library's name for pkg-config, and its Debian package.
LIBRARIES := libpng:libpng-dev libtiff-4:libtiff-dev libgpiod:libgpiod-dev json-c:libjson-c-dev
module = $(firstword $(subst :, ,$1))
package = $(lastword $(subst :, ,$1))
MODULES := $(foreach l,$(LIBRARIES),$(call module,$l))

ifneq ($(filter-out clean uninstall,$(or $(MAKECMDGOALS),all)),)
MISSING := $(if $(shell $(PKG_CONFIG) --version 2>/dev/null),,pkgconf) \
	$(foreach l,$(LIBRARIES),$(shell $(PKG_CONFIG) --exists $(call module,$l) 2>/dev/null || \
					 echo $(call package,$l)))
ifneq ($(strip $(MISSING)),)
$(error hd493xx-tool needs more packages. On Debian: apt install $(strip $(MISSING)))
endif

TOOL_CFLAGS := -std=gnu11 -Wall -Wextra -Wmissing-prototypes -Wshadow \
	-Wno-unused-parameter -Wno-missing-field-initializers -Wno-sign-compare \
	-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D__SANE_USERSPACE_TYPES__ \
	-DLIBGPIOD_MAJOR=$(firstword $(subst ., ,$(shell $(PKG_CONFIG) --modversion libgpiod))) \
	-DVERSION=\"$(VERSION)\" -I. $(DECODER_CFLAGS) $(CHIP_CFLAGS) \
	$(shell $(PKG_CONFIG) --cflags $(MODULES))
TOOL_LIBS := $(shell $(PKG_CONFIG) --libs $(MODULES)) -lm
endif

# Not "obj", where version 0.1.0 left dependency files that name sources which have moved.
OBJ := $(O)/tool-obj

SRCS := main.c $(filter-out fuzz/%,$(wildcard */*.c)) $(notdir $(DECODER_SRCS) $(CHIP_SRCS))
OBJS := $(SRCS:%.c=$(OBJ)/%.o)
vpath %.c $(sort $(dir $(DECODER_SRCS) $(CHIP_SRCS)))

BINDIR := $(DESTDIR)$(PREFIX)/bin
MANDIR := $(DESTDIR)$(PREFIX)/share/man/man1
COMPLETIONDIR := $(DESTDIR)$(PREFIX)/share/bash-completion/completions

.PHONY: all install uninstall clean

all: $(O)/hd493xx-tool

$(O)/hd493xx-tool: $(OBJS)

# For the selftests, which set CFLAGS to bring in the sanitizers.
FUZZERS := $(O)/fuzz $(O)/fuzz-decode
$(FUZZERS): $(O)/%: $(OBJ)/fuzz/%.o $(filter-out %/main.o,$(OBJS))

$(O)/hd493xx-tool $(FUZZERS):
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(TOOL_LIBS)

$(OBJ)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

install: all
	install -D -m 755 $(O)/hd493xx-tool $(BINDIR)/hd493xx-tool
	install -D -m 644 hd493xx-tool.1 $(MANDIR)/hd493xx-tool.1
	install -D -m 644 hd493xx-tool.bash $(COMPLETIONDIR)/hd493xx-tool

uninstall:
	rm -f $(BINDIR)/hd493xx-tool $(MANDIR)/hd493xx-tool.1 $(COMPLETIONDIR)/hd493xx-tool

clean:
	rm -rf $(OBJ) $(O)/hd493xx-tool $(FUZZERS)

-include $(wildcard $(OBJS:.o=.d) $(OBJ)/fuzz/*.d)
