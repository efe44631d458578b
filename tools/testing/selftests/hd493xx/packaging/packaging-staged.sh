#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make install and uninstall as a build system runs them: for another machine,
# into DESTDIR.
# host: yes
# suite: packaging
# tier: all
# needs: guest

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/drivers.sh
. "$SELFTESTS/lib/drivers.sh"

LTS=$("$TOP/tools/vm/kernel" lts)
SYSROOT=$("$TOP/tools/vm/guest")/root
STAGED_MODULES=lib/modules/$(basename "$LTS"/lib/modules/*)

# stage OPTION...: any depmod would fail it.
stage() {
	make -s -C "$TOP" -j "$(nproc)" "KDIR=$LTS/build" "MODULES_DIR=$PWD/modules" \
		"TOOLS_DIR=$PWD/tools" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- KCFLAGS=-g0 \
		CONFIG_DEBUG_INFO_BTF_MODULES= DEPMOD=false "DESTDIR=$PWD/stage" PREFIX=/opt/ccd "$@"
}

# staged NAME...: the files in the stage have these names.
staged() {
	same "$(printf '%s\n' "$@" | sort | xargs)" \
		"$(find stage ! -type d -printf '%f\n' | sed 's/\.xz$//' | sort | xargs)"
}

notes=$(stage install PKG_CONFIG=false 2>&1 || echo failed >status)
check "without the tool's libraries, a note names them" \
	matches '^The drivers are installed.*apt install .*libpng-dev' "$notes"
check "and another names the element's" \
	matches 'GStreamer element is left out.*apt install .*libgstreamer1.0-dev' "$notes"
check "the rest is installed" staged "${MODULES[@]/%/.ko}" hd493xx.h
check "and that is no failure" test ! -e status

export PKG_CONFIG_SYSROOT_DIR=$SYSROOT PKG_CONFIG_LIBDIR=$SYSROOT/usr/lib/aarch64-linux-gnu/pkgconfig
check "with them, make install" \
	stage install PKG_CONFIG=pkg-config "CFLAGS=--sysroot=$SYSROOT"
check "adds the tool, its manual page, its completion and the element" \
	staged "${MODULES[@]/%/.ko}" hd493xx.h hd493xx-tool hd493xx-tool.1 hd493xx-tool \
	libgsthd493xx.so
check "each is in its place" ls -d "stage/$STAGED_MODULES/updates/hd493xx" \
	stage/opt/ccd/{bin/hd493xx-tool,share/man/man1/hd493xx-tool.1,include/linux/hd493xx.h} \
	stage/opt/ccd/share/bash-completion/completions/hd493xx-tool \
	stage/usr/lib/aarch64-linux-gnu/gstreamer-1.0/libgsthd493xx.so
check "the tool is for the target" \
	matches decode "$(qemu-aarch64 -L "$SYSROOT" stage/opt/ccd/bin/hd493xx-tool --help)"

check "modules_install honours MODLIB" stage modules_install "MODLIB=$PWD/modlib"
check "and puts the same there" diff -r modlib "stage/$STAGED_MODULES"

check "a DESTDIR with a space is refused" refused 'cannot contain spaces' stage uninstall 'DESTDIR=a b'
check "a relative PREFIX is refused" refused 'must be an absolute path' stage uninstall PREFIX=usr
touch "stage/$STAGED_MODULES/updates/other.ko" stage/opt/ccd/include/linux/other.h
check "make uninstall" stage uninstall PKG_CONFIG=pkg-config
check "removes our files and no others" staged other.h other.ko

finish
