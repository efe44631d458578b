#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A device tree that was stored with commit 106d44c still gives the same entities,
# controls, formats and ideal frames. Anything may be added to them.
# boards: released
# vm: --ideal
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# keeps CAMERA REGEX: each recorded fact that matches still holds, and there is one.
keeps() {
	sed -n -E "/^$1 ($2)/ s/^$1 //p" "$SELFTESTS/released/cameras.txt" >recorded &&
		[ -s recorded ] && same '' "$(grep -v -x -F -f facts recorded)"
}

describe() {
	"$SELFTESTS/released/describe" "$1" >facts
}

for camera in {0..9}; do
	check "$camera: its tree opens, and it streams" describe "$camera"
	check "$camera: entities and geometry" keeps "$camera" 'entity|pad|Driver|Card|Sel|Frames'
	check "$camera: controls and menus" keeps "$camera" 'control|menu'
	check "$camera: formats and their frames" keeps "$camera" 'as it starts|format'
	check "$camera: frames in each output code" keeps "$camera" 'output code'
done

# Camera 7 has no VD.
finish --no-vd
