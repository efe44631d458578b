#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool measure finds a conversion gain and a read noise that have been
# moved to seeded random values. $SEED picks them.
# boards: tool-measure
# kernels: lts

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

transfer() {
	hd493xx-tool measure --device "$VIDEO" --photon-transfer --json "$@" >report.json
}

figure() {
	jq -r ".photon_transfer | $1" report.json
}

# move_noise GAIN_CODE: choose the two values, and work out what should be measured.
move_noise() {
	local electrons=$((4000 + RANDOM)) noise=$((50 + RANDOM % 700))

	echo $electrons >"$VCCD/conversion_gain"
	echo $noise >"$VCCD/read_noise"
	echo 0 >"$VCCD/curves"
	v4l2-ctl -d "$VIDEO" -c "analogue_gain=$1"

	# The board adds 1 LSB of noise after the amplifier.
	read -r CONVERSION READ_NOISE INPUT_NOISE SATURATING < <(
		awk -v e=$electrons -v r=$noise -v code="$1" 'BEGIN {
			e /= 1000; r /= 1000; g = 10 ^ ((0.132 * code - 2.36) / 20)
			print e / g, sqrt(1 + (g * r) ^ 2) * e / g, r * e, int(991000 / g) }')
}

# within PERCENT EXPECTED KEY
within() {
	echo "$3: $(figure ".$3") for $2"
	between "-$1" "$1" "$(figure "(.$3 / ($2) - 1) * 10000 | round / 100")"
}

finds_noise() {
	within 5 "$CONVERSION" conversion_gain_e_per_lsb && within 5 "$READ_NOISE" read_noise_e &&
		within 5 "$INPUT_NOISE" input_noise_e
}

# at_bench 'PERCENT[:TYPED]...' OPTION...: measure, and do what the tool asks. Each
# word is a light, in percent of saturation. The lens is covered only at the second try,
# and then lets $LEAK percent through.
at_bench() {
	local lights line light typed

	read -r -a lights <<<"$1"
	rm -f answers requests
	mkfifo answers requests
	transfer "${@:2}" <answers 2>requests &

	while read -r line <&3; do
		typed=
		case $line in
		'Change the light'*)
			IFS=: read -r light typed <<<"${lights[0]:-0:done}"
			lights=("${lights[@]:1}")
			;;
		'Set the light to about half'*) light=50 ;;
		'Cover the lens'*) light=${LEAK:-100} ;;
		'The picture is not dark'*) light=${LEAK:-0} ;;
		*) echo "$line" >&5 && continue ;;
		esac
		echo $((SATURATING * light / 100)) >"$VCCD/light"
		echo "$typed"
	done >answers 3<requests 5>said.txt
	wait $! || ! cat said.txt
}

# The standard's sums, on the files alone: electrons an LSB, from the first four
# points, and the size of the longest set.
from_files() {
	ffmpeg -v error -i "$1/frame-%04d.png" -f rawvideo -pix_fmt gray16le - |
		od -A n -v -t u2 -w64 | awk '
		NR == FNR { for (i = 1; i <= NF; i++) y[n++] = $i; next }
		$1 == "n" { size = $3 * $4 }
		$1 == "b" || $1 == "d" { kind = $1; time = $2; files = 0 }
		$1 == "i" {
			a = b
			b = substr($2, 7, 4) * size
			if (++files != 2 || ++sets > 8)
				next
			mean = variance = 0
			for (i = 0; i < size; i++) {
				mean += (y[a + i] + y[b + i]) / 2 / size
				variance += (y[a + i] - y[b + i]) ^ 2 / 2 / size
			}
			signals[time] += kind == "b" ? mean : -mean
			variances[time] += kind == "b" ? variance : -variance
		}
		END {
			for (time in signals) {
				xx += signals[time] ^ 2
				xy += signals[time] * variances[time]
			}
			print xx / xy, files
		}' - "$1/EMVA1288_Data.txt"
}

RANDOM=${SEED:-1288}

use_camera 0
move_noise $((18 + RANDOM % 60))
echo $((SATURATING * 3)) >"$VCCD/light"
before=$(v4l2-ctl -d "$VIDEO" --list-ctrls)
check "a sweep of the exposure needs no answers" transfer --pairs 3 --plot plot.svg </dev/null
check "it finds the conversion gain and both read noises within 5%" finds_noise
check "the full well is where the ADC clips" within 6 "991 * $CONVERSION" full_well_e
check "and is marked so" same true "$(figure .adc_clips)"
check "the dynamic range" within 1.5 \
	"991 * $CONVERSION / ($READ_NOISE + 0.5) | 20 * log10" dynamic_range_db
check "the board is linear" between 0 1 \
	"$(figure '.linearity_error_max_percent - .linearity_error_min_percent')"
check "the plot has three diagrams, and only numbers in them" same '3 0' \
	"$(grep -c '<g ' plot.svg) $(grep -c -i 'nan\|inf' plot.svg)"
check "the controls are as before" same "$before" "$(v4l2-ctl -d "$VIDEO" --list-ctrls)"

echo $((SATURATING * 12 / 10)) >"$VCCD/light"
check "--emva asks until the lens is covered" at_bench '' --emva 'saved %d' --points 8 --pairs 1
mv 'saved %d' saved
read -r conversion longest < <(from_files saved)
check "its files give the same conversion gain" within 1 "$conversion" conversion_gain_e_per_lsb
check "the descriptor has the size, 9 sets of each kind, and 16 pictures in the last" \
	same 'n 10 32 24 9 9 16' "$(cd saved && grep '^n' EMVA*) $(cd saved && grep -c '^b' EMVA*) $(
		cd saved && grep -c '^d' EMVA*) $longest"
check "its exposures are in nanoseconds, at 20 us a line" \
	same "$(figure '.points[0].exposure_lines * 20000').0" \
	"$(awk '$1 == "b" { print $2; exit }' saved/EMVA*)"

quick=(--points 6 --pairs 1)
echo $((SATURATING / 2)) >"$VCCD/light"
check "too little light gets a note" matches 'did not saturate' "$(transfer "${quick[@]}" 2>&1)"
check "and no full well" same 'null null' "$(figure '"\(.full_well_e) \(.dynamic_range_db)"')"
check "a request that nobody answers" refused 'no answer to this: Cover' \
	transfer "${quick[@]}" --emva unanswered </dev/null
check "leaves no file" same '' "$(ls -A unanswered)"
echo 0 >"$VCCD/light"
check "no light" refused 'too dark' transfer

# The test chart's colours differ in brightness: each channel must be its own.
echo -1 >"$VCCD/light"
v4l2-ctl -d "$VIDEO" -c analogue_gain=0,exposure=400 --set-fmt-video pixelformat=BA10 \
	--stream-mmap --stream-count 1 --stream-to chart.raw 2>/dev/null
read -r green red blue < <(od -A n -v -t u2 -w128 chart.raw | awk '
	{ for (i = 1; i <= NF; i++) sum[(NR - 1) % 2 * 2 + (i - 1) % 2] += ($i - 32) / 768 }
	END { print sum[0], sum[1], sum[2] }')
for channel in green:"$green" red:"$red" blue:"$blue"; do
	transfer --channel "${channel%:*}" --points 10 --pairs 1 2>said.txt
	check "--channel ${channel%:*}" within 0.3 "${channel#*:}" 'points[7].signal_lsb'
done
check "uneven light gets a note" grep 'light is uneven' said.txt

use_camera 1
move_noise 120
check "with a fixed exposure, the user changes the light" \
	at_bench '30 4 10 20 0:dim 40 50 60 68 80 92 110' --dark-frames
check "and the figures are within 5% too" finds_noise
check "an answer that is no number is asked again" grep '"dim" is not an amount' said.txt
check "without amounts of light there is no linearity" same null \
	"$(figure .linearity_error_max_percent)"

# Fitting signals 10, 20, 42, 60 and 80 at lights 10, 20, 40, 60 and 80 with weights
# of 1 / signal squared, the third is 3.8% above the line.
at_bench '10:10 20:20 42:40 60:60 80:80 92:92 110:110' --emva by-hand
check "with them, a point that is off shows" within 10 3.8 linearity_error_max_percent
check "one exposure has one dark pair, beside the longer set" same 2 \
	"$(grep -c '^d' by-hand/EMVA*)"
check "darkness gets no note" same 0 "$(grep -c 'dark frames are' said.txt)"
LEAK=2 at_bench '10 30 50 92 110' --dark-frames --pairs 1
check "a leak of 2% of 991 LSB does" between 18 22 \
	"$(sed -n 's/.*dark frames are \([0-9.]*\) LSB.*/\1/p' said.txt)"
check "no answer at all" refused 'no point was measured' transfer </dev/null

use_camera 2
move_noise 18
echo $((SATURATING * 2)) >"$VCCD/light"
check "without optical black, it asks for darkness" at_bench '' --points 12 --pairs 3
check "and finds the read noise from that" within 5 "$READ_NOISE" read_noise_e

finish
