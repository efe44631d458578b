#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xxdec drops the frames whose black has not settled, and few others.
# boards: element-slow

# shellcheck source=tools/testing/selftests/hd493xx/lib/element.sh
. "$(dirname "$0")/../lib/element.sh"

DECODE='hd493xxdec ! video/x-bayer,format=rggb10le'
FRAME_BYTES=$((64 * 48 * 2))

# spoiled: how many of the dark frames have a mean more than 2 from the clamp level.
spoiled() {
	od -v -A n -t u2 "-w$FRAME_BYTES" out | awk '
		{
			for (sum = i = 0; i++ < NF;)
				sum += $i
			wrong += (sum / NF - 32) ^ 2 > 4
		}
		END { print wrong }'
}

frames() {
	echo $(($(stat -c %s out) / FRAME_BYTES))
}

sleep_in_mid_stream() {
	launch "v4l2src device=$VIDEO num-buffers=60 ! $DECODE" >/dev/null &
	until [ -s out ] || ! kill -0 $!; do
		sleep 0.01
	done
	echo 0 >/sys/power/sync_on_suspend
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
	wait $!
}

# Between two triggers, somebody drags the gain's slider.
three_triggers() {
	launch "v4l2src device=$VIDEO num-buffers=3 ! $DECODE" >/dev/null &
	sleep 1
	for _ in 1 2 3; do
		for gain in {190..197}; do
			v4l2-ctl -d "$VIDEO" -c "analogue_gain=$gain"
		done
		sleep 0.2
		v4l2-ctl -d "$VIDEO" -c software_trigger=1
		sleep 0.1
	done
	wait $! && same 3 "$(frames)"
}

use_camera 0
echo 0 >"$VCCD/light"
v4l2-ctl -d "$VIDEO" -c analogue_gain=200

# As a recording, the same stream loses no frame.
save rasters 12
launch "filesrc location=rasters blocksize=44800 \
	! video/x-bayer,format=rggb10le,width=400,height=56,framerate=100/1 \
	! ${DECODE/ / device=$VIDEO }" >/dev/null
bad=$(spoiled)
check "DCMI's first frames have the wrong black" between 1 8 "$bad"

launch "v4l2src device=$VIDEO num-buffers=30 ! $DECODE" >/dev/null
check "the element's frames have the right one" same 0 "$(spoiled)"
check "and it drops at most four more than the $bad wrong ones" \
	between "$bad" $((bad + 4)) $((30 - $(frames)))

check "it warns if no frame is left" matches 'Every frame came before black had settled' \
	"$(launch "v4l2src device=$VIDEO num-buffers=1 ! $DECODE" 2>&1)"

check "no rule is broken so far" no_broken_rule rules vd_rules
rm -f out
check "a stream goes on after a system sleep" sleep_in_mid_stream
check "with the right black" same 0 "$(spoiled)"
check "and most of its frames" between 30 59 "$(frames)"
# The DCMI captures all the while, so it sees the writes that start the chip again.
check "with no rule broken that holds without VD" no_broken_rule rules
echo 1 >"$VCCD/clear"

use_camera 1
echo 0 >"$VCCD/light"
v4l2-ctl -d "$VIDEO" -c analogue_gain=200,exposure_time_absolute=5000
launch "v4l2src device=$VIDEO num-buffers=1 ! $DECODE" >/dev/null
check "with our timing generator, the first exposure is kept and its black is right" \
	same '1 0' "$(frames) $(spoiled)"
v4l2-ctl -d "$VIDEO" -c exposure_time_absolute=10,trigger_mode=1
check "and three triggers give three frames" three_triggers

finish
