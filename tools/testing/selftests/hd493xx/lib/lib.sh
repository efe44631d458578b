# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What every selftest uses. A test makes its checks and ends with "finish".
#
# Comment lines at its top tell the runner where it belongs:
#   boards: NAME...     one boot for each, with $BOARD set (hd49340)
#   vm: OPTION...       more options for tools/vm/run, beside --exact-time
#   kernels: NAME...    (lts latest debug); $KERNEL is set
#   arch: NAME...       arm64 or armhf, which has only lts (arm64)
#   tier: NAME          quick, ci or all: "make test", CI or only "make test-all"
#                       runs it on its first kernel and architecture (quick)
#   host: yes           no guest: it runs once, in the toolbox
#   needs: COMMAND      a script of tools/vm to run first, as the toolbox cannot fetch
#   suite: NAME         main, or packaging for "make test-packaging" (main)
#
# $TOP has the selftests and Documentation; on the host, the whole checkout. The
# test starts in an empty folder of its own.

set -u -o pipefail

SELFTESTS=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export TOP=${TOP:-${SELFTESTS%/tools/testing/selftests/*}}
# A camera's number completes the name of its board's folder.
BOARDS=/sys/kernel/debug/vccd/vccd-
export VCCD=${BOARDS}0 TRACING=/sys/kernel/tracing

# shellcheck source=/dev/null
. "${KTAP_HELPERS:-$SELFTESTS/../kselftest/ktap_helpers.sh}"

SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
cd "$SCRATCH" || exit
ktap_print_header

# comment: copy standard input into the report.
comment() {
	awk '{ print "# " $0 }'
}

# check DESCRIPTION COMMAND...: COMMAND must succeed. It may be a function, and
# runs in this shell. The end of its output goes into the report.
check() {
	local description=$1 status lines=5
	shift

	"$@" >"$SCRATCH/.output" 2>&1
	status=$?
	[ $status = 0 ] || lines=60
	[ ! -s "$SCRATCH/.output" ] || tail -n $lines "$SCRATCH/.output" | comment
	# The helpers leave the description unquoted.
	local -
	set -f
	if [ $status = 0 ]; then
		ktap_test_pass "$description"
	else
		ktap_test_fail "$description"
	fi
	return $status
}

# The next four are commands for "check".

# same EXPECTED ACTUAL
same() {
	[ "$1" = "$2" ] || ! printf 'expected: %s\n     got: %s\n' "$1" "$2"
}

# between LOW HIGH NUMBER
between() {
	[[ $3 =~ ^-?[0-9.]+$ ]] &&
		awk -v low="$1" -v high="$2" -v x="$3" 'BEGIN { exit !(x >= low && x <= high) }' ||
		! echo "expected $1 to $2, got '$3'"
}

# matches REGEX TEXT
matches() {
	[[ $2 =~ $1 ]] || ! printf 'expected a match of: %s\n                got: %s\n' "$1" "$2"
}

# refused REGEX COMMAND...: COMMAND must fail, and say something that matches.
refused() {
	local output

	if output=$("${@:2}" 2>&1); then
		printf 'it succeeded: %s\n' "$output"
		return 1
	fi
	matches "$1" "$output"
}

# compliant OPTION...: v4l2-compliance must find no failure and no warning.
compliant() {
	local report

	report=$(v4l2-compliance "$@" 2>&1) &&
		[[ ${report##*$'\n'} == *'Failed: 0, Warnings: 0' ]] ||
		! grep -E 'fail|FAIL|warn|Total|annot' <<<"$report" || return
	echo "${report##*$'\n'}"
}

# starts_at_zero NODE: a stream's first frame has the number 0.
starts_at_zero() {
	matches '^[^,]*seq: +0 ' \
		"$(v4l2-ctl -d "$1" --stream-mmap --stream-count 1 --verbose 2>&1 | grep dqbuf)"
}

# use_camera N: point $VCCD, $SPI, $VIDEO and $MEDIA at one camera of the board.
# The nodes' numbers change when a driver is bound again.
use_camera() {
	local devices=/sys/bus/platform/devices
	local spi=("$devices/vccd-$1"/spi_master/*/spi*.0)
	local video=("$devices/capture-$1"/video4linux/video*)
	local media=("$devices/capture-$1"/media[0-9]*)

	export VCCD=$BOARDS$1 SPI=${spi[0]} VIDEO=/dev/${video[0]##*/} MEDIA=/dev/${media[0]##*/}
}

# state NAME [BOARD]: one line of the virtual board's state.
state() {
	awk -v name="$1" '$1 == name { print $2 }' "${2:-$VCCD}/state"
}

# no_broken_rule FILE...: no board counts a breach among these lists of rules.
no_broken_rule() {
	local board

	for board in "$BOARDS"*; do
		(cd "$board" && awk '$2 != 0 { print; broken = 1 } END { exit broken }' "$@") ||
			return
	done
}

# finish [--no-vd]: end the test. In a guest, no datasheet rule may have been
# broken. The two that need VD hold only for a driver that has it.
# shellcheck disable=SC2120
finish() {
	if [ -d "$VCCD" ] && [ $# = 0 ]; then
		check "no rule is broken" no_broken_rule rules vd_rules
	elif [ -d "$VCCD" ]; then
		check "no rule is broken that holds without VD" no_broken_rule rules
	fi
	ktap_set_plan $((KTAP_TESTNO - 1))
	ktap_finished
}
