# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of clients share: the test chart's colour bars, as an ideal board
# must deliver them.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# White, yellow, cyan, green, magenta, red, blue and black, where 1 is a channel
# of 224 and 0 one of 16. They fill the top three sixths of the chart.
BARS='111 110 011 010 101 100 001 000'

# expected_bars colour|grey [GAIN_CODE]: red, green and blue of each bar, in 10 bits.
# An HD49340's gain is -2.36 dB and 0.132 dB a code, and its clamp level is 32.
expected_bars() {
	awk -v bars="$BARS" -v kind="$1" -v code="${2:-18}" 'BEGIN {
		gain = 10 ^ ((code * 0.132 - 2.36) / 20)
		for (bar = 1; bar <= split(bars, bits); bar++) {
			for (c = 1; c <= 3; c++)
				v[c] = substr(bits[bar], c, 1) + 0 ? 224 : 16
			for (c = 1; c <= 3; c++) {
				seen = kind == "grey" ? int((v[1] + 2 * v[2] + v[3] + 2) / 4) : v[c]
				sample = 32 + int(3.75 * seen * gain + 0.5)
				print (sample > 1023 ? 1023 : sample)
			}
		}
	}'
}

# sampled_bars FILE LAYOUT WIDTH LINE: the same from the middle of each bar in that
# line, in the file's own units. LAYOUT is rgb, grey8, grey16 or rggb16.
sampled_bars() {
	local bytes=1 step=1 stride places=(0 0 0) bar place

	case $2 in
	rgb) step=3 places=(0 1 2) ;;
	grey16) bytes=2 ;;
	rggb16) bytes=2 places=(0 1 $(($3 + 1))) ;;
	esac
	stride=$((($3 * step * bytes + 3) / 4 * 4))

	od -v -A n -t "u$bytes" "-w$bytes" -j $(($4 * stride)) -N $((2 * stride)) "$1" |
		awk -v wanted="$(for bar in {0..7}; do
			for place in "${places[@]}"; do
				echo $((($3 * (2 * bar + 1) / 16 & ~1) * step + place))
			done
		done | xargs)" '
			{ value[NR - 1] = $1 }
			END { for (i = 1; i <= split(wanted, at); i++) print value[at[i]] }'
}

# has_bars FILE LAYOUT WIDTH LINE BITS TOLERANCE colour|grey [GAIN_CODE]
has_bars() {
	paste <(expected_bars "${@:7}") <(sampled_bars "${@:1:4}") |
		awk -v bits="$5" -v tolerance="$6" '
			{ want = bits == 16 ? $1 * 64 + int($1 / 16) : int($1 / 2 ^ (10 - bits)) }
			NF != 2 || $2 < want - tolerance || $2 > want + tolerance {
				print "value " NR ": expected " want ", got " $2
				wrong = 1
			}
			END { exit wrong || NR != 24 }'
}
