#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool tune finds an optimum that has been moved to a seeded random place.
# boards: small-hd49340 small-hd49335

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

# How many codes each control has, and the first that the chip allows.
declare -A codes=([shsw_filter]=16 [sha_filter]=3) first=([sha_filter]=1)

if [ "${BOARD:?}" = small-hd49335 ]; then
	codes+=([sp1_phase]=4 [sp2_phase]=4 [adclk_phase]=4 [rg_phase]=4 [sp1_delay]=16
		[sp2_delay]=16 [adclk_delay]=16 [rg_rise_delay]=16 [rg_fall_delay]=16)
fi
mapfile -t names < <(printf '%s\n' "${!codes[@]}" | sort)

move_optimum() {
	local name

	for name in "${names[@]}"; do
		echo $((${first[$name]:-0} + RANDOM % codes[$name])) >"$VCCD/optimum/$name"
	done
}

# optimum FORMAT: a line for each control, from its name and its best code.
optimum() {
	local name

	for name in "${names[@]}"; do
		# shellcheck disable=SC2059
		printf "$1\n" "$name" "$(cat "$VCCD/optimum/$name")"
	done
}

in_force() {
	local IFS=,

	same "$(optimum '%s: %d')" "$(v4l2-ctl -C "${names[*]}" | cut -d ' ' -f 1,2 | sort)"
}

# interrupted SIGNAL: tune dies of it in mid-sweep.
interrupted() {
	timeout --preserve-status -s "$1" 0.9 hd493xx-tool tune
	same "$1" "$(kill -l $?)"
}

RANDOM=${SEED:-6}
v4l2-ctl -c analogue_gain=150
echo 40000 >"$VCCD/light"
move_optimum
before=$(controls)

if [ "$BOARD" = small-hd49340 ]; then
	for signal in INT TERM HUP; do
		check "SIG$signal stops it" interrupted $signal
		check "and the controls are as before" restores "$before"
	done

	echo 0 >"$VCCD/light"
	check "a dark scene" refused 'too dark' hd493xx-tool tune --pairs 1
	echo 500000 >"$VCCD/light"
	check "a scene that clips" refused 'too bright' hd493xx-tool tune --pairs 1
	echo 40000 >"$VCCD/light"
	check "a report that cannot be written" refused 'No space left' \
		bash -c 'hd493xx-tool tune --pairs 1 >/dev/full'
	check "change nothing either" restores "$before"
fi

# The name must survive in the v4l2-ctl line.
ln -s /dev/v4l-subdev0 "it's \$(false)"
hd493xx-tool tune --subdev "it's \$(false)" --json >tune.json 2>/dev/null
check "tune finds the optimum" same "$(optimum %s=%d)" \
	"$(jq -r '.controls | to_entries[] | "\(.key)=\(.value)"' tune.json | sort)"
check "and leaves it in force" in_force
check "and nothing else" same 'clamp_level: 32 analogue_gain: 150' \
	"$(v4l2-ctl -C clamp_level,analogue_gain | xargs)"
check "the signal to noise is better" between 0.5 60 \
	"$(jq '.snr_after_db - .snr_before_db' tune.json)"
check "it gives the device-tree lines" same "$(optimum 'renesas,default-%s = <%d>;' | tr _ -)" \
	"$(jq -r '.device_tree[]' tune.json | sort)"

v4l2-ctl -c shsw_filter=$((($(cat "$VCCD/optimum/shsw_filter") + 8) % 16))
bash -c "$(jq -r .v4l2_ctl tune.json)"
check "its v4l2-ctl line brings the settings back" in_force

if [ "$BOARD" = small-hd49335 ]; then
	echo 12 >"$VCCD/optimum/sp2_delay"
	echo 3 >"$VCCD/optimum/sp2_phase"
	v4l2-ctl -c sp2_phase=2,sp2_delay=12
	hd493xx-tool tune >/dev/null 2>&1
	check "a good delay does not hold it at the wrong phase" in_force
fi

finish
