#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The small boards that no other test boots stream and pass v4l2-compliance, with
# noise and offsets. On the other kernels, bridge-compliance stands in for them.
# tier: ci
# kernels: lts
# boards: small-hd49351 small-hd49335-cds-only small-hd49351-cds-only
# boards: small-address-lsb-first small-address-msb-first small-divide-by-3
# boards: small-no-vd small-vd-latch small-axi-dma small-vdma

exec "$(dirname "$0")/boards.sh"
