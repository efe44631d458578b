#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unmodified applications get the right pixels, from the first frame on.
# boards: bridge-apps

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

RGB='bayer2rgb ! videoconvert ! video/x-raw,format=RGB'

# delivers COMPARISON COMMAND...: COMMAND writes three right frames to "frames".
delivers() {
	rm -f frames
	"${@:2}" && same '3 frames' "$(bridge-frames "$1" "$VIDEO" <frames 2>&1)"
}

with_v4l2_ctl() {
	v4l2-ctl -d "$VIDEO" --stream-count 3 --stream-to frames "$@"
}

# with_gstreamer PIPELINE: from v4l2src's properties to the last filter.
with_gstreamer() {
	local words

	read -r -a words <<<"$1"
	gst-launch-1.0 -q v4l2src "device=$VIDEO" num-buffers=3 "${words[@]}" \
		! filesink location=frames
}

with_ffmpeg() {
	ffmpeg -v error -xerror -f v4l2 "$@" -i "$VIDEO" -frames:v 3 -c:v copy -f rawvideo frames
}

crop() {
	v4l2-ctl -d "$VIDEO" --set-selection "target=crop,$1"
}

# selects FLAGS RECTANGLE: print the crop that results.
selects() {
	crop "flags=$1,$2" && v4l2-ctl -d "$VIDEO" --get-selection target=crop |
		grep -o 'Left.*Height [0-9]*'
}

# stays_grey FORMAT: as RGB, each channel is within 1 of the camera's 8 bits.
stays_grey() {
	with_v4l2_ctl --stream-mmap -v pixelformat=GREY,bytesperline=64 && mv frames grey &&
		with_gstreamer "! video/x-raw,format=$1 ! videoconvert ! video/x-raw,format=RGB" &&
		paste <(od -v -A n -t u1 -w1 -N 63 grey) <(od -v -A n -t u1 -w3 -N 189 frames) |
		awk '{ for (i = 2; i <= 4; i++) if (($i - $1) ^ 2 > 1) { print; wrong = 1 } }
			END { exit wrong || NR != 63 }'
}

check "the scene is set" show_mosaic

use_camera 0
check "v4l2-ctl, with no set-up" delivers compare with_v4l2_ctl --stream-mmap
check "v4l2-ctl with its own memory" delivers compare with_v4l2_ctl --stream-user
check "one size and its true interval are listed" \
	matches "'GB16'.*Discrete 64x48.*Discrete 0.010s \(100.000 fps\)$" \
	"$(v4l2-ctl -d "$VIDEO" --list-formats-ext)"

check "GStreamer, into bayer2rgb" delivers compare-rgb with_gstreamer "! $RGB"
check "GStreamer with DMABUF and controls" delivers compare-rgb with_gstreamer \
	"io-mode=dmabuf extra-controls=c,output_code=3,analogue_gain=30 ! $RGB"
check "the controls reached the front end" \
	same $'output_code: 3 (Differential Gray)\nanalogue_gain: 30' \
	"$(v4l2-ctl -d "$VIDEO" -C output_code -C analogue_gain)"
check "GStreamer, 16-bit Bayer" \
	delivers compare with_gstreamer '! video/x-bayer,format=gbrg16le'

for format in GB10 GB16; do
	check "a padded $format, whatever came before" matches 'Bytes per Line *: 256' \
		"$(v4l2-ctl -d "$VIDEO" -v pixelformat=$format,bytesperline=256 -V)"
done

BETWEEN_CELLS=left=302,top=6,width=10,height=10
check "a crop that may only grow" \
	same 'Left 301, Top 5, Width 11, Height 11' "$(selects ge $BETWEEN_CELLS)"
check "one that may only shrink" \
	same 'Left 303, Top 7, Width 9, Height 9' "$(selects le $BETWEEN_CELLS)"
check "one that cannot" refused 'out of range' crop flags=ge,left=0,top=0,width=8,height=8
v4l2-ctl -d "$VIDEO" -v pixelformat=GB16

crop left=302,top=6,width=35,height=21
check "FFmpeg, in a crop of odd place and size" delivers compare with_ffmpeg
check "FFmpeg kept the crop" same $((3 * 35 * 21)) "$(stat -c %s frames)"
check "GStreamer, after that crop" delivers compare-rgb with_gstreamer "! $RGB"

use_camera 1
check "GStreamer, GRAY8" delivers compare with_gstreamer '! video/x-raw,format=GRAY8'
check "GStreamer, GRAY16_LE with DMABUF" \
	delivers compare with_gstreamer 'io-mode=dmabuf ! video/x-raw,format=GRAY16_LE'
check "GRAY8 stays grey in RGB" stays_grey GRAY8
check "and so does GRAY16_LE" stays_grey GRAY16_LE
check "FFmpeg, gray16le" delivers compare with_ffmpeg -input_format gray16le
check "FFmpeg got no padding" same $((3 * 63 * 47 * 2)) "$(stat -c %s frames)"

finish
