# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
#
# Sum up nextpnr's logs: each design's size, and its clocks' limits after routing.
# Fail if a 20 MHz pixel clock, or a 10 MHz SCK, is too fast.

function summary(    i, name, mhz, limit) {
	printf "%s: %d logic cells and %d block RAMs of an iCE40 HX8K\n", design, cells, rams
	for (i = 1; i <= clocks; i++) {
		name = order[i]
		printf "  %-12s %6.1f MHz\n", name, fmax[name]
		mhz = name == "clk_fast" ? fmax[name] / 7 : fmax[name]
		if (name ~ /^(clk|clk_fast|adclk)$/ && (!limit || mhz < limit))
			limit = mhz
	}
	printf "  %-12s %6.1f MHz\n", "pixel clock", limit
	if (limit < 20 || "sck" in fmax && fmax["sck"] < 10) {
		print design " does not meet its timing"
		failed = 1
	}
	clocks = 0
	split("", fmax)
}

FNR == 1 {
	if (design)
		summary()
	design = FILENAME
	gsub(/.*\/|\.report$/, "", design)
}

$2 == "ICESTORM_LC:" { cells = $3 + 0 }
$2 == "ICESTORM_RAM:" { rams = $3 + 0 }

/Max frequency for clock/ {
	name = $6
	gsub(/\$.*|[':]/, "", name)
	if (!(name in fmax))
		order[++clocks] = name
	fmax[name] = $7 + 0
}

END {
	summary()
	exit failed
}
