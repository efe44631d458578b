# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of packaging expect: each folder of drivers/media makes one module,
# which has the folder's name.

mapfile -t DRIVERS < <(cd "$TOP/drivers/media" && printf '%s\n' */*)
# shellcheck disable=SC2034 # for the tests
MODULES=("${DRIVERS[@]#*/}")
