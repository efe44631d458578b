#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Through each real DMA engine and the kernel's driver for it, the board's frames
# are those of the plain channel.
# boards: vccd-engines
# vm: --ideal
# arch: arm64 armhf

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# film CAMERA: four frames, into the file of that name.
film() {
	use_camera "$1"
	v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 4 --stream-to "$1" 2>/dev/null
}

film 0
check "the plain channel gives four frames" same $((4 * 64 * 48 * 2)) "$(stat -c %s 0)"
for engine in 1:'AXI DMA' 2:'AXI DMA with scatter-gather' 3:'AXI DMAC'; do
	film "${engine%:*}"
	check "${engine#*:} gives the same" cmp 0 "${engine%:*}"
done

finish
