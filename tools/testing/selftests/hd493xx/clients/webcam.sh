#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# fswebcam and motion, with the commands of clients.rst.
# host: yes
# tier: all
# needs: clients webcam

# shellcheck source=tools/testing/selftests/hd493xx/lib/chart.sh
. "$(dirname "$0")/../lib/chart.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/clients.sh
. "$SELFTESTS/lib/clients.sh"

# In the guest.
watch_with() {
	recipe webcam-motion-conf && recipe "$1"
}

# In the guest.
every_filter() {
	local camera

	for camera in "${!FILTERS[@]}"; do
		first_camera "$camera"
		attempt "fswebcam-${FILTERS[camera]}" recipe webcam-fswebcam
		attempt "motion-${FILTERS[camera]}" watch_with webcam-motion
	done
	first_camera 0
	attempt fswebcam-converted recipe webcam-fswebcam-convert
	attempt motion-converted-rggb watch_with webcam-motion-convert
	first_camera 3
	attempt motion-converted-grbg watch_with webcam-motion-convert
}

# The converter keeps to video's range of 16 to 235, and a JPEG file's is 0 to 255.
motion_has_colours() {
	shows_bars "$1" lastsnap.jpg 22 colour
}

motion_has_wrong_colours() {
	succeeded "$1" && matches '^value ' "$(motion_has_colours "$1")"
}

load_client clients.rst webcam- clients webcam
boot every_filter --board "$SELFTESTS/boards/clients-filters.dtso" --ideal

for program in fswebcam motion; do
	check "$program refuses rggb" \
		failed_with $program-rggb clients.rst 'Unable to find a compatible palette format'
done
for filter in bggr gbrg grbg; do
	check "fswebcam has the colours of $filter" shows_bars fswebcam-$filter picture.png 1 colour
	check "motion has wrong ones, as the page says" motion_has_wrong_colours motion-$filter
done
check "fswebcam has the greys of mono" shows_bars fswebcam-mono picture.png 1 grey
check "so has motion" shows_bars motion-mono lastsnap.jpg 2 grey
check "v4l2convert.so gives fswebcam the colours of rggb" \
	shows_bars fswebcam-converted picture.png 1 colour
for filter in rggb grbg; do
	check "v4l2convert.so gives motion the colours of $filter" \
		motion_has_colours motion-converted-$filter
done

finish_client
