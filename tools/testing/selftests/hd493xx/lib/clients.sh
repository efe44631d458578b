# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of the large clients share. They run on the host, and boot a guest
# whose /share is the folder "share". Source lib.sh first.

# load_client PAGE PREFIX SCRIPT...: the guest gets the client whose folder that script
# of tools/vm prints, and each code block of PAGE whose class begins with PREFIX.
load_client() {
	CLIENT=$("$TOP/tools/vm/$3" "${@:4}") || ktap_exit_fail_msg "the client is missing"
	mkdir -p share/{recipes,tried}
	awk -v prefix="$2" '
		/^[^ ]/ { file = "" }
		$1 == ":class:" { if (index($2, prefix) == 1) file = "share/recipes/" $2; next }
		file { print substr($0, 4) >file }' "$TOP/Documentation/$1"
}

# In the guest: put the client in its place, and do what a distribution's boot would.
set_up_guest() {
	local node

	cp -r -s /share/root/usr /
	mkdir -p /dev/shm /dev/nodes /run/udev/data
	cp -a /dev/video* /dev/nodes
	ip link set lo up
	echo '127.0.0.1 localhost' >/etc/hosts
	# libudev hides a device of which udev has no record.
	for node in /dev/{media,video,v4l-subdev}*; do
		echo I:1 >"/run/udev/data/c$(stat -c %Hr:%Lr "$node")"
	done
}

# In the guest. first_camera N: that camera's node becomes /dev/video0, as in the manual.
first_camera() {
	local node=("/sys/bus/platform/devices/capture-$1"/video4linux/video*)

	cp -a --remove-destination "/dev/nodes/${node[0]##*/}" /dev/video0
}

# In the guest. attempt FOLDER COMMAND...: run it in that new folder, which also gets its
# "log", its "status" and the camera's "controls" afterwards.
attempt() {
	mkdir "/share/$1"
	cd "/share/$1" || return
	"${@:2}" >log 2>&1
	echo $? >status
	v4l2-ctl --list-ctrls >controls
}

# In the guest. recipe CLASS: run that code block.
recipe() {
	touch "/share/tried/$1"
	bash -e "/share/recipes/$1"
}

# boot FUNCTION OPTION...: run FUNCTION in a guest with those options of tools/vm/run.
boot() {
	cp -a "$CLIENT/root" share
	{
		declare -p FILTERS BOARDS
		declare -f
		echo "set_up_guest; $1; rm -r /share/root"
		echo 'cat /sys/kernel/debug/vccd/*/{rules,vd_rules} >/share/breaches'
	} >share/script
	check "the guest runs $1" \
		"$TOP/tools/vm/run" --exact-time --share share "${@:2}" -- bash /share/script
	check "$1 breaks no rule" same 0 "$(awk '{ print $2 }' share/breaches | sort -u)"
}

# succeeded FOLDER: of an attempt.
succeeded() {
	[ "$(<"share/$1/status")" = 0 ] || ! cat "share/$1/log"
}

# logged FOLDER TEXT: the attempt's log has TEXT.
logged() {
	grep -q -F -e "$2" "share/$1/log" || ! cat "share/$1/log"
}

# failed_with FOLDER PAGE TEXT: the attempt gave that error, which PAGE quotes.
failed_with() {
	logged "$1" "$3" && grep -q -F -e "$3" "$TOP/Documentation/$2"
}

# control FOLDER NAME: its value after the attempt.
control() {
	sed -n -E "s/^ *$2 0x.* value=(-?[0-9]+).*/\1/p" "share/$1/controls"
}

finish_client() {
	check "every recipe was tried" diff <(ls share/recipes) <(ls share/tried)
	finish
}

# The cameras of the board clients-filters, in their order.
# shellcheck disable=SC2034
FILTERS=(rggb bggr gbrg grbg mono)

# shows_bars FOLDER FILE TOLERANCE colour|grey [GAIN_CODE]: the attempt's picture is the
# whole chart of that board. This needs chart.sh.
shows_bars() {
	succeeded "$1" && same 128x64 "$(magick identify -format %wx%h "share/$1/$2")" &&
		magick "share/$1/$2" -depth 8 rgb:picture.rgb &&
		has_bars picture.rgb rgb 128 8 8 "${@:3}"
}
