# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of the bridge's pixels share.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# show_mosaic: start the boards again, ideal and with the mosaic as their scene.
show_mosaic() {
	local neighbours

	# These hold on to vccd.
	read -r -a neighbours < <(awk '$1 == "vccd" { gsub(/,/, " ", $4); print $4 }' /proc/modules)
	[ "${neighbours[*]}" != - ] || neighbours=()

	bridge-frames scene >/lib/firmware/vccd-scene.ppm &&
		modprobe -r -a ccd-capture hd493xx "${neighbours[@]}" &&
		modprobe -r vccd &&
		modprobe vccd ideal=1 &&
		modprobe -a "${neighbours[@]}" hd493xx ccd-capture
}

# stream TEST [ARGUMENT]: run a test of bridge-stream on the camera in use.
stream() {
	bridge-stream "$VIDEO" "$@"
}

# logged_once REGEX: the bridges' one line in the log matches, and is the camera's.
logged_once() {
	local log

	log=$(dmesg -t | grep ^ccd-capture)
	matches "^ccd-capture capture-${VCCD##*-}: $1" "$log" && same 1 "$(wc -l <<<"$log")"
}

# halts FAULT CAUSE: the reader gets an error, and the log one line.
halts() {
	dmesg -C
	stream halt "fault/$1" && logged_once "no frame for [0-9]+ ms: [^:]*($2)"
}

# gives_every_frame COUNT: the checks of a full-size board. Each board is held to the
# same prediction, so their frames are equal bit for bit.
gives_every_frame() {
	check "the scene is set" show_mosaic
	use_camera 0
	check "$1 frames in differential Gray are all there, and all right" \
		same "$1 frames, none dropped" "$(stream exact "$1" 2>&1)"
	[ "${BOARD:?}" = hd49340 ] ||
		check "the engine's interrupt was 100 us late" same 100 "$(<"$VCCD/dma_irq_latency_us")"
	check "the bridge has nothing to say" same '' "$(dmesg -t | grep ^ccd-capture)"
}
