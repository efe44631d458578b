#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Bad transfers, a stopped camera, a flipped bit and a slow reader, with each kind
# of transfer on the plain DMA channel.
# boards: bridge-xilinx bridge-adi

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

check "the scene is set" show_mosaic

for camera in 0 1; do
	use_camera $camera
	check "$camera: a short transfer leaves a gap" stream spoil fault/dma_short
	check "$camera: a failed transfer leaves a gap" stream spoil fault/dma_error
	check "$camera: a flipped bit does damage up to the reference pair" stream flip
	check "$camera: a slow reader loses whole frames" stream slow
	check "$camera: a pause of the clock does not end the stream" stream pause fault/clock_stop
	check "$camera: a stopped clock is reported" halts clock_stop 'pixel clock or VD'
	check "$camera: a stopped VD is reported" halts vd_stop 'pixel clock or VD'
	check "$camera: lasting short transfers are reported" halts dma_short 'end early'
	check "$camera: lasting errors are reported" halts dma_error 'errors|end early'
	check "$camera: FRAME_SYNC carries the buffer's number" stream sync
	check "$camera: also after early bad transfers" stream sync-early
	check "$camera: also after an outage of VD's interrupt" stream sync-outage
done

use_camera 0
check "0: a long frame leaves a gap" stream spoil fault/dma_long
check "0: lasting long frames are reported" halts dma_long 'too long'
use_camera 1
check "1: frames stay aligned after a long one that goes unseen" stream surplus

finish
