#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xxdec behind the kernel's own stm32-dcmi, behind the bridge and behind a file
# gives the bridge's pixels, or an error that names the cause.
# boards: element
# vm: --ideal

# shellcheck source=tools/testing/selftests/hd493xx/lib/element.sh
. "$(dirname "$0")/../lib/element.sh"

# Without a framerate, GStreamer does not count caps as fixed.
RASTERS='video/x-bayer,format=grbg10le,width=400,height=56,framerate=100/1'
FILE="filesrc location=rasters blocksize=$((400 * 56 * 2))"
CODING='output-code=diff-gray invert-msb=true reference-column=372'
AREA='picture-area=<299,3,62,48>'
TEN='video/x-bayer,format=gbrg10le'

# camera N [CONTROLS]: the source for two frames of that camera.
camera() {
	use_camera "$1"
	echo "v4l2src device=$VIDEO num-buffers=2 ${2:+extra-controls=c,$2}"
}

# fails REGEX PIPELINE
fails() {
	refused "$1" launch "$2"
}

# The element pads lines of 62 pixels to 64.
use_camera 0
save colour8 2 -v pixelformat=GBRG,bytesperline=64
save colour10 2 -v pixelformat=GB10,bytesperline=128
save colour16 2 -v pixelformat=GB16,bytesperline=128
save black 2 --set-selection target=crop,left=373,top=5,width=16,height=40
use_camera 2
save grey8 2 -v pixelformat=GREY
save grey16 2 -v 'pixelformat=Y16 '

for code in 0 1 2 3; do
	check "DCMI, output code $code, inverted or not" gives colour10 \
		"$(camera 1 output_code=$code,invert_msb=$((code & 1)),invert_lsbs=$((code / 2))) \
		! hd493xxdec ! $TEN"
done
check "8 bits by default, and through a queue" gives colour8 "$(camera 1) ! queue ! hd493xxdec"
check "16 bits" gives colour16 "$(camera 1) ! hd493xxdec ! video/x-bayer,format=gbrg16le"
check "another area" gives black \
	"$(camera 1) ! hd493xxdec picture-area=<373,5,16,40> ! video/x-bayer,format=gbrg16le"
check "a monochrome CCD that poses as Bayer" gives grey16 \
	"$(camera 3 output_code=3) ! hd493xxdec monochrome=true ! video/x-raw,format=GRAY16_LE"

use_camera 2
save pins 2 -c test_pattern=1,invert_msb=1,output_code=3
v4l2-ctl -d "$VIDEO" -c test_pattern=0
check "a test pattern is left as it is on the pins" gives pins \
	"$(camera 3 test_pattern=1,invert_msb=1) ! hd493xxdec monochrome=true \
	! video/x-raw,format=GRAY16_LE"

check "the bridge's frames are not decoded twice" gives colour10 \
	"$(camera 0 output_code=3,invert_msb=1) ! hd493xxdec output-code=gray ! $TEN"
check "nor are its monochrome ones" gives grey8 "$(camera 2 output_code=3) ! hd493xxdec"
check "which can pass through" gives grey16 \
	"$(camera 2) ! hd493xxdec ! video/x-raw,format=GRAY16_LE"

use_camera 1
save rasters 2 -c output_code=3,invert_msb=1,invert_lsbs=0
check "a recording" gives colour10 \
	"$FILE ! $RASTERS ! hd493xxdec $CODING continuous=true $AREA ! $TEN"
check "a recording, with the camera to ask" gives colour10 \
	"$FILE ! $RASTERS ! hd493xxdec device=$VIDEO ! $TEN"
head -c $((64 * 48)) colour8 >one
check "skip-frames" gives one "$FILE ! $RASTERS ! hd493xxdec device=$VIDEO skip-frames=1"

check "no camera" fails 'No camera is upstream' "$FILE ! $RASTERS ! hd493xxdec"
check "a missing node" fails 'Cannot open /dev/video99: No such file' \
	"$FILE ! $RASTERS ! hd493xxdec device=/dev/video99"
check "a node of another kind" fails '/dev/null is not a video node' \
	"$FILE ! $RASTERS ! hd493xxdec device=/dev/null"
check "8-bit input" fails "hd493xxdec0 can't handle caps" \
	"$FILE ! video/x-bayer,format=rggb ! hd493xxdec"
check "no caps" fails 'have no caps' "$FILE ! hd493xxdec output-code=gray"
check "not the camera's raster" fails 'are 400x28, but decoding needs the whole raster of 400x56' \
	"$FILE ! ${RASTERS/=56/=28} ! hd493xxdec device=$VIDEO"
check "no blocksize" fails 'has 4096 bytes, but a raster of 400x56 has 44800.*blocksize' \
	"filesrc location=rasters ! $RASTERS ! hd493xxdec output-code=gray"
check "two rasters in a block" fails 'has 89600 bytes' \
	"filesrc location=rasters blocksize=89600 ! $RASTERS ! hd493xxdec output-code=gray"
check "no reference column" fails 'needs reference-column' \
	"$FILE ! $RASTERS ! hd493xxdec output-code=diff-gray"
check "a reference column outside" fails 'column 399 is not inside' \
	"$FILE ! $RASTERS ! hd493xxdec output-code=diff-gray reference-column=399"
check "a picture that cannot be decoded" fails 'cannot be decoded before the reference pair' \
	"$FILE ! $RASTERS ! hd493xxdec $CODING $AREA"
check "an area of three numbers" fails 'picture-area takes' \
	"$FILE ! $RASTERS ! hd493xxdec output-code=gray picture-area=<1,2,3>"
check "an area outside" fails 'does not fit in frames of 400x56' \
	"$FILE ! $RASTERS ! hd493xxdec output-code=gray picture-area=<399,0,2,2>"

finish
