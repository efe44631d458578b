# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Compare an example's device tree with a virtual board's, on the host.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

SOURCE=$("$TOP/tools/vm/kernel" source)

# compile EXAMPLE VENDOR BOARD: the file into example.dtb, and the board into board.dtb.
compile() {
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$SOURCE/include" \
		-I "$SOURCE/arch/arm/boot/dts/$2" "$1" | dtc -q -@ -o example.dtb &&
		"$TOP/tools/vm/board" "$3" "$SOURCE" board.dtbo &&
		dtc -o base.dtb <<<'/dts-v1/; / { };' &&
		fdtoverlay -i base.dtb -o board.dtb board.dtbo
}

# node TREE LABEL
node() {
	fdtget "$1" /__symbols__ "$2"
}

# properties TREE NODE: with their values, except where those name another device.
properties() {
	local name

	for name in $(fdtget -p "$1" "$2"); do
		case $name in
		phandle | interrupt-parent) ;;
		interrupts | interrupts-extended)
			echo "interrupt type $(fdtget "$1" "$2" "$name" | awk '{ print $NF }')"
			;;
		*-gpios) echo "$name flags $(fdtget "$1" "$2" "$name" | awk '{ print $NF }')" ;;
		*-supply | clocks | remote-endpoint | renesas,timing-generator) echo "$name" ;;
		*) echo "$name $(fdtget "$1" "$2" "$name")" ;;
		esac
	done | sort
}

# agree EXAMPLE-NODE BOARD-LABEL
agree() {
	properties example.dtb "$1" >example && [ -s example ] &&
		properties board.dtb "$(node board.dtb "$2")" | diff example -
}
