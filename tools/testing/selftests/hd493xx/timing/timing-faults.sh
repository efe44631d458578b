#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The timing generator's serial port fails, its driver goes away, or the system
# sleeps. After each check the camera must work, with every count of references as
# it was.
# boards: timing-faults
# vm: --ideal --timeout 600
# kernels: debug lts
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

reload() {
	rmmod ccd-timing && [ ! -e /dev/video0 ] && modprobe ccd-timing &&
		sleep 2 && faults-hardware works 0
}

check "each of the generator's transfers fails in turn at stream-on" generator-faults start-up
check "its writes fail in mid-stream, for a while and for good" generator-faults writes
check "it is unbound in a stream, an hour's exposure and a wait for a trigger" \
	generator-faults unbind
check "the system sleeps while free-running and while waiting for a trigger" \
	generator-faults sleep
check "the camera goes and comes back with the generator's module" reload

finish
