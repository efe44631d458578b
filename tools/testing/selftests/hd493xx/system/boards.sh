#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# With each chip, an ICX204 streams straight after boot, and passes v4l2-compliance.
# boards: hd49340 hd49323 hd49335 hd49351 hd49335-cds-only hd49351-cds-only

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

check "the first frame has the number 0" starts_at_zero /dev/video0
check "v4l2-compliance" compliant -m /dev/media0 --streaming=5

if [ "${BOARD:?}" = small-no-vd ]; then
	finish --no-vd
else
	finish
fi
