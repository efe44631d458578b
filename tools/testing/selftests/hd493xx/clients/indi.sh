#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# INDI's V4L2 driver, with the commands of clients.rst, takes an exposure of 5 s.
# host: yes
# tier: all
# needs: clients indi

# shellcheck source=tools/testing/selftests/hd493xx/lib/chart.sh
. "$(dirname "$0")/../lib/chart.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/clients.sh
. "$SELFTESTS/lib/clients.sh"

# In the guest. session RECIPE...
session() {
	local name status=0

	for name; do
		recipe "indi-$name" || status=$?
	done
	# The first recipe leaves the server running, in a machine that has no other.
	kill "$(pidof indiserver)"
	sleep 1
	return $status
}

# In the guest.
expose() {
	echo 1500 >"${BOARDS}4/light"
	first_camera 4
	attempt mono session mono start grey expose
	cp "${BOARDS}4/exposures" .

	# The chart would be white after 5 s, so this takes half a frame.
	sed -i 's/VALUE=5/VALUE=0.005/; s/sleep 7/sleep 1/' /share/recipes/indi-expose
	first_camera 0
	attempt colour session colour start rgb expose
}

# card FOLDER NAME: a value of the FITS header.
card() {
	head -c 2880 "share/$1/IMAGE_001.fits" | fold -w 80 | awk -v name="$2" '$1 == name { print $3 + 0 }'
}

load_client clients.rst indi- clients indi
boot expose --board "$SELFTESTS/boards/clients-filters.dtso" --ideal

check "the monochrome session succeeds" succeeded mono
check "the picture is 128 x 64 in 16 bits" \
	same '128 64 16' "$(card mono NAXIS1) $(card mono NAXIS2) $(card mono BITPIX)"
check "its header says 5 s" same 5 "$(card mono EXPTIME)"
check "the CCD was exposed for 250,000 lines of 20 us" \
	grep -E '^[0-9]+ [0-9]+ 250000 ' share/mono/exposures
# 500 frames of 1.5 LSB at 0.016 dB, and black: 783, which is 50160 in 16 bits. FITS holds
# that less 32768, in blocks of 2880 bytes.
check "every pixel has the light of 5 s" same "8192 $((50160 - 32768))" \
	"$(tail -c $((6 * 2880)) share/mono/IMAGE_001.fits |
		od -v -A n -t d2 -w2 --endian=big -N 16384 | uniq -c | xargs)"

tail -c $((9 * 2880)) share/colour/IMAGE_001.fits |
	magick -size 128x64 -depth 8 -interlace plane 'rgb:-[0]' share/colour/picture.ppm
check "a colour picture has the chart's bars, at half their level" \
	shows_bars colour picture.ppm 1 colour "$(awk 'BEGIN { print 18 - 6.0206 / 0.132 }')"

finish_client
