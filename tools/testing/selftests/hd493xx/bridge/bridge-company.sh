#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The bridge beside a lens that comes and goes, beside other programs while it
# starts, and with frames that are hard to number.
# boards: bridge-company
# kernels: lts debug

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

LENS=/sys/bus/platform/drivers/virtual-lens
BRIDGE=/sys/bus/platform/devices/capture-0

# Print how many video, media and lens nodes camera 0 has.
nodes() {
	local -
	local kind

	set +o pipefail
	for kind in "$BRIDGE/video4linux/*" "$BRIDGE/media[0-9]*" "$LENS/lens/video4linux/*"; do
		compgen -G "$kind" | wc -l
	done | xargs
}

# lens_rebinds: a stream loses nothing, and the lens gets a node again.
lens_rebinds() {
	local streamer

	stream steady 100 &
	streamer=$!
	sleep 0.3
	echo lens >$LENS/unbind && same '1 1 0' "$(nodes)" &&
		echo lens >$LENS/bind && same '1 1 1' "$(nodes)" &&
		v4l2-ctl -d "/dev/$(ls $LENS/lens/video4linux)" -c focus_absolute=9 &&
		wait $streamer
}

# sensor_rebinds: its nodes all go, and all come back.
sensor_rebinds() {
	echo "${SPI##*/}" >/sys/bus/spi/drivers/hd493xx/unbind && same '0 0 0' "$(nodes)" &&
		echo "${SPI##*/}" >/sys/bus/spi/drivers/hd493xx/bind &&
		same '1 1 1' "$(nodes)" && use_camera 0 && starts_at_zero "$VIDEO"
}

# meanwhile COMMAND...: it succeeds, and begins and ends during a stream-on.
meanwhile() {
	same 1 "$(state power)" && "$@" >/dev/null && same 0 "$(state capturing)"
}

# waits_for_event: a program that polls for events sees a change of gain.
waits_for_event() {
	local listener

	stdbuf -oL v4l2-ctl -d "$VIDEO" --epoll-for-event ctrl=analogue_gain >events &
	listener=$!
	sleep 0.3
	v4l2-ctl -d "$VIDEO" -c analogue_gain=30
	sleep 0.1
	kill $listener
	wait $listener
	matches 'value: 30' "$(<events)"
}

check "the scene is set" show_mosaic

use_camera 0
check "the camera has one node of each kind" same '1 1 1' "$(nodes)"
check "the event of a change names the frame that shows it" stream settings
check "the lens is bound again in mid-stream" lens_rebinds
check "then the front end is" sensor_rebinds

use_camera 2
check "without VD, the clock counts the frames of a pause" stream pause fault/clock_stop
check "and those of a bad transfer" stream spoil fault/dma_short
echo 1 >"$VCCD/clear"

use_camera 3
check "a raster that begins before the engine is ready is not frame 0" stream sync

# This one comes last, since its long frames keep the board's thread busy.
use_camera 1
stream sync >slow 2>&1 &
slow=$!
sleep 0.3
check "during a stream-on, devices are listed" meanwhile v4l2-ctl --list-devices
check "format, interval and controls are read" meanwhile v4l2-ctl -d "$VIDEO" --all
check "a control is set, and its event arrives" meanwhile waits_for_event
check "FRAME_SYNC carries the buffer's number in a frame of 1.3 s" wait $slow
comment <slow
check "stream-off does not wait for such a frame" stream stop 5

finish
