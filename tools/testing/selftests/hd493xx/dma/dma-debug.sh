#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The same as dma-frames, under KASAN, lockdep and the DMA API's checks.
# boards: real-axi-dma-sg
# kernels: debug
# tier: all

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

gives_every_frame 200

finish
