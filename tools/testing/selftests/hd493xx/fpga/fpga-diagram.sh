#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The manual's timing diagram is what the simulation draws. The new drawing is left
# in build/fpga/fpga-timing.svg, to be copied to Documentation after a change.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/lib.sh"

DRAWING=$TOP/build/fpga/fpga-timing.svg

draw() {
	local line=$((14 * LINE)) blanking=$((14 * (3 * 1268 - 50)))

	awk -f "$SELFTESTS/fpga/diagram.awk" \
		title='Two pixels, in steps' pins='H1 H2 RG SPBLK SPSIG ADCLK' \
		from=2800 to=2828 tick=2 unit=1 icx204 \
		title="From 50 clocks before a line's start, in clocks" \
		pins='OBP H1 XV1 XV2 XV3 XV4 XSUB' \
		from=$blanking to=$((blanking + 14 * 250)) tick=350 unit=14 icx204 \
		title='The readout line and the start of the next, in clocks' \
		pins='VD XV1 XV2 XV3 XV4 XSG XSUB' \
		from=0 to=$((14 * 1500)) tick=1400 unit=14 icx204 \
		title='A small CCD with a readout of 20, a frame of 40 and an exposure of 16, in lines' \
		pins='VD XSG XSUB VSYNC STROBE AMP_OFF' \
		from=0 to=$((70 * line)) tick=$((5 * line)) unit=$line small >"$DRAWING"
}

check "the simulation builds" build_camera
check "the ICX204 runs" simulate --ccd icx204 --trace icx204 < <(
	start "${ICX204[@]}"
	echo "$((START_NS + 4 * 1268 * CLOCK_NS)) end"
)
check "the small CCD runs" simulate --trace small < <(
	start "${SMALL[@]}" 'MODE=STROBE|AMP_OFF' FRAME_LINES=40 EXPOSURE=16 STROBE_CLOCKS=500 AMP_WAKE=3
	at 71 end
)
check "the diagram is drawn" draw
check "the manual's is the same" cmp "$DRAWING" "$TOP/Documentation/fpga-timing.svg"

finish
