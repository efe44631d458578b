#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A wrong or missing property fails the probe, with its name and what it may be.
# boards: bad-frontend

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

mapfile -t log < <(dmesg | grep hd493xx)

probe_refused() {
	local line

	[ ! -e "$SPI/driver" ] || ! echo "the driver took it" || return
	for line in "${log[@]}"; do
		[[ $line != *" ${SPI##*/}: "* ]] || ! matches "$1" "$line" || return 0
	done
	return 1
}

camera=0
while read -r message; do
	use_camera $((camera++))
	check "$message" probe_refused "$message"
done <<'EOT'
spi-max-frequency: must be 1 to 5000000
spi-max-frequency: must be 1 to 3000000
clocks: is 36000000 Hz; must be 5500000 to 25000000
clocks: is 5499999 Hz; must be 5500000 to 25000000
clocks: is 40000000 Hz; must be 28500000 to 28700000
renesas,clock-divider: is 3; must be 2 to 2
dvdd-supply: missing
renesas,line-length: is 0; must be 16 to 65535
renesas,frame-length: is 4294967295; must be 1 to 65535
renesas,frame-length: needs one number, 1 to 65535
renesas,raster-size: must be <width height>, from <1 1> to <400 500>
renesas,picture-area: must be .* 400x56 raster
renesas,picture-area: must be .* 400x56 raster
renesas,optical-black-area: must be .* 400x56 raster
renesas,optical-black-area: must not overlap
renesas,obp-column: is 400; must be 0 to 399
renesas,obp-column: .* outside renesas,picture-area
renesas,vd-line: is 500; must be 0 to 499
renesas,picture-area: leaves .* of vertical blanking
renesas,color-filter: must be none, rggb
renesas,c3-picofarads: is 15599; must be 15600 to
renesas,c4-picofarads: is 619; must be 620 to
renesas,vd-latch: not for this hd49340np
renesas,center-bias-off: needs renesas,adc-input
renesas,default-clamp-level: must be 14 to 76, in steps of 2
renesas,default-h-drive: this board has no such control
rotation 0 to 359
renesas,dll: must be 0x03 to
renesas,wire-order: must be high-byte-first
renesas,tg-table: must be 1 to 1024 pairs
renesas,tg-table: pair 2 .* at most <0xef 0xffff>
renesas,tg-table: pair 1 .* at most <0xef 0xffff>
renesas,tg-shutter-field: must be .* bits 0 to 15
renesas,tg-shutter-field: address 0x11 must be in
renesas,tg-shutter-lines: must be .* 1 to 500
renesas,tg-shutter-values: must be .* 499 apart
EOT

check "no camera appears" same '/dev/v4l-subdev*' "$(echo /dev/v4l-subdev*)"
finish
