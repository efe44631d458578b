# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What every script of the rig needs: paths, messages and the cache.

set -euo pipefail
shopt -s inherit_errexit

VM=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
TOP=${VM%/tools/vm}
CACHE=${HD493XX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/hd493xx}
[[ $CACHE == /* ]] || CACHE=$PWD/$CACHE
export TOP HD493XX_CACHE=$CACHE

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 125
}

# list FILE: the words of FILE, one a line, without its comments.
list() {
	sed 's/#.*//' "$1" | xargs -n 1
}

# digest FILE...: a short hash of the files' contents.
digest() {
	cat "$@" | sha256sum | cut -c 1-12
}

# logged LOG COMMAND...: run COMMAND quietly, with a sign of life every half
# minute, and show the end of LOG if it fails.
logged() {
	local log=$1 start=$SECONDS next=30 job
	shift

	"$@" >"$log" 2>&1 </dev/null &
	job=$!
	while kill -0 $job 2>/dev/null; do
		sleep 0.1
		if ((SECONDS - start >= next)); then
			say "    $next s: $(tail -n 1 "$log" | cut -c 1-70)"
			next=$((next + 30))
		fi
	done
	wait $job && return
	tail -n 40 "$log" >&2
	die "that failed; the whole log is $log"
}

# cached NAME DESCRIPTION COMMAND...: print the cache folder NAME, after
# filling it with "COMMAND... FOLDER" if no earlier run has finished doing so.
cached() {
	local dir=$CACHE/$1 what=$2
	shift 2

	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$CACHE" || die "cannot create $CACHE: set HD493XX_CACHE to another folder"
		(
			flock 9
			[ ! -e "$dir/.complete" ] || exit 0
			say "==> $what (once; kept in $dir)"
			rm -rf "$dir"
			mkdir "$dir"
			logged "$dir.log" "$@" "$dir"
			touch "$dir/.complete"
		) 9>"$dir.lock"
	fi
	echo "$dir"
}

# triplet ARCH: the name of a guest's compiler and library folder.
triplet() {
	case $1 in
	arm64) echo aarch64-linux-gnu ;;
	armhf) echo arm-linux-gnueabihf ;;
	*) die "no guest for '$1': use arm64 or armhf" ;;
	esac
}
