#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The DKMS package in a clean guest.
# host: yes
# suite: packaging
# tier: all
# needs: clean-guest
# needs: run --build-only

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/install.sh
. "$SELFTESTS/lib/install.sh"

# shellcheck disable=SC2317 # it runs in the guest
add() {
	test ! -e /dev/video0
	list_files >before
	dpkg --install hd493xx-dkms_*.deb || ! cat /var/lib/dkms/hd493xx/*/build/make.log
	test -f /usr/include/linux/hd493xx.h
	dkms status | grep ': installed$'
}

# shellcheck disable=SC2317
remove() {
	dpkg --remove hd493xx-dkms
	list_files >after
}

hand_over_objects
check "the package builds" "$TOP/tools/packaging/deb" "$PWD/deb" --build=all
cp deb/hd493xx-dkms_*.deb share
check "the package installs through DKMS" boot add
check_camera updates/dkms
check "the package is removed" boot remove
check_no_trace

finish
