#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Bad transfers, a stopped camera, a flipped bit and a slow reader, behind each
# DMA engine.
# boards: bridge-xilinx bridge-adi

# shellcheck source=tools/testing/selftests/hd493xx/lib-bridge.sh
. "$(dirname "$0")/lib-bridge.sh"

# halts CAMERA FAULT CAUSE: the reader gets an error, and the log one line.
halts() {
	local log

	dmesg -C
	stream "$1" halt "fault/$2" || return
	log=$(dmesg -t | grep ^ccd-capture)
	matches "^ccd-capture capture-$1: no frame for [0-9]+ ms: [^:]*($3)" "$log" &&
		same 1 "$(wc -l <<<"$log")"
}

check "the scene is set" show_mosaic

for camera in 0 1; do
	check "$camera: a short transfer leaves a gap" stream $camera spoil fault/dma_short
	check "$camera: a failed transfer leaves a gap" stream $camera spoil fault/dma_error
	check "$camera: a flipped bit does damage up to the reference pair" stream $camera flip
	check "$camera: a slow reader loses whole frames" stream $camera slow
	check "$camera: a pause of the clock costs only its frames" \
		stream $camera pause fault/clock_stop
	check "$camera: a stopped clock is reported" halts $camera clock_stop 'pixel clock or VD'
	check "$camera: a stopped VD is reported" halts $camera vd_stop 'pixel clock or VD'
	check "$camera: lasting short transfers are reported" halts $camera dma_short 'end early'
	check "$camera: lasting errors are reported" halts $camera dma_error 'errors|end early'
	check "$camera: FRAME_SYNC carries the buffer's number" stream $camera sync
done
check "0: a long frame leaves a gap" stream 0 spoil fault/dma_long
check "1: frames stay aligned after a long one that goes unseen" stream 1 surplus
check "0: lasting long frames are reported" halts 0 dma_long 'too long'

finish
