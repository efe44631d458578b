#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The parsers of hd493xx-tool under ASan and UBSan. $SEED and $ROUNDS pick the cases.
# host: yes

# Every case writes files, and the tool syncs its own: keep them off the disk.
[ ! -w /dev/shm ] || export TMPDIR=/dev/shm

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

# A refusal ends the real program, and frees nothing first.
export ASAN_OPTIONS=detect_leaks=0 XDG_RUNTIME_DIR=$SCRATCH
BUILT=$TOP/build/tool-tests/sanitized
SANITIZERS=address,undefined,float-cast-overflow

fuzz() {
	"$BUILT/fuzz" "${SEED:-1}" "${ROUNDS:-20000}" </dev/null >tally ||
		! cat -v tally arguments in
}

check "the fuzzer builds" make_tool "$BUILT/fuzz" \
	"CFLAGS=-O1 -g -fsanitize=$SANITIZERS -fno-sanitize-recover=all" || finish
check "no sanitizer objects to any case" fuzz
check "many cases are taken, and many refused" \
	matches '^[0-9]{4,} taken, [0-9]{4,} refused$' "$(cat tally)"
comment <tally

finish
