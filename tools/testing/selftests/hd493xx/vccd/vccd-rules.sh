#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The virtual board counts each wrong sequence under its rule, and no right one.
# boards: vccd-rules

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

HD49340=0 HD49323=1 HD49335=2 CDS_ONLY=3 ONE_LINE=4 UNPOWERED=7 UNCLOCKED=8 FAST=9
PICTURE=rows=10-120
BLANKING=rows=260-370

# add_reversed BYTE...: append them to $frame in hex, each with bit 0 first.
add_reversed() {
	local byte bit result

	for byte; do
		result=0
		for bit in {0..7}; do
			result=$((result << 1 | byte >> bit & 1))
		done
		printf -v frame %s%02x "$frame" $result
	done
}

# send BOARD STEP...: leave in $broken a rule's name for each breach of it.
# Beside the steps of vccd-send, 0xWORD is a 16-bit frame, and ADDRESS:VALUE a
# 24-bit frame with the high byte first.
send() {
	local board=$BOARDS$1 step frame steps=() rule count

	for step in "${@:2}"; do
		frame=
		case $step in
		0x*) add_reversed $((step & 255)) $((step >> 8)) ;;
		??:*) add_reversed "0x${step:3:2}" "0x${step:5}" "0x${step:0:2}" ;;
		esac
		steps+=("${frame:-$step}")
	done
	vccd-send "$1" "${steps[@]}" || return

	broken=
	while read -r rule count; do
		while ((count--)); do
			broken+=${broken:+ }$rule
		done
	done <<<"$(<"$board/rules")"$'\n'"$(<"$board/vd_rules")"
	echo 1 >"$board/clear"
}

# counts RULES BOARD STEP...: the steps must break just these rules, once each.
counts() {
	send "${@:2}" && same "$1" "$broken"
}

# too_soon RULE BOARD STEP...: the same for a wait that is cut short. A kernel that
# stalls makes the wait long enough after all, so the steps get three tries.
too_soon() {
	for _ in 1 2 3; do
		send "${@:2}" || return
		[ -z "$broken" ] || break
	done
	same "$1" "$broken"
}

# holds BOARD 'ADDRESS VALUE'
holds() {
	matches "$2" "$(<"$BOARDS$1/registers")"
}

# takes BOARD BYTES 'ADDRESS VALUE'
takes() {
	counts '' "$1" "$2" && holds "$1" "$3"
}

check "a 16-bit frame goes bit 0 first" takes $HD49340 4201 '02 8042'
check "high byte first" takes $HD49335 09504f 'f2 900a'
check "low byte first" takes 4 50094f 'f2 900a'
check "address first, LSB first" takes 5 4f5009 'f2 900a'
check "address first, MSB first" takes 6 f20a90 'f2 900a'
check "the controller cannot send the LSB first" refused 'mode 8' vccd-send $HD49340 mode=8

start=(0x104a +2100 "$PICTURE" 0x904a +2100)
check "HD49340 start-up" counts '' $HD49340 "${start[@]}" 0x0240 0x1d01 0x9003
check "it is calibrated" same 'active 1' "$(state mode) $(state calibrated)"
check "SPI mode 3" counts '' $HD49340 mode=3 sck=5000000 0x0260
check "a short frame" counts frame_length $HD49340 01
check "a long frame" counts frame_length $HD49340 010200
check "SPI mode 1" counts spi_mode $HD49340 mode=1 0x0240
check "a fast SCK" counts sck_rate $HD49340 sck=5100000 0x0240
check "none of those was taken" holds $HD49340 '00 0260'
check "a supply off" counts unpowered $UNPOWERED 0x1d01
check "a test register" counts test_register $HD49340 0x0004
check "a fixed 0 set" counts reserved_bits $HD49340 0x0248
check "a fixed 1 clear" counts reserved_bits $HD49340 0x1003
check "SHA code 0" counts value_range $HD49340 0x1c01
check "SHA for 750 pF with 700" counts sha_c4 $HD49340 0x1e01
check "and if it comes before the calibration" \
	counts sha_c4 $HD49340 0x1e09 0x1e01 "${start[@]}" 0x1d01
check "lead-in at a loop gain of 0.66" counts '' $HD49340 0x944a
check "lead-in at a loop gain of 1.33" counts loop_gain $HD49340 0x984a
check "full power on the slow grade" counts clock_mode $HD49340 0x804a
check "low power at 36 MHz" counts clock_mode $FAST "${start[@]}"
check "full power at 36 MHz" counts '' $FAST 0x804a
check "no wait for the clock" too_soon power_wait $HD49340 pin2=0 pin2=1 "${start[@]}"
check "no wait in reset" too_soon reset_wait $HD49340 "$PICTURE" 0x104a 0x904a +2100
check "no wait for the calibration" \
	too_soon calibration_write $HD49340 0x104a +2100 "$PICTURE" 0x904a +500 0x0240 +2100
check "it is spoiled" same 0 "$(state calibrated)"
check "two different reset words" counts sequence $HD49340 0x1042 +2100 "$PICTURE" 0x904a +2100
check "calibration without pulses" counts no_clock $HD49340 0x104a +2100 pin2=0 0x904a pin2=1 +2100
check "calibration in standby" counts calibration_asleep $HD49340 0x1d11 "${start[@]}" 0x1d01
check "calibration in blanking" \
	counts calibration_in_blanking $HD49340 0x104a +2100 "$BLANKING" 0x904a +2100
check "standby keeps the calibration" counts '' $HD49340 0x1d11 0x1d01 0x0240
check "sleep loses it" counts uncalibrated $HD49340 0x1d09 0x1d01 0x0240

echo 1 >"$VCCD/watch"
check "a write in blanking" counts '' $HD49340 "$BLANKING" 0x1d01
check "a write in the picture" counts active_video $HD49340 "$PICTURE" 0x1d01
echo 0 >"$VCCD/watch"

# A write to address 0 starts the TG.
send $ONE_LINE 000000
echo 1 >"$BOARDS$ONE_LINE/watch"
check "writes that last from one blanking to the next" \
	counts 'active_video active_video' $ONE_LINE sck=1000 000000 000000

vccd-send $HD49340 "$BLANKING" 80b8 "$PICTURE" 81b8
check "the log tells where writes landed" \
	matches '01 1d01 blanking.[0-9 ]+ 01 1d81 picture$' "$(<"$VCCD/writes")"
check "the test word is on the bus" same 0x2aa "$(state bus)"

echo 1 >"$VCCD/fault/spi_skip"
echo 1 >"$VCCD/fault/spi_fail"
check "the second transfer fails" refused 'frame 82b8: Input/output' vccd-send $HD49340 84b8 82b8
check "and is discarded" holds $HD49340 '01 1d21'
check "the next passes" takes $HD49340 80b8 '01 1d01'

setup=(0x0001 0x2001 0x2001 0xe802)
cancel=(+16100 0x6001 +64100 0x2001)
check "HD49323 start-up" counts '' $HD49323 "${setup[@]}" "${cancel[@]}" 0x0000
check "gain -81" counts '' $HD49323 0x1ebc
check "gain -82" counts value_range $HD49323 0x1eb8
check "clamp code 25" counts value_range $HD49323 0xe866
check "offset code 14" counts value_range $HD49323 0x23a1
check "CIF at 20 MHz" counts clock_mode $HD49323 0x2011
check "register 3" counts test_register $HD49323 0x0003
check "SCK above 3 MHz" counts sck_rate $HD49323 sck=3100000 0x0000
check "OFRST early" too_soon reset_wait $HD49323 "${setup[@]}" +12000 0x6001 +64100 0x2001
check "OFRST short" too_soon calibration_write $HD49323 "${setup[@]}" +16100 0x6001 +60000 0x2001
check "no clamp word" counts sequence $HD49323 0x0001 0x2001 "${cancel[@]}"
check "no reset after sleep" counts sequence $HD49323 0xa001 0x2001 0xe802 "${cancel[@]}"

gpio=(/sys/devices/platform/vccd-"$HD49335"/gpiochip*)

# monitor TRIES: the levels that MON shows in so many readings.
monitor() {
	local try seen=()

	for ((try = 0; try < $1 && ${#seen[@]} < 2; try++)); do
		seen[$(gpioget --numeric -c "${gpio[0]##*/}" 3 || echo 2)]=yes
	done
	echo "${!seen[*]}"
}

# with_reset_pulses COMMAND...: meanwhile, reset is asserted for 1 ms in every 16.
with_reset_pulses() {
	local pid status

	exec 3< <(exec gpioset --banner --toggle 1ms,15ms -c "${gpio[0]##*/}" 0=0)
	pid=$!
	read -r -u 3 && "$@"
	status=$?
	kill $pid
	wait $pid
	exec 3<&-
	return $status
}

reset=(pin0=0 pin0=1 +2100)
dll=(f4:0040 f5:1e19 f6:0000 f7:0000)
start=(f2:1009 +2100 "$PICTURE" f2:9009 +2100)
check "HD49335 start-up" \
	counts '' $HD49335 "${reset[@]}" 00:0001 "${dll[@]}" f8:5130 "${start[@]}" f0:8012 f1:1e00
check "MON is low" same 0 "$(monitor 8)"
check "MON = 1" counts '' $HD49335 f4:0041
check "MON toggles" same '0 1' "$(monitor 24)"
check "a 16-bit frame" counts frame_length $HD49335 0x904a
check "address F3" counts test_register $HD49335 f3:0000
check "address F9" counts test_register $HD49335 f9:0000
check "phase 6" counts value_range $HD49335 f8:5136
check "12 DLL steps" counts value_range $HD49335 f5:1219
check "40 MHz divided by 3" counts clock_mode $HD49335 f8:d130
check "a write in hardware reset" counts in_reset $HD49335 pin0=0 f0:8012 pin0=1
check "which restores the defaults" holds $HD49335 '^f0 8000'
check "a reset that ends within a write of 24 ms" with_reset_pulses \
	counts 'in_reset in_reset' $HD49335 sck=1000 00:0001 00:0001
check "no CLK_in" counts no_clock $UNCLOCKED 00:0001
check "no DLL words" counts sequence $HD49335 "${reset[@]}" 00:0001 "${start[@]}"
check "no TG table" \
	counts 'no_clock sequence' $HD49335 "${reset[@]}" "${dll[@]}" f2:1009 +2100 f2:9009 +2100

start=(0x0204 0x48cd 0x0006 0x0007 0x104a +2100 "$PICTURE" 0x904a)
check "CDS-only start-up" counts '' $CDS_ONLY "${start[@]}" +5100 0x8240 0x3301
check "40000 clocks take 5 ms at 8 MHz" \
	too_soon calibration_write $CDS_ONLY "${start[@]}" +3000 0x8240 +5100
check "a 24-bit frame" counts frame_length $CDS_ONLY f0:8012

echo devices >/sys/power/pm_test
echo freeze >/sys/power/state
check "a system suspend loses the registers" holds $HD49340 '01 0001'

finish
