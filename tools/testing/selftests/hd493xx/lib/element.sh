# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of hd493xxdec share.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# launch PIPELINE: run it, with the file "out" at its end. After any element's error
# in preroll, gst-launch-1.0 1.26 now and then waits for ever.
launch() {
	local words

	read -r -a words <<<"$1"
	rm -f out
	timeout 5 gst-launch-1.0 "${words[@]}" ! filesink location=out
}

# gives FILE PIPELINE
gives() {
	launch "$2" >/dev/null && test -s out && cmp "$1" out
}

# save FILE FRAMES OPTION...: frames of $VIDEO, from v4l2-ctl.
save() {
	v4l2-ctl -d "$VIDEO" "${@:3}" --stream-mmap --stream-count "$2" --stream-to "$1"
}
