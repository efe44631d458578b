#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# OpenCV, with the program of clients.rst, reads right colours and sets the controls.
# host: yes
# tier: all
# needs: clients opencv
# needs: clients compiler

# shellcheck source=tools/testing/selftests/hd493xx/lib/chart.sh
. "$(dirname "$0")/../lib/chart.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/clients.sh
. "$SELFTESTS/lib/clients.sh"

# An exposure of half the frame and gain code 40 act together like this code.
LEVEL=$(awk 'BEGIN { print 40 + 20 * log(0.5) / log(10) / 0.132 }')

# In the guest.
snap() {
	ln -s /share/snap .
	recipe "$1"
}

# In the guest.
every_filter() {
	local camera

	for camera in "${!FILTERS[@]}"; do
		first_camera "$camera"
		OPENCV_LOG_LEVEL=INFO attempt "${FILTERS[camera]}" snap opencv-direct
	done
	first_camera 0
	attempt converted snap opencv-convert
}

load_client clients.rst opencv- clients opencv
mv share/recipes/opencv-snap.cpp .
check "the program compiles" "$("$TOP/tools/vm/clients" compiler)/usr/bin/aarch64-linux-gnu-g++" \
	-Wall -Werror -isystem "$CLIENT/include" -o share/snap opencv-snap.cpp \
	"$CLIENT"/root/usr/lib/*/libopencv_{core,imgcodecs,videoio}.so.* -Wl,--allow-shlib-undefined

boot every_filter --board "$SELFTESTS/boards/clients-filters.dtso" --ideal
for filter in bggr gbrg grbg; do
	check "$filter has the chart's colours" shows_bars $filter picture.ppm 1 colour "$LEVEL"
done
check "mono has the chart's greys" shows_bars mono picture.ppm 1 grey "$LEVEL"
check "rggb is refused" failed_with rggb clients.rst "can't be used to capture by name"
check "for its format" \
	failed_with rggb clients.rst 'Pixel format of incoming image is unsupported by OpenCV'
check "v4l2convert.so gives its colours" shows_bars converted picture.ppm 1 colour "$LEVEL"
for run in bggr converted; do
	check "$run: the gain is set" same 40 "$(control $run analogue_gain)"
	check "$run: the exposure is 5 ms, in lines of 20 us" same 250 "$(control $run exposure)"
done

finish_client
