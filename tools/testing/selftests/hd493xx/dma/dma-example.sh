#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Zynq examples describe cameras that the boards real-axi-dma and timing-cameras run.
# host: yes
# needs: kernel source

# shellcheck source=tools/testing/selftests/hd493xx/lib/example.sh
. "$(dirname "$0")/../lib/example.sh"

# shared PROPERTY EXAMPLE-NODE BOARD-NODE: both have it, with one value.
shared() {
	local value

	value=$(fdtget example.dtb "$2" "$1") && same "$value" "$(fdtget board.dtb "$3" "$1")"
}

# cells TREE NODE: the channel that a bridge's node asks for, without the engine.
cells() {
	fdtget "$1" "$2" dmas | cut -d ' ' -f 2-
}

check "both compile" compile "$TOP/dt-bindings/examples/zynq-zed-hd49340.dts" xilinx real-axi-dma
endpoint=$(node example.dtb camera_out)
camera=${endpoint%/port/*}
bridge=$(node board.dtb bridge0)
engines=("$(node example.dtb camera_dma)" "$(node board.dtb dma0)")

check "the example starts in differential Gray, which dma-frames chooses by the control" \
	same 3 "$(fdtget example.dtb "$camera" renesas,default-output-code)"
check "the bridges use the same channel" \
	same "$(cells board.dtb "$bridge")" "$(cells example.dtb /capture)"
fdtput -d example.dtb "$camera" renesas,default-output-code
fdtput -d example.dtb /capture dmas
fdtput -d board.dtb "$bridge" dmas

check "the front ends agree in all else" agree "$camera" frontend0
check "their endpoints agree" agree "$endpoint" frontend_out0
check "the bridges agree" agree /capture bridge0
check "their endpoints agree too" agree "$(node example.dtb capture_in)" bridge_in0
check "the pixel clocks agree" \
	shared clock-frequency "$(node example.dtb pixel_clock)" "$(node board.dtb vccd0)"
for property in compatible xlnx,addrwidth xlnx,sg-length-width; do
	check "the engines agree in $property" shared $property "${engines[@]}"
done
check "their buses are as wide" \
	shared xlnx,datawidth "${engines[0]}/dma-channel" "${engines[1]}/dma-channel"

check "the example with our timing generator compiles" \
	compile "$TOP/dt-bindings/examples/zynq-zed-ccd-timing.dts" xilinx timing-cameras
# On the virtual board, the generator shares the front end's bus.
fdtput example.dtb "$(node example.dtb timing)" reg 1
check "its front end is one that timing-frames runs" agree "$camera" frontend9
check "and so is its generator" agree "$(node example.dtb timing)" tg9

finish
