#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The bytes that the real driver sends, replayed into the Verilog, give the exposures
# and the frame lengths that the virtual board gave.
# host: yes
# tier: ci
# needs: run --build-only

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/../fpga/lib.sh"

# In the guest: a stream in each mode, with changes in its midst. Each leaves the
# kernel's trace and the board's list of readouts.
record() {
	local board=/sys/kernel/debug/vccd/vccd-0 tracing=/sys/kernel/tracing mode begun

	# pin ACTIVE: this board's trigger is active low.
	pin() {
		echo $((!$1)) >$board/trigger
	}

	pin 0
	echo mono >$tracing/trace_clock
	echo "p:pin vccd_generator_set_pin level=\$arg2:u8" >$tracing/kprobe_events
	echo spi:spi_transfer_stop spi:spi_message_done kprobes:pin >$tracing/set_event
	for mode in 0 1 2; do
		v4l2-ctl -c "trigger_mode=$mode,vertical_blanking=240" && v4l2-ctl -c exposure=50
		echo >$tracing/trace
		begun=$(tail -n 1 $board/exposures)
		v4l2-ctl --stream-mmap 2>/dev/null &
		sleep 0.04
		for exposure in 2 300 133; do
			v4l2-ctl -c "exposure=$exposure" && sleep 0.008
			v4l2-ctl -c software_trigger=1 && sleep 0.008
			pin 1 && sleep 0.003 && pin 0 && sleep 0.008
		done
		v4l2-ctl -c vertical_blanking=717 && sleep 0.04
		kill $! && wait
		cp $tracing/trace "trace$mode"
		awk -v begun="${begun%% *}" '$1 > begun + 0' $board/exposures >"readouts$mode"
	done
}

# The generator's transfers and the pin's edges, in the simulation's terms.
script() {
	echo '0 trigger 1'
	awk '!match($0, /[0-9]+\.[0-9]+: /) { next }
		{ now = substr($0, RSTART, RLENGTH - 2) * 1e9 }
		/ level=[01]$/ { printf "%d trigger %s\n", now - begun, substr($NF, 7) }
		!/ spi0\.1 / { next }
		!begun { begun = now - 1e5 }
		match($0, /tx=\[[^]]*/) {
			bytes = bytes " " substr($0, RSTART + 4, RLENGTH - 4)
			ended = now
		}
		/spi_message_done/ {
			gsub(/-/, " ", bytes)
			if (bytes ~ /^ [0-7]/)
				printf "%d spi%s\n", ended - begun, bytes
			bytes = ""
		}
		END { printf "%d end\n", now - begun + 1e5 }' "trace$1"
}

# replays MODE: the trace's times are good to microseconds, so where the moment of a
# command or an edge decides a length, the two may differ by a line.
replays() {
	script "$1" | simulate --clock 8000000 --sck 8000000 --ccd small || return
	frames | tr -d '!' | tr ' :' '\n ' >simulated
	tail -n +2 "readouts$1" | cut -d ' ' -f 3,4 | paste -d ' ' - simulated | awk -v mode="$1" '
		function differ(a, b, slack) { return a - b > slack || b - a > slack }
		NF != 4 || differ($1, $4, mode == 2) || differ($2, $3, mode > 0 || $1 == 50 && !seen[50]) {
			print "readout " NR ": board " $1 " in " $2 " lines, logic " $4 " in " $3
			wrong = 1
		}
		{ seen[$1]++ }
		END {
			print NR " readouts"
			exit wrong || !seen[2] || !seen[300] || !seen[133]
		}'
}

check "the simulation builds" build_camera
check "the driver runs each mode in the guest" "$TOP/tools/vm/run" --exact-time --ideal \
	--board timing-replay --share . -- bash -c "$(declare -f record); record"
check "free-running, the logic gives the board's exposures and frame lengths" replays 0
check "an exposure of the whole frame has the amplifier off from line 120 to 270" \
	matches " $((120 * LINE)),$((150 * LINE)) " "$(fields frame amp_off_at amp_off)"
check "the logic and the board agree with edge triggers too" replays 1
check "and with pulse widths" replays 2

finish
