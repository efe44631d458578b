#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The words on the wire, against words worked out from the datasheets: each chip's
# start-up with its waits, and two opposite settings of every control's field.
# boards: frontend-family

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "$0")/../lib/frontend.sh"

A=analogue_gain=171,clamp_level=76,shsw_filter=10,sha_filter=3,lead_in_gain=1,lead_in_lines=2
A+=,output_code=1,invert_msb=1,invert_lsbs=0,reference_timing=2
B=analogue_gain=0,clamp_level=14,shsw_filter=5,sha_filter=1,lead_in_gain=2,lead_in_lines=1
B+=,output_code=2,invert_msb=0,invert_lsbs=1,reference_timing=1

CDS_A=$A,amplifier_bias=5,adc_bias=2,monitor_pin=5,dummy_clamp_threshold=160,dummy_clamp_divisor=2
CDS_B=$B,amplifier_bias=2,adc_bias=1,monitor_pin=2,dummy_clamp_threshold=64,dummy_clamp_divisor=1

TG_A=$CDS_A,h_drive=6,exposure=100,sp1_phase=2,sp2_phase=3,adclk_phase=0,rg_phase=1
TG_A+=,sp1_delay=1,sp2_delay=2,adclk_delay=3,rg_rise_delay=4,rg_fall_delay=5
TG_B=$CDS_B,h_drive=9,exposure=1,sp1_phase=1,sp2_phase=0,adclk_phase=3,rg_phase=2
TG_B+=,sp1_delay=14,sp2_delay=13,adclk_delay=12,rg_rise_delay=11,rg_fall_delay=10

# Standby lasts as long as the test needs it, however slow the kernel.
choose() {
	use_camera "$1"
	echo 100000 >"$SPI/power/autosuspend_delay_ms"
}

# sleeps WORD: that is the last word, and then everything is off.
sleeps() {
	board_shows mode=standby power=1 || return
	trace eval "echo 0 >$SPI/power/autosuspend_delay_ms; sleep 0.1"
	same "$1" "$(traced words)" && board_shows supplies=0 clock=0 tg_enable=0 output_enable=0
}

# patterns WORD...: the four test patterns bring these words, and fill the frame.
patterns() {
	local pattern=0 pixel

	ctl --set-fmt-video pixelformat=RG10
	for pixel in 02aa 0155 00aa 0355; do
		trace capture test_pattern=$((++pattern)) &&
			matches "${!pattern}" "$(traced words)" &&
			same " $pixel"$'\n*' "$(od -A n -t x2 -w2 frame)" || return
	done
}

choose 0
check "HD49340: off after the probe" board_shows supplies=0 clock=0 spi_transfers=0
check "HD49340: start-up" trace capture
check "HD49340: its bytes" same '52-f8 52-f9 04-40 80-78 c0-09 02-40 88-78' "$(traced bytes)"
check "HD49340: its waits" waits 1:2000 2:2000 3:2000
check "HD49340: fields" sends '2b41 16fa 96fa 1540 2b41 9153 1560 2b51' $A,clamp_average=1
check "HD49340: 50 lines to wake, and the waits again" waits 2:2000 3:2000 4:2000
check "HD49340: the opposite" sends '1521 1902 9902 0020 1521 90a3 0000 1531' $B,clamp_average=0
check "HD49340: test patterns" patterns 1581 15e1 15c1 15a1
check "HD49340: sleep" sleeps 15b9

choose 1
check "HD49323: start-up" trace capture
check "HD49323: its bytes" same '80-00 80-04 80-04 40-17 80-06 80-04 00-00 00-01' "$(traced bytes)"
check "HD49323: its waits" waits 1:2000 5:16000 6:64000
check "HD49323: fields" sends '1ebc 0001 2001 2361 e862 6361 2361 1ebc 2b61 9ebc' \
	analogue_gain=-81,clamp_level=56,ccd_offset=12,invert_msb=1
check "HD49323: the opposite" sends '0ffc 0001 2001 20a1 e81e 60a1 20a1 0ffc 24a1 8ffc' \
	analogue_gain=1023,clamp_level=39,ccd_offset=1,invert_msb=0,invert_lsbs=1
check "HD49323: test patterns" patterns 3ca1 30a1 34a1 38a1
check "HD49323: sleep" sleeps b8a1

for chip in 2:HD49335 3:HD49351; do
	choose "${chip%:*}"
	chip=${chip#*:}
	words='00=0001 10=8000 f4=0040 f5=1e19 f6=0000 f7=0000 f8=5130'
	check "$chip: start-up" sends "$words f2=1f09 f2=9f09 f0=8011 f1=1e00 f0=8012 f1=1e02" ''
	check "$chip: the high byte goes first" matches ' f9-90-4f ' "$(traced bytes)"
	check "$chip: its waits" waits 1:2000 9:2000 10:2000
	words='f1=ab08 00=0001 10=8640 f4=0935 f5=1e4e f6=0321 f7=1654 f8=5130'
	check "$chip: fields" sends "$words f2=161f f2=961f f0=a0aa f1=ab08 f0=a0ab f1=ab0a" $TG_A
	words='f1=5504 00=0001 10=87cc f4=064a f5=1eb1 f6=0cde f7=09ab f8=5130'
	check "$chip: the opposite" \
		sends "$words f2=1900 f2=9900 f0=4001 f1=5504 f0=4000 f1=5506" $TG_B
	check "$chip: test patterns" patterns f1=5510 f1=551c f1=5518 f1=5514
	check "$chip: sleep" sleeps f1=5517
	check "$chip: reset is held while it is off" board_shows reset=1
done

for chip in 4:HD49335 5:HD49351; do
	choose "${chip%:*}"
	chip="${chip#*:}, CDS only"
	check "$chip: start-up" sends '0204 f0cd 0006 0007 1f4a 9f4a 8220 1e01 8240 1e11' ''
	check "$chip: its waits" waits 1:2000 6:2000 7:2000
	check "$chip: fields" sends 'ab41 4a2c f0cd 0006 b007 16fa 96fa b540 ab41 b560 ab51' $CDS_A
	check "$chip: the opposite" \
		sends '5521 3214 f0cd 0006 4807 1902 9902 4020 5521 4000 5531' $CDS_B
	check "$chip: test patterns" patterns 5581 55e1 55c1 55a1
	check "$chip: sleep" sleeps 55b9
done

finish
