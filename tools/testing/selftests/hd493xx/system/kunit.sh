#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The drivers' KUnit suites.
# boards: small-hd49340
# kernels: debug

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

passed() {
	local results

	results=$(<"/sys/kernel/debug/kunit/$1/results")
	echo "$results"
	[[ $results == *"ok 1 $1" && $results != *'not ok'* && $results != *SKIP* ]]
}

check "the suites load" modprobe -a ccd-capture-test hd493xx-test
# These must be there, and any other is found by itself.
for suite in $(basename -a ccd-{counter,decode,format,sensor} hd493xx-{chip,geometry} \
	/sys/kernel/debug/kunit/{ccd,hd493xx}-* | sort -u); do
	check "$suite" passed "$suite"
done

finish
