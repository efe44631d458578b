#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# git clone, make and make install in a clean guest, which lacks the libraries
# of the tool and has no way to fetch them.
# host: yes
# suite: packaging
# tier: all
# needs: clean-guest
# needs: run --build-only

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/install.sh
. "$SELFTESTS/lib/install.sh"

# The checkout as it is, committed or not.
publish() {
	local git=(git --git-dir share/hd493xx.git --work-tree "$TOP")

	git init -q --bare -b main share/hd493xx.git && "${git[@]}" add -A &&
		"${git[@]}" -c user.name=test -c user.email=test@example.org commit -q -m Snapshot
}

# shellcheck disable=SC2317 # it runs in the guest
add() {
	test ! -e /dev/video0
	# As the script of base-files would have.
	mkdir -p /usr/local/include
	list_files >before
	git clone -q file:///share/hd493xx.git /root/hd493xx
	make -C /root/hd493xx -j "$(nproc)"
	make -C /root/hd493xx install 2>notes || ! cat notes
	test -f /usr/local/include/linux/hd493xx.h
}

# shellcheck disable=SC2317
remove() {
	make -C /root/hd493xx uninstall
	rm -r /root/hd493xx
	list_files >after
}

hand_over_objects
check "the checkout is published" publish
check "it is cloned, built and installed" boot add
rm -rf share/hd493xx.git
check "a note says why the tool is left out" \
	matches 'The drivers are installed.*apt install .*libpng-dev' "$(<share/notes)"
check_camera updates/hd493xx
check "make uninstall" boot remove
check_no_trace

finish
