# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests that install into a clean guest share. Its root file system
# lasts from boot to boot, and the folder "share" is its /share.

# shellcheck source=tools/testing/selftests/hd493xx/lib/drivers.sh
. "$SELFTESTS/lib/drivers.sh"

mkdir share
cp --sparse=always "$("$TOP/tools/vm/clean-guest")/root.ext4" root.ext4

# Emulated, the compiler takes about 15 s a file. So, unless $COMPILE_ALL is set,
# the guest is handed most objects as the toolbox's cross compiler made them. It
# compiles two that between them use both of our shared headers, and links all.
hand_over_objects() {
	local built source

	[ -z "${COMPILE_ALL:-}" ] || return 0
	built=$TOP/build/vm/$(basename "$("$TOP/tools/vm/kernel" lts)")/modules
	install -D "$TOP/tools/packaging/cached-gcc" share/bin/aarch64-linux-gnu-gcc-14
	mkdir share/objects
	for source in "$built"/media/*/*/{,*/}*.c; do
		case $source in
		*.mod.c | */tests/* | */hd493xx-fwnode.c | */ccd-sensor.c) ;;
		*) [ ! -e "${source%.c}.o" ] || cp "$source" "${source%.c}.o" share/objects ;;
		esac
	done
	aarch64-linux-gnu-strip --strip-debug share/objects/*.o
}

# boot FUNCTION OPTION...: boot the guest, run FUNCTION in it and power off.
boot() {
	"$TOP/tools/vm/run" --root root.ext4 --share share --board small-hd49340 --timeout 7200 \
		"${@:2}" -- bash -e -o pipefail -c \
		"$(declare -p MODULES && declare -f "$1" list_files); PATH=/share/bin:\$PATH; $1"
}

# In the guest. Logs, and the state of dpkg and DKMS themselves, may change.
list_files() {
	find / -xdev \( -path /var/log -o -path '/var/lib/dpkg/lock*' -o -name '*-old' \
		-o -path /var/lib/dpkg/triggers -o -path '/var/lib/dkms/mok.*' \) -prune \
		-o -type d -print -o -path /var/lib/dpkg/status -print -o -printf '%p %s\n' | sort
}

# In the guest, where nothing but udev has had the chance to load a module.
capture() {
	v4l2-ctl --set-ctrl test_pattern=1 --stream-mmap --stream-count 1 --stream-to frame
	modinfo -n "${MODULES[@]}" >modules
	cat /sys/kernel/debug/vccd/vccd-0/{rules,vd_rules} >breaches
}

# check_camera FOLDER: boot, and capture with the modules in FOLDER.
check_camera() {
	check "after a reboot, the camera is there with no modprobe" boot capture --exact-time
	check "the frame is 64 x 48 words of the test pattern" same '3072 02aa' \
		"$(od -A n -v -w2 -t x2 share/frame | uniq -c | xargs)"
	check "every module is in $1" same ${#MODULES[@]} "$(grep -c "/$1/" share/modules)"
	check "no rule is broken" same 0 "$(awk '{ print $2 }' share/breaches | sort -u)"
}

# check_no_trace: the guest has listed its files as "before" and as "after".
check_no_trace() {
	check "the guest's files were listed" grep -q '/modules.alias ' share/before
	check "nothing is left behind" diff share/before share/after
}
