#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The boards of commit 106d44c keep their names, and their properties keep their
# values. A board may gain properties of new names.
# host: yes
# needs: kernel lts

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

LTS=$("$TOP/tools/vm/kernel" lts)

# unchanged BOARD CHECKSUM
unchanged() {
	"$TOP/tools/vm/board" "$1" "$LTS" board.dtbo &&
		same "$2" "$("$SELFTESTS/released/checksum" board.dtbo)"
}

while read -r board checksum; do
	check "$board" unchanged "$board" "$checksum"
done < <(grep -v '^#' "$SELFTESTS/released/boards.txt")

check "COPYING has the checksum that users' Yocto recipes took from the manual" \
	same 911dcd6b8049f98f695c44d6544f0a06 "$(md5sum <"$TOP/COPYING" | cut -d ' ' -f 1)"

finish
