#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The same as dma-frames, on the Zynq example's engine and architecture.
# boards: real-axi-dma
# kernels: lts
# arch: armhf
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

gives_every_frame 200

finish
