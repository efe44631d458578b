#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Debian packages. install-dkms.sh installs one in a guest.
# host: yes
# suite: packaging
# tier: ci
# needs: kernel lts arm64

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/drivers.sh
. "$SELFTESTS/lib/drivers.sh"

KDIR=$("$TOP/tools/vm/kernel" lts)/build

# modules_for KDIR: what dkms.conf asks for on that kernel.
modules_for() {
	# shellcheck disable=SC2016 # for the inner shell
	kernel_source_dir=$1 bash -c '. "$0"; echo "${BUILT_MODULE_NAME[*]}"' dkms/usr/src/*/dkms.conf
}

# lacking OPTION MODULE: on a kernel without that option, all but that module are asked for.
lacking() {
	grep -v "^CONFIG_$1=" "$KDIR/.config" >.config
	same "$(printf '%s\n' "${MODULES[@]}" | grep -v -x "$2" | xargs)" "$(modules_for .)"
}

check "the packages build" "$TOP/tools/packaging/deb" "$PWD"
check "lintian has no complaint" \
	lintian --allow-root --display-info --pedantic --fail-on error,warning,info,pedantic ./*.changes

dpkg-deb -x hd493xx-tool_*.deb tool
check "the tool runs" matches decode "$(tool/usr/bin/hd493xx-tool --help)"
check "it has its manual page" \
	cmp "$TOP/tools/hd493xx-tool/hd493xx-tool.1" <(zcat tool/usr/share/man/man1/hd493xx-tool.1.gz)
check "and its completion for bash" test -s tool/usr/share/bash-completion/completions/hd493xx-tool
check "it gives the package's version" \
	matches " $(dpkg-deb -f hd493xx-tool_*.deb Version)$" "$(tool/usr/bin/hd493xx-tool --version)"

dpkg-deb -x gstreamer1.0-hd493xx_*.deb element
check "GStreamer finds the element in the folder of its own plugins" matches 'hd493xxdec' \
	"$(GST_REGISTRY=$PWD/registry \
		GST_PLUGIN_SYSTEM_PATH=element$(pkg-config --variable=pluginsdir gstreamer-1.0) \
		gst-inspect-1.0 hd493xx)"

dpkg-deb -x hd493xx-dkms_*.deb dkms
check "the DKMS package has the drivers' sources" \
	diff -r -x dkms.conf "$TOP/drivers" dkms/usr/src/hd493xx-*
check "it asks for every driver's module" same "${MODULES[*]}" "$(modules_for "$KDIR")"
check "and for no vccd where that cannot be built" lacking DEBUG_FS vccd
check "nor for ccd-timing" lacking REGMAP_SPI ccd-timing
check "with no kernel at hand, it names them all" same "${MODULES[*]}" "$(modules_for /none)"
check "a program compiles with its header" \
	gcc -std=c99 -Wall -Werror -fsyntax-only -I dkms/usr/include -x c - \
	<<<$'#include <linux/hd493xx.h>\nint id = V4L2_CID_HD493XX_OUTPUT_CODE;'

finish
