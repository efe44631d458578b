#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The timing generator's SPI port and pins, and that the models refuse wrong pulses.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/fpga/lib.sh
. "$(dirname "$0")/lib.sh"

# REST in testbench.v
REST=$((0x321fa))

# answers TEXT [OPTION]... <SCRIPT
answers() {
	simulate "${@:2}" && same "$1" "$(sed -n 's/^read //p' report | xargs)"
}

# repeat COUNT WORD
repeat() {
	seq "$1" | sed "s/.*/$2/" | xargs
}

# every_register OPTION...: ones written everywhere leave just the documented bits.
every_register() {
	answers "00 43434454 00010000 $(repeat 6 00000000) 0000003f $(repeat 3 ffffffff) $(
		repeat 4 00000000) 0000ffff 0000ffff 00001fff 0000000f 0000ffff 0000ffff $(
		repeat 15 ffffffff) 00013fff 00013fff $(repeat 4 00003fff) $(repeat 85 00000000)" \
		"$@" <<-END
		0 spi 00 $(repeat 7 ffffffff) fffffffc $(repeat 4 ffffffff) fffffff8 $(repeat 115 ffffffff)
		0 spi 80 $(repeat 128 00000000)
		0 end
	END
}

# rests <SCRIPT: no pin ever leaves its resting level.
rests() {
	simulate --trace trace && same "0 $REST" "$(cat trace)"
}

# edges BIT: the clocks after the first VD at which a pin changes.
edges() {
	awk -v bit="$1" '{ level = int($2 / 2 ^ bit) % 2 }
		NR == 2 { vd = $1 }
		NR > 1 && level != before { print ($1 - vd) / 14 }
		{ before = level }' trace | xargs
}

# has_edges 'BIT CLOCK...'... <SCRIPT
has_edges() {
	local pin

	simulate --ccd icx204 --trace trace || return
	for pin; do
		same "$pin" "${pin%% *} $(edges "${pin%% *}")" || return
	done
}

# inverts BIT: that bit of POLARITY flips that pin, and no other, while it runs.
inverts() {
	local polarity pins=()

	for polarity in 0x1fa "0x1fa^1<<$1"; do
		{
			start "${SMALL[@]}" "POLARITY=$polarity"
			at 1 end
		} | camera --trace trace - >/dev/null 2>&1
		pins+=("$(tail -n 1 trace | cut -d ' ' -f 2)")
	done
	same $((1 << $1)) $((pins[0] ^ pins[1]))
}

all_invert() {
	local bit

	for bit in {0..12}; do
		inverts "$bit" || return
	done
}

# two_frames [NAME=VALUE]...
two_frames() {
	start "${SMALL[@]}" "$@"
	at 40 end
}

check "the simulation builds" build_camera

check "every register reads back" every_register
check "... with SCK as fast as the pixel clock" every_register --clock 5500000 --sck 5500000
check "... and with a slow SCK" every_register --sck 1000000
check "a value that is cut short is discarded" answers '09 12345678 00000007' <<-END
	0 spi 0a 00000007
	0 spi 09 12345678 9abcdef
	0 spi 0
	0 spi 89 0000000000000000
	0 end
END
check "PENDING is set in a read straight after the commit" \
	answers '02 00000003' --clock 5500000 --sck 5500000 < <(
	start "${SMALL[@]}" | sed "s/^$START_NS/0/"
	echo "400000 spi 0c $(value $COMMIT)"
	echo "400000 spi 82 00000000"
	echo "400000 end"
)

check "the pins rest until the generator is enabled" rests < <(two_frames | grep -v 'spi 07')
check "the pins rest until it is set up" rests < <(two_frames | grep -v 'spi 0c')
check "the pins rest again after it" simulate --trace trace < <(
	start "${SMALL[@]}"
	put 7 CONTROL 0
	at 12 end
)
check "... at the same levels" matches " $REST\$" "$(tail -n 1 trace)"
check "a reset stops it, and clears the registers" answers "02 $(repeat 41 00000000)" < <(
	start "${SMALL[@]}"
	at 3 reset 1
	at 4 reset 0
	get 40 STATUS 41
	at 41 end
)
for fault in 'reset 1/reset 0' 'clock 0/clock 1'; do
	check "after '${fault%/*}' every read gives 0, until '${fault#*/}'" \
		answers "00 43434454 $(repeat 3 '00 00000000') 00 43434454" <<-END
		10000 spi 80 00000000
		20000 ${fault%/*}
		30000 spi 80 00000000
		40000 spi 80 00000000
		50000 spi 80 00000000
		60000 ${fault#*/}
		70000 spi 80 00000000
		70000 end
	END
done

check "the ICX204's first three lines have the edges of the example" has_edges \
	'0 39 119 1307 1387 2575 2655' '1 0 99 162 806 1268 1367 2536 2635' \
	'2 39 119 1307 1387 2575 2655' '3 59 139 1327 1407 2595 2675' '4 804 855' \
	'5 1327 1376 2595 2644' '6 3769 3799' '7 0 162 1268 1430 2536 2698' '8 0 1268' \
	'9 1480 2504' '10 1280 2548' < <(
	start "${ICX204[@]}" PBLK=0:162 RASTER_COLUMNS=200:1224 RASTER_LINES=1:2
	echo "$((START_NS + 3 * 1268 * CLOCK_NS)) end"
)
check "each bit of POLARITY inverts its pin" all_invert

for clock in 5500000 20000000 36000000; do
	check "the HD49340's timing is met at $clock Hz" simulate --clock $clock --sck 5000000 \
		< <(two_frames)
	# shellcheck disable=SC2086
	check "the HD49335's timing is met at $clock Hz" simulate --clock $clock --sck 5000000 \
		--chip hd49335 < <(two_frames $HD49335)
done
check "the HD49340's ADCLK may rise as late as step 6" simulate < <(two_frames ADCLK=0x1fc0)
for clock in 5500000 20000000; do
	# shellcheck disable=SC2086
	check "the HD49323's timing is met at $clock Hz" simulate --clock $clock --sck 5000000 \
		--chip hd49323 < <(two_frames $HD49323)
done

while read -r setting complaint; do
	check "the models refuse $setting" refused "$complaint" simulate < <(two_frames "$setting")
done <<-END
	SPSIG=0x23ff the wrong time apart
	SPBLK=0x3fcf the wrong width
	ADCLK=0x3f80 just after a sample
	ADCLK=0x00fe within 5 ns of OBP
	ADCLK=0x000c high too briefly
	ADCLK=0x0e38 more than once in a clock
	OBP=40:50 are not black
	OBP=74:76 wider than two clocks
	XV4=2:21 keeps the rows apart
	XV2=10:15 holds the charge
	XV4=4:21 change at once
	XSG=5:6 the driver floats
	XSUB=8:40 outside horizontal blanking
	H_STOP=0:10 during a vertical transfer
	H2=0x3f00 not opposites
END

check "a bad script is refused, with its line" refused '^-:2: expected a time' \
	simulate <<<$'0 spi 80\n5 spi 0x80\n9 end'
check "... and one that never ends" refused 'must be "end"' simulate <<<'0 spi 80'

finish
