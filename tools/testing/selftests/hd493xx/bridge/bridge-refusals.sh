#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A mistake in the bridge's node is refused with the property's name.
# boards: bad-bridge

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# unbound DEVICE MESSAGE
unbound() {
	[ ! -e "/sys/bus/platform/devices/$1/driver" ] &&
		matches "$2" "$(dmesg | grep "ccd-capture $1:")"
}

check "a shift past 6" unbound far-shift 'sample-shift: must be 0 to 6'
check "a shift of packed samples" unbound packed-shift 'sample-shift: must be 0 with packed'
check "an alignment of 0" unbound no-alignment 'line-align-bytes: must be 1 to 4096'
check "an alignment of 12" unbound odd-alignment 'line-align-bytes: must be a power of two'
check "no DMA channel" unbound no-channel 'dmas: no channel named "rx"'
check "an 8-bit bus" unbound capture-1 'bus-width: must be 10'

use_camera 0
check "lines that the engine cannot take fail at stream-on" \
	matches 'VIDIOC_STREAMON returned -1' \
	"$(v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 1 2>&1)"
check "the log says why" matches 'capture-0: the DMA engine refuses' "$(dmesg)"
check "the front end is stopped again" matches 'standby|sleep|off' "$(state mode)"
check "the engine saw that one bad request" same 1 "$(<"$VCCD/violations")"
echo 1 >"$VCCD/clear"

finish
