# SPDX-License-Identifier: GPL-2.0-only
# What the guest gets from the checkout: the modules, the tool and the selftests'
# programs. Runs in the toolbox, from the top folder, with the cache folders
# KERNEL and GUEST.

OUT := build/vm/$(notdir $(KERNEL))
BIN := build/vm/$(notdir $(GUEST))
SYSROOT := $(GUEST)/root
SELFTESTS := tools/testing/selftests/hd493xx

GUEST_CC := aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)
GUEST_PKG_CONFIG := env PKG_CONFIG_SYSROOT_DIR=$(SYSROOT) \
	PKG_CONFIG_LIBDIR=$(SYSROOT)/usr/lib/aarch64-linux-gnu/pkgconfig pkg-config
GUEST_CFLAGS := -O2 -Wall -Wextra -Wno-unused-parameter -Werror -D_GNU_SOURCE \
	-Idrivers/include/uapi

# Folders count too, so that a removed file is noticed.
sources = $(shell find $(wildcard $(1)))

PROGRAM_SOURCES := $(filter-out $(addprefix $(SELFTESTS)/,decoder/% lib/% preload/%), \
	$(wildcard $(SELFTESTS)/*/*.c))
PROGRAMS := $(patsubst $(SELFTESTS)/%.c,$(BIN)/bin/%,$(PROGRAM_SOURCES)) $(BIN)/tool/hd493xx-tool
PRELOADS := $(patsubst $(SELFTESTS)/%.c,$(BIN)/%.so,$(wildcard $(SELFTESTS)/preload/*.c))
LIBRARY := $(patsubst $(SELFTESTS)/%.c,$(BIN)/%.o,$(wildcard $(SELFTESTS)/lib/*.c))
HEADERS := $(wildcard $(SELFTESTS)/lib/*.h drivers/include/uapi/linux/*.h)

.DELETE_ON_ERROR:
.SECONDARY: $(LIBRARY)

$(OUT)/initramfs.cpio: $(OUT)/modules.cpio $(PROGRAMS) $(PRELOADS) tools/vm/init tools/vm/execute
	rm -rf $(OUT)/programs
	install -D -s --strip-program=aarch64-linux-gnu-strip -t $(OUT)/programs/local/bin \
		$(SYSROOT)/usr/bin/busybox $(PROGRAMS) $(PRELOADS)
	cp tools/vm/init tools/vm/execute $(OUT)/programs
	cd $(OUT)/programs && find . | cpio --quiet -o -H newc -R 0:0 | \
		cat ../modules.cpio - >../initramfs.new
	mv $(OUT)/initramfs.new $@

# For a root that brings its own modules and programs.
$(OUT)/bare.cpio: $(addprefix tools/vm/,init execute guest.modules pack-modules)
	install -D -t $(OUT)/bare/local/bin $(SYSROOT)/usr/bin/busybox
	cp tools/vm/init tools/vm/execute $(OUT)/bare
	touch $(OUT)/bare/modules.order $(OUT)/bare/own-root
	tools/vm/pack-modules $(KERNEL) $(OUT)/bare $(OUT)/bare-packed >$@
	cd $(OUT)/bare && find . | cpio --quiet -o -H newc -R 0:0 >>../bare.cpio

$(OUT)/modules.cpio: $(call sources,drivers) tools/vm/guest.modules tools/vm/pack-modules
	$(MAKE) modules KDIR=$(KERNEL)/build MODULES_DIR=$(OUT)/modules ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- CONFIG_DEBUG_INFO_BTF_MODULES= \
		CONFIG_PAHOLE_VERSION=0
	tools/vm/pack-modules $(KERNEL) $(OUT)/modules $(OUT)/packed >$@

$(BIN)/tool/hd493xx-tool: $(call sources,tools/hd493xx-tool tools/userspace drivers)
	$(MAKE) -C tools/hd493xx-tool O=$(abspath $(@D)) CC='$(GUEST_CC)' \
		PKG_CONFIG='$(GUEST_PKG_CONFIG)'
	touch $@

$(BIN)/bin/%: $(SELFTESTS)/%.c $(LIBRARY) $(HEADERS)
	mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_CFLAGS) -o $@ $< $(LIBRARY) -pthread -lm

$(BIN)/preload/%.so: $(SELFTESTS)/preload/%.c $(HEADERS)
	mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_CFLAGS) -shared -fPIC -o $@ $<

$(BIN)/lib/%.o: $(SELFTESTS)/lib/%.c $(HEADERS)
	mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_CFLAGS) -c -o $@ $<
