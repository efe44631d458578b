#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool decode under ASan and UBSan. $SEED and $ROUNDS pick the cases.
# host: yes
# tier: ci

[ ! -w /dev/shm ] || export TMPDIR=/dev/shm

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

BUILT=$TOP/build/tool-tests/sanitized

# A refusal frees nothing, since it ends the real program.
fuzz() {
	ASAN_OPTIONS=detect_leaks=0 "$BUILT/fuzz-decode" "${SEED:-1}" "${ROUNDS:-8000}" >tally ||
		! cat arguments
}

check "the fuzzer builds" make_tool "$BUILT/fuzz-decode" \
	'CFLAGS=-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all' ||
	finish
check "no sanitizer objects to any dump" fuzz
check "many are taken, and many refused" matches '^[0-9]{4,} taken, [0-9]{4,} refused$' "$(cat tally)"
comment <tally

finish
