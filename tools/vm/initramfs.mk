# SPDX-License-Identifier: GPL-2.0-only
# What the guest gets from the checkout: the modules, the tool and the selftests'
# programs. Runs in the toolbox, from the top folder, with the cache folders
# KERNEL and GUEST and the compiler's TRIPLET. The board's NEIGHBOURS are built from
# the kernel's SOURCE.

OUT := build/vm/$(notdir $(KERNEL))
BIN := build/vm/$(notdir $(GUEST))
SYSROOT := $(GUEST)/root
SELFTESTS := tools/testing/selftests/hd493xx
ARM64 := $(filter aarch64-%,$(TRIPLET))

GUEST_CC := $(TRIPLET)-gcc --sysroot=$(SYSROOT)
GUEST_PKG_CONFIG := env PKG_CONFIG_SYSROOT_DIR=$(SYSROOT) \
	PKG_CONFIG_LIBDIR=$(SYSROOT)/usr/lib/$(TRIPLET)/pkgconfig pkg-config
GUEST_TOOLS := CC='$(GUEST_CC)' PKG_CONFIG='$(GUEST_PKG_CONFIG)'
GUEST_CFLAGS := -O2 -Wall -Wextra -Wno-unused-parameter -Werror \
	-D_GNU_SOURCE -Idrivers/include/uapi

KBUILD_FLAGS := ARCH=$(if $(ARM64),arm64,arm) CROSS_COMPILE=$(TRIPLET)- \
	CONFIG_DEBUG_INFO_BTF_MODULES= CONFIG_PAHOLE_VERSION=0
MODULE_DIRS := $(OUT)/modules $(addprefix $(OUT)/neighbours/,$(NEIGHBOURS))
NEIGHBOUR_INCLUDES := drivers/include drivers/media/test-drivers/vccd tools/vm/neighbours

# Folders count too, so that a removed file is noticed.
sources = $(shell find $(wildcard $(1)))

PROGRAM_SOURCES := $(filter-out $(addprefix $(SELFTESTS)/,decoder/% fpga/% lib/% preload/%), \
	$(wildcard $(SELFTESTS)/*/*.c))
PROGRAMS := $(patsubst $(SELFTESTS)/%.c,$(BIN)/bin/%,$(PROGRAM_SOURCES)) $(BIN)/tool/hd493xx-tool
PRELOADS := $(patsubst $(SELFTESTS)/%.c,$(BIN)/%.so,$(wildcard $(SELFTESTS)/preload/*.c))
ELEMENT := $(if $(ARM64),$(if $(wildcard tools/gstreamer),$(BIN)/gstreamer/libgsthd493xx.so))
LIBRARY := $(patsubst $(SELFTESTS)/%.c,$(BIN)/%.o,$(wildcard $(SELFTESTS)/lib/*.c))
HEADERS := $(wildcard $(SELFTESTS)/lib/*.h drivers/include/uapi/linux/*.h)

.DELETE_ON_ERROR:
.SECONDARY: $(LIBRARY)

$(BIN)/programs.cpio: $(PROGRAMS) $(PRELOADS) $(ELEMENT) tools/vm/init tools/vm/execute
	rm -rf $(BIN)/programs
	install -D -s --strip-program=$(TRIPLET)-strip -t $(BIN)/programs/local/bin \
		$(SYSROOT)/usr/bin/busybox $(PROGRAMS) $(PRELOADS)
	$(if $(ELEMENT),install -D -t $(BIN)/programs/local/lib/gstreamer-1.0 $(ELEMENT))
	cp tools/vm/init tools/vm/execute $(BIN)/programs
	(cd $(BIN)/programs && find . | cpio --quiet -o -H newc -R 0:0) >$@.new
	mv $@.new $@

# For a root that brings its own modules and programs.
$(OUT)/bare.cpio: $(addprefix tools/vm/,init execute guest.modules pack-modules)
	install -D -t $(OUT)/bare/local/bin $(SYSROOT)/usr/bin/busybox
	cp tools/vm/init tools/vm/execute $(OUT)/bare
	touch $(OUT)/bare/modules.order $(OUT)/bare/own-root
	tools/vm/pack-modules $(TRIPLET) $(KERNEL) $(OUT)/bare-packed $(OUT)/bare >$@
	cd $(OUT)/bare && find . | cpio --quiet -o -H newc -R 0:0 >>../bare.cpio

$(OUT)/modules.done: $(call sources,drivers)
	$(MAKE) modules KDIR=$(KERNEL)/build MODULES_DIR=$(OUT)/modules $(KBUILD_FLAGS)
	touch $@

$(OUT)/neighbours/%.done: $(OUT)/modules.done $(call sources,tools/vm/neighbours)
	tools/vm/neighbour $* $(SOURCE) $(basename $@)
	$(MAKE) -C $(KERNEL)/build M=$(abspath $(basename $@)) $(KBUILD_FLAGS) \
		KBUILD_EXTRA_SYMBOLS=$(abspath $(OUT)/modules/Module.symvers) \
		KCPPFLAGS='$(addprefix -I$(CURDIR)/,$(NEIGHBOUR_INCLUDES))' modules
	touch $@

# There is one archive for each set of neighbours: modules+NAME+NAME.cpio.
$(OUT)/$(subst $() ,+,$(strip modules $(NEIGHBOURS))).cpio: $(MODULE_DIRS:=.done) \
		tools/vm/guest.modules tools/vm/pack-modules
	tools/vm/pack-modules $(TRIPLET) $(KERNEL) $(OUT)/packed $(MODULE_DIRS) >$@.new
	mv $@.new $@

$(BIN)/tool/hd493xx-tool: $(call sources,tools/hd493xx-tool tools/userspace drivers)
	$(MAKE) -C tools/hd493xx-tool O=$(abspath $(@D)) $(GUEST_TOOLS)
	touch $@

$(BIN)/gstreamer/libgsthd493xx.so: $(call sources,tools/gstreamer tools/userspace drivers)
	$(MAKE) -C tools/gstreamer O=$(abspath $(@D)) $(GUEST_TOOLS)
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
