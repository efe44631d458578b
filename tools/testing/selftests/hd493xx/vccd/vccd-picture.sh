#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The virtual board's pictures are what Documentation/development/virtual-board.rst says.
# boards: vccd-picture
# vm: --ideal

# shellcheck disable=SC2016 # awk's programs are not for the shell
# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# use NUMBER: choose a camera.
use() {
	use_camera "$1"
	v4l=(v4l2-ctl -d "$VIDEO")
	capture=("${v4l[@]}" --set-fmt-video 'pixelformat=Y10 ' --stream-mmap=8 --stream-to -)
}

# crop LEFT TOP WIDTH HEIGHT
crop() {
	width=$3
	"${v4l[@]}" --set-selection "target=crop,left=$1,top=$2,width=$3,height=$4"
}

# turn FILE=VALUE...
turn() {
	local setting

	for setting; do
		echo "${setting#*=}" >"$VCCD/${setting%=*}"
	done
}

# reduce PROGRAM: run awk over the captured rows, a line of samples for each, and
# leave what it prints in $reduced. On the debug kernel even a subshell is dear.
reduce() {
	od -An -v -tu2 -w$((2 * width)) frames | awk "$1" >reduced
	reduced=$(<reduced)
}

# shoot PROGRAM [OPTION...]: capture a frame, and reduce it.
shoot() {
	"${capture[@]}" --stream-count 1 "${@:2}" >frames 2>/dev/null
	reduce "$1"
}

# shows EXPECTED PROGRAM [OPTION...]
shows() {
	shoot "${@:2}"
	same "$1" "$reduced"
}

# measure picture|black [OPTION...]: set the $mean and the $deviation of that area.
measure() {
	local first=33 last=96

	[ "$1" = picture ] || first=5 last=28
	shoot "NR > 4 && NR <= 52 { for (i = $first; i <= $last; i++) { n++; s += \$i; q += \$i ^ 2 } }
		END { print s / n, sqrt(q / n - (s / n) ^ 2) }" "${@:2}"
	read -r mean deviation <<<"$reduced"
}

# varies VARIANCE FILE=VALUE...: half the variance of the difference between two
# frames, over 4 pairs, is within 5% of that. Chance alone makes 1.3%.
varies() {
	turn "${@:2}"
	"${capture[@]}" --stream-count 8 >frames 2>/dev/null
	reduce '{ row = (NR - 1) % 56; second = int((NR - 1) / 56) % 2 }
		row >= 4 && row < 52 && !second { first[row] = $0 }
		row >= 4 && row < 52 && second {
			split(first[row], before)
			for (i = 33; i <= 96; i++) { n++; q += ($i - before[i]) ^ 2 }
		}
		END { print q / n / 2 / '"$1"' }'
	echo "the ratio is $reduced"
	between 0.95 1.05 "$reduced"
}

# ramp BLACK MIDDLE FACTOR [OPTION...]: the chart's ramp, where v is 4 x, must
# follow the formula.
ramp() {
	shows '64 right' "NR == 30 {
		for (x = 0; x < 64; x++) {
			s = int($1 + 3.75 * (4 * x - $2) * $3 + 0.5)
			if (s > 1023) s = 1023
			if (\$(33 + x) == s) right++; else print x, \$(33 + x), \"is not\", s
		}
		print right, \"right\"
	}" "${@:4}"
}

# words EXPECTED FILE=VALUE...: the different words in a frame of the pattern 0x2aa.
words() {
	local settings=("${@:2}")

	turn "${settings[@]}"
	shoot '{ for (i = 1; i <= NF; i++) seen[$i] }
		END { for (word = 0; word < 65536; word++) if (word in seen) printf "%03x ", word }' \
		-c test_pattern=1
	turn "${settings[@]/=*/=0}"
	same "$1 " "$reduced"
}

# await_frames COUNT: until so many more have reached memory, or 10 s have passed.
await_frames() {
	local goal tries

	for ((tries = 0; tries < 200; tries++)); do
		[[ $(<"$VCCD/state") =~ dma_transfers\ ([0-9]+) ]] || return
		((BASH_REMATCH[1] < ${goal:=$((BASH_REMATCH[1] + $1))})) || return 0
		sleep 0.05
	done
	return 1
}

# film PROGRAM COMMAND...: capture from before COMMAND until after it, and reduce.
film() {
	local pid

	# Unbuffered, or the last frames would die with it.
	stdbuf -o0 "${capture[@]}" >frames 2>/dev/null &
	pid=$!
	await_frames 4 && "${@:2}" && await_frames 6
	kill $pid
	wait $pid
	reduce "$1"
}

# breaks RULE: the camera must have broken it.
breaks() {
	matches "$1 [1-9]" "$(<"$VCCD/rules") $(<"$VCCD/vd_rules")" && turn clear=1
}

# The values of the first column, each time that it changes
CHANGES='$1 != last { printf "%s%d", (NR > 1 ? " " : ""), last = $1 }'

use 0
crop 0 0 96 56
check "the ideal formula" ramp 32 0 '10 ^ (0.016 / 20)'
check "with gain, exposure and clamp level" ramp 50 0 '10 ^ (10.84 / 20) * 0.4' \
	-c analogue_gain=100,exposure=200,clamp_level=50
measure black -c analogue_gain=18,exposure=500,clamp_level=32
check "black is flat" same '32 0' "$mean $deviation"

# The decoder expects the pair in column 14, and finds 0 from there until it comes.
ZEROS='NR == 30 { for (i = 15; i <= 32; i++) if (!$i) printf "%d ", i - 1; print "." }'
check "the reference pair is where the board puts it" shows . "$ZEROS" -c output_code=3
turn fault/reference_shift=4
check "and a fault moves it" shows '14 15 16 17 .' "$ZEROS"
turn fault/reference_shift=0

check "no rule is broken so far" no_broken_rule rules vd_rules
turn clear=1 fault/spi_delay_us=700
shoot '' -c output_code=0
check "a delay keeps the writes apart" between 700000 900000 \
	"$(awk 'NR > 1 && (!least || $1 - last < least) { least = $1 - last }
		{ last = $1 } END { print least }' "$VCCD/writes")"
turn fault/spi_delay_us=0 clear=1

check "a line stuck high" words 2ab fault/stuck_high=1
check "a line stuck low" words 0aa fault/stuck_low=512
check "two lines shorted" words 2a2 fault/shorted=8
check "one flipped bit" \
	words '2aa 2ba' fault/flip_line=9 fault/flip_column=40 fault/flip_bit=4 fault/flip=-1
check "a wrong shift lets junk in" words '154 155' fault/shift_error=1

turn light=400000
measure picture -c test_pattern=0
check "a flat field" same '433 0' "$mean $deviation"
turn curves=1 optimum/sp2_phase=3
measure picture
check "a phase one step off loses 8%" same 401 "$mean"
measure picture -c sp2_phase=3
check "and nothing at its optimum" same 433 "$mean"
turn curves=0 noise=1
measure black
check "read noise of 1 LSB, and quantisation" between 0.95 1.15 "$deviation"
measure picture
check "shot noise of 6400 electrons" between 4.8 5.4 "$deviation"
check "noise leaves the mean alone" between 432.3 433.2 "$mean"
# 1 + 1 / 12 + (read noise x G) ^ 2 + signal x G / conversion gain, with G = 1.0018
check "the dark variance" varies 1.098 light=0
check "with more read noise" varies 1.726 read_noise=800
check "with fewer electrons for an LSB" varies 102.1 light=400000 conversion_gain=4000
turn conversion_gain=16000 read_noise=120

turn noise=0 offsets=1 flood=100
measure picture --stream-skip 3
check "a flood pulls the picture down" between 332 334 "$mean"
measure picture --stream-skip 8 -c dummy_clamp_threshold=64
check "but not with the dummy clamp" between 432 434 "$mean"
turn flood=0 fault/obp_shift=40
measure black --stream-skip 3 -c dummy_clamp_threshold=0
check "OBP in the picture clamps that to black" same 0 "$mean"
turn fault/obp_shift=0

# 100 mV are 102.5 LSB, and 0.078 / (20 MHz x 470 nF) of that goes in each line.
crop 0 0 4 56
film '!step && $1 > 100 { step = NR; printf "%d ", $1 } step && NR == step + 50 { print $1 }' \
	turn ccd_offset=100
check "black settles at the loop's speed" same '134 100' "$reduced"

use 1
crop 0 0 96 56
check "the HD49323's formula" ramp 32 0 '(1 - 81 / 256)' -c analogue_gain=-81
turn offsets=1 ccd_offset=90
measure black -c analogue_gain=0
check "60 mV past its loop's reach are 44 LSB" between 75 77 "$mean"
measure black -c ccd_offset=11
check "which its offset cancel removes" same 32 "$mean"

use 2
crop 0 0 96 56
check "the ADC input's formula" ramp 512 128 '(0.57 + 0.01784 * 10)' -c analogue_gain=10

# Without VD a write comes anywhere, and all but 8 lines of 500 are picture.
change_gain() {
	"${v4l[@]}" -c analogue_gain=19
	"${v4l[@]}" -c analogue_gain=20
}

use 3
crop 0 0 4 500
film "$CHANGES" change_gain
check "a write in the picture leaves a streak" matches '^32( 96 32){1,2}$' "$reduced"
check "and is counted" breaks active_video

use 4
crop 0 0 96 56
measure picture
check "the wrong pulse polarity leaves no picture" same '32 0' "$mean $deviation"

use 5
"${capture[@]}" --stream-count 1 2>/dev/null >&2
check "the channel refuses a misaligned stride" breaks dma_usage

use 6
crop 0 0 96 56
turn offsets=1
measure black --stream-skip 3
check "the wrong wire order leaves the chip uncalibrated" breaks uncalibrated
check "and black 24 LSB high" same 56 "$mean"
# The driver's last words follow when it has been idle for a second.
sleep 2
turn clear=1

use 7
crop 0 0 4 56
check "PBLK overrides the inversion that the bridge undoes" \
	shows '544 32 544' "$CHANGES" -c invert_msb=1

# The exposure is written a frame before the gain and the clamp level. Only the last
# shows at once, so the signal goes from 400 x 0.016 dB to half that as black rises,
# and a frame later to 400 x 2.92 dB x 30 / 60.
use 8
crop 32 4 4 48
turn light=400000
film "$CHANGES" "${v4l[@]}" -c clamp_level=50,analogue_gain=40,exposure=30
check "gain is written in VD's line" matches ' 52 f0 8028 ' "$(<"$VCCD/writes")"
check "and exposure as the picture ends" matches ' 52 10 8078 ' "$(<"$VCCD/writes")"
check "which is too late for their latches" same '433 250 330' "$reduced"

finish
