#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The kernel's own stm32-dcmi delivers the right pixels, before and after a sleep.
# boards: receivers-dcmi
# vm: --ideal
# kernels: lts latest
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/receivers.sh
. "$(dirname "$0")/../lib/receivers.sh"

CODES=(binary gray diff-binary diff-gray)
# 1268 clocks in each of 790 lines, at 20 MHz
FRAME_US=50086

# decodes CODE: the picture is the one that the bridge gives.
decodes() {
	capture "output_code=$1" &&
		hd493xx-tool decode --size 1264x786 --code "${CODES[$1]}" --crop 1024x768+240+10 \
			${2:+--reference "$2"} frame decoded.raw &&
		cmp picture decoded.raw
}

loses_no_frame() {
	raster-levels "$VIDEO" 11 >stamps &&
		between $((10 * FRAME_US - 1000)) $((10 * FRAME_US + 1000)) \
			$(($(tail -n 1 stamps) - $(head -n 1 stamps)))
}

passes_check() {
	hd493xx-tool check --device "$VIDEO" --json >report.json || ! cat report.json || return
	matches 'diff-gray' "$(jq -r '.findings[] | select(.result == "ok").kind' report.json)"
}

# levels_are FRAME: in that line of the file "levels". The clamp is set to 40 LSB.
# The light is 200 LSB at 0 dB, and gain code 64 is 6.088 dB, a factor of 2.016.
levels_are() {
	local black picture

	read -r _ black picture < <(sed -n "$1p" levels)
	echo "black $black, picture $picture"
	between 39 41 "$black" && between 442 444 "$picture"
}

# A small camera's frame lasts 10 ms, so the sleep comes about half way.
streams_over_sleep() {
	local reader

	echo 1 >"$VCCD/offsets"
	echo 200000 >"$VCCD/light"
	ctl -c clamp_level=40,analogue_gain=64 || return
	raster-levels "$VIDEO" 100 20 60 >levels &
	reader=$!
	sleep 0.5
	cp levels before
	no_broken_rule rules vd_rules && outlasts_sleep && wait $reader &&
		between 20 60 "$(wc -l <before)"
}

# The DCMI captures all the while, so it sees the chip being started again.
only_restart_was_seen() {
	same '' "$(awk '$2 != 0 && $1 != "active_video" && $1 != "uncalibrated"' \
		"$VCCD"/{rules,vd_rules})" && echo 1 >"$VCCD/clear"
}

use_camera 1
check "the default board's camera gives a picture" capture
mv frame picture

use_camera 0
check "camera 0 is behind stm32-dcmi" matches 'Driver name *: stm32-dcmi' "$(ctl -D)"
check "no frame is lost" loses_no_frame
check "binary gives the same picture" decodes 0
check "Gray gives the same picture" decodes 1
# By default the pair is the 3rd and 4th sample from OBP, which is in column 1.
check "differential binary gives the same picture" decodes 2 3
check "differential Gray gives the same picture" decodes 3 3
check "the receiver can be unbound" receiver unbind stm32-dcmi 0
check "and bound again" receiver bind stm32-dcmi 0
use_camera 0
check "and then gives the same picture" decodes 3 3
check "hd493xx-tool check" passes_check

chips=([2]=HD49340 HD49335)
for camera in 2 3; do
	use_camera $camera
	check "${chips[camera]} streams on over a sleep" streams_over_sleep
	check "its levels were right before" levels_are 20
	check "and are right after" levels_are 100
	check "no rule is broken but by capturing the start-up" only_restart_was_seen
done

finish
