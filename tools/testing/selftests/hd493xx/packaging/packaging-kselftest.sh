#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In a kernel tree, kselftest installs our tests, and its own runner runs them in
# the guest. Those for another board are skipped.
# host: yes
# suite: packaging
# tier: ci
# needs: run --build-only

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tree.sh
. "$SELFTESTS/lib/tree.sh"

COLLECTION=$TREE/tools/testing/selftests/hd493xx

# In a whole build, "make headers" would have installed our header.
kselftest() {
	make -s -j "$(nproc)" -C "${COLLECTION%/*}" TARGETS=hd493xx ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- USERCFLAGS=-Werror FORCE_TARGETS=1 \
		"KHDR_INCLUDES=-I$TOP/drivers/include/uapi" "KSFT_INSTALL_PATH=$PWD/installed" "$@"
}

guest_tests() {
	find "$SELFTESTS" -name '*.sh' -executable -exec grep -L -x '# host: yes' {} + |
		sed 's|.*/|hd493xx:|' | sort
}

# The guest's own copies of the programs go, so that the installed ones must serve.
in_guest() {
	# shellcheck disable=SC2016 # for the guest's shell
	"$TOP/tools/vm/run" --board frontend-wiring --exact-time --share installed -- sh -c '
		for file in hd493xx/bin/*; do rm "/usr/local/bin/${file##*/}"; done
		./run_kselftest.sh -t hd493xx:frontend-wiring.sh -t hd493xx:kunit.sh
		BOARD=small-hd49340 ./run_kselftest.sh -t hd493xx:kunit.sh' >report
}

# has REGEX: a line of the guest's report matches.
has() {
	grep -E "$1" report || ! cat report
}

# Here no board was booted. The runner reopens its output, which therefore is a pipe.
all_skip() {
	installed/run_kselftest.sh | cat >report &&
		same "$(guest_tests | wc -l)" "$(grep -c '^ok .* # SKIP$' report)" &&
		same "$(guest_tests | wc -l)" "$(grep -c '^# 1..0 # SKIP needs one of the boards' report)"
}

# Each option is met in a configuration that starts from nothing.
config_is_met() {
	make -s -C "$TREE" "O=$PWD/out" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- \
		"KCONFIG_ALLCONFIG=$COLLECTION/config" allnoconfig &&
		same '' "$(grep -v -x -F -f out/.config "$COLLECTION/config")"
}

check "the copy is made" "$COPY" "$TREE"
check "Kconfig accepts the collection's config" config_is_met
check "the selftests' programs build" kselftest install
check "and the library that they preload" test -x installed/hd493xx/bin/plain-receiver.so
check "every test for a guest is listed" diff <(guest_tests) <(sort installed/kselftest-list.txt)
check "the manual's commands are there for them" test -s installed/hd493xx/Documentation/recipes.rst
check "without a board, each skips and names its own" all_skip

check "run_kselftest.sh runs in the guest" in_guest
check "a test for this board passes" has '^ok 1 selftests: hd493xx: frontend-wiring.sh$'
check "with checks of its own" has '^# # Totals: pass:[1-9][0-9]* fail:0 '
check "a test for another board skips" has "SKIP needs .*'small-hd49340', and this is frontend-wiring"
check "a test for another kernel skips" has "SKIP needs one of the kernels 'debug'"

check "make clean" kselftest clean
check "leaves no program behind" same '' "$(find "$COLLECTION" -name bin -o -name '*.o')"

finish
