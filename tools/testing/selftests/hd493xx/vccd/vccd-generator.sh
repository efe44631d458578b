#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# With the project's timing generator, light adds up as
# Documentation/development/virtual-generator.rst says.
# boards: small-tg
# vm: --ideal
# kernels: lts

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# shoot CONTROLS: capture a frame, and print its first sample.
shoot() {
	v4l2-ctl -d /dev/v4l-subdev0 -c "$1" &&
		timeout 10 v4l2-ctl --stream-mmap --stream-count 1 --stream-to frame 2>/dev/null &&
		od -An -tu2 -N2 frame | xargs
}

# readout EXPOSURE PERIOD: some picture was exposed for so long, and came so late.
readout() {
	matches " $1 $2"$'\n' "$(<"$VCCD/exposures")"$'\n'
}

# Black is 32, and 500 lines collect 200 LSB x 1.0018.
echo 200000 >"$VCCD/light"
check "the frame's length gives the usual picture" same 232 "$(shoot exposure=500)"
check "half of it gives half" same 132 "$(shoot exposure=250)"
v4l2-ctl -d /dev/v4l-subdev0 -c vertical_blanking=1944
check "and three times as long gives three times as much" same 633 "$(shoot exposure=1500)"
check "which the report shows" readout 1500 '[0-9]+'

# Lines last 20 us.
(
	until [ "$(state capturing)$(state mode)" = 1active ]; do
		sleep 0.05
	done
	sleep 0.2
	echo 1 >"$VCCD/trigger"
	sleep 0.02
	echo 0 >"$VCCD/trigger"
) &
sample=$(shoot trigger_mode=2)
wait
lines=$(awk '$3 > most && $3 != 1500 { most = $3 } END { print most }' "$VCCD/exposures")
check "a pulse of 20 ms is 1000 lines or more" between 1000 2400 "$lines"
check "and collects their light" \
	same "$(awk "BEGIN { print 32 + int($lines * 0.4 * 10 ^ 0.0008 + 0.5) }")" "$sample"

finish
