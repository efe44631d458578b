#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The controls of exposure, frame rate, trigger and strobe as programs see them, and
# the ways in which a long wait ends.
# boards: timing-cameras
# vm: --ideal
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

# The small camera has lines of 20 us, frames of 500 lines and a raster of 56.
HOUR=36000000
RESET=vertical_blanking=444,strobe_output_enable=0,strobe_duration=0,trigger_mode=0

# shows 'NAME=VALUE...'
shows() {
	local pair

	for pair; do
		same "${pair#*=}" "$(ctl -C "${pair%=*}" | cut -d ' ' -f 2)" || return
	done
}

listed() {
	matches "$1" "$(v4l2-ctl -d "$2" -l | tr -s ' ')"
}

now() {
	echo "${EPOCHREALTIME/./}"
}

# restores SETTING...: after these, saving all controls and restoring them loses nothing.
restores() {
	local setting saved

	for setting; do
		ctl -c "$setting" || return
	done
	saved=$(ctl -l | awk '/value=/ && !/read-only|write-only/ {
		match($0, /value=-?[0-9]+/)
		print $1 substr($0, RSTART + 5, RLENGTH - 5) }')
	ctl -c exposure=2,gain=0 -c "$(grep vertical_blanking <<<"$saved")" || return
	for setting in $saved; do
		ctl -c "$setting" || return
	done
	# shellcheck disable=SC2086 # one word for each control
	shows $saved
}

# Between the first and the fourth readout that a pipeline with these caps took
gstreamer_periods() {
	gst-launch-1.0 -q v4l2src "device=$VIDEO" num-buffers=4 ! "video/x-bayer$1" ! fakesink &&
		tail -n 2 "$VCCD/exposures" | cut -d ' ' -f 4 | xargs
}

# strobes CONTROLS: how many strobes a stream has, and the last one's length in clocks.
strobes() {
	local before

	before=$(state strobes)
	ctl -c "$1" && ctl --stream-mmap --stream-count 3 2>/dev/null
	echo "$(($(state strobes) - before)) $(state strobe_clocks)"
}

# ends_at_once SIGNAL: a program that has waited for a minute
ends_at_once() {
	local begun

	v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 1 2>/dev/null &
	sleep 60
	same 1 "$(state tg_running)" || return
	begun=$(now)
	kill "-$1" $!
	wait $!
	same 0 "$(state tg_running)" && less $(($(now) - begun)) 100000
}

# The clock stops after a minute of waiting. The stream must fail within two seconds.
reports_clock() {
	local begun

	dmesg -C
	v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 1 >output 2>&1 &
	sleep 60
	same '' "$(dmesg)" || return
	echo 1 >"$VCCD/fault/clock_stop"
	begun=$(now)
	wait $!
	echo 0 >"$VCCD/fault/clock_stop"
	less $(($(now) - begun)) 2000000 && matches 'Input/output error' "$(<output)" &&
		matches 'has its clock stopped' "$(dmesg)"
}

# The board's own generator holds VD back before the stream and in the midst of it.
survives_pauses() {
	dmesg -C
	echo 1 >"$VCCD/fault/vd_stop"
	v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 100 --stream-to frames 2>/dev/null &
	for stop in 0 1 0; do
		sleep $((stop ? 0 : 30)).5
		echo $stop >"$VCCD/fault/vd_stop"
	done
	wait $!
	same $((100 * 64 * 48 * 2)) "$(stat -c %s frames)" &&
		same '' "$(dmesg | grep -E 'hd493xx|ccd-capture')"
}

# The first pixel of a dark exposure of one second
long_black() {
	echo 0 >"$VCCD/light"
	echo 1 >"$VCCD/offsets"
	capture exposure_time_absolute=10000 && od -A n -t u2 -N 2 frame | xargs
}

use_camera 0
for node in "$VIDEO" "/dev/$(basename "$SPI"/video4linux/*)"; do
	check "${node//[0-9]/} has the trigger's controls" listed \
		'trigger_mode 0x00985228 .menu. : min=0 max=2 default=0.*software_trigger' "$node"
	check "${node//[0-9]/} has the strobe's, with the newest kernel's IDs" listed \
		'strobe_duration 0x009c090d .int.*strobe_output_enable 0x009c090e .bool' "$node"
done
check "the exposure starts as the frame" listed 'exposure [^:]*: min=2 max=500 .*value=500' "$VIDEO"
ctl -c vertical_blanking=199999944
check "vertical blanking raises its limit past an hour" \
	listed 'exposure [^:]*: min=2 max=200000000 ' "$VIDEO"
ctl -c exposure=100000 && ctl -c vertical_blanking=944
check "a shorter frame cuts the exposure" shows exposure=1000 exposure_time_absolute=200
ctl -c exposure_time_absolute=50000
check "five seconds in units of 100 us lengthen the frame" \
	shows exposure=250000 vertical_blanking=249944
ctl -c exposure_time_absolute=10
check "and a millisecond gives the frame its length back" shows exposure=50 vertical_blanking=944
ctl -c exposure_time_absolute=50000 && ctl -c vertical_blanking=249944 &&
	ctl -c exposure_time_absolute=10
check "unless that longer frame has been asked for since" shows vertical_blanking=249944
ctl -c gain=77
check "gain is the analogue gain" shows analogue_gain=77 gain=77
check "saved controls come back exactly" restores vertical_blanking=9944 exposure=7777 gain=33
ctl -c $RESET
check "and a long exposure comes back in one call" exposures restore
ctl -c $RESET
check "writing gains and exposures back keeps a change to any one" exposures aliases
ctl -c gain=18

check "framerate=5/1 gives frames of 10,000 lines" \
	same '10000 10000' "$(gstreamer_periods ,framerate=5/1)"
check "and the node says so" matches 'second: 5.000' "$(ctl --get-parm)"
ctl -c $RESET

check "there is no strobe until it is enabled" matches '^0 ' "$(strobes exposure=100)"
check "it lasts the exposure, less its first line" \
	matches '^[345] 39600$' "$(strobes strobe_output_enable=1)"
check "or for its duration" matches '^[345] 2460$' "$(strobes strobe_duration=123)"
ctl -c $RESET

check "v4l2-compliance finds nothing on any node" compliant -m "$MEDIA"
ctl -c $RESET -c exposure=500,analogue_gain=18,test_pattern=0
check "nor while streaming" compliant -d "$VIDEO" -s 8
ctl -c $RESET -c test_pattern=0

ctl -c exposure_time_absolute=$HOUR
check "stream-off ends an hour's exposure at once" ends_at_once TERM
check "and so does SIGKILL" ends_at_once KILL
check "a clock that stops in the exposure is reported" reports_clock
ctl -c exposure_time_absolute=10 && ctl -c trigger_mode=1
check "stream-off ends the wait for a trigger at once" ends_at_once TERM
check "a clock that stops in that wait is reported" reports_clock
ctl -c $RESET
check "the camera works afterwards" capture

use_camera 1
check "saved controls come back exactly with the built-in generator" restores exposure=401 gain=33
check "and writing them back keeps a change" exposures aliases

# The amplifier's 200 LSB fade by a factor of e in 256 lines, from a black of 32. The
# picture begins 104 lines after VD.
use_camera 7
check "black is right if the amplifier wakes 2,048 lines early" same 32 "$(long_black)"
use_camera 8
check "and 18 LSB low if it wakes 512 lines early" between 13 15 "$(long_black)"

use_camera 3
check "a board whose own generator takes a trigger has the one mode" \
	listed 'trigger_mode [^:]*: min=1 max=1' "$VIDEO"
check "and waits for VD as long as it takes" survives_pauses
# Its calibration cannot wait for a picture.
check "with no rule broken that holds without VD" no_broken_rule rules
echo 1 >"$VCCD/clear"

finish
