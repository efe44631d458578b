# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Part of the runner: which runs there are, and to which tier each belongs.
#
# A run is "NAME MACHINE BOARD". Its machine is a kernel on arm64, "lts-armhf" or
# "host", and on the host its board is "-".

TESTS=$TOP/tools/testing/selftests/hd493xx

declare -A SCRIPT HEADER

# read_tests: fill SCRIPT[NAME] with each test's file, and HEADER[NAME:KEY] with the
# words of the "# KEY:" lines in its first comment.
read_tests() {
	local file name line key

	for file in "$TESTS"/*/*.sh; do
		[ -x "$file" ] || continue
		name=${file##*/} name=${name%.sh}
		[ -z "${SCRIPT[$name]:-}" ] || die "two tests have the name '$name'"
		SCRIPT[$name]=$file
		while read -r line && [[ $line == '#'* ]]; do
			[[ $line =~ ^#\ ([a-z]+):\ (.*) ]] || continue
			key=$name:${BASH_REMATCH[1]}
			HEADER[$key]+=${HEADER[$key]:+ }${BASH_REMATCH[2]}
		done <"$file"
		[[ ${HEADER[$name:tier]:-quick} =~ ^(quick|ci|all)$ ]] ||
			die "$name asks for the tier '${HEADER[$name:tier]}': use quick, ci or all"
	done
}

# tests_called WORD: the test of that name, and those in the folder of that name.
tests_called() {
	local name found=''

	for name in "${!SCRIPT[@]}"; do
		[[ $name == "$1" || ${SCRIPT[$name]} == "$TESTS/${1%/}"/* ]] || continue
		echo "$name"
		found=yes
	done
	[ -n "$found" ] || die "no test or folder of tests '$1' in $TESTS"
}

# machines NAME: where the test can run, its first choice first.
machines() {
	local arch kernel

	if [ "${HEADER[$1:host]:-}" = yes ]; then
		echo host
		return
	fi
	for arch in ${HEADER[$1:arch]:-arm64}; do
		for kernel in ${HEADER[$1:kernels]:-lts latest debug}; do
			case $kernel:$arch in
			lts:arm64 | latest:arm64 | debug:arm64) echo "$kernel" ;;
			lts:armhf) echo lts-armhf ;;
			latest:armhf | debug:armhf) ;;
			*) die "$1 asks for the kernel '$kernel' on '$arch', which does not exist" ;;
			esac
		done
	done
}

# runs_of NAME [BOARD]: a line "NAME MACHINE BOARD TIER FIRST" for each run of the
# test. FIRST is 1 on the test's first machine, where its header sets the tier.
runs_of() {
	local list machine boards board tier=${HEADER[$1:tier]:-quick} first=1

	list=$(machines "$1")
	[ -n "$list" ] || die "$1 asks for no kernel that its architectures have"
	for machine in $list; do
		boards=${2:-${HEADER[$1:boards]:-hd49340}}
		[ "$machine" != host ] || boards=-
		[[ $tier != quick || $machine =~ ^(lts|host)$ ]] || tier=ci
		for board in $boards; do
			echo "$1 $machine $board $tier $first"
		done
		tier=all first=0
	done
}

# apply_tiers: change the tiers of the runs on standard input as the file "tiers" says.
apply_tiers() {
	local rules rule run name machine board tier first

	mapfile -t rules < <(sed 's/#.*//; /^\s*$/d' "$TESTS/../tiers")
	while read -r name machine board tier first; do
		for rule in "${rules[@]}"; do
			read -r -a run <<<"$rule"
			# shellcheck disable=SC2053 # they are patterns
			[[ $name != ${run[1]} || $machine != ${run[2]} || $board != ${run[3]} ]] ||
				tier=${run[0]}
		done
		echo "$name $machine $board $tier $first"
	done
}
