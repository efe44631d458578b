#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The virtual board's pictures are what Documentation/virtual-board.rst says.
# boards: vccd-picture
# kernels: lts latest
# vm: --ideal

# shellcheck source=tools/testing/selftests/hd493xx/lib.sh
. "$(dirname "$0")/lib.sh"

# use NUMBER [HEIGHT]: choose a camera, and capture its whole raster.
use() {
	local node=(/sys/devices/platform/capture-"$1"/video4linux/video*)

	board=${VCCD%0}$1
	height=${2:-56}
	v4l=(v4l2-ctl -d "/dev/${node[0]##*/}")
	"${v4l[@]}" --set-selection "target=crop,left=0,top=0,width=96,height=$height"
	"${v4l[@]}" --set-fmt-video 'pixelformat=Y10 '
}

# turn FILE=VALUE...
turn() {
	local setting

	for setting; do
		echo "${setting#*=}" >"$board/${setting%=*}"
	done
}

# rows COUNT [OPTION...]: capture frames, and print a line of samples for each row.
rows() {
	rm -f frames
	"${v4l[@]}" "${@:2}" --stream-mmap --stream-count "$1" --stream-to frames 2>/dev/null
	od -An -v -tu2 -w192 frames
}

# measure picture|black [OPTION...]: the mean and the deviation of that area.
measure() {
	local first=32 last=95

	[ "$1" = picture ] || first=4 last=27
	rows 1 "${@:2}" | awk -v first=$first -v last=$last '
		NR > 4 && NR <= 52 { for (i = first; i <= last; i++) { n++; s += $(i + 1); q += $(i + 1) ^ 2 } }
		END { print s / n, sqrt(q / n - (s / n) ^ 2) }'
}

mean() { measure "$@" | cut -d " " -f 1; }
deviation() { measure "$@" | cut -d " " -f 2; }

# ramp BLACK MIDDLE FACTOR [OPTION...]: the chart's ramp, where v is 4 x, must
# follow the formula.
ramp() {
	same "$(awk "BEGIN { for (x = 0; x < 64; x++) {
		s = int($1 + 3.75 * (4 * x - $2) * $3 + 0.5); print (s > 1023 ? 1023 : s) } }" | xargs)" \
		"$(rows 1 "${@:4}" | awk 'NR == 30 { for (i = 33; i <= NF; i++) print $i }' | xargs)"
}

# words FILE=VALUE...: the different words that a frame of the pattern 0x2aa holds.
words() {
	turn "$@"
	rows 1 -c test_pattern=1 | tr -s ' ' '\n' | sort -un | xargs printf '%03x '
	turn "${@/=*/=0}"
}

use 0
check "the ideal formula" ramp 32 0 '10 ^ (0.016 / 20)'
check "with gain, exposure and clamp level" ramp 50 0 '10 ^ (10.84 / 20) * 0.4' \
	-c analogue_gain=100,exposure=200,clamp_level=50
"${v4l[@]}" -c analogue_gain=18,exposure=500,clamp_level=32
check "black is flat" same '32 0' "$(measure black)"

check "a line stuck high" same '2ab ' "$(words fault/stuck_high=1)"
check "a line stuck low" same '0aa ' "$(words fault/stuck_low=512)"
check "two lines shorted" same '2a2 ' "$(words fault/shorted=8)"
check "one flipped bit" same '2aa 2ba ' \
	"$(words fault/flip_line=9 fault/flip_column=40 fault/flip_bit=4 fault/flip=-1)"
check "a wrong shift lets junk in" same '154 155 ' "$(words fault/shift_error=1)"
"${v4l[@]}" -c test_pattern=0

turn light=400000
check "a flat field" same '433 0' "$(measure picture)"
turn curves=1 optimum/sp2_phase=3
check "a phase one step off loses 8%" same 401 "$(mean picture)"
check "and nothing at its optimum" same 433 "$(mean picture -c sp2_phase=3)"
turn curves=0 noise=1
check "read noise of 1 LSB, and quantisation" between 0.95 1.15 "$(deviation black)"
check "shot noise of 6400 electrons" between 4.8 5.4 "$(deviation picture)"
check "noise leaves the mean alone" between 432.3 433.2 "$(mean picture)"

turn noise=0 offsets=1 flood=100
check "a flood pulls the picture down" between 332 334 "$(mean picture --stream-skip 3)"
check "but not with the dummy clamp" between 432 434 \
	"$(mean picture --stream-skip 8 -c dummy_clamp_threshold=64)"
turn flood=0 fault/obp_shift=40
check "OBP in the picture clamps that to black" same 0 \
	"$(mean black --stream-skip 3 -c dummy_clamp_threshold=0)"
turn fault/obp_shift=0

# while_streaming COMMAND...: the rows of 20 frames, during which COMMAND runs.
while_streaming() {
	local before

	before=$(state dma_transfers "$board")
	rows 20 &
	while [ "$(state dma_transfers "$board")" -lt $((before + 4)) ] && kill -0 $!; do
		sleep 0.01
	done
	"$@"
	wait
}

# 100 mV are 102.5 LSB, and 0.078 / (20 MHz x 470 nF) of that goes in each line.
check "black settles at the loop's speed" same '134 100' "$(while_streaming turn ccd_offset=100 |
	awk '!step && $1 > 100 { step = NR; printf "%d ", $1 } step && NR == step + 50 { print $1 }')"

use 1
check "the HD49323's formula" ramp 32 0 '(1 - 81 / 256)' -c analogue_gain=-81
turn offsets=1 ccd_offset=90
check "60 mV past its loop's reach are 44 LSB" between 75 77 "$(mean black -c analogue_gain=0)"
check "which its offset cancel removes" same 32 "$(mean black -c ccd_offset=11)"

use 2
check "the ADC input's formula" ramp 512 128 '(0.57 + 0.01784 * 10)' -c analogue_gain=10

# breaks RULE: the camera must have broken it.
breaks() {
	matches "$1 [1-9]" "$(cat "$board"/{,vd_}rules)" && turn clear=1
}

change_gain() {
	"${v4l[@]}" -c analogue_gain=19
	"${v4l[@]}" -c analogue_gain=20
}

use 3 500
check "a write in the picture leaves a streak" same '32 96' \
	"$(while_streaming change_gain | awk '{ print $1 }' | sort -un | xargs)"
check "and is counted" breaks active_video

use 4
check "the wrong pulse polarity leaves no picture" same '32 0' "$(measure picture)"

use 5
"${v4l[@]}" --stream-mmap --stream-count 1 2>/dev/null >&2
check "VDMA refuses a misaligned stride" breaks dma_usage

use 6
"${v4l[@]}" --stream-mmap --stream-count 1 2>/dev/null >&2
check "the wrong wire order leaves the chip uncalibrated" breaks uncalibrated
sleep 2
turn clear=1

use 7
check "PBLK overrides the inversion that the bridge undoes" same '544 32' \
	"$(rows 1 -c invert_msb=1 | awk '{ print $1 }' | uniq | head -n 2 | xargs)"

finish
