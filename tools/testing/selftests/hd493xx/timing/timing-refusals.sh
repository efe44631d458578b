#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A wrong description of the timing generator, or one that does not answer, fails the
# probe with its cause.
# boards: bad-timing
# kernels: lts debug

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# The generator is the second device on the front end's bus.
probe_refused() {
	local bus=${SPI##*/}

	[ ! -e "$SPI/driver" ] || ! echo "the front end was bound" || return
	matches "$1" "$(dmesg | grep -F " ${bus%0}")"
}

camera=0
while read -r message; do
	use_camera $((camera++))
	check "${message//#/}" probe_refused "$message"
done <<'EOT'
xsub-window: must be <start end>
obp-window: .* within the line's 400 clocks
rg-pattern: must be 14 bits
active-low-pins: "xv5" is none of
trigger-pin: must be active-high or active-low
sync-delay: must be one number, 0 to 15
raster-column: must be one number, 0 to 0
spi-max-frequency: must be 1 to 10000000
the ID reads 0x00000000, not 0x43434454
raster of 56 lines begins 446 lines after VD
must point to a node with #timing-generator-cells
excludes renesas,external-trigger
needs a larger renesas,default-vertical-blanking
renesas,vd-line: must be at least a line after the picture's end
EOT

finish
