# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of the bridge's pixels share.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# show_mosaic: start the boards again, ideal and with the mosaic as their scene.
show_mosaic() {
	bridge-frames scene >/lib/firmware/vccd-scene.ppm &&
		modprobe -r -a ccd-capture hd493xx vccd &&
		modprobe vccd ideal=1 &&
		modprobe -a hd493xx ccd-capture
}
