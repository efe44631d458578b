#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Worked by hand, the DMA engines and the logic before them do what
# Documentation/development/virtual-dma.rst says. Numbers are in hex, and a raster
# has 400 x 56 x 2 = af00 bytes.
# boards: vccd-registers
# vm: --ideal
# kernels: lts
# arch: arm64 armhf

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

PROBE=/sys/kernel/debug/dma-probe
DRIVER=/sys/bus/platform/drivers/dma-probe

# run COMMAND...: give each to tools/vm/neighbours/dma-probe.
run() {
	local command

	for command; do
		echo "$command" >$PROBE/command || return
	done
}

# finds EXPECTED COMMAND...: the result of the last one.
finds() {
	local found

	run "${@:2}" || return
	read -r found <$PROBE/result
	printf -v found %x "$found"
	same "$1" "$found"
}

# turn FILE=VALUE...
turn() {
	local setting

	for setting; do
		echo "${setting#*=}" >"$VCCD/${setting%=*}"
	done
}

# use NUMBER: choose an engine, and stop the one before. Sets $buffer.
use() {
	if [ -n "${engine:-}" ]; then
		turn fault/clock_stop=1
		echo "$engine" >$DRIVER/unbind
	fi
	VCCD=$BOARDS$1 engine=b0${1}0000.dma-controller
	echo dma-probe >"/sys/bus/platform/devices/$engine/driver_override"
	echo "$engine" >$DRIVER/bind
	run erase
	read -r buffer <$PROBE/result
}

# at OFFSET: that place in the buffer, as the engine sees it.
at() {
	printf %x $((buffer + 0x$1))
}

# start COMMAND...: run them in no time at all, and let three frames pass.
start() {
	turn fault/clock_stop=1
	run erase "$@"
	turn fault/clock_stop=0
	sleep 0.03
}

# simple LENGTH: one transfer of AXI DMA in simple mode, from a reset.
simple() {
	start 'write 30 4' 'write 30 1' "write 48 $buffer" "write 58 $1"
}

# stale SAMPLES LENGTH: what waits in a FIFO of that size after a whole packet.
stale() {
	turn "fifo_samples=$1"
	simple 10000
	finds "$2" 'write 58 10000' 'read 58'
}

# overflows LATENCY: set $lost to the packets that are cut in about 27 frames.
overflows() {
	turn "dma_irq_latency_us=$1"
	lost=$(state dma_overflows)
	start 'write 30 4' 'write 30 1001' "write 48 $buffer" 'write 58 10000'
	lost=$(($(state dma_overflows) - lost))
}

# descriptors CONTROL: a chain of three, at the end of the buffer, for 4000 bytes each.
descriptors() {
	local commands=() i

	for i in 0 1 2; do
		commands+=("store 1f${i}00 $(at 1f$((i + 1))00)" "store 1f${i}08 $(at $((4000 * i)))"
			"store 1f${i}18 4000" "store 1f${i}1c 0")
	done
	start 'write 30 4' "${commands[@]}" "write 38 $(at 1f000)" "write 30 $1" \
		"write 40 $(at 1f200)"
}

# request LAST_BYTE [COMMAND...]: a transfer of AXI DMAC, after one that empties the FIFO.
request() {
	start 'write 400 0' 'write 400 1' "write 410 $buffer" "write 418 $1" 'write 408 1' \
		'read 450' erase 'write 408 1' "${@:2}"
}

# video CONTROL [COMMAND...]: start VDMA, with its second frame store at 10000 and the others at 0.
video() {
	start 'write 30 4' "write 30 $1" "write ac $buffer" "write b0 $(at 10000)" \
		"write b4 $buffer" 'write a4 320' 'write a8 320' "${@:2}"
}

check "the kernel's drivers take all five engines" same 5 \
	"$(find /sys/bus/platform/drivers/{xilinx-vdma,dma-axi-dmac} -name '*.dma-controller' | wc -l)"
check "they pin the board" refused 'in use' rmmod vccd
rmmod xilinx_dma dma-axi-dmac

use 0
check "AXI DMA is halted after a reset" finds 1 'write 30 4' 'read 34'
simple 10000
check "a packet ends its transfer" finds 1002 'read 34'
check "its length can be read" finds af00 'read 58'
check "and so much is in memory" finds af00 filled
check "unarmed, it takes four beats beyond the FIFO" stale 1024 810
check "a cut packet lacks at least 16 bytes" stale 22390 aef0
check "a packet that fits the FIFO is whole" stale 22392 af00
turn fifo_samples=4096 fault/dma_short=1
simple 10000
check "a short packet" finds 5780 'read 58'
turn fault/dma_long=1
simple af00
check "a long packet is an internal error, and halts" finds 5011 'read 34'
turn fault/dma_error=1
simple af00
check "a bus error halts without a completion" finds 4021 'read 34'
check "and only a reset ends that" finds 4021 'write 30 1' 'read 34'
turn fault/vd_stop=1
simple af00
check "without VD nothing comes" finds 0 filled
check "and an armed channel does not halt" finds 0 'write 30 0' 'read 34'
check "until it is reset" finds 1 'write 30 4' 'read 34'

use 1
descriptors 10001
check "scatter-gather: the first descriptor starts the packet" finds 88004000 'load 1f01c'
check "the last one ends it" finds 84002f00 'load 1f21c'
check "the channel is idle at the tail" finds 100a 'read 34'
check "the current descriptor is read-only while it runs" \
	finds "$(at 1f200)" "write 38 $(at 1f000)" 'read 38'
check "a descriptor that is already complete is an error" \
	finds 5109 "write 40 $(at 1f300)" 'read 34'
descriptors 20001
check "one packet does not reach a threshold of two" finds a 'read 34'

use 2
start 'write 400 1' "write 410 $buffer" 'write 418 ffff' 'write 40c 6' 'write 408 1'
check "AXI DMAC: what waited in the FIFO comes first" finds 2000 'read 44c'
check "and is reported as partial" finds 80000001 'read 428'
check "until its number is read" finds 1 'read 450' 'read 428'
request aeff
check "a packet that fits is not partial" finds 3 'read 428'
request 3fff "write 410 $(at 10000)" 'write 418 ffff' 'write 408 1'
check "after a long packet, the next request waits for TUSER" finds 1af00 filled
turn fault/dma_error=1
request aeff
check "a bus error goes unreported" finds 3 'read 428'
check "though half is missing" finds 5780 filled

use 3
video 10003
run 'write a0 38' 'poll 34 1000'
check "VDMA interrupts only when the next frame has begun, in the next store" \
	between $((0x10004)) $((0x10320)) $(($(<$PROBE/result)))
video 10001 'write 28 100' 'write a0 38'
check "parked, it leaves the other stores alone" finds ffffffff 'load 0'
check "and finds no fault in whole frames" finds 1000 'read 34'
turn fault/clock_stop=1 fault/dma_short=1
video 10001 'write a0 38'
check "a short frame is SOFEarlyErr, and does not halt" finds 5090 'read 34'
turn fault/clock_stop=1 fault/dma_long=1
video 10001 'write a0 38'
check "a long frame is SOFLateErr" finds 5800 'read 34'

use 4
turn fault/vd_stop=1
simple 10000
turn fault/vd_stop=0
check "a poll with interrupts off sees a raster pass, and VD" finds af00 'write 30 0' 'poll 34 1'
# 4096 samples and four beats last 205.2 us at 20 MHz.
run 'rearm 10000'
overflows 205
check "no packet is cut while the FIFO covers the latency" same 0 "$lost"
overflows 206
check "and a microsecond more cuts every second one" between 10 30 "$lost"
run 'write 30 4'

for board in "$BOARDS"*; do
	check "${board##*/}: nobody calibrated the chip, and that is all" \
		matches '^uncalibrated [0-9]+$' "$(grep -v ' 0$' "$board/rules")"
done
check "the board can be unloaded" rmmod dma-probe vccd
modprobe -a vccd xilinx_dma dma-axi-dmac dma-probe

finish
