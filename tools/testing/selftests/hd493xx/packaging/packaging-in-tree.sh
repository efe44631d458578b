#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The copy into a kernel tree, and the example device trees on top of the kernel's
# own board files.
# host: yes
# suite: packaging
# tier: all

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/drivers.sh
. "$SELFTESTS/lib/drivers.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tree.sh
. "$SELFTESTS/lib/tree.sh"

BINDINGS=Documentation/devicetree/bindings

touch started

# quiet COMMAND...: it must succeed without a word.
quiet() {
	local output

	output=$("$@" 2>&1) && [ -z "$output" ] || ! echo "$output"
}

kbuild() {
	make -s -C "$TREE" -j "$(nproc)" "O=$PWD/out" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- "$@"
}

# The checksum of each file that is the tree's own.
changes() {
	find "$TREE" -type f -links 1 -exec cksum {} + | sort -k 3
}

# configure y|m: the least that the drivers need. Kconfig must select the rest.
configure() {
	{
		printf 'CONFIG_%s=y\n' MMU ARCH_MULTI_V7 AEABI VFP NEON KERNEL_MODE_NEON MODULES PM \
			SPI GPIOLIB REGULATOR DMADEVICES DEBUG_FS MEDIA_SUPPORT \
			V4L_PLATFORM_DRIVERS MEDIA_PLATFORM_DRIVERS VIDEO_DEV V4L_TEST_DRIVERS
		printf "CONFIG_VIDEO_%s=$1\n" "${MODULES[@]^^}" | tr - _
	} >options
	quiet kbuild "KCONFIG_ALLCONFIG=$PWD/options" allnoconfig &&
		same '' "$(grep -v -x -F -f out/.config options)"
}

# builds y|m: through the parent folders, whose Makefiles must lead to ours.
builds() {
	local driver parent

	configure "$1" && quiet kbuild W=1 drivers/media/{spi,platform,test-drivers}/ || return
	for driver in "${DRIVERS[@]}"; do
		parent=out/drivers/media/${driver%/*}
		if [ "$1" = m ]; then
			grep "/$driver/${driver#*/}.o$" "$parent/modules.order"
		else
			ar t "$parent/built-in.a" | grep "/$driver/.*\.o$"
		fi || return
	done
}

links() {
	local module

	quiet kbuild vmlinux || return
	for module in "${MODULES[@]//-/_}"; do
		grep " __initcall__kmod_${module}__" out/System.map || return
	done
}

maintained() {
	local file

	for file; do
		env -C "$TREE" scripts/get_maintainer.pl --no-git-fallback --no-tree -f "$file" |
			grep -q -F "$(sed -n 's/^M:\t//p;T;q' "$TOP/MAINTAINERS")" ||
			! echo "we do not maintain $file" || return
	done
}

paths_exist() {
	diff {"$SOURCE","$TREE"}/MAINTAINERS | sed -n 's/^> F:\t//p' >paths
	[ -s paths ] && env -C "$TREE" xargs ls -d <paths >/dev/null
}

# complaints DTS: the schemas' on a file of arch/arm/boot/dts, less its name. AXI
# DMA's binding is plain text.
complaints() {
	kbuild CHECK_DTBS=y "${1%.dts}.dtb" 2>&1 |
		sed 's/^[^ ]*\.dtb: //; /failed to match any schema.*xlnx,axi-dma/d' | sort -u
}

# adds_no_complaint DTS BOARD: the kernel's own board files are not free of them.
adds_no_complaint() {
	[ -e "${2##*/}.complaints" ] || complaints "$2" >"${2##*/}.complaints"
	same '' "$(complaints "$1" | comm -23 - "${2##*/}.complaints")" &&
		grep -q renesas,hd49340np "out/arch/arm/boot/dts/${1%.dts}.dtb"
}

mkdir empty
check "a folder that is no kernel is refused" refused 'not a kernel source tree' "$COPY" empty
sed -i 's/^PATCHLEVEL = .*/PATCHLEVEL = 6/' "$TREE/Makefile"
check "an older kernel is refused" refused '6.12 or later, and this is 6.6' "$COPY" "$TREE"
ln -f "$SOURCE/Makefile" "$TREE"

check "the copy is made" "$COPY" "$TREE"
changes >first
check "a second run succeeds" "$COPY" "$TREE"
check "and changes nothing" diff first <(changes)
check "MAINTAINERS loses no line" same '' "$(diff {"$SOURCE","$TREE"}/MAINTAINERS | grep '^<')"
check "and leads to us" maintained "${DRIVERS[@]/#/drivers/media/}" include/uapi/linux/hd493xx.h \
	$BINDINGS/media/renesas,hd493xx.yaml Documentation/admin-guide/media/hd493xx/index.rst \
	tools/testing/selftests/hd493xx/lib/lib.sh
check "each path of our entries exists" paths_exist

check "the drivers build as modules" builds m
check "and built in" builds y
# The rest of the kernel takes minutes to compile.
[ -z "${COMPILE_ALL:-}" ] || check "the kernel links, and starts every driver" links

# Linux 6.12's own bindings give fsl,liodn two types, which crashes dt-schema 2025.8.
rm "$TREE/$BINDINGS/crypto/fsl,sec-v4.0.yaml"
check "make dt_binding_check" quiet kbuild dt_binding_check \
	"DT_SCHEMA_FILES=$(cd "$TOP/dt-bindings" && printf '%s\n' media/*.yaml | paste -s -d :)"
check "it covered each binding" same "$(find "$TOP/dt-bindings/media" -name '*.yaml' | wc -l)" \
	"$(find out/$BINDINGS -name '*.example.dtb' | wc -l)"

for board in xilinx/zynq-zed st/stm32mp157c-ev1; do
	cp "$TOP/dt-bindings/examples/${board#*/}-hd49340.dts" "$TREE/arch/arm/boot/dts/${board%/*}"
	check "the example on $board meets the schemas" adds_no_complaint $board-hd49340.dts $board.dts
done
cp "$TOP/dt-bindings/examples/zynq-zed-ccd-timing.dts" "$TREE/arch/arm/boot/dts/xilinx"
check "so does the one with our timing generator" \
	adds_no_complaint xilinx/zynq-zed-ccd-timing.dts xilinx/zynq-zed.dts
sed '/renesas,obp-column/d' "$TOP/dt-bindings/examples/zynq-zed-hd49340.dts" \
	>"$TREE/arch/arm/boot/dts/xilinx/broken.dts"
check "a broken one does not" \
	refused "obp-column' is a required" adds_no_complaint xilinx/broken.dts xilinx/zynq-zed.dts

check "the cached source is untouched" same '' "$(find "$SOURCE" -newer started)"

finish
