#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The virtual board can be unloaded, and refuses a scene that it cannot read.
# boards: small-mono
# vm: --ideal

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

SCENE=/lib/firmware/vccd-scene.ppm

# The different samples of a picture, in the order in which they first come.
samples() {
	v4l2-ctl --set-fmt-video 'pixelformat=Y10 ' --stream-mmap --stream-count 1 \
		--stream-to - 2>/dev/null | od -An -v -tu2 -w2 | awk '!seen[$1]++' | xargs
}

check "it stays while it is in use" refused 'in use' rmmod vccd
check "the chart begins with light grey" matches '^874 ' "$(samples)"
check "no rule is broken before the unload" no_broken_rule rules vd_rules
check "it goes after the drivers" rmmod ccd-capture hd493xx vccd

printf 'P6 2 1 255 short' >$SCENE
modprobe vccd
check "a cut scene is refused" matches 'vccd-scene.ppm is not a whole' "$(dmesg)"
rmmod vccd

# Grey 100 and pure green: 32 + 3.75 x 1.0018 x (100, 128)
printf 'P6 2 1 255 \144\144\144\0\377\0' >$SCENE
modprobe -a hd493xx ccd-capture
modprobe vccd ideal=1
for _ in {1..100}; do
	[ -e /dev/video0 ] || sleep 0.05
done
check "loaded last, it shows the new scene" same '408 513' "$(samples)"

finish
