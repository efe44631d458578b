# SPDX-License-Identifier: GPL-2.0-only
# Usage: make O=DIR

PROGRAM := host-speed

include ../userspace/decoder-program.mk
