#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The decoder's portable and vector routines on each architecture, against worked
# cases and against a plain reference on seeded random rasters.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# A round is one raster in each code, bus layout and depth.
ROUNDS=100

# build NAME MAKE_OPTION...
build() {
	check "$1: it builds without a warning" \
		make -s -C "$SELFTESTS/decoder" "O=$SCRATCH/$1" "${@:2}"
}

# decodes NAME ROUTINES EMULATOR...
decodes() {
	local program=("${@:3}" "$SCRATCH/$1/decoder-test")

	check "$1: worked cases" "${program[@]}" worked
	check "$1: portable routines" "${program[@]}" portable $ROUNDS
	check "$1: $2 routines" "${program[@]}" "$2" $ROUNDS
}

build arm64 CC=aarch64-linux-gnu-gcc LDFLAGS=-static
decodes arm64 neon qemu-aarch64 -cpu cortex-a53

build armv7 CC=arm-linux-gnueabihf-gcc LDFLAGS=-static
decodes armv7 neon qemu-arm -cpu cortex-a9

build x86-64 CC=x86_64-linux-gnu-gcc LDFLAGS=-static
decodes x86-64 avx2 qemu-x86_64 -cpu max
check "x86-64: a CPU without AVX2 is not given them" \
	refused 'does not run' qemu-x86_64 -cpu Nehalem x86-64/decoder-test avx2 1

native=neon
[ "$(uname -m)" != x86_64 ] || native=avx2
build sanitised 'CFLAGS=-O2 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
decodes sanitised $native env ASAN_OPTIONS=detect_leaks=0

finish
