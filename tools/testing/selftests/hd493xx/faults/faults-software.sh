#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Drivers go away, the system sleeps, and programs get in each other's way. After
# each check the camera must work, with every count of references as it was.
# boards: faults-pair
# vm: --ideal --timeout 600

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# reload MODULE...: unload all three, and load them in this order.
reload() {
	no_broken_rule rules vd_rules &&
		rmmod ccd-capture hd493xx vccd &&
		modprobe -a "$@" &&
		"$SELFTESTS/lib/await-probes" &&
		faults-hardware works 0 1
}

check "either driver is unbound under programs that hold everything" faults-lifetime unbind
check "the subdevice's node is opened while it goes away" faults-lifetime open
check "the system sleeps while idle and in standby" faults-lifetime suspend-idle
check "the system sleeps while streaming" faults-lifetime suspend-streaming
check "other programs get EBUSY where they must" faults-stress busy
check "one camera's failure leaves the other alone" faults-stress pair

orders=("ccd-capture hd493xx vccd")
if [ "$KERNEL" = debug ]; then
	# Here kmemleak watches the memory.
	check "20 streams and 2 rebinds under load" faults-lifetime cycles 20
	check "random ioctls, streams, faults and rebinds" faults-stress random "${SEED:-1}" 20
else
	check "500 streams and 50 rebinds under load" faults-lifetime memory 500
	check "random ioctls, streams, faults and rebinds" faults-stress random "${SEED:-1}" 150
	orders+=("ccd-capture vccd hd493xx" "hd493xx ccd-capture vccd" "hd493xx vccd ccd-capture"
		"vccd ccd-capture hd493xx" "vccd hd493xx ccd-capture")
fi

for order in "${orders[@]}"; do
	# shellcheck disable=SC2086
	check "the modules load as $order" reload $order
done

finish
