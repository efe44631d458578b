#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The commands of recipes.rst and gstreamer-element.rst as they are written, and the
# pixels that come out.
# boards: hd49340 small-mono width-782 real-dcmi small-tg
# vm: --ideal

# shellcheck source=tools/testing/selftests/hd493xx/lib/chart.sh
. "$(dirname "$0")/../lib/chart.sh"

PAGES=("$TOP"/Documentation/{recipes,gstreamer-element}.rst)

# Like a screen, it takes formats of its own. It ends the stream after two frames.
TEST_SINK='video/x-raw,format=RGB ! identity eos-after=3 ! filesink location=screen.rgb'

# run_recipes CLASS: run each code block of that class.
run_recipes() {
	local recipe

	awk -v class="$1" -v sink="$TEST_SINK" '
		/^[^ ]/ { file = "" }
		$1 == ":class:" { if ($2 == class) file = sprintf("recipe-%02d", ++n); next }
		file { sub("autovideosink", sink); print >file }' "${PAGES[@]}"

	for recipe in recipe-*; do
		check "$recipe: $(awk 'NF { print $1; exit }' "$recipe")" bash -e "$recipe"
	done
}

# holds FILE BYTES
holds() {
	check "$1 has its size" same "$2" "$(stat -c %s "$1")"
}

# shows FILE ARGUMENT...: as has_bars.
shows() {
	check "$1 shows the chart's bars" has_bars "$@"
}

# unpack FILE FORMAT ELEMENT...: GStreamer's reading of FILE, as FILE.raw.
unpack() {
	gst-launch-1.0 -q filesrc "location=$1" ! "${@:3}" ! videoconvert dither=none \
		! "video/x-raw,format=$2" ! filesink "location=$1.raw"
}

# begins FILE TEXT: the rest goes to FILE.raw.
begins() {
	check "$1 has its header" same "$2" "$(head -c ${#2} "$1" | tr '\n' ' ')"
	tail -c +$((${#2} + 2)) "$1" >"$1.raw"
}

# is_png FILE 'WIDTH HEIGHT BITS COLOUR_TYPE' FORMAT: its pixels go to FILE.raw.
is_png() {
	check "$1 has its header" same "$2" "$({
		od -A n -j 16 -N 8 -t u4 --endian=big "$1"
		od -A n -j 24 -N 2 -t u1 "$1"
	} | xargs)"
	unpack "$1" "$3" pngdec
}

colour() {
	run_recipes colour
	shows screen.rgb rgb 1024 100 8 0 colour
	unpack video.mkv RGB matroskademux ! jpegdec
	holds video.mkv.raw $((10 * 1024 * 768 * 3))
	shows video.mkv.raw rgb 1024 $((9 * 768 + 100)) 8 4 colour
	is_png picture.png '1024 768 8 2' RGB
	shows picture.png.raw rgb 1024 100 8 0 colour
	begins picture2.ppm 'P6 1024 768 255'
	shows picture2.ppm.raw rgb 1024 100 8 0 colour
	holds frames.raw $((10 * 1024 * 768 * 2))
	shows frames.raw rggb16 1024 100 10 0 colour
	holds read.raw $((2 * 1024 * 768 * 2))
	shows read.raw rggb16 1024 $((768 + 100)) 10 0 colour
	holds black.raw $((40 * 778 * 2))
	check "the optical black is the clamp level" \
		same 32 "$(od -v -A n -t u2 -w2 black.raw | sort -u | xargs)"
	holds part.rgb $((2 * 640 * 480 * 3))
	check "part.rgb is the middle of the picture" \
		cmp -n $((640 * 3)) -i "0:$(((144 * 1024 + 192) * 3))" part.rgb picture.png.raw
}

mono() {
	run_recipes mono
	shows screen.rgb rgb 64 4 8 0 grey
	ffmpeg -v error -i video.mkv -f rawvideo -fps_mode passthrough video.raw
	holds video.raw $((20 * 64 * 48 * 2))
	shows video.raw grey16 64 $((19 * 48 + 4)) 16 0 grey
	is_png grey16.png '64 48 16 0' GRAY16_LE
	shows grey16.png.raw grey16 64 4 16 0 grey
	begins grey10.pgm 'P5 64 48 65535'
	dd if=grey10.pgm.raw of=swapped.raw conv=swab status=none
	shows swapped.raw grey16 64 4 16 0 grey
	holds grey8.raw $((10 * 64 * 48))
	shows grey8.raw grey8 64 4 8 0 grey 40

	check "a bare v4l2src fails as the page says" refused 'did not suggest any buffer size' \
		gst-launch-1.0 v4l2src num-buffers=1 ! filesink location=bare
	check "v4l2src's crop properties give no error" \
		gst-launch-1.0 -q v4l2src num-buffers=1 crop-left=8 crop-top=8 \
		! video/x-raw,format=GRAY8 ! filesink location=uncropped
	check "and have no effect" cmp -n $((64 * 48)) uncropped grey8.raw
}

# A sheared picture has its bars in the wrong place by line 100.
width_782() {
	check "each format lists the whole picture first, and 8 bits a narrower one too" \
		same '782x582 780x582 782x582 782x582 782x582' \
		"$(v4l2-ctl --list-formats-ext | sed -n 's/.*Size: Discrete //p' | xargs)"
	run_recipes width-782
	is_png narrow.png '780 582 8 2' RGB
	shows narrow.png.raw rgb 780 100 8 0 colour
	is_png whole.png '782 582 8 2' RGB
	shows whole.png.raw rgb 782 100 8 0 colour
}

dcmi() {
	run_recipes dcmi
	shows screen.rgb rgb 1024 100 8 0 colour
	holds frames.raw $((3 * 1024 * 768 * 2))
	shows frames.raw rggb16 1024 100 10 0 colour
	is_png grey.png '1024 768 8 0' GRAY8
	check "grey.png has the CCD's own values, red and green by turns" \
		same '218 23' "$(od -A n -t u1 -j $((100 * 1024 + 704)) -N 2 grey.png.raw | xargs)"
	check "the recording decodes to the same frames" cmp frames.raw decoded.raw
}

# The light gives 1 LSB in 10 ms at 0 dB, and gain code 18 is 0.18 % more.
timing() {
	echo 1000 >"$VCCD/light"
	run_recipes timing
	check "long.raw has five seconds of light above black" \
		same 533 "$(od -v -A n -t u2 -w2 long.raw | sort -u | xargs)"
	holds triggered.raw $((3 * 64 * 48 * 2))
	check "triggered.raw has one second of it" \
		same 132 "$(od -v -A n -t u2 -w2 triggered.raw | sort -u | xargs)"
}

check "every code block is for one of the cameras" \
	same "$(cat "${PAGES[@]}" | grep -c 'code-block::')" \
	"$(cat "${PAGES[@]}" | grep -c -E ':class: (colour|mono|width-782|dcmi|timing)$')"

case ${BOARD:?} in
hd49340) colour ;;
small-mono) mono ;;
width-782) width_782 ;;
real-dcmi) dcmi ;;
small-tg) timing ;;
esac

finish
