# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULES_DIR ?= build/modules
TOOLS_DIR ?= build/tools

.PHONY: modules tools gstreamer deb demo test test-all test-packaging test-install lint fpga bench clean help

# Kbuild before 6.13 writes beside the sources, so it gets a tree of links.
modules:
	@test -e "$(KDIR)/Makefile" || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; \
		echo "To try the drivers without hardware, run 'make demo'." >&2; exit 1; }
	@mkdir -p $(MODULES_DIR)
	@find $(MODULES_DIR) -xtype l -delete
	@cp -R -s -f $(CURDIR)/drivers/. $(MODULES_DIR)
	$(MAKE) -C $(KDIR) M=$(abspath $(MODULES_DIR)) modules

# A build with a compiler of the caller's choice brings its own libraries.
tools:
ifeq ($(origin CC)$(origin PKG_CONFIG),defaultundefined)
	@tools/vm/host-libraries
endif
	$(MAKE) -C tools/hd493xx-tool O=$(abspath $(TOOLS_DIR))

gstreamer:
	$(MAKE) -C tools/gstreamer O=$(abspath $(TOOLS_DIR))

include tools/packaging/install.mk

deb:
	@tools/packaging/deb

# The name reaches the script as it was typed, whatever characters it has.
demo: export DEMO_SCENE := $(value SCENE)
demo:
	@tools/vm/demo
unexport SCENE

test:
	@tools/testing/selftests/run $(addprefix --kernel ,$(KERNELS)) $(TESTS)

test-all:
	@tools/testing/selftests/run --tier quick --tier ci --tier all $(TESTS)

test-packaging:
	@tools/testing/selftests/run --suite packaging

test-install:
	@COMPILE_ALL=1 tools/testing/selftests/run install-dkms install-clone packaging-in-tree

lint:
	@tools/lint/run

fpga:
	@tools/vm/toolbox make -C tools/fpga O=$(abspath build/fpga)

bench:
	@tools/bench/run

clean:
	rm -rf build

help:
	@echo 'make [KDIR=DIR]            the modules, for the running kernel or the one in DIR'
	@echo 'make tools                 build/tools/hd493xx-tool'
	@echo 'make gstreamer             build/tools/libgsthd493xx.so, the element hd493xxdec'
	@echo 'make install, uninstall    [KDIR=DIR] [DESTDIR=DIR] [PREFIX=/usr/local]'
	@echo 'make deb                   build/deb: a DKMS package, the tool and the element'
	@echo 'make demo [SCENE=PICTURE]  build/demo/frame.png, from the virtual board'
	@echo 'make test                  the quick tests, on the stable kernel and on the host'
	@echo 'make test [KERNELS="lts latest debug"] [TESTS="NAME[:BOARD]|FOLDER..."]'
	@echo 'make test-all              all tiers of tests, on three kernels and two architectures'
	@echo 'make test-packaging        every kernel and architecture, and every way of installing'
	@echo 'make test-install          three tests of installing, which compile every file and link a whole kernel'
	@echo 'make lint                  checkpatch, sparse, shellcheck, dt-schema, Verilator and Sphinx'
	@echo 'make fpga                  build/fpga: synthesis and timing of the FPGA logic'
	@echo 'make bench                 the speed of the decoder and the bridge'
