#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Gain, black and each analogue function, by their effect on frames and pins.
# boards: frontend-family

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

# reading [CONTROLS]: set $signal, $black and $noise from a settled frame.
reading() {
	[ -z "${1:-}" ] || ctl -c "$1" || return
	read -r signal black noise < <(levels read 4) && echo "${1:-}: $signal $black $noise"
}

# worsens NAME=VALUE: it lowers the ratio of signal to noise.
worsens() {
	local before kept

	kept=$(ctl -C "${1%=*}" | awk '{ print $2 }')
	reading && before=$(awk "BEGIN { print 0.97 * $signal / $noise }") && reading "$1" || return
	ctl -c "${1%=*}=$kept"
	less "$(awk "BEGIN { print $signal / $noise }")" "$before"
}

log_status() {
	local log

	log=$(ctl --log-status)
	matches 'gain: code 109, 12.028 dB' "$log" && matches 'register 0x00: 0x0da0' "$log" &&
		matches 'register 0x02: 0x9f4a' "$log"
}

cameras=(HD49340:ccd HD49323:hd49323 HD49335:ccd HD49351:ccd 'HD49335, CDS only:ccd'
	'HD49351, CDS only:ccd' 'HD49340, direct input:adc' 'HD49351, direct input:adc')
for camera in "${!cameras[@]}"; do
	use_camera "$camera"
	name=${cameras[camera]%:*} law=${cameras[camera]#*:}
	check "$name: gain follows its law" levels gain "$law"
	[ "$law" = adc ] || check "$name: black follows the clamp level" levels clamp
done

use_camera 0
ctl -c analogue_gain=109,clamp_level=32
echo 100000 >"$VCCD/light"
check "the log has the gain and the registers" streaming log_status
check "the SHSW filter acts" worsens shsw_filter=15
echo 1 >"$VCCD/optimum/sha_filter"
ctl -c sha_filter=1
check "the SHA filter acts" worsens sha_filter=3
check "controls of the code are busy while streaming" streaming eval '
	refused busy ctl -c output_code=1 && refused busy ctl -c test_pattern=1 &&
	refused busy ctl -c invert_msb=1 && refused busy ctl -c invert_lsbs=1 &&
	refused busy ctl -c reference_timing=1'

use_camera 1
echo 0 >"$VCCD/light"
echo 90 >"$VCCD/ccd_offset"
reading analogue_gain=600,clamp_level=40 >/dev/null
check "HD49323: a CCD's offset spoils black" refused expected between 39 41 "$black"
reading ccd_offset=11 >/dev/null
check "HD49323: ccd_offset cancels it" between 39 41 "$black"
check "HD49323: the outputs are on while streaming" streaming board_shows output_enable=1 bus=video
check "HD49323: and float afterwards" board_shows output_enable=0 bus=floating

use_camera 2
ctl -c analogue_gain=109,clamp_level=64
echo 100000 >"$VCCD/light"
for control in sp1_phase=3 sp2_phase=0 adclk_phase=3 rg_phase=2 sp1_delay=15 sp2_delay=15 \
	adclk_delay=15 rg_rise_delay=15 rg_fall_delay=15 h_drive=1 amplifier_bias=0 adc_bias=3; do
	check "${control%=*} acts" worsens $control
done

reading exposure=125 >/dev/null
check "a quarter of the exposure is a quarter of the signal" between 98 102 "$signal"

echo 50 >"$VCCD/flood"
reading >/dev/null
check "a flooded optical black drags black down" between 0 20 "$black"
reading dummy_clamp_threshold=32 >/dev/null
check "the dummy clamp holds it" between 62 66 "$black"

pin=0
for name in low adclk sp1 sp2 obp pblk cpdm dll; do
	ctl -c monitor_pin=$((pin++))
	check "the monitor pin shows $name" streaming board_shows monitor=$name
done

finish
