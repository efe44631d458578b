#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool check names each fault of the bus and of the reference column.
# boards: small-hd49340

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

healthy=(lines black-level frame-rate gray reference sign pair-coding diff-binary diff-gray)

v4l2-ctl -c output_code=3,invert_msb=1,clamp_level=40 \
	--set-selection target=crop,left=302,top=6,width=32,height=16
before=$(controls)

check "a healthy board passes" passes "${healthy[@]}"

for line in {0..9}; do
	check "D$line stuck high" with stuck_high $((1 << line)) finds "stuck-high $line"
	check "D$line stuck low" with stuck_low $((1 << line)) finds "stuck-low $line"
done
for line in {0..8}; do
	check "D$line shorted to its neighbour" with shorted $((1 << line)) \
		finds "shorted $line $((line + 1))"
done
check "two neighbours stuck low are no short" with stuck_low 24 finds 'stuck-low 3' 'stuck-low 4'
check "two faults at once" with stuck_high 1 with shorted 64 finds 'stuck-high 0' 'shorted 6 7'
check "a dead bus" with stuck_low 1023 finds dead

for shift in -6 -3 -2 -1 1 2 3 6; do
	check "a shift wrong by $shift" with shift_error $shift finds "shift $shift"
done

# The device tree has OBP at column 370.
for late in -2 -1 1 2 9; do
	check "OBP late by $late" with obp_shift $late finds "reference $((370 + late))"
done

check "the pair alone early, by a pipeline's length" with reference_shift -9 \
	refused 'set renesas,reference-obp-column = <361>' hd493xx-tool check

check "a fault is the error message" with stuck_high 8 refused '1 fault: D3 is stuck high' \
	hd493xx-tool check
check "no VD" with vd_stop 1 refused 'no VD' hd493xx-tool check

echo 0 >"$VCCD/light"
check "in the dark, a short is still no stuck line" with shorted 16 finds 'shorted 4 5'
check "in the dark, the sign is left open" passes "${healthy[@]:0:5}" "${healthy[@]:6}"
echo -1 >"$VCCD/light"

check "another receiver: healthy" plain_receiver passes "${healthy[@]}"
MULTIPLANAR=1 check "a multi-planar one" plain_receiver passes "${healthy[@]}"
check "another receiver: a short" with shorted 4 plain_receiver finds 'shorted 2 3'
check "another receiver: OBP late" with obp_shift 3 plain_receiver finds 'reference 373'

while read -r oddity faults; do
	ODDITY=$oddity check "oddity: $oddity" plain_receiver finds "$faults"
done <<'END'
sign sign,diff-binary,diff-gray
pair pair-coding,diff-gray
deaf deaf
offset black-level
swapped swapped 4 5
mirrored swapped 0 1,swapped 2 3,swapped 4 5,swapped 6 7,swapped 8 9
reversed reversed
open unsteady 7
slow frame-rate
lossy lost-frames
END
ODDITY=crossed check "two even lines crossed" plain_receiver \
	refused 'look for crossed lines' hd493xx-tool check

check "controls, crop and format are as before" restores "$before"

v4l2-ctl --stream-mmap >/dev/null 2>&1 &
until [ "$(state capturing)" = 1 ]; do
	sleep 0.05
done
check "a busy camera" refused 'another program' hd493xx-tool check
kill $!
wait
check "no camera" refused '/dev/null is not a video capture node' \
	hd493xx-tool check --device /dev/null

finish
