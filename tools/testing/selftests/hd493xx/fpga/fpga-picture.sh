#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A photograph goes through the model CCD, the model front end and both cores, and
# hd493xx-tool decode must give back every pixel. $PHOTO names another picture.
# host: yes
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

# photograph SIZE: write "scene", and in "expected" what a front end makes of it.
photograph() {
	convert "${PHOTO:-rose:}" -resize "$1!" -colorspace Gray -depth 8 gray:scene &&
		od -A n -v -t u1 -w1 scene | awk '{ print 32 + 3 * $1 }' >expected &&
		between 100 256 "$(sort -u expected | wc -l)"
}

# comes_back OPTION...: the second frame, decoded, is the photograph.
comes_back() {
	hd493xx-tool decode --frame 1 --format raw "$@" rasters picture &&
		od -A n -v -t u2 -w2 --endian=little picture | tr -d ' ' | cmp - expected
}

check "the simulation builds" build_camera
check "the tool builds" build_tool

check "a photograph for the ICX204" photograph 1034x779
check "the ICX204 and an HD49340 run, as in the manual's example" \
	simulate --ccd icx204 --scene scene --nominal $((400 * 1268 + 747)) \
	--raster 1268x790 --out rasters < <(
	start "${ICX204[@]}"
	echo "$((START_NS + (2 * 790 + 1) * 1268 * CLOCK_NS)) end"
)
check "the ICX204's picture comes back exactly" comes_back --size 1268x790 --code diff-gray \
	--continuous --reference $((1233 + 2)) --crop 1034x779+194+9

check "a photograph for the small CCD" photograph 40x16
small=(--scene scene --nominal $((5 * LINE + CONSTANT)) --out rasters)
whole=(--size 96x20 --code diff-gray --continuous --reference 76 --crop 40x16+30+4)

check "the small CCD and an HD49340 run at 36 MHz" \
	simulate "${small[@]}" --clock 36000000 --raster 96x20 --layout 1 < <(
	start "${SMALL[@]}"
	at 42 end
)
check "its picture comes back exactly" comes_back "${whole[@]}" --shift 6

# shellcheck disable=SC2086
check "the small CCD and an HD49335 run, triggered, with the amplifier off" \
	simulate "${small[@]}" --chip hd49335 --raster 96x20 --layout 2 < <(
	start "${SMALL[@]}" $HD49335 'MODE=EDGE|AMP_OFF' POLARITY=0x17a
	put 33 COMMAND $TRIGGER
	at 62 end
)
check "its picture comes back exactly" comes_back "${whole[@]}" --packed

# shellcheck disable=SC2086
check "the small CCD and an HD49323 run, with only the picture in the raster" \
	simulate "${small[@]}" --chip hd49323 --raster 40x16 --layout 3 < <(
	start "${SMALL[@]}" $HD49323 POLARITY=0x17a SYNC_DELAY=6 RASTER_COLUMNS=30:70 RASTER_LINES=4:20
	at 42 end
)
check "its picture comes back exactly" comes_back --size 40x16 --code binary --packed --stride 56

finish
