#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Exposure, frame length and triggers, by the frames that come out.
# boards: timing-cameras
# kernels: lts latest
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# The datasheet's waits are 3 x 2 ms, and 50 lines after standby. The ICX204's light
# counts for (855 - 108) / 1268 of a line more than the exposure.
use_camera 5
check "the ICX204's first frame comes within the waits, an exposure and two readouts" \
	exposures first 9170 0.589 10 790 16000

# This picture is so short that the calibration, and then the exposure, wait for another.
use_camera 0
check "the signal follows the exposure from 10 lines to 10 minutes, and black is right" \
	exposures first 27000 0 10 30 100 499 500 5000 50000 3000000 30000000
check "a change shows after a fixed number of frames" exposures delay
check "an exposure never outlasts a frame that the same call shortens" exposures limit
check "1,000 changes of gain, exposure and frame length" exposures changes 1000 1
check "100 triggers give 100 frames" triggers count 100 1
check "a pulse's width is the exposure" triggers width
check "a trigger in an exposure is ignored, and one in a readout is kept" triggers busy

use_camera 1
check "with the built-in generator, a change shows after the same number" exposures delay
check "and 200 changes show as their events say" exposures changes 200 2

use_camera 2
check "so do 200 with the VD latch" exposures changes 200 3

use_camera 4
check "and 100 on the HD49323" env LAW=hd49323 exposures changes 100 4

use_camera 6
check "and 100 behind the kernel's AXI DMA driver" exposures changes 100 5
check "where 20 triggers give 20 frames" triggers count 20 2
check "and a frame that the engine loses in silence costs no other" triggers lost

use_camera 9
check "the Zynq example's camera follows 20 changes" exposures changes 20 6

finish
