#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Cache maintenance, as the DMA API's trace events show it, and fences. QEMU has no
# caches, so the pixels cannot show a missing call.
# boards: bridge-caches
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib/bridge.sh
. "$(dirname "$0")/../lib/bridge.sh"

LINE=$((400 * 2))
# Three markers of 8 bytes are fetched and written back, and two are read.
MARKERS=$(((3 * 2 + 2) * 8))

# trace EVENT...: start an empty trace of these events of the DMA API.
trace() {
	printf 'dma:%s\n' "$@" >"$TRACING/set_event"
	: >"$TRACING/trace"
}

# synced CODE LEFT TOP HEIGHT: print the bytes from one frame's first call to the
# next one's, and the line at which the long call starts.
synced() {
	local size address lowest='' total=0 frames=0 line

	v4l2-ctl -d "$VIDEO" -c "output_code=$1" \
		--set-selection "target=crop,left=$2,top=$3,width=16,height=$4"
	trace dma_sync_single_for_cpu dma_sync_single_for_device
	v4l2-ctl -d "$VIDEO" --stream-mmap --stream-count 4 >/dev/null 2>&1

	while read -r address size; do
		# The first call is for the whole of a new raster, which is filled first.
		lowest=${lowest:-$address}
		if ((size > 8 && size % LINE == 0)); then
			((frames++)) || line=$(((0x$address - 0x$lowest) / LINE))
		fi
		((frames != 2)) || ((total += size))
	done < <(sed -n 's/.* dma_addr=\([0-9a-f]*\) size=\([0-9]*\).*/\1 \2/p' "$TRACING/trace")
	echo "$total from ${line:-}"
}

use_camera 0
check "a crop of all lines takes one raster" \
	same "$((56 * LINE + MARKERS)) from 0" "$(synced 0 0 0 56)"
check "a crop of ten lines takes those" \
	same "$((10 * LINE + MARKERS)) from 20" "$(synced 0 300 20 10)"
check "and one more where a differential code's sums begin in the line above" \
	same "$((11 * LINE + MARKERS)) from 19" "$(synced 3 300 20 10)"

check "vgem is loaded" modprobe vgem
check "a fence delays only its own buffer" bridge-dmabuf "$VIDEO" fence

# In later kernels vgem imports a buffer without mapping it.
if [ "$KERNEL" = lts ]; then
	trace dma_sync_sg_for_device
	frames=$(bridge-dmabuf "$VIDEO" export)
	check "an exported buffer is written back for its reader after each frame" \
		same "$frames" "$(grep -c ': vgem ' "$TRACING/trace")"
fi

finish
