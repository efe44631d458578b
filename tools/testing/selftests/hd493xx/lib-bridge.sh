# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the bridge's tests share.

# shellcheck source=tools/testing/selftests/hd493xx/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# show_mosaic: start the boards again, ideal and with the mosaic as their scene.
show_mosaic() {
	bridge-frames scene >/lib/firmware/vccd-scene.ppm &&
		modprobe -r -a ccd-capture hd493xx vccd &&
		modprobe vccd ideal=1 &&
		modprobe -a hd493xx ccd-capture
}

# node CAMERA KIND: the video or media node of camera 0 or 1.
node() {
	local bridge=/sys/bus/platform/devices/capture-$1

	echo "/dev/$(find "$bridge/" -maxdepth 2 -name "$2[0-9]*" ! -name '*4linux' -printf %f)"
}

# stream CAMERA TEST [ARGUMENT]
stream() {
	VCCD=${VCCD%0}$1 bridge-stream "$(node "$1" video)" "${@:2}"
}
