#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The modules build without a warning on each kernel for each architecture, and a
# kernel that will not do gets one clear error.
# host: yes
# suite: packaging
# tier: all
# needs: kernel lts arm64
# needs: kernel lts armhf
# needs: kernel lts amd64
# needs: kernel latest arm64
# needs: kernel latest armhf
# needs: kernel latest amd64

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/drivers.sh
. "$SELFTESTS/lib/drivers.sh"

declare -A MACHINE=([arm64]=AArch64 [armhf]=ARM [amd64]=X86-64)
declare -A ARCH=([arm64]=arm64 [armhf]=arm [amd64]=x86)
declare -A CPU=([arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf [amd64]=x86_64-linux-gnu)

# build KERNEL ARCH OPTION...: the toolbox has no pahole, and debugging data
# would only cost time.
build() {
	local kernel

	kernel=$("$TOP/tools/vm/kernel" "$1" "$2") &&
		make -s -C "$TOP" -j "$(nproc)" "KDIR=$kernel/build" "MODULES_DIR=$PWD/$1-$2" \
			"ARCH=${ARCH[$2]}" "CROSS_COMPILE=${CPU[$2]}-" \
			KCFLAGS=-g0 CONFIG_DEBUG_INFO_BTF_MODULES= CONFIG_PAHOLE_VERSION=0 "${@:3}"
}

# builds_cleanly KERNEL ARCH
builds_cleanly() {
	if [ "$1 $2" = 'latest armhf' ]; then
		# These headers list no symbols; lts covers what 32-bit ARM lacks.
		build "$1" "$2" W=1 KBUILD_MODPOST_WARN=1 2>&1 | sed '/modpost: .*\(undefined\|unresolved\)/d'
	else
		build "$1" "$2" W=1 2>&1
	fi >output && [ ! -s output ] || ! cat output || return
	same ${#MODULES[@]} "$(printf '%s.ko\n' "${MODULES[@]}" |
		xargs -I NAME find "$1-$2" -name NAME | xargs readelf -h |
		grep -c "Machine:.* ${MACHINE[$2]}$")"
}

# one_error REGEX OPTION...: apart from make's own lines, that is all that is said.
one_error() {
	local output

	! output=$(build lts arm64 "${@:2}" 2>&1) &&
		matches "^[^"$'\n'"]*$1[^"$'\n'"]*$" "$(grep -v '^make.* Error [0-9]*$' <<<"$output")"
}

check "Linux 6.11 is refused" one_error 'need Linux 6.12 or later, and this is 6.11' PATCHLEVEL=11
check "Linux 5.15 is refused" \
	one_error 'need Linux 6.12 or later, and this is 5.15' VERSION=5 PATCHLEVEL=15
check "a missing kernel option is named" \
	one_error 'ccd-capture needs a kernel with CONFIG_VIDEOBUF2_VMALLOC' CONFIG_VIDEOBUF2_VMALLOC=
check "missing headers are named" refused 'No kernel headers in /none' make -C "$TOP" KDIR=/none

for kernel in lts latest; do
	for arch in arm64 armhf amd64; do
		check "$kernel, $arch: no warning with W=1" builds_cleanly $kernel $arch
	done
done

finish
