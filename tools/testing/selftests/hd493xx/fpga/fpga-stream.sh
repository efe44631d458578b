#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The capture core, behind an engine that stalls, is reset, and takes four beats while
# unarmed. The engine compares every packet with the bus, and each frame is different.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/lib.sh"

# stream FRAMES [NAME=VALUE]...: a script of that many frames, and time to drain.
stream() {
	start "${SMALL[@]}" "${@:2}"
	put $(($1 * READOUT - 1)) CONTROL 0
	at $(($1 * READOUT + 100)) end
}

# delivers RASTERS,WHOLE,CUT OPTION... <SCRIPT: and no packet is left without its end.
delivers() {
	simulate "${@:2}" && same "$1,0" "$(fields engine rasters whole cut unfinished)"
}

# survives OPTION... <SCRIPT: with enough of each outcome to mean something.
survives() {
	simulate "$@" && tail -n 1 report && between 10 1000 "$(fields engine whole)" &&
		between 10 1000 "$(fields engine cut)" && between 2 1000 "$(fields engine resets)"
}

# overflows_at_the_end: the engine is unarmed a little longer in each run, so that
# the FIFO fills at every beat near the end of a raster that is just too large for it.
overflows_at_the_end() {
	local height closest=

	for height in 9 10 11 12; do
		stream 3 RASTER_COLUMNS=30:38 "RASTER_LINES=3:$((3 + height))" |
			simulate --raster "8x$height" --layout 1 --rearm 5000 || return
		closest+=" $(fields engine cut closest_cut)"
	done
	echo "cut packets, and the bytes by which they were short:$closest"
	[[ $closest == *' 1,24 '* ]]
}

check "the simulation builds" build_camera

for layout in 0 1 2 3; do
	check "layout $layout: a raster that fills the frame" \
		delivers 3,3,0 --raster 96x20 --layout $layout < <(stream 3)
	for width in 8 13 59; do
		check "layout $layout: lines of $width samples" \
			delivers 2,2,0 --raster "${width}x15" --layout $layout \
			< <(stream 2 "RASTER_COLUMNS=27:$((27 + width))" RASTER_LINES=3:18)
	done
done

# The stream's clock has 1.4 cycles to a pixel. Layout 1 has a FIFO of 64 samples.
check "a FIFO of 4096 samples bridges 4000 clocks of re-arming" \
	delivers 2,2,0 --raster 96x20 --rearm 5600 < <(stream 2)
check "a FIFO of 64 samples bridges 64 clocks" \
	delivers 5,5,0 --raster 96x20 --layout 1 --rearm 89 < <(stream 5)
check "... and with a gap of a line, 160 clocks" \
	delivers 5,5,0 --raster 96x19 --layout 1 --rearm 224 < <(stream 5 RASTER_LINES=0:19)
check "a slower engine gets a cut packet, and is in step for the next raster" \
	delivers 5,3,2 --raster 96x20 --layout 1 --rearm 200 < <(stream 5)
check "an overflow in a raster's last beats still leaves the packet short" overflows_at_the_end

check "disabling in a readout ends the packet, and the next one is whole" \
	delivers 3,2,1 --raster 96x20 < <(
	start "${SMALL[@]}"
	put 28 CONTROL 0
	put 29 CONTROL $ENABLE
	put 49 CONTROL 0
	at 55 end
)

check "random stalls and resets: the default core" \
	survives --raster 96x20 --stall 7000 --rearm 1500 --seed 1 < <(stream 600)
for layout in 1 2 3; do
	check "random stalls and resets: layout $layout" \
		survives --raster 43x17 --layout $layout --stall 400 --seed $layout \
		< <(stream 150 RASTER_COLUMNS=28:71 RASTER_LINES=3:20)
done

finish
