#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A raster ten times the ICX204's works, and one past the limit is refused.
# boards: bridge-large
# vm: --ideal --memory 1024

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

check "the oversized raster is refused with its size and the limit" \
	matches 'capture-1: cannot capture a raster of 8192x4097: .* 64 MiB' "$(dmesg)"
check "it has no video node" test ! -e /sys/bus/platform/devices/capture-1/video4linux

check "the scene is set" show_mosaic
use_camera 0
check "the large raster streams" \
	v4l2-ctl -d "$VIDEO" -c output_code=3 --stream-mmap --stream-count 1 --stream-to frame
check "its frame is right" same '1 frames' "$(bridge-frames compare "$VIDEO" <frame 2>&1)"

finish
