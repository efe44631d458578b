#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Behind the kernel's own driver for each DMA engine, the default camera loses no
# frame, and gives those that it gives on the plain channel.
# boards: real-axi-dma real-axi-dma-sg real-axi-dmac hd49340
# kernels: lts latest
# tier: ci

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

if [ "$BOARD" = hd49340 ]; then
	gives_every_frame 3
else
	gives_every_frame 200
fi

finish
