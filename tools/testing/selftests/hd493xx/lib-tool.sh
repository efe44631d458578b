# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of hd493xx-tool share.

# make_tool ARGUMENT...: on the host, build into $BUILT with no warning.
make_tool() {
	make -s -j "$(nproc)" -C "$TOP/tools/hd493xx-tool" "O=$BUILT" CPPFLAGS=-Werror "$@"
}

# build_tool: on the host, put the checkout's tool on PATH.
build_tool() {
	BUILT=$TOP/build/tool-tests/$(basename "$0" .sh)
	PATH=$BUILT:$PATH
	make_tool
}

# controls: every control of the camera, with its crop and format.
controls() {
	v4l2-ctl --list-ctrls --get-fmt-video --get-selection target=crop
}
