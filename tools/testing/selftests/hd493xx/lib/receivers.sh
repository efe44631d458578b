# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of the SoC receivers share.

# shellcheck source=tools/testing/selftests/hd493xx/lib/frontend.sh
. "$(dirname "${BASH_SOURCE[0]}")/frontend.sh"

# The virtual board cuts its supplies while the devices are suspended.
sleep_system() {
	echo 0 >/sys/power/sync_on_suspend &&
		echo devices >/sys/power/pm_test &&
		echo freeze >/sys/power/state
}

runs() {
	board_shows mode=active calibrated=1 bus=video
}

rests() {
	matches '^(standby|sleep|off)$' "$(state mode)"
}

# outlasts_sleep: the camera runs again, calibrated afresh and set up as it was.
outlasts_sleep() {
	local registers calibrations

	registers=$(<"$VCCD/registers")
	calibrations=$(state calibrations)
	sleep_system && runs && board_shows calibrations=$((calibrations + 1)) &&
		same "$registers" "$(<"$VCCD/registers")"
}

# receiver bind|unbind DRIVER CAMERA
receiver() {
	echo "capture-$3" >"/sys/bus/platform/drivers/$2/$1"
}
