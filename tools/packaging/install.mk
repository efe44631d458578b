# SPDX-License-Identifier: GPL-2.0-only
# The top Makefile's targets for installing. They fetch nothing.

PREFIX ?= /usr/local
DEPMOD ?= depmod
INSTALL_MOD_PATH ?= $(DESTDIR)

ifneq ($(filter %install,$(MAKECMDGOALS)),)
ifneq ($(words x$(DESTDIR)$(INSTALL_MOD_PATH)$(PREFIX)x),1)
$(error DESTDIR and PREFIX cannot contain spaces)
endif
ifeq ($(filter /%,$(PREFIX)/),)
$(error PREFIX must be an absolute path, not '$(PREFIX)')
endif
endif

HEADER := $(abspath $(DESTDIR))$(PREFIX)/include/linux/hd493xx.h

# A folder of our own, which uninstall can remove whole.
MODULES_FOLDER := updates/hd493xx
UTSRELEASE = $(or $(O),$(KDIR))/include/generated/utsrelease.h
RELEASE = $(or $(shell cut -s -d '"' -f 2 $(UTSRELEASE) 2>/dev/null), \
	$(error No built kernel in $(KDIR): install its headers, or set KDIR))
MODLIB ?= $(abspath $(INSTALL_MOD_PATH))/lib/modules/$(RELEASE)

# Kbuild skips depmod without System.map, which header packages lack.
STAGING = $(INSTALL_MOD_PATH)$(filter command environment,$(origin MODLIB))
REFRESH_MODULES = $(if $(STAGING),,$(DEPMOD) -a $(RELEASE))

TOOL_OPTIONS := -C tools/hd493xx-tool DESTDIR=$(abspath $(DESTDIR)) PREFIX=$(PREFIX)
ifeq ($(origin CC)$(if $(CROSS_COMPILE),-cross),default-cross)
TOOL_OPTIONS += O=$(abspath $(TOOLS_DIR))/$(notdir $(CROSS_COMPILE:%-=%)) CC='$(CROSS_COMPILE)gcc' \
	PKG_CONFIG='$(or $(PKG_CONFIG),$(CROSS_COMPILE)pkg-config)'
else
TOOL_OPTIONS += O=$(abspath $(TOOLS_DIR))
endif

.PHONY: install modules_install headers_install tools_install uninstall

install: modules_install headers_install
	@if why=$$($(MAKE) -n $(TOOL_OPTIONS) 2>&1 >/dev/null); then \
		$(MAKE) $(TOOL_OPTIONS) install; \
	else \
		why=$${why#*\*\*\* }; \
		echo "The drivers are installed, but the tool is left out." >&2; \
		echo "$${why%%.  Stop.*}" >&2; \
	fi

# Debian's headers ask for signing with a key that only Debian has.
modules_install: modules
	$(MAKE) -C $(KDIR) M=$(abspath $(MODULES_DIR)) MODLIB=$(MODLIB) \
		INSTALL_MOD_DIR=$(MODULES_FOLDER) cmd_depmod= \
		$(if $(wildcard $(KDIR)/.kernelvariables),$(if $(CONFIG_MODULE_SIG_KEY),,cmd_sign=)) \
		modules_install
	$(REFRESH_MODULES)

headers_install:
	install -D -m 644 drivers/include/uapi/linux/hd493xx.h $(HEADER)

tools_install:
	$(MAKE) $(TOOL_OPTIONS) install

uninstall:
	rm -rf $(MODLIB)/$(MODULES_FOLDER) $(HEADER)
	@rmdir $(dir $(MODLIB)/$(MODULES_FOLDER) $(HEADER)) 2>/dev/null || true
	$(REFRESH_MODULES)
	$(MAKE) $(TOOL_OPTIONS) uninstall
