# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of hd493xx-tool share.

# make_tool ARGUMENT...: on the host, build into $BUILT with no warning. Tests
# that share the folder take turns.
make_tool() {
	mkdir -p "$BUILT"
	flock "$BUILT" make -s -j "$(nproc)" -C "$TOP/tools/hd493xx-tool" "O=$BUILT" CPPFLAGS=-Werror "$@"
}

# build_tool: on the host, put the checkout's tool on PATH.
build_tool() {
	BUILT=$TOP/build/tool-tests/plain
	PATH=$BUILT:$PATH
	make_tool all
}

# words NUMBER...: write little-endian 16-bit words.
words() {
	local word escapes=

	for word; do
		printf -v escapes '%s\\x%02x\\x%02x' "$escapes" $((word & 255)) $((word >> 8 & 255))
	done
	printf '%b' "$escapes"
}

# numbers: the reverse.
numbers() {
	od -A n -v -t u2 --endian=little | xargs
}

# controls: every control of the camera, with its crop and format.
controls() {
	v4l2-ctl --list-ctrls --get-fmt-video --get-selection target=crop
}

# restores BEFORE: the camera's controls are what "controls" printed before.
restores() {
	diff <(echo "$1") <(controls)
}

# plain_receiver COMMAND...: run it as if on a receiver that does not decode.
plain_receiver() {
	local library

	library=$(type -P plain-receiver.so) || ! echo "plain-receiver.so is not on PATH" || return
	LD_PRELOAD=$library "$@"
}

# finds 'KIND DETAIL'...: "check" fails, with exactly these faults.
finds() {
	local IFS=,

	! hd493xx-tool check --json >report.json 2>/dev/null &&
		same "$*" "$(jq -r '[.findings[] | select(.result == "fault") |
			[.kind, .lines[]?, .shift, .obp_column | values] | join(" ")] | join(",")' \
			report.json)"
}

# with FILE VALUE COMMAND...: run it while one of the virtual board's faults is on.
with() {
	local status

	echo "$2" >"$VCCD/fault/$1" || return
	"${@:3}"
	status=$?
	echo 0 >"$VCCD/fault/$1"
	return $status
}

# passes KIND...: "check" succeeds, and has shown exactly these to be good.
passes() {
	hd493xx-tool check --json >report.json || ! cat report.json || return
	same "$*" "$(jq -r '[.findings[] | select(.result == "ok").kind] | join(" ")' report.json)"
}
