#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Changes reach the chip however short the blanking and however slow a write is, and
# a write that misses the blanking is reported.
# boards: frontend-blanking
# vm: --ideal
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

# One change for each of the HD49340's four registers, and the words that they give.
FOUR=analogue_gain=100,shsw_filter=3,clamp_level=40,clamp_average=1
WORDS='00 0c80 01 0e01 02 9f6a 03 9043'
DEFAULTS=analogue_gain=18,shsw_filter=7,clamp_level=32,clamp_average=0

# arrive [MICROSECONDS]: with so much more time for each write.
arrive() {
	echo "${1:-0}" >"$VCCD/fault/spi_delay_us"
	ctl -c $FOUR && sleep 0.12 && same "$WORDS" "$(xargs <"$VCCD/registers")"
}

# change [MICROSECONDS]: in a new stream, and with nothing counted or logged before.
change() {
	echo 0 >"$VCCD/fault/spi_delay_us"
	echo 1 >"$VCCD/clear"
	dmesg -C
	ctl -c $DEFAULTS && streaming arrive "$@"
}

reported() {
	dmesg | grep -c 'a write fell in the picture'
}

starts_within() {
	local begun=$EPOCHREALTIME

	dmesg -C
	capture && less "$(awk "BEGIN { print $EPOCHREALTIME - $begun }")" "$1" &&
		same '' "$(dmesg | grep hd493xx)"
}

same_in_both_codes() {
	capture output_code=0 && mv frame binary && capture output_code=3 && cmp binary frame
}

use_camera 0
check "four registers arrive through eleven lines of blanking" change
check "and none was written in the picture" same '0 0' "$(<"$VCCD/vd_violations") $(reported)"

use_camera 3
check "they arrive when only two writes fit in a blanking" change 400
check "and the slow writes still kept out of the picture" \
	same '0 0' "$(<"$VCCD/vd_violations") $(reported)"
check "they arrive when not even one fits" change 1500
check "those fell in the picture" between 4 8 "$(<"$VCCD/vd_violations")"
check "and the log says so for each" same 4 "$(reported)"
echo 1 >"$VCCD/clear"

use_camera 1
check "a short picture in a long frame starts within five frames" starts_within 6.6

use_camera 2
check "the reference pair has a place of its own" \
	same 'reference_column: 382' "$(ctl -C reference_column)"
check "where a differential code decodes to the same frame" same_in_both_codes

finish
