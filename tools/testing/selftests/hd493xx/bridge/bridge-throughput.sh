#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A long stream at the highest pixel clock loses nothing and allocates nothing.
# boards: hd49340-36mhz
# vm: --ideal
# kernels: lts latest

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

RASTER_PAGES=$(((1268 * 790 * 2 + 4095) / 4096))

cma_free() {
	awk '$1 == "CmaFree:" { print $2 }' /proc/meminfo
}

# allocations MODULE
allocations() {
	grep -c "call_site=[^ ]* \[$1\]" "$TRACING/trace"
}

idle=$(cma_free)
bridge-stream /dev/video0 steady 1000 >report 2>&1 &

sleep 1
check "the bridge holds at most four rasters" \
	between 1 $((4 * RASTER_PAGES)) $(((idle - $(cma_free)) / 4))

printf 'kmem:%s\n' kmalloc kmem_cache_alloc >"$TRACING/set_event"
sleep 1
: >"$TRACING/set_event"
check "the DMA engine's descriptors show in the trace" between 30 1000 "$(allocations vccd)"
check "the bridge allocates nothing" same 0 "$(allocations ccd_capture)"

wait
check "differential Gray at 36 MHz" same '1000 frames, none dropped' "$(<report)"
check "the first frame has the number 0" starts_at_zero /dev/video0
check "v4l2-compliance" compliant -m /dev/media0 --streaming=5

finish
