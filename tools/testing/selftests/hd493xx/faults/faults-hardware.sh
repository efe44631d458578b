#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The front end's serial port, supplies, clock or VD fail, its program dies, or
# the CPU is taken from it.
# boards: faults-chips
# vm: --ideal --timeout 600

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# Cameras 5 and 6 cannot switch their power. The debug kernel gets one chip of each
# kind of sequence, and one alone where the chips share their code.
switched=(0 1 2 3 4 6) all=(0 1 2 3 4 5 6) some=(0 1 2 5)
[ "$KERNEL" != debug ] || switched=(1) all=(0 1 2) some=(1)

check "an SPI failure at each position of start-up, from off and from standby" \
	faults-hardware start-up "${all[@]}"
check "SPI failures at stream-off do not keep the power on" faults-hardware shut-down "${some[@]}"
check "a failed write is retried in the next blanking" faults-hardware retry "${all[@]}"
check "a lasting failure is reported, and the controls follow the chip" \
	faults-hardware lasting "${all[@]}"
check "each supply, and the clock, fails to come on" faults-hardware power "${switched[@]}"
check "stream-on times out without VD's interrupt" faults-hardware no-vd "${all[@]}"
check "a program is killed at any moment" faults-hardware kill "${some[@]}"
check "on a busy CPU the calibration begins in the picture" faults-hardware busy 0 1
# The debug kernel takes longer to show the board's state than to send a word.
[ "$KERNEL" = debug ] ||
	check "a calibration that was held up is repeated" faults-hardware held-up 7
check "so far no rule is broken" no_broken_rule rules vd_rules
check "controls are still written when VD's interrupt stops" faults-hardware vd-lost "${some[@]}"

finish --no-vd
