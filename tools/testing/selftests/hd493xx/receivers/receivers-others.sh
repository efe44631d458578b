#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The kernel's own atmel-isi, sun6i-csi and microchip-isc start the camera, keep it
# over a system sleep and stop it. Their hardware is not modelled, so no frame comes.
# boards: receivers-others
# kernels: lts latest
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/receivers.sh
. "$(dirname "$0")/../lib/receivers.sh"

RASTER=width=400,height=56

# set_pads PAD...: the raster's format, on these pads of the media graph.
set_pads() {
	local pad

	for pad; do
		media-ctl -d "$MEDIA" -V "${pad}[fmt:SRGGB10_1X10/400x56 field:none]" || return
	done
}

# takes FOURCC
takes() {
	matches "Width/Height *: 400/56.*'$1'" "$(ctl -v "$RASTER,pixelformat=$1" -V)"
}

# The program waits for a frame for ever, after a stream-on that has succeeded.
starts() {
	v4l2-ctl -d "$VIDEO" --verbose --stream-mmap >log 2>&1 &
	reader=$!
	sleep 1
	kill -0 $reader && runs || ! cat log
}

stops() {
	kill "$reader"
	wait "$reader"
	rests
}

# works NAME FOURCC
works() {
	check "$1 takes the raster as $2" takes "$2"
	check "$1 starts the camera" starts
	check "$1 has it back after a sleep" outlasts_sleep
	check "$1 stops it" stops
}

use_camera 0
works atmel-isi 'Y16 '

use_camera 1
check "sun6i-csi's bridge takes the format" set_pads '"sun6i-csi-bridge":0'
works sun6i-csi RG10

use_camera 2
check "microchip-isc's scaler takes the format" set_pads '"microchip_isc_scaler":0'
works microchip-isc RG10

finish
