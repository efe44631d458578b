#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Bad transfers, a stopped clock and stream-off behind the kernel's own drivers for
# the DMA engines, and boards that cannot keep up.
# boards: dma-engines
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

ENGINES=(simple scatter-gather DMAC 'scatter-gather in pieces')

# restarts COMMAND...: print how often the engine is reset beyond one stream's two.
restarts() {
	local before

	before=$(state dma_resets)
	"$@" >&2 && echo $(($(state dma_resets) - before - 2))
}

# stops_at_once: nor does the engine's driver poll for long, in eight streams.
stops_at_once() {
	local before

	before=$(state dma_reads)
	stream stop 10 && between 1 1000 $(($(state dma_reads) - before))
}

# The debug kernel takes so long to restart the engine that the usual FIFO overflows,
# which would be reported instead.
halts_on_errors() {
	[ "$KERNEL" != debug ] || echo 131072 >"$VCCD/fifo_samples"
	halts dma_error 'VD runs but no data'
}

# keeps_up FIFO: no frame is lost with a FIFO of that many samples.
keeps_up() {
	echo "$1" >"$VCCD/fifo_samples"
	stream exact 10
}

# falls_behind FIFO: with that one, every second is, and the log says so once.
falls_behind() {
	echo "$1" >"$VCCD/fifo_samples"
	dmesg -C
	same '20 dropped' "$(stream lossy 20 2>&1)" &&
		logged_once 'losing frames steadily: .*FIFO or the gap after the raster'
}

# gives_nothing MESSAGE
gives_nothing() {
	dmesg -C
	v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 1 --stream-to frame
	[ ! -s frame ] && logged_once "$1"
}

check "VDMA probes, with a warning" \
	matches 'capture-7: dmas: Xilinx VDMA loses frames' "$(dmesg)"
check "it has a video node" test -d /sys/bus/platform/devices/capture-7/video4linux
check "the scene is set" show_mosaic

for camera in "${!ENGINES[@]}"; do
	use_camera "$camera"
	engine=${ENGINES[camera]}

	check "$engine: frames are right" stream exact 10
	case $engine in
	DMAC)
		check "$engine: a short transfer costs only its frame" stream drop fault/dma_short
		check "$engine: a failed transfer leaves a gap" stream spoil fault/dma_error
		;;
	*pieces)
		check "$engine: a short transfer leaves a gap" stream spoil fault/dma_short
		;;&
	simple | scatter-gather)
		check "$engine: a short transfer costs only its frame, and no restart" \
			same 0 "$(restarts stream drop fault/dma_short)"
		;;&
	*)
		check "$engine: a failed transfer leaves a gap" stream silent fault/dma_error
		;;
	esac
	check "$engine: a long frame leaves a gap" stream spoil fault/dma_long
	check "$engine: a pause of the clock does not end the stream" stream pause fault/clock_stop
	check "$engine: a stopped clock is reported in time" halts clock_stop 'pixel clock or VD'
	check "$engine: stream-off neither waits nor spins" stops_at_once
	check "$engine: FRAME_SYNC carries the buffer's number" stream sync
done

use_camera 1
check "lasting long frames are reported" halts dma_long 'too long'
check "lasting errors are reported" halts_on_errors

# At 20 MHz, 100 us of latency are 2000 samples.
use_camera 4
check "with no gap after the raster, a FIFO of 110 us is enough" keeps_up 2200
check "there too, a short transfer costs only its frame" stream drop fault/dma_short
check "and a long one leaves a gap" stream spoil fault/dma_long
check "a FIFO of 90 us is not enough" falls_behind 1800

use_camera 5
check "simple mode with a narrow length register is reported" \
	gives_nothing 'no frame for .*length register too narrow'
use_camera 6
check "so is a raster that needs too many descriptors" \
	gives_nothing 'the DMA engine refuses .*length register too narrow'

use_camera 8
check "waiting for a trigger is no error, and costs no restart" \
	same 0 "$(restarts stream trigger)"
check "a VD with no data after it is one" halts_on_errors
echo 1 >"$VCCD/clear"

finish
