#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the device tree decides: the words for each wiring, and the controls that a
# board does and does not get.
# boards: frontend-wiring

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

# controls 'NAME...': the camera has these of the chip's controls, and no other.
controls() {
	same "$1" "$(ctl -l | awk '$2 ~ /^0x009852/ { printf "%s%s", gap, $1; gap = " " }')"
}

# described REGEX...: each matches a line of the controls' list.
described() {
	local list pattern

	list=$(ctl -l | sed -E 's/^ *| 0x[^:]*://g')
	for pattern; do
		matches "$pattern" "$list" || return
	done
}

# A wrong polarity or edge would spoil the flat field, or break a rule.
shows_light() {
	local signal

	echo 200000 >"$VCCD/light"
	read -r signal _ < <(levels read 1)
	between 196 204 "$signal"
}

CODES='output_code invert_msb invert_lsbs reference_timing reference_column'

use_camera 0
check "SPinv and OBP's edge" sends '3f4a bf4a 0220 1e01 9203 0240 1e11' ''
check "they give a picture" shows_light
check "HD49340's controls" controls \
	"$CODES clamp_level clamp_average lead_in_gain lead_in_lines shsw_filter sha_filter"
check "their ranges and defaults" described 'analogue_gain min=0 max=255 step=1 default=18 ' \
	'clamp_level min=14 max=76 step=2 default=32 ' 'sha_filter min=1 max=3 default=2 ' \
	'shsw_filter min=0 max=15 default=7 value=7 \(42000000' \
	'exposure min=500 max=500 step=1 default=500 value=500' \
	'pixel_rate min=20000000 ' 'vertical_blanking min=444 ' 'horizontal_blanking min=0 ' \
	'camera_orientation .* value=2' 'camera_sensor_rotation min=0 '
ctl -c reference_timing=3
check "the reference column follows the timing" described \
	'reference_column min=372 max=375 step=1 default=372 value=375 flags=read-only'

use_camera 1
check "OBPinv, 36 MHz, and a chip that may be asleep" \
	sends '0201 4f4a cf4a 0220 0201 9003 0240 0211' ''
sleep 1.5
check "a chip whose power stays on sleeps" board_shows mode=sleep
check "and wakes to a picture" shows_light

use_camera 2
check "CSEL and centre bias" sends '1f4a 9f4a 8300 1e01 900b 1e11' ''
check "the direct input has no clamp and no filters" controls "$CODES"
check "and 0 dB at code 24" described 'analogue_gain min=0 max=255 step=1 default=24 '

use_camera 3
check "HD49323's SPINV and CIF" sends '0001 2001 2015 e802 6015 2015 0000 8000' ''
check "one frame and four, where they are longer" waits 5:25000 6:100000
check "they give a picture" shows_light
check "HD49323's controls" controls 'output_code invert_msb invert_lsbs clamp_level ccd_offset'
check "their ranges" described 'analogue_gain min=-81 max=1023 step=1 default=0 ' \
	'clamp_level min=32 max=56 step=1 default=32 ' 'output_code min=0 max=0 '

use_camera 4
check "HD49323's OBPINV" sends '0001 2001 2009 e802 6009 2009 0000 8000' ''
check "it gives a picture" shows_light

use_camera 5
words='00=0001 10=8000 f4=1040 f5=1319 f6=0000 f7=0000 f8=5130 f2=1f09 f2=9f09'
check "a board's own DLL setting, and OBP's edge" \
	sends "$words f0=8011 f1=1e00 f0=8012 f1=1e02" '' low-byte-first
check "low byte first" matches ' 90-f9-4f ' "$(traced bytes)"
check "without a shutter, exposure is the frame" described 'exposure min=500 max=500 '
check "and it accepts that value along with a gain" ctl -c exposure=500,analogue_gain=18

use_camera 6
words='00=0001 10=8000 f4=0040 f5=1e19 f6=0000 f7=0000 f8=5130 f2=5f09 f2=df09'
check "ADSEL and the VD latch" sends "$words f0=8018 f1=1e00 f4=00c0 f1=1e02" '' address-lsb-first
check "address first, bit 0 first" matches ' 4f-90-fb ' "$(traced bytes)"
check "with a shutter, exposure can be set" described 'exposure min=1 max=500 step=1 default=500 '

use_camera 7
words='00=0001 10=8000 f4=0040 f5=0919 f6=0000 f7=0000 f8=a415 f2=1f09 f2=9f09'
check "division by 3" sends "$words f0=8011 f1=3300 f0=8012 f1=3302" \
	sp1_phase=5,sp2_phase=1,adclk_phase=4,rg_phase=2 address-msb-first
check "address first, bit 7 first" matches ' f2-09-9f ' "$(traced bytes)"
check "40,000 clocks, where they are longer than 2 ms" waits 10:4196
check "sixth phases" described 'sp2_phase min=0 max=5 step=1 default=3 ' 'pixel_rate min=9533333 '

use_camera 8
check "ADSEL, the VD latch and OBP's edge in CDS-only mode" \
	sends '8204 f0cd 0006 0007 5f4a df4a 8300 1e01 8604 1e11' ''
check "no control of pulses that it does not make" controls \
	"$CODES amplifier_bias adc_bias monitor_pin"

use_camera 9
check "a board's defaults" sends '17ca 97ca 0c60 1d01 9013 0c80 1d11' ''
check "small capacitors and a cut raster narrow the menus" described \
	'lead_in_gain min=0 max=1 default=1 ' 'sha_filter min=1 max=1 default=1 ' \
	'output_code min=0 max=1 default=1 '
check "what is not offered is refused" refused 'ange|nvalid' ctl -c output_code=3

use_camera 10
check "start-up without VD" sends '1f4a 9f4a 0220 1e01 9003 0240 1e11' ''
check "its waits, with a frame at the neighbouring gain" waits 1:2000 2:2000 3:2000 6:10000
check "a change without VD" streaming trace eval 'ctl -c analogue_gain=40; sleep 0.001'
check "is written at once" same 0500 "$(traced words)"
check "it breaks no rule that holds without VD" no_broken_rule rules
echo 1 >"$VCCD/clear"

finish
