#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# On real-dcmi, every output code gives the bridge's picture through hd493xxdec.
# boards: element-large
# vm: --ideal
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/element.sh
. "$(dirname "$0")/../lib/element.sh"

use_camera 1
check "the bridge delivers two frames" save bridge 2 -v pixelformat=RG10

# The element drops the first frame, as the bridge does.
use_camera 0
for code in 0 1 2 3; do
	check "output code $code" gives bridge "v4l2src device=$VIDEO num-buffers=3 \
		extra-controls=c,output_code=$code ! hd493xxdec ! video/x-bayer,format=rggb10le"
done

finish
