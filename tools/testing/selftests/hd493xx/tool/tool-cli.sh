#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool's version, its hints for mistyped names, and its bash completion.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"
# shellcheck source=tools/hd493xx-tool/hd493xx-tool.bash
. "$TOP/tools/hd493xx-tool/hd493xx-tool.bash"

# completes EXPECTED WORD...: what bash would offer for the last word.
completes() {
	local COMP_WORDS=(hd493xx-tool "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY=()

	_hd493xx_tool hd493xx-tool "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	same "$1" "${COMPREPLY[*]}"
}

# offers_all OPTION ARGUMENT...: the values offered are those that the tool lists.
offers_all() {
	completes "$(hd493xx-tool "${@:2}" "$1" '?' 2>&1 | sed 's/.* one of //; s/,//g')" "$2" "$1" ''
}

# What version 0.1.0 left in its build folder
builds_over_old() {
	mkdir -p old/obj &&
		echo "$PWD/old/obj/ccd-decode.o: ../../drivers/moved/ccd-decode.c" >old/obj/ccd-decode.d &&
		make -n -C "$TOP/tools/hd493xx-tool" "O=$PWD/old" >/dev/null
}

check "the tool builds" build_tool || finish
check "and an older version's build is not in its way" builds_over_old

check "--version gives the packages' version" \
	same "hd493xx-tool $(sed -n '1s/.*(\(.*\)).*/\1/p' "$TOP/tools/packaging/debian/changelog")" \
	"$(hd493xx-tool --version)"

while read -r typed meant; do
	check "$typed gets a hint" refused "did you mean \"$meant\"" hd493xx-tool "$typed"
done <<'END'
chekc check
mesure measure
DECODE decode
wire wire-order
wireorder wire-order
version --version
help --help
END
check "a name that is near none gets none" refused 'try --help$' hd493xx-tool photograph
check "a mistyped option gets one" refused 'did you mean --color-filter' \
	hd493xx-tool decode --colour-filter=rggb

check "commands complete" completes 'wire-order write' w
check "options complete" completes '--device' check --de
check "values complete" completes 'diff-binary diff-gray' decode --code d
check "also after an equals sign" completes gray decode --code = g
check "a file's name is left to bash" completes '' decode du
check "a wrong command offers nothing" completes '' nonsense --
for option in --code --color-filter --layout; do
	check "every value of $option is offered" offers_all $option \
		decode --size 2x2 --code binary in out.png
done

finish
