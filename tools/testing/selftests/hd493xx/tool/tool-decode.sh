#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool decode: every code and layout, every file format, and bad input.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

decode() {
	hd493xx-tool decode "$@"
}

# round_trip CODE INVERT WIDTH REFERENCE CONTINUOUS: three seeded random lines,
# coded by the datasheet's steps with junk in the spare bits, must come back.
round_trip() {
	local code=$1 invert=$2 width=$3 reference=$4 continuous=$5
	local n column word samples=() pins=() expected=()

	for ((n = 0; n < 3 * width; n++)); do
		samples[n]=$((RANDOM & 1023))
		column=$((n % width))
		word=${samples[n]}
		expected[n]=$word

		if [[ $code == diff-* ]] && ((column != reference && column != reference + 1)); then
			word=$((word - (n < 2 ? 0 : samples[n - 2]) & 1023))
			((column > reference || (continuous && n >= width))) || expected[n]=0
		fi
		[[ $code != *gray ]] || word=$((word ^ word >> 1))
		pins[n]=$((word ^ invert | RANDOM << 10))
	done

	[ "$continuous" = 1 ] || continuous=
	same "${expected[*]}" "$(words "${pins[@]}" | decode --size "${width}x3" --code "$code" \
		--invert "$invert" --reference "$reference" ${continuous:+--continuous} - - | numbers)"
}

every_raster() {
	local invert raster

	for invert in 0 0x200 0x1ff 0x3ff; do
		for raster in '12 0 0' '12 3 0' '12 8 1' '13 9 1' '13 11 1' '77 70 1' '77 2 0'; do
			# shellcheck disable=SC2086
			round_trip "$1" $invert $raster || ! echo "mask $invert, raster $raster" ||
				return
		done
	done
}

# gives EXPECTED 'WORD...' OPTION...
gives() {
	# shellcheck disable=SC2086
	same "$1" "$(words $2 | decode --code binary "${@:3}" - - | numbers)"
}

# A 64 x 64 mosaic of one colour, 400, 200 and 100 LSB above a black of 48.
mosaic() {
	local -A level=([r]=448 [g]=248 [b]=148)
	local n samples=()

	for ((n = 0; n < 64 * 64; n++)); do
		samples[n]=${level[${1:n / 64 % 2 * 2 + n % 2:1}]}
	done
	words "${samples[@]}"
}

# The centre pixel, in LSB, as dcraw develops it: linear sRGB, no white balance.
developed() {
	dcraw -c -4 -r 1 1 1 1 "$1" |
		magick - -crop 1x1+32+32 -format \
			'%[fx:round(r*975)] %[fx:round(g*975)] %[fx:round(b*975)]' info:
}

# colours PICTURE: each colour that it has, in eight bits.
colours() {
	magick "$1" -unique-colors -endian LSB rgb:- | numbers |
		awk '{ for (i = 1; i <= NF; i++) $i = int($i / 257 + 0.5); print }'
}

# unchanged REGEX COMMAND...: COMMAND fails, and leaves the folder "kept" alone.
unchanged() {
	refused "$@" && same 'kept/out.raw old' "$(find kept -mindepth 1) $(cat kept/out.raw)"
}

piped() {
	decode "${@:2}" < <(cat "$1")
}

with_small_disk() {
	(trap '' XFSZ && ulimit -f 1 && decode "$@")
}

appended() {
	decode "${small[@]}" "$@" - >>kept/out.raw
}

# interrupted INPUT OPTION...: SIGTERM comes once the output has begun, and must
# end the tool though its pipe stays open.
interrupted() {
	local pid

	rm -f pipe
	mkfifo pipe
	timeout --foreground -s KILL 20 hd493xx-tool decode "${@:2}" pipe kept/out.raw &
	pid=$!
	exec 3>pipe
	cat "$1" >&3
	until [ -n "$(find kept -name 0 -size +0)" ]; do
		kill -0 $pid || return 0
		sleep 0.01
	done
	kill $pid
	wait $pid
	echo "status $?"
	exec 3>&-
	return 1
}

long_pipe() (
	ulimit -v 65536
	same $((256 << 20)) "$(head -c 256M /dev/zero |
		decode --size 512x512 --code gray - - 2>/dev/null | wc -c)"
)

RANDOM=49340
check "the tool builds" build_tool || finish

check "a case worked out from the datasheet: differential Gray across two lines" \
	same '0 0 32 33 600 601 32 34' \
	"$(words 0x3ff 0x3ff 0x030 0x031 0x324 0x324 0x030 0x033 |
		decode --size 4x2 --code diff-gray --reference 2 --continuous - - | numbers)"
for code in binary gray diff-binary diff-gray; do
	check "$code is exact with every inversion and kind of raster" every_raster $code
done

check "--shift" gives '1 1023' '0x003f 0xffe0' --size 2x1 --shift 5 --invert 0
check "--packed" gives '1 2 3 1023' '0x0801 0xc030 0x03ff 0' --size 4x1 --packed
check "--stride" gives '1 2 3 4' '1 2 99 3 4 99' --size 2x2 --stride 6
check "--crop" gives '5 6' '1 2 3 4 5 6' --size 3x2 --crop 2x1+1+1
check "--frame" gives '3 4' '1 2 3 4 5 6' --size 2x1 --frame 1
check "--invert 200 is hexadecimal" gives '513' '1' --size 1x1 --invert 200
check "--invert 512 is decimal" gives '513' '1' --size 1x1 --invert 512

words 0 1 512 1023 >one.bin
words 0 1 512 1023 4 5 6 7 >two.bin
small=(--size 2x2 --code binary)

decode "${small[@]}" two.bin two.raw
check "a raw file holds every frame" cmp two.bin two.raw
decode "${small[@]}" one.bin one.PGM
check "PGM" cmp one.PGM <(printf 'P5\n2 2\n1023\n\0\0\0\1\2\0\3\377')
decode "${small[@]}" two.bin 'frame-%02d.png'
check "PNG is scaled to 16 bits" same '0 64 32800 65535' \
	"$(magick frame-00.png -endian LSB gray:- | numbers)"
decode "${small[@]}" --frame 1 two.bin second.png
check "a numbered name gives a file for each frame" cmp second.png frame-01.png
decode "${small[@]}" --frame 1 two.bin only-%d.png
check "and one frame keeps its number" same only-1.png "$(echo only-*)"
check "a picture that is mostly lost gets a note" matches 'before 6 are lost.*--continuous' \
	"$(decode --size 8x1 --code diff-gray --reference 6 two.bin lost.raw 2>&1)"

for order in rggb grbg gbrg bggr; do
	mosaic $order | decode --size 64x64 --code binary --color-filter $order \
		--black-level 48 - $order.dng
	check "dcraw finds the colours and the black level of a $order DNG" \
		same '400 200 100' "$(developed $order.dng)"
done
mosaic gggg | decode --size 64x64 --code binary --black-level 48 - mono.dng 2>/dev/null
check "dcraw opens a monochrome DNG" same '200 200 200' "$(developed mono.dng)"

# Light of 400, 200 and 100 in 975 is 171.6, 125.0 and 90.1 in 255 by sRGB's curve.
for order in rggb grbg gbrg bggr; do
	mosaic $order | decode --size 64x64 --code binary --color-filter $order \
		--black-level 48 - $order.png
	check "every pixel of a $order PNG has the scene's colour" \
		same '172 125 90' "$(colours $order.png)"
done
mosaic grbg >grbg.bin
grbg=(--size 64x64 --pixel-format BA10 --black-level 48 grbg.bin)
decode "${grbg[@]}" --crop 9x9+1+1 cropped.png
check "a V4L2 format's colour order follows the crop" same '172 125 90' "$(colours cropped.png)"
decode "${grbg[@]}" --linear linear.png
check "--linear leaves the curve out" same '105 52 26' "$(colours linear.png)"
decode "${grbg[@]}" --white-balance 0.5,2 balanced.png
check "--white-balance makes the scene grey" same '172 172 172' "$(colours balanced.png)"
decode "${grbg[@]}" --white-balance auto auto.png
check "and auto finds the same gains" cmp balanced.png auto.png
decode "${grbg[@]}" --white-balance auto auto.dng
check "a DNG records them" matches 'Camera multipliers: 0.50* 1.0* 2.0* ' "$(dcraw -i -v auto.dng)"
words 0 100 0 100 0 200 0 200 0 300 0 300 |
	decode --size 4x3 --pixel-format BA10 --black-level 0 - ramp.png
check "a missing colour is its neighbours' mean, 200 in 1023" same 122 \
	"$(magick ramp.png -format '%[fx:round(255*p{2,1}.r)]' info:)"
decode "${small[@]}" --black-level 512 one.bin dark.png
check "a grey PNG is less the black level, if one is given" same '0 0 0 65535' \
	"$(magick dark.png -endian LSB gray:- | numbers)"
check "a format without colours says that it ignores them" matches 'only PNG and DNG' \
	"$(decode "${small[@]}" --color-filter rggb one.bin plain.pgm 2>&1)"

echo old >target.raw
chmod 640 target.raw
ln -s target.raw link.raw
decode "${small[@]}" one.bin link.raw
check "an output keeps its link and its mode" same 'target.raw 640 8' \
	"$(readlink link.raw) $(stat -c '%a %s' target.raw)"
check "256 MiB pass through a pipe in 64 MiB of address space" long_pipe

mkdir kept
echo old >kept/out.raw
head -c 13 two.bin >cut.bin
mosaic rggb >large.bin
check "a cut last frame is left out" same '0 1 512 1023' \
	"$(decode "${small[@]}" cut.bin - 2>note.txt | numbers)"
check "and the note has both numbers" grep 'has 13 bytes.* takes 8.* 5 bytes over' note.txt
check "so has a cut pipe's" matches 'has 13 bytes.* takes 8' \
	"$(piped cut.bin "${small[@]}" - cut.raw 2>&1)"
check "and that for one frame of a cut file" matches 'has 13 bytes.* takes 8' \
	"$(decode "${small[@]}" --frame 0 cut.bin cut.raw 2>&1)"
check "a pipe with no whole frame leaves none of a series" unchanged 'has 13 bytes' \
	piped cut.bin --size 4x2 --code binary - kept/%d.png
check "an empty input" unchanged 'has 0 bytes' decode "${small[@]}" /dev/null kept/out.raw
check "a missing input" unchanged 'none.bin: No such' decode "${small[@]}" none.bin kept/out.raw
check "a frame past the last" unchanged 'last frame of two.bin is 1' \
	decode "${small[@]}" --frame 2 two.bin kept/out.raw
check "two frames for one PNG" unchanged 'several frames' piped two.bin "${small[@]}" - kept/a.png
for format in raw dng; do
	check "a failed write of $format" unchanged 'File too large' \
		with_small_disk --size 64x64 --code binary --format $format large.bin kept/out.raw
done
check "a signal" unchanged 'Terminated.*status 143' interrupted two.bin "${small[@]}"
head -c 8M /dev/urandom >slow.bin
check "a signal in the middle of a frame" unchanged 'Terminated.*status 143' \
	interrupted slow.bin --size 2048x2048 --code binary --format png
check "an appended DNG" unchanged 'be appended' appended --format dng one.bin
mkdir series series/1.raw
echo old >series/0.raw
check "a series with one bad name" refused '1.raw: it is a directory' \
	decode "${small[@]}" two.bin series/%d.raw
check "replaces none of its files" cmp series/0.raw - <<<old

while IFS='|' read -r message options; do
	# shellcheck disable=SC2086
	check "refused: $options" unchanged "$message" \
		decode "${small[@]}" $options /dev/zero kept/out.raw
done <<'END'
limits, 1x1 to 16384x16384|--size 16385x1
limits|--size 0x4
limits|--size 4294967298x2
past the limit of 134217728|--size 16384x16384
not like 1268x790|--size 2x-2
not one of binary, gray|--code grey
needs --reference|--code diff-gray
from 0 to 0|--code diff-gray --reference 1
not a mask|--invert 0x400
not a mask|--invert 100
outside the 2x2 raster|--crop 2x2+4294967295+0
exclude each other|--packed --shift 2
2-byte words|--stride 5
no option --colour|--colour
not auto or R,B|--color-filter rggb --white-balance 2
not auto or R,B|--color-filter rggb --white-balance nan,1
needs a --color-filter|--white-balance auto
not one of GREY, Y10, Y10P|--pixel-format YUYV
exclude each other|--pixel-format Y10 --layout be16
needs all ten bits|--layout 8bit --code diff-gray --reference 0
not a number of bytes|--offset -1
need --clock-bit|--hd-bit 11
holds another signal|--clock-bit 9
holds another signal|--clock-bit 10 --vd-bit 10
needs 16-bit or 32-bit words|--layout mipi10 --clock-bit 10
END
check "refused: an unknown extension" refused 'end in .raw' decode "${small[@]}" one.bin a.jpg

finish
