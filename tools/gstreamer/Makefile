# SPDX-License-Identifier: GPL-2.0-only
#
# make [O=DIR] [CC=...] [PKG_CONFIG=...] [all | install | uninstall | clean]

O ?= ../../build/gstreamer
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

include ../userspace/chip.mk ../userspace/decoder.mk

MODULES := gstreamer-1.0 gstreamer-base-1.0
PLUGIN := libgsthd493xx.so

# GStreamer searches its own folder only, so PREFIX has no say here.
PLUGINDIR ?= $(shell $(PKG_CONFIG) --variable=pluginsdir gstreamer-1.0 2>/dev/null)

ifneq ($(filter-out clean uninstall,$(or $(MAKECMDGOALS),all)),)
ifeq ($(shell $(PKG_CONFIG) --exists $(MODULES) 2>/dev/null && echo found),)
$(error hd493xxdec needs more packages. On Debian: apt install pkgconf libgstreamer1.0-dev)
endif

PLUGIN_CFLAGS := -std=gnu11 -Wall -Wextra -Wmissing-prototypes -Wshadow \
	-Wno-unused-parameter -Wno-missing-field-initializers -Wno-sign-compare \
	-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D__SANE_USERSPACE_TYPES__ \
	-fPIC -fvisibility=hidden $(DECODER_CFLAGS) $(CHIP_CFLAGS) \
	$(shell $(PKG_CONFIG) --cflags $(MODULES))
PLUGIN_LIBS := $(shell $(PKG_CONFIG) --libs $(MODULES)) -lm
endif

SRCS := $(wildcard *.c) $(DECODER_SRCS) $(CHIP_SRCS)
OBJS := $(patsubst %.c,$(O)/plugin-obj/%.o,$(notdir $(SRCS)))
vpath %.c $(sort $(dir $(SRCS)))

.PHONY: all install uninstall clean

all: $(O)/$(PLUGIN)

$(O)/$(PLUGIN): $(OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,--no-undefined -o $@ $^ $(PLUGIN_LIBS)

$(O)/plugin-obj/%.o: %.c Makefile | $(O)/plugin-obj
	$(CC) $(PLUGIN_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(O)/plugin-obj:
	mkdir -p $@

install: all
	install -D -m 644 $(O)/$(PLUGIN) $(DESTDIR)$(PLUGINDIR)/$(PLUGIN)

uninstall:
	$(if $(PLUGINDIR),rm -f $(DESTDIR)$(PLUGINDIR)/$(PLUGIN))

clean:
	rm -rf $(O)/plugin-obj $(O)/$(PLUGIN)

-include $(wildcard $(O)/plugin-obj/*.d)
