#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool check and measure on every kind of board.
# boards: small-hd49323 small-hd49340 small-adc-input small-no-blanking small-two-cameras
# boards: tool-reference

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

figure() {
	jq -r "$1" measure.json
}

finds_both() {
	same 'renesas,hd49340np true renesas,hd49335np true' "$(for camera in 0 1; do
		use_camera $camera
		hd493xx-tool check --device "$VIDEO" --json | jq -r '.chip, .ok'
	done | xargs)"
}

# A flat field that the gain takes from a few LSB to nearly full scale.
light=22000
good='lines black-level frame-rate gray reference sign pair-coding diff-binary diff-gray'
laws='-2.36 31.3'

case ${BOARD:?} in
small-hd49323)
	good='lines black-level frame-rate'
	laws='-3.3 34.78'
	light=15000
	;;
small-adc-input)
	good=${good/black-level /}
	laws='-4.88 14.18'
	light=-80000
	;;
esac

# shellcheck disable=SC2086
check "a healthy board passes" passes $good

case $BOARD in
small-hd49323)
	check "there is nothing to tune" refused 'no filters or phases' hd493xx-tool tune
	check "a short" with shorted 32 finds 'shorted 5 6'
	;;
small-adc-input)
	check "tune says why it cannot run" refused 'needs the CCD input' hd493xx-tool tune
	check "so does the photon transfer" refused 'needs the CCD input' \
		hd493xx-tool measure --photon-transfer
	;;
small-no-blanking)
	# The device tree has OBP at column 6.
	check "OBP late" with obp_shift 2 finds 'reference 8'
	check "OBP early by one" with obp_shift -1 finds 'reference 5'
	check "OBP earlier than the bridge shows" with obp_shift -2 \
		refused 'lower renesas,reference-obp-column .* by 2 or more' hd493xx-tool check
	;;
tool-reference)
	# As renesas,obp-column, 357 would put the clamp's window in the picture.
	check "a pair that has its own place is told a new one" with reference_shift 2 \
		refused 'set renesas,reference-obp-column = <357>' hd493xx-tool check
	finish
	;;
small-two-cameras)
	check "each video node leads to its own front end" finds_both
	mkdir /dev/hidden
	mv /dev/media? /dev/v4l-subdev? /dev/hidden
	check "also with no media or subdevice node" finds_both
	mv /dev/hidden/* /dev
	finish
	;;
esac

before=$(controls)
echo $light >"$VCCD/light"
ln -s /dev/video0 '<a&b>'
hd493xx-tool measure --device '<a&b>' --points 8 --pairs 2 --json --plot plot.svg >measure.json

check "measure knows the ends of the gain law" same "$laws" \
	"$(figure '"\(.gain[0].law_db + 0) \(.gain[-1].law_db + 0)"')"
check "it measures the gain at every point" same 8 "$(figure '[.gain[].gain_db | values] | length')"
check "and finds it on the law" between 0 0.2 "$(figure .worst_gain_error_db)"
check "the plot has a dot for each gain and noise" same 16 "$(grep -c '<circle' plot.svg)"
check "the device's name stays text in it" grep -q -F '&#60;a&#38;b&#62;<' plot.svg
check "the controls are as before" restores "$before"

[ "$BOARD" = small-hd49340 ] || finish

# The noise of the optical black at the top gain, from two frames, without the tool.
v4l2-ctl -c analogue_gain=255,clamp_level=76 \
	--set-selection target=crop,left=368,top=4,width=32,height=48 \
	--set-fmt-video pixelformat=RG10 --stream-mmap --stream-count 2 --stream-to pair.raw 2>/dev/null
noise=$(od -A n -v -t u2 -w2 pair.raw | awk '
	{ x[NR] = $1 }
	END { n = NR / 2; for (i = 1; i <= n; i++) s += (x[i] - x[i + n]) ^ 2; print sqrt(s / n / 2) }')
check "the read noise is what a pair of frames shows" between 0.9 1.1 \
	"$(figure ".gain[-1].noise_lsb / $noise")"

# Red, green and blue see the same, so no line toggles within the picture. At each
# line's start the bus goes from 32 to 255, or in a differential code from 0 to 223
# and back, which in Gray is 0x030 to 0x080, and 0 to 0x0b0.
echo 0 >"$VCCD/noise"
echo 0 >"$VCCD/offsets"
echo 222600 >"$VCCD/light"
v4l2-ctl -c analogue_gain=18,clamp_level=32
hd493xx-tool measure --points 2 --pairs 1 --json >measure.json 2>/dev/null
check "toggles in each line of 64 pixels" same '7 3 14 6' \
	"$(figure '[.toggles[].lines_per_clock * 64 | round] | join(" ")')"
check "a scene that clips gives no gain" same null "$(figure .worst_gain_error_db)"
check "a plot that cannot be written" refused 'cannot write /none/a.svg' \
	hd493xx-tool measure --plot /none/a.svg

echo -1 >"$VCCD/light"
for format in RG10 pRAA RG16; do
	v4l2-ctl --set-selection target=crop,left=300,top=4,width=62,height=48 \
		--set-fmt-video pixelformat=$format --stream-mmap --stream-count 1 \
		--stream-to $format.raw 2>/dev/null
	check "decode reads the node's own $format" cmp RG10.raw \
		<(hd493xx-tool decode --size 62x48 --pixel-format $format $format.raw -)
done

finish
