#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The timing generator's exposure, frame length, triggers and commits, as the model
# CCD sees them. The expected values are worked from Documentation/fpga-registers.rst.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/lib.sh"

# free FRAME_LINES EXPOSURE LINES: a script of free-running frames.
free() {
	start "${SMALL[@]}" "FRAME_LINES=$1" "EXPOSURE=$2"
	at "$3" end
}

# pulse LINE WIDTH [ACTIVE]: a pulse on the trigger pin.
pulse() {
	at "$1" trigger "${3:-1}"
	at $(($1 + $2)) trigger $((!${3:-1}))
}

# sweep MODE LINES: trigger each frame a line later than the one before, from its
# readout line to after the readout, for an exposure of LINES.
sweep() {
	local lines=$2 width=1 vd=0 expected=() t s

	[ "$1" = $EDGE ] || width=$lines
	{
		start "${SMALL[@]}" "MODE=$1|PIN" "EXPOSURE=$(($1 == EDGE ? lines : 9))"
		for ((t = 0; t < READOUT + 3; t++)); do
			pulse $((vd + t)) "$width"
			s=$((t + 1))
			while ((s + ($1 == EDGE || lines < s - t ? lines : s - t) < READOUT)); do
				s=$((s + 1))
			done
			expected+=("$((s + lines)):$lines")
			vd=$((vd + s + lines))
		done
		at $((vd + 60)) end
	} >script
	gives "${expected[*]}" <script
}

# shows 'NAME...' VALUES <SCRIPT: each frame has these values in the report.
shows() {
	simulate && same "$2" "$(fields frame "$1")"
}

# reads VALUES <SCRIPT: the reads return these, in decimal.
reads() {
	simulate && same "$1" "$(sed -n 's/^read ..//p' report | sed 's/ / 0x/g' |
		xargs printf '%d\n' | xargs)"
}

check "the simulation builds" build_camera

check "free-running: two lines" gives '20:2 20:2' < <(free 20 2 42)
check "free-running: 0 acts as 1" gives '20:1 20:1' < <(free 20 0 42)
check "free-running: all but a line" gives '20:19 20:19' < <(free 20 19 42)
check "free-running: the whole frame" gives '20:20! 20:20!' < <(free 20 20 42)
check "free-running: an exposure stretches the frame" gives '35:35! 35:35!' < <(free 20 35 72)
check "free-running: a frame length of its own" gives '50:7 50:7' < <(free 50 7 102)
check "free-running: no frame is shorter than the readout" gives '20:7 20:7' < <(free 3 7 42)

# 4000 s, of which the counters jump over all but 200 lines.
check "an exposure of more than an hour" gives '833333400:833333333' < <(
	start "${SMALL[@]}" FRAME_LINES=833333400 EXPOSURE=833333333
	at 100 skip 833333200 $LINE
	at 202 end
)
check "the longest exposure" gives '4294967295:4294967295!' < <(
	start "${SMALL[@]}" EXPOSURE=0xffffffff
	at 30 skip $((0xffffffff - 60)) $LINE
	at 62 end
)
check "counters carry into their upper halves" gives '65560:65550' < <(
	start "${SMALL[@]}" FRAME_LINES=65560 EXPOSURE=65550
	at 30 skip 65480 $LINE
	at 82 end
)

for line in 20 30 39; do
	check "a commit in line $((line - 20)) of frame 2 governs frame 3" \
		gives '20:5 20:5 30:12 30:12' < <(
		start "${SMALL[@]}"
		put $line FRAME_LINES 30 12 0 $COMMIT
		at 102 end
	)
done
check "shadows do nothing until a commit, which a later write withdraws" \
	gives '20:5 20:5 20:5 30:12' < <(
	start "${SMALL[@]}"
	put 5 FRAME_LINES 30
	put 25 COMMAND $COMMIT
	put 30 EXPOSURE 12
	put 45 COMMAND $COMMIT
	at 92 end
)

for lines in 1 2 7 19 30; do
	check "edge: $lines lines, from a trigger in each line" sweep $EDGE $lines
	check "pulse width: $lines lines, from a trigger in each line" sweep $WIDTH $lines
done
check "triggers a readout apart each give a frame" gives '50:19 20:19 20:19 20:19' < <(
	start "${SMALL[@]}" MODE=EDGE EXPOSURE=19
	for line in 30 50 70 90; do
		put $line COMMAND $TRIGGER
	done
	at 200 end
)
check "triggers are lost while one is held or exposes" reads '2 0 40 2' < <(
	start "${SMALL[@]}" MODE=EDGE
	for line in 3 6 17; do
		put $line COMMAND $TRIGGER
	done
	get 63 FRAME 4
	at 64 end
)
check "the pin counts only with TRIGGER_PIN" gives '' < <(
	start "${SMALL[@]}" MODE=EDGE
	pulse 25 3
	at 60 end
)
check "an active-low pin" gives '39:8' < <(
	echo 0 trigger 1
	start "${SMALL[@]}" 'MODE=WIDTH|PIN|LOW'
	pulse 30 8 0
	at 80 end
)
check "a change of polarity is no trigger" gives '' < <(
	start "${SMALL[@]}" 'MODE=EDGE|PIN'
	put 30 MODE 'EDGE|PIN|LOW' 20 5 0 $COMMIT
	at 60 end
)
check "pulse width: from LEVEL, from the command, and from a pulse inside a line" \
	gives '42:11 34:5 26:1' < <(
	start "${SMALL[@]}" 'MODE=WIDTH|PIN'
	put 30 CONTROL 'ENABLE|LEVEL'
	put 41 CONTROL $ENABLE
	put 70 COMMAND $TRIGGER
	at 100 trigger 1
	echo "$(($(at 100) + 2 * CLOCK_NS)) trigger 0"
	at 140 end
)
check "triggered: a commit governs this frame only if a waiting line follows" \
	gives '40:9 20:9 33:12 37:6' < <(
	start "${SMALL[@]}" MODE=EDGE
	put 10 EXPOSURE 9 0 $COMMIT
	put 30 COMMAND $TRIGGER
	put 45 EXPOSURE 12 0 'COMMIT|TRIGGER'
	put 80 COMMAND $TRIGGER
	put 123 EXPOSURE 6 0 'COMMIT|TRIGGER'
	at 160 end
)
check "from free-running to triggered, and back" gives '20:5 26:5 30:5 20:5' < <(
	start "${SMALL[@]}"
	put 10 MODE $EDGE 20 5 0 $COMMIT
	put 12 COMMAND $TRIGGER
	put 40 COMMAND $TRIGGER
	put 70 MODE 0 20 5 0 $COMMIT
	at 98 end
)

for line in 10 50; do
	check "an abort in line $line leaves a long frame" \
		gives "$((line < 20 ? 28 : line + 8)):7 20:7" < <(
		start "${SMALL[@]}" EXPOSURE=1000000000
		put $line EXPOSURE 7 0 'COMMIT|ABORT'
		at $((line < 20 ? 50 : 80)) end
	)
done
check "FRAME_LINES does not apply to the frame of an abort" gives '28:7 60:7 60:7' < <(
	start "${SMALL[@]}"
	put 10 FRAME_LINES 60 7 0 'COMMIT|ABORT'
	at 150 end
)
check "an abort drops a triggered exposure" gives '76:15' < <(
	start "${SMALL[@]}" MODE=EDGE EXPOSURE=15
	put 25 COMMAND $TRIGGER
	put 40 COMMAND $ABORT
	put 60 COMMAND $TRIGGER
	at 99 end
)
check "disabling ends a long exposure within two lines, and enabling starts again" \
	reads '9 0 0 9 1' < <(
	start "${SMALL[@]}" EXPOSURE=1000000000
	get 49 STATUS 1
	put 50 CONTROL 0
	get 54 STATUS 2
	put 60 CONTROL $ENABLE
	get 70 STATUS 2
	at 71 end
)
check "... with ADCLK stopped in between" same $((52 * LINE)) "$(fields frame adclk | cut -d ' ' -f 1)"

check "STATUS, FRAME and COMMIT_FRAME follow the frame" \
	reads '1 1 0 3 19 5 1 1 9 11 1 2 2' < <(
	start "${SMALL[@]}" MODE=EDGE
	get 4 STATUS 3
	put 5 COMMAND $COMMIT
	get 7 STATUS 1
	put 8 COMMAND $ABORT
	put 9 COMMAND $TRIGGER
	get 11 STATUS 1
	put 12 COMMAND $ABORT
	get 30 STATUS 3
	put 31 COMMAND $TRIGGER
	get 34 STATUS 1
	put 35 COMMAND $COMMIT
	get 36 STATUS 1
	get 45 STATUS 3
	at 46 end
)

# The shutter line is 10 of 40.
long=("${SMALL[@]}" FRAME_LINES=40 EXPOSURE=30 AMP_WAKE=3)
for case in 0:$((29 * LINE)) 1:1 500:500 9999:$((29 * LINE)); do
	check "a strobe of ${case%:*} clocks" shows 'strobe_at strobe amp_off' \
		"$((11 * LINE)),${case#*:},0 0,0,0" < <(
		start "${long[@]}" MODE=STROBE "STROBE_CLOCKS=${case%:*}"
		at 42 end
	)
done
check "the amplifier is off from the readout's end until AMP_WAKE; ADCLK and OBP go on" \
	shows 'amp_off_at amp_off strobe obp' "$((20 * LINE)),$((17 * LINE)),0,39 0,0,0,1" < <(
	start "${long[@]}" MODE=AMP_OFF
	at 42 end
)
check "... in every clock" same $((40 * LINE)) "$(fields frame adclk | cut -d ' ' -f 1)"
check "the amplifier is off until a trigger pulse's exposure ends" \
	shows 'amp_off_at amp_off' "$((32 * LINE)),$((9 * LINE)) 0,0" < <(
	start "${long[@]}" 'MODE=WIDTH|PIN|AMP_OFF'
	pulse 30 10
	at 44 end
)

finish
