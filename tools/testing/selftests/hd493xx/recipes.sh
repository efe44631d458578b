#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The commands of Documentation/recipes.rst, as they are written.
# boards: hd49340 small-mono
# vm: --ideal
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib-bridge.sh
. "$(dirname "$0")/lib-bridge.sh"

# recipes CLASS: write each code block of that class to a file, recipe-NN.
recipes() {
	awk -v class="$1" '
		/^[^ ]/ { file = "" }
		$1 == ":class:" { if ($2 == class) file = sprintf("recipe-%02d", ++n); next }
		file { print >file }' "$TOP/Documentation/recipes.rst"
}

# holds FILE BYTES
holds() {
	check "$1 has its size" same "$2" "$(stat -c %s "$1")"
}

# shows FILE WIDTH,HEIGHT,FORMAT,FRAMES
shows() {
	check "$1 is what the recipe says" same "$2" "$(ffprobe -v error -count_packets \
		-show_entries stream=width,height,pix_fmt,nb_read_packets -of csv=p=0 "$1")"
}

check "every code block is for one of the cameras" \
	same "$(grep -c 'code-block::' "$TOP/Documentation/recipes.rst")" \
	"$(grep -c -E ':class: (colour|mono)$' "$TOP/Documentation/recipes.rst")"

if [ "$BOARD" = hd49340 ]; then
	recipes colour
else
	recipes mono
fi

for recipe in recipe-*; do
	check "$recipe: $(awk 'NF { print $1; exit }' "$recipe")" bash -e "$recipe"
done

if [ "$BOARD" = hd49340 ]; then
	holds frames.raw $((10 * 1024 * 768 * 2))
	holds read.raw $((2 * 1024 * 768 * 2))
	holds black.raw $((40 * 778 * 2))
	check "the optical black is the clamp level" \
		same 32 "$(od -v -A n -t u2 -w2 black.raw | sort -u | xargs)"
	shows picture.png 1024,768,rgb24,1
	holds part.rgb $((2 * 640 * 480 * 3))
	shows clip.nut 1024,768,rgb24,2
else
	shows grey16.png 64,48,gray16be,1
	holds grey8.raw $((10 * 64 * 48))
	shows grey.mkv 64,48,gray16le,10
fi

finish
