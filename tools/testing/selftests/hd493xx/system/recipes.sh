#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The commands of Documentation/recipes.rst, as they are written.
# boards: hd49340 small-mono
# vm: --ideal

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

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

# begins FILE TEXT
begins() {
	check "$1 has its header" same "$2" "$(head -c ${#2} "$1" | tr '\n' ' ')"
}

# is_png FILE 'WIDTH HEIGHT BITS COLOUR_TYPE'
is_png() {
	check "$1 has its header" same "$2" "$({
		od -A n -j 16 -N 8 -t u4 --endian=big "$1"
		od -A n -j 24 -N 2 -t u1 "$1"
	} | xargs)"
}

check "every code block is for one of the cameras" \
	same "$(grep -c 'code-block::' "$TOP/Documentation/recipes.rst")" \
	"$(grep -c -E ':class: (colour|mono)$' "$TOP/Documentation/recipes.rst")"

if [ "${BOARD:?}" = hd49340 ]; then
	recipes colour
else
	recipes mono
fi

for recipe in recipe-*; do
	check "$recipe: $(awk 'NF { print $1; exit }' "$recipe")" bash -e "$recipe"
done

if [ "${BOARD:?}" = hd49340 ]; then
	holds frames.raw $((10 * 1024 * 768 * 2))
	holds read.raw $((2 * 1024 * 768 * 2))
	holds black.raw $((40 * 778 * 2))
	check "the optical black is the clamp level" \
		same 32 "$(od -v -A n -t u2 -w2 black.raw | sort -u | xargs)"
	is_png picture.png '1024 768 8 2'
	holds part.rgb $((2 * 640 * 480 * 3))
	begins picture2.ppm 'P6 1024 768 255'
else
	is_png grey16.png '64 48 16 0'
	holds grey8.raw $((10 * 64 * 48))
	begins grey10.pgm 'P5 64 48 65535'
fi

finish
