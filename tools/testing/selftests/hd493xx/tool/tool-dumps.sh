#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool decode reads each kind of dump exactly, and says when a dump is
# not what the options describe.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

WIDTH=38 HEIGHT=6

decode() {
	hd493xx-tool decode --size ${WIDTH}x$HEIGHT "$@"
}

# dump PROGRAM: run an awk program for each sample v, at column x of line y. It
# writes with put(VALUE, BYTES), which is big-endian for negative BYTES.
dump() {
	LC_ALL=C awk -v w=$WIDTH -v h=$HEIGHT '
		function put(value, n, i) {
			for (i = 0; i < n || i < -n; i++)
				printf "%c", int(value / 256 ^ (n < 0 ? -n - 1 - i : i)) % 256
		}
		function junk(bits) { return int(rand() * 2 ^ bits) }
		{ v = $1; x = (NR - 1) % w; y = int((NR - 1) / w) % h; '"$1"' }' samples
}

# Four samples' top bits, and then a byte of their low bits: V4L2_PIX_FMT_Y10P.
MIPI='put(int(v / 4), 1); low += v % 4 * 4 ^ (x % 4)
	if (x == w - 1) put(0, 3 - x % 4)
	if (x % 4 == 3 || x == w - 1) { put(low, 1); low = 0 }'

# analyser: three or four words for each clock, with D0 in bit 0, ADCLK in 10, HD
# in 11 and VD in 12. It starts in mid-line, and has five clocks of blanking in a
# line and two lines of it in a frame. The data is steady only as ADCLK rises.
ANALYSER='
	function clock(value, hd, vd, sync) {
		sync = hd * 2048 + vd * 4096
		put(junk(10) + sync, 2)
		if (junk(1)) put(value + sync, 2)
		put(value + sync, 2)
		put(value + sync + 1024, 2)
	}
	function blank(from, to) { for (; from < to; from++) clock(7, from >= 2, 1) }'
analyser() {
	dump '} '"$ANALYSER"' {
		if (NR == 1) blank(9, w + 5)
		clock(v, x >= 2, y > 0)
		if (x == w - 1) blank(w, w + 5)
		if (x == w - 1 && y == h - 1) { blank(0, w + 5); blank(0, w + 5) }'
}

# reads EXPECTED FILE OPTION...: exactly, from a file and from a pipe, with no note.
reads() {
	decode "${@:3}" "$2" - 2>notes | cmp - "$1" &&
		decode "${@:3}" - - 2>>notes < <(cat "$2") | cmp - "$1" && same '' "$(cat notes)"
}

# advised FILE OPTION...: the options that a note names read the file rightly.
advised() {
	local advice

	advice=$(decode --code binary "${@:2}" "$1" out.raw 2>&1 | grep -m 1 -v 'bytes over' |
		sed -E 's/.*(give|with) --/--/')
	echo "$advice"
	# shellcheck disable=SC2086
	reads "${EXPECTED:-expected}" "$1" --code binary $advice
}

# in_little_memory OPTION...: 96 MiB go through 48 MiB of address space.
in_little_memory() (
	ulimit -v 49152
	yes $'\x55\x04\x55' | head -c 96M |
		hd493xx-tool decode --size 512x480 --code binary "$@" - - >/dev/null
	[ "${PIPESTATUS[2]}" = 0 ]
)

check "the tool builds" build_tool || finish

# Two frames of a noisy mosaic with a bright patch.
awk -v w=$WIDTH -v h=$HEIGHT 'BEGIN {
	srand(1)
	for (n = 0; n < 2 * w * h; n++)
		print (n % w > 25 ? 990 : 40) + (n % w <= 25) * n % 2 * 300 + int(rand() * 9)
}' >samples
dump 'put(v, 2)' >expected
dump 'put(v - v % 4, 2)' >expected-8
tail -c $((2 * WIDTH * HEIGHT)) expected >second

while IFS='|' read -r options program; do
	dump "$program" >in
	# shellcheck disable=SC2086
	check "$options" reads expected in --code binary $options
done <<'END'
--layout le16|put(v + 1024 * junk(6), 2)
--shift 3|put(junk(3) + 8 * v + 8192 * (x < 2), 2)
--layout be16|put(v + 1024 * junk(6), -2)
--layout le32 --shift 22|put(v * 2 ^ 22 + junk(22), 4)
--layout be32 --stride 160|put(v, -4); if (x == w - 1) put(junk(30), 8)
--offset 0x4001|if (NR == 1) for (i = 0; i < 16385; i++) put(i, 1); put(v, 2)
END

dump 'put(int(v / 4), 1)' >8bit
dump "$MIPI" >mipi10
dump 'put(v * 64 + int(v / 16), 2)' >scaled
while read -r file wanted formats; do
	for format in $formats; do
		check "V4L2's $format" reads "$wanted" "$file" --pixel-format "$format"
	done
done <<'END'
8bit expected-8 GREY RGGB GRBG GBRG BA81
expected expected Y10 RG10 BA10 GB10 BG10
mipi10 expected Y10P pRAA pgAA pGAA pBAA
scaled expected Y16 RG16 GR16 GB16 BYR2
END
dump "$MIPI; if (x == w - 1) put(0, 3)" >padded
check "a packed format with padding" reads expected padded --pixel-format pRAA --stride 53
check "--frame counts from the offset" reads second expected --code binary --frame 0 \
	--offset $((2 * WIDTH * HEIGHT))
check "an offset past the end" refused 'has only 912 bytes' \
	decode --code binary --offset 5000000000 expected out.raw

analyser >analyser.bin
sync=(--code binary --clock-bit 10 --hd-bit 11 --vd-bit 12)
check "an analyser's dump, from mid-line and with blanking" reads expected analyser.bin "${sync[@]}"
check "its second frame" reads second analyser.bin "${sync[@]}" --frame 1
check "with VD alone, the lines keep their blanking" reads expected analyser.bin --code binary \
	--clock-bit 10 --vd-bit 12 --size $((WIDTH + 5))x$HEIGHT --crop ${WIDTH}x$HEIGHT+0+0
dump 'put(2 * v + 1, 4); put(2 * v, 4)' >falling.bin
check "the falling edge, and ADCLK below the data" reads expected falling.bin --code binary \
	--layout le32 --shift 1 --clock-bit 0 --clock-edge falling
check "the edge at which the data changes gets a note" matches 'try --clock-edge rising' \
	"$(decode "${sync[@]}" --clock-edge falling analyser.bin out.raw 2>&1)"

# late FIRST: the analyser starts at that clock, with VD low for two lines and no blanking.
late() {
	dump '} '"$ANALYSER"' { if (NR > '"$1"') clock(v, x >= 2, y > 1)' | decode "${sync[@]}" "${@:2}" - -
}
check "a start at the fall of VD" cmp expected <(late 0 2>notes)
for first in 1 $WIDTH $((WIDTH + 20)); do
	check "a start $first clocks into VD's pulse loses that frame" cmp second <(late "$first" 2>notes)
done
check "also with lines to spare" cmp <(head -c $((2 * WIDTH * 3)) second) \
	<(late $((WIDTH + 20)) --size ${WIDTH}x3 2>notes)

head -c 3500 analyser.bin >cut.bin
check "a cut last frame gets a note" matches 'samples of frame 1, which is left out' \
	"$(decode "${sync[@]}" cut.bin out.raw 2>&1)"
while IFS='|' read -r message options; do
	# shellcheck disable=SC2086
	check "refused: $options" refused "$message" decode "${sync[@]}" $options analyser.bin out.raw
done <<'END'
HD falls in frame 0 after 0 lines and 43 clocks|--size 44x6
VD falls in frame 0 after 8 lines|--size 38x9
bit 13 of analyser.bin has no rising edge|--clock-bit 13
END

while IFS='|' read -r kind program; do
	dump "$program" >in
	check "the advice is right for $kind" advised in
done <<'END'
big-endian words|put(v, -2)
big-endian words with a shift|put(v * 16, -2)
samples at the top of the word|put(v * 64, 2)
samples scaled to 16 bits|put(v * 64 + int(v / 16), 2)
a shift above HD and VD|put(v * 4 + (x >= 2) + 2 * (y > 0), 2)
samples at the top, with HD below|put(v * 64 + (x >= 2), 2)
big-endian words with HD and VD|put(v + 1024 * (x >= 2) + 2048 * (y > 0), -2)
a 12-bit receiver|put(v * 4, 2)
32-bit words|put(v, 4)
big-endian 32-bit words|put(v, -4)
an analyser's dump|put(v, 2); put(v, 2); put(v + 8192, 2)
END
check "the advice is right for a needless shift" advised expected --shift 4
EXPECTED=expected-8 check "the advice is right for eight bits" advised 8bit
check "the advice is right for V4L2's packing" advised mipi10 --packed
check "the advice is right for words taken for bytes" advised expected --layout 8bit
check "the picture may begin after a long dark part" matches 'give --shift 2' "$(
	{ head -c $((2 * WIDTH * 1000)) /dev/zero && dump 'put(v * 4, 2)'; } |
		decode --size ${WIDTH}x1012 --code binary - out.raw 2>&1)"
head -c $((WIDTH * HEIGHT)) 8bit >short
check "a short file is told the layout that fits" refused 'exactly one frame with --layout 8bit' \
	decode --code binary short out.raw

while IFS='|' read -r message head; do
	{ printf '%b' "$head" && cat expected; } >in
	check "refused: $head" refused "$message" decode --code binary --frame 1 in out.raw
done <<'END'
is a VCD file.*sigrok-cli -I vcd|$timescale 1 ns $end\n
is a VCD file|META samplerate: 1000\n$date today $end\n
sigrok session.*-O binary|PK\3\4
Saleae|<SALEAE>
is a table|Time [s],Channel 0\n
is a table|\xef\xbb\xbfTime [s],Channel 0\n
a VCD file.*sigrok-cli|\n$date today $end\n
PGM|P5\n38 6\n1023\n
with xz|\xfd7zXZ\x00
with zstd|\x28\xb5\x2f\xfd
with bzip2|BZh91AY&SY
give --offset 22|META samplerate: 1000\n
END
check "and that offset is right" reads expected in --code binary --offset 22
check "refused: gzip's output" refused 'gzip.*unpack' decode --code binary <(gzip <expected) -
dump 'if (NR == 1) print "Id,Time [\302\265s],Items"; printf "%d,0.5,%03X\r\n", NR, v' >table.csv
for file in table.csv samples; do
	check "refused: the text of $file" refused 'is text' decode --code binary $file out.raw
done
check "with eight bits, text gets a note" matches 'looks like text' \
	"$(decode --pixel-format GREY table.csv out.raw 2>&1)"
dump 'put(x < 2 ? 10 : 32 + x, 1)' >printable
dump 'put(x < 2 ? 40 : 128 + 4 * x, 2)' >expected-printable
check "and a picture that is all printable is read" cmp expected-printable \
	<(decode --pixel-format GREY printable - 2>notes)

cp expected own-1.raw
ln -s own-1.raw link.raw
for output in own-1.raw link.raw own-%d.raw; do
	check "the input is not replaced as $output" refused 'it is the input' \
		decode --code gray own-1.raw "$output"
done
check "nor when it is standard input" refused 'it is the input' \
	decode --code gray - link.raw <own-1.raw
check "and it is as it was" cmp expected own-1.raw

check "a long analyser's dump needs little memory" in_little_memory --clock-bit 10
check "so does one that must be unpacked" in_little_memory --layout be32

finish
