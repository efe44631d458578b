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

finish
