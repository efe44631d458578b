#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The commands of the pages on bring-up and measuring print what they show, apart
# from the noise in measured figures.
# boards: spidev-low-byte-first small-low-byte-first

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# Write each command of this board's part to N.sh, and what follows it to N.txt.
split_guide() {
	awk -v board="${BOARD:?}" '
		/^To follow along/ { ours = index($0, "--board " board "``") }
		!ours || /^[^ ]/ { file = ""; next }
		/^  \$ / { n++; printf "" >(file = n ".txt"); sub(/\$ /, ""); continued = 1 }
		continued { print >(n ".sh"); continued = /\\$/; next }
		file { print >file }
		END { print n }' "$TOP"/Documentation/{bring-up,measuring}.rst
}

masked() {
	sed -E 's/[-+]?[0-9]+\.[0-9]+/N/g; /^ *(diff-)?gray|^ *diff-binary/ s/[0-9]+$/N/' |
		sed -E '/^ *Full well/ s/[0-9]+/N/' |
		awk 'NF { $1 = $1; print }'
}

# Progress comes by the clock, and is not in the guide.
as_shown() {
	bash "$1.sh" 2>&1 | sed -E '/^(tuning|measuring|checking) /d' | masked >got
	masked <"$1.txt" | diff - got
}

commands=$(split_guide)
check "the guide has commands for this board" between 5 100 "$commands"

for ((n = 1; n <= commands; n++)); do
	check "$(awk '{ print $1, $2; exit }' "$n.sh")" as_shown $n

	# Words in a wrong order cannot help setting reserved bits.
	! grep -q 'tool wire-order' "$n.sh" || echo 1 >"$VCCD/clear"
done

finish
