#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The runner and .ci/run plan and count rightly. They get a checkout with a few
# made-up tests, and a virtual machine that runs its command on the host.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

FOLDER=tools/testing/selftests
RUN=$FOLDER/run

# script FILE LINE...
script() {
	mkdir -p "${1%/*}" && printf '%s\n' '#!/bin/bash' "${@:2}" >"$1" && chmod +x "$1"
}

# plans 'NAME MACHINE BOARD,...' OPTION...
plans() {
	same "$1" "$($RUN --list "${@:2}" | awk '{ print $1, $2, $3 }' | sort | paste -s -d ,)"
}

# ends STATUS 'LINE...' COMMAND...: these are its last lines.
ends() {
	local status=0

	"${@:3}" >output 2>&1 || status=$?
	same "$1: $2" "$status: $(tail -n "$(wc -l <<<"$2")" output)"
}

# fails_with 'PASSED FAILED' LINE...: for a test of these lines.
fails_with() {
	script $FOLDER/hd493xx/bad/bad.sh '# host: yes' "${@:2}"
	ends 1 "${1% *} passed, ${1#* } failed" $RUN bad
}

(cd "$TOP" && cp --parents .ci/run $RUN $FOLDER/plan.sh tools/vm/lib/common.sh "$SCRATCH")
mkdir -p Documentation $FOLDER/kselftest
touch $FOLDER/kselftest/ktap_helpers.sh
script tools/vm/kernel pwd
script tools/vm/toolbox '"$@"'
# shellcheck disable=SC2016 # for those scripts
{
	script tools/vm/run 'echo "$*" >>boots' 'while [[ $# != 0 && $1 != -- ]]; do shift; done' \
		'[ $# = 0 ] || "${@:2:3}" "$PWD${5#/share}"'
	script $FOLDER/hd493xx/one/many.sh '# boards: a b' '# arch: arm64 armhf' \
		'echo -e "ok 1 twice\nok 2 twice\nok 3 on $KERNEL\n1..3"'
}
script $FOLDER/hd493xx/one/checkers.sh '# kernels: debug' 'echo -e "ok 1 x\n1..1"'
script $FOLDER/hd493xx/two/slow.sh '# host: yes' '# tier: all' '[ -e mended ] && echo -e "ok 1 x\n1..1"'
printf '%s\n' 'ci many latest a' 'repeat many @(latest|debug) b' >$FOLDER/tiers

check "the quick tier is on lts" plans 'many lts a,many lts b'
check "CI has debug's own tests and the exceptions" \
	plans 'checkers debug hd49340,many latest a' --tier ci
check "the last tier has the rest, less the repeats" \
	plans 'many debug a,many lts-armhf a,many lts-armhf b,slow host -' --tier all
check "a folder" plans 'checkers debug hd49340,many lts a,many lts b' one
check "a board and a kernel" plans 'many debug c' --kernel debug many:c
check "a kernel brings its repeats" plans 'many latest a,many latest b,slow host -' --kernel latest
check "an architecture" plans 'many lts-armhf a,many lts-armhf b' --arch armhf
check "an unknown name is refused" refused "no test or folder of tests 'three'" $RUN one three
check "an unknown tier is refused" refused "no tier 'some'" $RUN --tier some

check "a check counts as distinct once for each board" \
	ends 1 $'9 distinct checks\n19 passed, 1 failed' $RUN --tier quick --tier ci --tier all
check "only the runs on armhf name an architecture" same 2 "$(grep -c -e '--arch armhf --board' boots)"
check "what failed is left to do" plans 'slow host -' --again
touch mended
rm boots build/selftests/many.lts.b.result
check "and so is what was not reached" plans 'many lts b,slow host -' --again
check "the go is taken up and counted whole" ends 0 '20 passed, 0 failed' $RUN --again
check "with no other boot" same 1 "$(grep -c -e --board boots)"
echo 'many lts b 1 500' >>build/selftests/times
check "the longest run is first" matches '^many +lts +b +quick +500' "$($RUN --list)"

check "a failed check fails" fails_with '1 1' 'echo -e "ok 1 x\nnot ok 2 y\n1..2"'
check "a skipped check fails" fails_with '0 1' 'echo -e "ok 1 x # SKIP\n1..1"'
check "a skipped test fails" fails_with '0 1' 'echo "1..0 # SKIP no board"'
check "a test that stops early fails" fails_with '1 1' 'echo "ok 1 x"'
check "a bad exit status fails" fails_with '1 1' 'echo -e "ok 1 x\n1..1"' 'exit 125'
rm -r $FOLDER/hd493xx/bad

printf '%s\n' 'demo:' 'test: ; @'$RUN 'lint: ; @test -e clean' >Makefile
check "CI goes on after a failure, and adds everything up" ends 1 '11 passed, 1 failed' .ci/run
touch clean
check "CI passes" ends 0 '12 passed, 0 failed' .ci/run
check "and prints one such line" same 1 "$(grep -c ' passed, ' output)"

finish
