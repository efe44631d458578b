# SPDX-License-Identifier: GPL-2.0-only
# For a kernel tree, after tools/packaging/copy-to-kernel has put this folder there.

CFLAGS += -O2 -Wall $(KHDR_INCLUDES)
LDLIBS += -pthread -lm

SCRIPTS := $(shell find $(wildcard */*.sh) -perm -u+x | xargs grep -L -x '. host: yes')
SOURCES := $(filter-out decoder/% fpga/% lib/% preload/%,$(wildcard */*.c))
LIBRARY := $(wildcard lib/*.c)

# kselftest wants its tests in one folder, so each script gets a launcher there.
TEST_GEN_PROGS := $(notdir $(SCRIPTS))
TEST_GEN_FILES := bin Documentation
TEST_FILES := boards lib $(patsubst %/,%,$(sort $(dir $(SCRIPTS))))
TEST_INCLUDES := ../kselftest/ktap_helpers.sh
EXTRA_CLEAN = $(OBJECTS)

include ../lib.mk

OBJECTS := $(patsubst lib/%.c,$(OUTPUT)/%.o,$(LIBRARY))
PROGRAMS := $(addprefix $(OUTPUT)/bin/,$(basename $(notdir $(SOURCES))))
PRELOADS := $(patsubst preload/%.c,$(OUTPUT)/bin/%.so,$(wildcard preload/*.c))
MANUAL := $(top_srcdir)/Documentation/admin-guide/media/hd493xx
HEADERS := $(wildcard */*.h)

vpath %.c $(sort $(dir $(SOURCES)))

$(TEST_GEN_PROGS): $(OUTPUT)/%: Makefile
	$(call msg,GEN,,$@)
	$(Q)printf '#!/bin/sh\nexec "$$(dirname "$$0")/lib/launch" %s\n' $(filter %/$*,$(SCRIPTS)) >$@
	$(Q)chmod +x $@

$(OUTPUT)/bin: $(PROGRAMS) $(PRELOADS)

$(OBJECTS): $(OUTPUT)/%.o: lib/%.c $(HEADERS)
	$(call msg,CC,,$@)
	$(Q)$(CC) $(CFLAGS) -c -o $@ $<

$(PROGRAMS): $(OUTPUT)/bin/%: %.c $(OBJECTS) $(HEADERS)
	$(call msg,CC,,$@)
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(LDLIBS)

$(PRELOADS): $(OUTPUT)/bin/%.so: preload/%.c $(HEADERS)
	$(call msg,CC,,$@)
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) -shared -fPIC -o $@ $<

# Some tests run the commands that the manual shows.
$(OUTPUT)/Documentation: $(wildcard $(MANUAL)/*.rst)
	$(Q)rm -rf $@
	$(Q)cp -R $(MANUAL) $@
