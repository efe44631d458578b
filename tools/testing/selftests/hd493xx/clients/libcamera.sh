#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# libcamera, with the commands of libcamera.rst, makes a dim and tinted chart grey.
# host: yes
# tier: all
# needs: libcamera

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/clients.sh
. "$SELFTESTS/lib/clients.sh"

# Like a screen, it takes a format of its own.
TEST_SINK='video/x-raw,format=RGB ! identity eos-after=41 ! multifilesink location=frame-%06d'

# In the guest. sample HEIGHT COMMAND...: run it, and keep only the middle row of each of
# its frames.
sample() {
	local frame width

	"${@:2}" || return
	for frame in frame-*; do
		width=$(($(stat -c %s "$frame") / $1 / 3))
		tail -c $((width * $1 * 3 / 2)) "$frame" | head -c $((width * 3))
	done >rows
	echo "$width" >width
	rm frame-*
}

# In the guest.
fixed_exposure() {
	export LIBCAMERA_SOFTISP_MODE=cpu
	attempt list recipe libcamera-list
	attempt gain-cam sample 768 recipe libcamera-cam
	v4l2-ctl -c analogue_gain=18
	attempt gain-gst sample 768 recipe libcamera-gst
}

# In the guest.
variable_exposure() {
	export LIBCAMERA_SOFTISP_MODE=cpu
	v4l2-ctl -c exposure=100
	attempt both-cam sample 768 recipe libcamera-cam
	v4l2-ctl -c analogue_gain=18
	recipe libcamera-slow
	attempt exposure-gst sample 768 recipe libcamera-gst
}

# In the guest. small_cam N OPTION...
small_cam() {
	cam --camera "$(cam --list | sed -n "/vccd-$1/s/:.*//p")" --capture=40 --metadata \
		--stream pixelformat=BGR888 "${@:2}"
}

# In the guest, where libcamera needs each node under its own name.
other_cameras() {
	local boards=/sys/kernel/debug/vccd

	export LIBCAMERA_SOFTISP_MODE=cpu
	use_camera 0
	attempt hd49323 sample 48 small_cam 0 '--file=frame-#.ppm'
	v4l2-ctl -d "$VIDEO" --list-ctrls >controls
	echo 220000 >$boards/vccd-0/light
	attempt attenuated small_cam 0
	v4l2-ctl -d "$VIDEO" --list-ctrls >controls

	use_camera 1
	attempt adc small_cam 1
	v4l2-ctl -d "$VIDEO" --list-ctrls >controls

	use_camera 2
	v4l2-ctl -d "$VIDEO" -c analogue_gain=255
	attempt clipped sample 48 small_cam 2 '--file=frame-#.ppm'
	echo 1780000 >$boards/vccd-2/light
	attempt shutter small_cam 2
	v4l2-ctl -d "$VIDEO" --list-ctrls >controls

	attempt mono small_cam 3
}

# settles FOLDER: from frame 30 at the latest to frame 40, each patch is grey, steady,
# and at the level that a mean of 0.18 and a gamma of 2.2 give.
settles() {
	succeeded "$1" || return
	od -v -A n -t u1 "-w$(($(<"share/$1/width") * 3))" "share/$1/rows" | awk '
		function far(a, b, limit) { return a - b > limit || b - a > limit }
		{
			width = NF / 3
			for (patch = 0; patch < 4; patch++) {
				first = int(width * (patch + 0.25) / 4)
				count = int(width / 8)
				for (c = 0; c < 3; c++) {
					sum = 0
					for (x = first; x < first + count; x++)
						sum += $(3 * x + c + 1)
					level[NR, patch, c] = sum / count
				}
			}
		}
		function good(frame,    patch, c, want, got) {
			for (patch = 0; patch < 4; patch++) {
				want = 255 * (0.18 * (patch + 1) / 2.5) ^ (1 / 2.2)
				for (c = 0; c < 3; c++) {
					got = level[frame, patch, c]
					if (far(got, want, 6) || far(got, level[frame, patch, 1], noise) ||
					    far(got, level[NR, patch, c], noise))
						return 0
				}
			}
			return 1
		}
		function show(frame,    patch, text) {
			for (patch = 0; patch < 4; patch++)
				text = text sprintf("  %.0f/%.0f/%.0f", level[frame, patch, 0],
						    level[frame, patch, 1], level[frame, patch, 2])
			print "frame " frame ":" text
		}
		END {
			# The small cameras have no noise, which would smooth the steps of 8 bits.
			noise = width > 100 ? 3 : 6
			for (frame = NR; frame && good(frame); frame--)
				;
			show(3)
			show(NR)
			print "settled from frame " frame + 1 " of " NR
			exit NR != 40 || frame >= 30 || good(3)
		}'
}

# reports_gain FOLDER EXPRESSION: libcamera's last gain is the law's, for the chip's code.
reports_gain() {
	local gain

	gain=$(sed -n 's/.*AnalogueGain = //p' "share/$1/log" | tail -n 1)
	between 0.9999 1.0001 \
		"$(awk -v code="$(control "$1" analogue_gain)" "BEGIN { print ${gain:-0} / ($2) }")"
}

load_client libcamera.rst libcamera- libcamera
sed -i "s|autovideosink|$TEST_SINK|" share/recipes/*

# Four greys, 1 : 2 : 3 : 4, in a light of 3 red, 4 green and 2 blue. Green's mean is
# 37.5 LSB and must become 0.18 of 991, which takes a factor of 4.76, or gain code 121.
echo 'P3 4 1 255  3 4 2  6 8 4  9 12 6  12 16 8' >chart.ppm

boot fixed_exposure --board hd49340 --scene chart.ppm
check "cam lists the camera" logged list "'hd493xx'"
check "the tuning file is found" logged list simple/hd493xx.yaml
for run in gain-cam gain-gst; do
	check "$run: the chart turns grey" settles $run
	check "$run: by gain" between 117 125 "$(control $run analogue_gain)"
done

boot variable_exposure --board hd49340-tg --scene chart.ppm
check "both-cam: the chart turns grey" settles both-cam
check "both-cam: by the longest exposure" same 790 "$(control both-cam exposure)"
check "both-cam: and by gain" between 117 125 "$(control both-cam analogue_gain)"
check "exposure-gst: the chart turns grey" settles exposure-gst
check "exposure-gst: by exposure" between 3570 3950 "$(control exposure-gst exposure)"
check "exposure-gst: at 0 dB" same 18 "$(control exposure-gst analogue_gain)"

boot other_cameras --board "$SELFTESTS/boards/clients-laws.dtso" --scene chart.ppm --ideal
check "an HD49323 makes the chart grey" settles hd49323
check "its gain is reported" reports_gain hd49323 '10 ^ (0.034 * code / 20)'
check "it attenuates 220 LSB to 178" between -57 -40 "$(control attenuated analogue_gain)"
check "that gain is reported" reports_gain attenuated '1 + code / 256'
check "the ADC input's gain is reported" reports_gain adc '0.57 + 0.01784 * code'
check "an HD49335 comes down from the highest gain" settles clipped
check "its shutter cuts 1780 LSB to 178" between 47 53 "$(control shutter exposure)"
check "its gain is reported" reports_gain shutter '10 ^ ((0.132 * code - 2.36) / 20)'
check "a monochrome camera streams" succeeded mono

finish_client
