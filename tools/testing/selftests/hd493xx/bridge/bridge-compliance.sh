#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# v4l2-compliance on every node, format and I/O method, with each DMA engine and
# each wiring of the front end.
# boards: bridge-compliance
# vm: --ideal

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

check "vivid loads, to export buffers" modprobe vivid n_devs=1 node_types=0x1 vid_cap_nr=9

for camera in {0..5}; do
	use_camera "$camera"
	check "$camera: the first frame has the number 0" starts_at_zero "$VIDEO"
	check "$camera: the media device and all its nodes" compliant -m "$MEDIA" -s10
	check "$camera: every format and I/O method" compliant -d "$VIDEO" -e /dev/video9 -s10 -f10
done

finish
