#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The STM32MP1 example describes the camera that the board real-dcmi runs.
# host: yes
# needs: kernel source

# shellcheck source=tools/testing/selftests/hd493xx/lib/example.sh
. "$(dirname "$0")/../lib/example.sh"

EXAMPLE=$TOP/dt-bindings/examples/stm32mp157c-ev1-hd49340.dts

# refers PROPERTY LABEL: the example's camera has that node in that property.
refers() {
	same "$(fdtget example.dtb "$(node example.dtb "$2")" phandle)" \
		"$(fdtget example.dtb "$camera" "$1")"
}

check "both compile" compile "$EXAMPLE" st real-dcmi
endpoint=$(node example.dtb camera_out)
camera=${endpoint%/port/*}

check "the front ends agree" agree "$camera" frontend0
check "their endpoints agree" agree "$endpoint" frontend_out0
check "the DCMIs' endpoints agree" agree "$(node example.dtb dcmi_0)" bridge_in0
check "the pixel clocks agree" same \
	"$(fdtget board.dtb "$(node board.dtb vccd0)" clock-frequency)" \
	"$(fdtget example.dtb "$(node example.dtb pixel_clock)" clock-frequency)"
for supply in avdd dvdd drdvdd; do
	check "$supply is the rail of the SoC's pins" refers $supply-supply vdd
done
check "the wiring page shows the example's nodes" diff -w <(sed -n '/^&dcmi_0/,$p' "$EXAMPLE") \
	<(sed -n '/^ *&dcmi_0/,$p' "$TOP/Documentation/wiring.rst")

finish
