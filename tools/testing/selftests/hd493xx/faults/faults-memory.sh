#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Each allocation of the probes and of stream-on fails in turn.
# boards: small-no-blanking
# kernels: debug
# vm: --ideal --timeout 900

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

check "stream-on" faults-memory stream
check "the bridge's probe" faults-memory bridge
check "the front end's probe" faults-memory frontend

finish
