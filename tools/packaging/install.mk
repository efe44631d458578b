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

PROGRAM_OPTIONS := DESTDIR=$(abspath $(DESTDIR)) PREFIX=$(PREFIX)
ifeq ($(origin CC)$(if $(CROSS_COMPILE),-cross),default-cross)
TARGET_PKG_CONFIG := $(or $(PKG_CONFIG),$(CROSS_COMPILE)pkg-config)
PROGRAM_OPTIONS += O=$(abspath $(TOOLS_DIR))/$(notdir $(CROSS_COMPILE:%-=%)) \
	CC='$(CROSS_COMPILE)gcc' PKG_CONFIG='$(TARGET_PKG_CONFIG)'
else
TARGET_PKG_CONFIG := $(or $(PKG_CONFIG),pkg-config)
PROGRAM_OPTIONS += O=$(abspath $(TOOLS_DIR))
endif
TOOL_OPTIONS := -C tools/hd493xx-tool $(PROGRAM_OPTIONS)

# In a cross build, pkg-config would put the sysroot in front of the target's path.
PLUGINDIR ?= $(shell PKG_CONFIG_SYSROOT_DIR= $(TARGET_PKG_CONFIG) --variable=pluginsdir \
	gstreamer-1.0 2>/dev/null)
ELEMENT_OPTIONS = -C tools/gstreamer $(PROGRAM_OPTIONS) PLUGINDIR=$(PLUGINDIR)

# install_if_possible OPTIONS WHAT: a Makefile that lacks a library says so at once.
define install_if_possible
if why=$$($(MAKE) -n $1 2>&1 >/dev/null); then \
	$(MAKE) $1 install; \
else \
	why=$${why#*\*\*\* }; \
	echo "The drivers are installed, but $2 is left out." >&2; \
	echo "$${why%%.  Stop.*}" >&2; \
fi
endef

.PHONY: install modules_install headers_install tools_install gstreamer_install uninstall

install: modules_install headers_install
	+@$(call install_if_possible,$(TOOL_OPTIONS),the tool)
	+@$(call install_if_possible,$(ELEMENT_OPTIONS),the GStreamer element)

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

gstreamer_install:
	$(MAKE) $(ELEMENT_OPTIONS) install

uninstall:
	rm -rf $(MODLIB)/$(MODULES_FOLDER) $(HEADER)
	@rmdir $(dir $(MODLIB)/$(MODULES_FOLDER) $(HEADER)) 2>/dev/null || true
	$(REFRESH_MODULES)
	$(MAKE) $(TOOL_OPTIONS) uninstall
	$(MAKE) $(ELEMENT_OPTIONS) uninstall
