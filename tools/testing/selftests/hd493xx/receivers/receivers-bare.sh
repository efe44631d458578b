#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The subdevice needs no more of a receiver than V4L2 promises.
# boards: receivers-bare

# shellcheck source=tools/testing/selftests/hd493xx/lib/receivers.sh
. "$(dirname "$0")/../lib/receivers.sh"

# stream 0|1
stream() {
	echo "$1" >"/sys/bus/platform/devices/capture-$camera/stream"
}

starts() {
	stream 1 && runs
}

stops() {
	stream 0 && rests
}

stops_when_unbound() {
	receiver unbind bare-receiver "$camera" && rests
}

stays_off_after_sleep() {
	sleep_system && board_shows power=0
}

starts_when_back() {
	receiver bind bare-receiver "$camera" && rests && starts
}

chips=(HD49340 HD49335)
for camera in 0 1; do
	use_camera $camera
	chip=${chips[camera]}
	references=$(</sys/module/hd493xx/refcnt)
	check "$chip tries a format on the receiver's own, blank state" \
		same 400x56 "$(<"/sys/bus/platform/devices/capture-$camera/size")"
	check "$chip starts without a media device" starts
	check "$chip comes back from a sleep that the receiver ignores" outlasts_sleep
	check "$chip stops when the receiver is unbound in mid-stream" stops_when_unbound
	check "$chip is not started again by a sleep" stays_off_after_sleep
	check "$chip starts when the receiver is back" starts_when_back
	check "$chip stops" stops
	check "and its module has as many references as before" \
		same "$references" "$(</sys/module/hd493xx/refcnt)"
done

use_camera 2
check "VD on a nested interrupt fails the probe" test ! -e "$SPI/driver"
check "and the log names the cause and the cure" \
	matches 'VD is on a nested interrupt.*expander.*pin of the SoC' "$(dmesg | grep "${SPI##*/}:")"

finish
