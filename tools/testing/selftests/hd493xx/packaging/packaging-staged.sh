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

LTS=$("$TOP/tools/vm/kernel" lts)
SYSROOT=$("$TOP/tools/vm/guest")/root
MODULES=lib/modules/$(basename "$LTS"/lib/modules/*)

# stage OPTION...: any depmod would fail it.
stage() {
	make -s -C "$TOP" -j "$(nproc)" "KDIR=$LTS/build" "MODULES_DIR=$PWD/modules" \
		"TOOLS_DIR=$PWD/tools" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- KCFLAGS=-g0 \
		CONFIG_DEBUG_INFO_BTF_MODULES= DEPMOD=false "DESTDIR=$PWD/stage" PREFIX=/opt/ccd "$@"
}

# staged NAME...: the files in the stage have these names.
staged() {
	same "$*" "$(find stage ! -type d -printf '%f\n' | sed 's/\.xz$//' | sort | xargs)"
}

check "without the tool's libraries, a note names them" \
	matches '^The drivers are installed.*apt install .*libpng-dev' \
	"$(stage install PKG_CONFIG=false 2>&1 || echo failed >status)"
check "the rest is installed" staged ccd-capture.ko hd493xx.h hd493xx.ko vccd.ko
check "and that is no failure" test ! -e status

export PKG_CONFIG_SYSROOT_DIR=$SYSROOT PKG_CONFIG_LIBDIR=$SYSROOT/usr/lib/aarch64-linux-gnu/pkgconfig
check "with them, make install" \
	stage install PKG_CONFIG=pkg-config "CFLAGS=--sysroot=$SYSROOT"
check "adds the tool and its manual page" \
	staged ccd-capture.ko hd493xx-tool hd493xx-tool.1 hd493xx.h hd493xx.ko vccd.ko
check "each is in its place" ls -d "stage/$MODULES/updates/hd493xx" \
	stage/opt/ccd/{bin/hd493xx-tool,share/man/man1/hd493xx-tool.1,include/linux/hd493xx.h}
check "the tool is for the target" \
	matches decode "$(qemu-aarch64 -L "$SYSROOT" stage/opt/ccd/bin/hd493xx-tool --help)"

check "modules_install honours MODLIB" stage modules_install "MODLIB=$PWD/modlib"
check "and puts the same there" diff -r modlib "stage/$MODULES"

check "a DESTDIR with a space is refused" refused 'cannot contain spaces' stage uninstall 'DESTDIR=a b'
check "a relative PREFIX is refused" refused 'must be an absolute path' stage uninstall PREFIX=usr
touch "stage/$MODULES/updates/other.ko" stage/opt/ccd/include/linux/other.h
check "make uninstall" stage uninstall
check "removes our files and no others" staged other.h other.ko

finish
