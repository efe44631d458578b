#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Writes land in vertical blanking and show on time, and the first frame is good.
# boards: frontend-icx204
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

# in_one_blanking COUNT: the chip's last writes, so many, came within 1.4 ms.
in_one_blanking() {
	awk -v count="$1" '
		NR == 1 { first = $1 }
		{ print; wrong += $6 != "blanking" || $1 - first > 1.4e6 }
		END { exit wrong || NR != count }' "$VCCD/writes"
}

change() {
	echo 1 >"$VCCD/clear"
	ctl -c "$1" && sleep 0.2 && "${@:2}"
}

lead_in_words() {
	same '02 9f72 00 0220 00 0240' "$(cut -d ' ' -f 4,5 "$VCCD/writes" | xargs)" &&
		between 49 51 "$(awk 'NR == 2 { t = $1 } NR == 3 { print ($1 - t) / 1e6 }' "$VCCD/writes")"
}

# slower FAST SLOW: with these controls, black takes more lines for a step.
slower() {
	local controls lines=()

	for controls; do
		ctl -c "clamp_level=20,$controls" && lines+=("$(levels step 70)") || return
	done
	ctl -c "clamp_level=32,$1"
	echo "${lines[*]} lines"
	less "${lines[@]}"
}

# In a task's stat file, field 41 is its policy, and 1 is SCHED_FIFO.
real_time() {
	same 1 "$(cat /proc/[0-9]*/stat 2>/dev/null | awk '$2 ~ /^\(hd493xx\// { print $41 }')"
}

use_camera 0
check "a new clamp level brings the neighbouring gain for one frame" \
	streaming change clamp_level=42 lead_in_words
use_camera 5
controls=analogue_gain=20,clamp_level=40,sha_filter=3,monitor_pin=1,rg_phase=1,sp1_delay=1
check "the controls of one call go in one blanking, at 36 MHz" \
	streaming change $controls,rg_rise_delay=1 in_one_blanking 7

use_camera 0
check "a lower lead-in gain settles later" slower lead_in_gain=3 lead_in_gain=0
check "and so does a shorter lead-in" slower lead_in_lines=3 lead_in_lines=0
check "the four-line average lags, so lead-in runs on" slower clamp_average=1 clamp_average=0
ctl -c clamp_average=0
use_camera 2
echo 100 >"$VCCD/flood"
check "a smaller dummy clamp current settles later" \
	slower dummy_clamp_threshold=32,dummy_clamp_divisor=0 dummy_clamp_divisor=3
echo 0 >"$VCCD/flood"

# The datasheets' waits: 3 x 2 ms, and 50 lines after standby; on HD49323 five frames.
for entry in 0:HD49340:9170 1:HD49323:255600 2:HD49335:9170 3:HD49351:9170 \
	4:HD49335-cds-only:9170 5:HD49351-36MHz:8000; do
	IFS=: read -r camera name waits <<<"$entry"
	use_camera "$camera"
	check "$name: the first frame is good, and in time" levels first "$waits" 8
done

use_camera 0
check "FRAME_SYNC numbers the frames, on both nodes" frame-sync
check "the thread that writes is a real-time one" streaming real_time
check "1,000 changes on HD49340" changes ccd 1000 1
use_camera 1
check "100 changes on HD49323" changes hd49323 100 2
use_camera 3
check "100 changes on HD49351, with the VD latch" changes ccd 100 3 latch
use_camera 5
check "100 changes on HD49351, at 36 MHz" changes ccd 100 4

finish
