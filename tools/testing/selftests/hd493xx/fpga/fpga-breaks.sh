#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The other tests must catch each of these small breaks of the cores. To save
# compiling, one simulation holds them all, and the file "break" turns one on.
# host: yes
# tier: all

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/lib.sh"

# The test that must fail; the file; an expression in it; what takes its place.
mapfile -t breaks <<'END'
exposure;timing/ccd_timing_sequencer.v;left == 0;left <= 1
exposure;timing/ccd_timing_sequencer.v;!aborting && past_readout;!aborting
exposure;timing/ccd_timing_sequencer.v;measuring && trigger_active;measuring && trigger_active && idle
exposure;timing/ccd_timing_registers.v;pending && may_commit;pending
exposure;timing/ccd_timing_pulses.v;strobe_left == 1;strobe_left == 2
pins;timing/ccd_timing_window.v;count < window[31:16];count <= window[31:16]
pins;timing/ccd_timing_registers.v;control[0] && set_up;control[0]
pins;timing/ccd_timing_spi.v;position == 26;position == 31
pins;timing/ccd_timing_spi.v;answer[31] && awake;answer[31]
stream;capture/ccd_capture_writer.v;held == HOLD[BITS:0];held == 1
stream;capture/ccd_capture_writer.v;beat_first && !draining;!draining
stream;capture/ccd_capture_writer.v;draining && taken != written;1'b0
stream;capture/ccd_capture_packer.v;slot[SLOTS-1] || line_last;slot[SLOTS-1] || last
stream;capture/ccd_capture.v;!aresetn;!aresetn && !m_axis_tvalid
END

build_broken() {
	local n test file good bad text

	cp -r "$TOP/tools/fpga" cores
	for n in "${!breaks[@]}"; do
		IFS=';' read -r test file good bad <<<"${breaks[n]}"
		text=$(<"cores/$file")
		[[ $text == *"$good"* ]] || ! echo "$file has no '$good'" || return
		echo "${text/"$good"/"(broken[0] == $((n + 1)) ? ($bad) : ($good))"}" >"cores/$file"
	done
	sed -i "0,/^);/s||&reg [7:0] broken [0:0]; initial \$readmemh(\"$PWD/break\", broken);|" \
		cores/{timing,capture}/*.v

	export CAMERA=$PWD/sim/camera
	make -s -C "$SELFTESTS/fpga/sim" "O=$PWD/sim" "CORES=$PWD/cores" >/dev/null
}

# first_failure BREAK TEST: the test's first failed check, if any. It stops there.
first_failure() {
	printf '%x\n' "$1" >"$SCRATCH/break"
	grep -m 1 '^not ok' <("$SELFTESTS/fpga/fpga-$2.sh" 2>/dev/null)
}

passes_unbroken() {
	echo 0 >"$SCRATCH/break"
	"$SELFTESTS/fpga/fpga-$1.sh" | grep -v '^ok'
}

check "the cores build with the breaks in them" build_broken || finish
for test in exposure pins stream; do
	check "fpga-$test passes with none turned on" passes_unbroken $test
done
for n in "${!breaks[@]}"; do
	IFS=';' read -r test file good bad <<<"${breaks[n]}"
	check "${file#*/}: '$bad' for '$good' is caught" first_failure $((n + 1)) "$test"
done

finish
