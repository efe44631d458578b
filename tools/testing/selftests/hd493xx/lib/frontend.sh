# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the subdevice's tests share.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

ctl() {
	v4l2-ctl -d "$VIDEO" "$@"
}

# capture [CONTROLS]: set them, and take a frame.
capture() {
	ctl ${1:+-c "$1"} --stream-mmap --stream-count 1 --stream-to frame 2>/dev/null &&
		[ -s frame ]
}

# streaming COMMAND...: run COMMAND while the camera streams.
streaming() {
	local reader status

	exec {reader}< <(exec v4l2-ctl -d "$VIDEO" --stream-mmap --stream-to - 2>/dev/null)
	read -r -N 1 -u $reader _
	"$@"
	status=$?
	kill $!
	wait $!
	exec {reader}<&-
	return $status
}

# trace COMMAND...: record the SPI traffic and the clock's start during COMMAND.
trace() {
	local status

	echo 'spi:spi_transfer_start clk:clk_prepare_complete' >"$TRACING/set_event"
	echo >"$TRACING/trace"
	"$@"
	status=$?
	echo >"$TRACING/set_event"
	return $status
}

# traced WHAT [ORDER]: one line from the trace of this camera. WHAT is
#   bytes   as they left, such as 52-09
#   words   as the chip understands them, such as 904a or f2=9009
#   gaps    microseconds before each transfer, the first from the clock's start
traced() {
	awk -v what="$1" -v order="${2:-high-byte-first}" -v device="${SPI##*/}" '
		function digit(d) { return substr("084c2a6e195d3b7f", index("0123456789abcdef", d), 1) }
		function flip(byte) { return digit(substr(byte, 2)) digit(substr(byte, 1, 1)) }
		function word(bytes, b) {
			if (split(bytes, b, "-") == 2) return flip(b[2]) flip(b[1])
			if (order == "high-byte-first") return flip(b[3]) "=" flip(b[1]) flip(b[2])
			if (order == "low-byte-first") return flip(b[3]) "=" flip(b[2]) flip(b[1])
			if (order == "address-lsb-first") return flip(b[1]) "=" flip(b[3]) flip(b[2])
			return b[1] "=" b[3] b[2]
		}
		!match($0, /[0-9]+\.[0-9]+: /) { next }
		{ now = substr($0, RSTART, RLENGTH - 2) * 1e6 }
		/clk_prepare_complete/ { last = now }
		index($0, "spi_transfer_start: " device " ") && match($0, /tx=\[[^]]*/) {
			bytes = substr($0, RSTART + 4, RLENGTH - 4)
			item = what == "bytes" ? bytes : what == "words" ? word(bytes) : int(now - last + 0.5)
			line = line (line == "" ? "" : " ") item
			last = now
		}
		END { print line }' "$TRACING/trace"
}

# sends 'WORD...' CONTROLS [ORDER]: these words, from stream-on to stream-off.
sends() {
	trace capture "$2" && same "$1" "$(traced words "${3:-}")"
}

# waits POSITION:MICROSECONDS...: the last trace has these gaps, or longer ones,
# before the transfers at these positions, counted from 1.
waits() {
	local gaps wanted

	read -r -a gaps <<<"$(traced gaps)"
	for wanted; do
		((gaps[${wanted%:*} - 1] >= ${wanted#*:})) ||
			! echo "wanted $wanted in: ${gaps[*]}" || return
	done
}

# less A B
less() {
	awk -v a="$1" -v b="$2" 'BEGIN { exit !(a < b) }' || ! echo "$1 is not less than $2"
}

# board_shows NAME=VALUE...: in the virtual board's state.
board_shows() {
	local state pair

	state=$'\n'$(<"$VCCD/state")$'\n'
	for pair; do
		[[ $state == *$'\n'"${pair/=/ }"$'\n'* ]] || ! echo "no $pair in$state" || return
	done
}
