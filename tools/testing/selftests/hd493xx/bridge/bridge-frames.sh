#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# With each kind of transfer and each bus layout, frames are what the scene, the
# gain law and the clamp level predict, bit for bit.
# boards: bridge-xilinx bridge-adi

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

declare -A FORMATS=(
	[bridge-adi0]='GREY,Y10 ,Y10P,Y16 ,'
	[bridge-adi1]='GBRG,GB10,pGAA,GB16,'
	[bridge-xilinx0]='GRBG,BA10,pgAA,GR16,'
	[bridge-xilinx1]='BA81,BG10,pBAA,BYR2,'
)

check "the scene is set" show_mosaic

for camera in 0 1; do
	use_camera $camera

	check "$camera: every code, inversion and reference timing gives the same frame" \
		same '40 codings' "$(bridge-frames codes "$VIDEO" 2>&1)"
	check "$camera: every format is right in every crop, and no byte is left over" \
		same "${FORMATS[$BOARD$camera]}" "$(bridge-frames formats "$VIDEO" 2>&1)"
	check "$camera: test patterns arrive as they are" bridge-frames patterns "$VIDEO"

	v4l2-ctl -d "$VIDEO" -c analogue_gain=40,clamp_level=60
	check "$camera: USERPTR, DMABUF both ways and read(), at another gain and black" \
		bridge-frames memory "$VIDEO"
done

finish
