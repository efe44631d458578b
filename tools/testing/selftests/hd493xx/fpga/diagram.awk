# SPDX-License-Identifier: GPL-2.0-only
#
# Draw the camera's traces as SVG. Before each trace, the command line sets:
#   title       the panel's heading
#   pins        the names of those to show
#   from, to    the steps to show, counted from the first VD
#   tick        the steps between two marks of the scale
#   unit        the steps in the scale's unit

function x(step) {
	return sprintf("%.1f", LEFT + (step - first) * WIDTH / (last - first))
}

function text(left, top, anchor, words) {
	body = body sprintf("<text x=\"%s\" y=\"%d\" text-anchor=\"%s\">%s</text>\n",
			    left, top, anchor, words)
}

function path(steps, colour) {
	body = body sprintf("<path d=\"%s\" fill=\"none\" stroke=\"%s\"/>\n", steps, colour)
}

function begin_panel(    step) {
	first = from
	last = to
	count = split(pins, shown)
	text(10, bottom + 24, "start", title)
	top = bottom + 36
	bottom = top + count * ROW + 16

	for (step = from; step <= to; step += tick) {
		path("M" x(step) " " top "v" count * ROW, "#ddd")
		text(x(step), bottom - 2, "middle", (step - from) / unit)
	}
}

function end_panel(    i) {
	for (i = 1; i <= count; i++) {
		text(LEFT - 8, top + i * ROW - 8, "end", shown[i])
		path(line[i] "H" x(last), "#036")
	}
}

BEGIN {
	LEFT = 80; WIDTH = 700; ROW = 24
	count = split("XV1 XV2 XV3 XV4 XSG XSUB OBP PBLK VD HSYNC VSYNC STROBE AMP_OFF " \
		      "H1 H2 RG SPBLK SPSIG ADCLK", names)
	for (; count; count--)
		weight[names[count]] = 2 ^ (count - 1)
}

FNR == 1 { end_panel(); begin_panel(); next }
FNR == 2 { vd = $1 }

$1 - vd < last {
	for (i = 1; i <= count; i++) {
		y = top + i * ROW - (int($2 / weight[shown[i]]) % 2 ? 19 : 5)
		if ($1 - vd <= first)
			line[i] = "M" LEFT " " y
		else if (y != level[i])
			line[i] = line[i] "H" x($1 - vd) "V" y
		level[i] = y
	}
}

END {
	end_panel()
	print "<!-- SPDX-License-Identifier: GPL-2.0-only -->"
	print "<!-- Drawn from the simulation by the selftest fpga-diagram -->"
	printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"800\" height=\"%d\" ", bottom + 10
	print "font-family=\"sans-serif\" font-size=\"12\">"
	print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
	print body "</svg>"
}
