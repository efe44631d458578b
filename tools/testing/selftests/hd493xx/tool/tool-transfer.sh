#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The fit of hd493xx-tool's photon-transfer curve, on points that no board makes.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

# A program that fits each 50 lines of signal and variance, and prints the full well
# and the standard error in percent.
build_fit() {
	local tool=$TOP/tools/hd493xx-tool

	cc -o fit -I "$tool" -I "$TOP/tools/userspace/include" -x c - -x none \
		-I "$TOP/drivers/media/platform/ccd-capture/decode" \
		"$BUILT"/tool-obj/{camera/photon-transfer,common/util}.o -lm <<'END'
#include "camera/photon-transfer.h"

int main(void)
{
	static struct transfer t = { .count = 50 };

	for (;;) {
		for (struct transfer_point *p = t.points; p < t.points + t.count; p++) {
			if (scanf("%lf %lf", &p->bright.mean, &p->bright.variance) != 2)
				return 0;
			p->light = p - t.points + 1;
			p->dark.variance = 1;
		}
		transfer_find_peak(&t);
		transfer_fit(&t);
		printf("%.0f %f\n", t.full_well, 100 * t.gain_uncertainty);
	}
}
END
}

# curves COUNT PROGRAM: 16 electrons an LSB, in steps of 20 LSB up to saturation at the
# 40th, which is 12800 electrons. The awk program may change the variance v of point i.
curves() {
	awk -v count="$1" 'BEGIN {
		srand(1)
		for (n = 0; n < 50 * count; n++) {
			i = n % 50 + 1
			s = 20 * (i > 40 ? 40 : i)
			v = i > 40 ? 2 : 1 + s / 16
			'"$2"'
			print s, v
		}
	}' | ./fit
}

full_well() {
	curves 1 "$1" | cut -d ' ' -f 1
}

check "the tool builds" build_tool || finish
check "and its fit alone" build_fit || finish

check "an ideal curve" same 12800 "$(full_well '')"
check "one noisy point is not saturation" same 12800 "$(full_well 'if (i == 33) v = 70')"
check "nor is a ripple beyond it" same 12800 "$(full_well 'if (i == 48) v = 3')"
check "one low point does not hide the peak" same 12800 \
	"$(full_well 'if (i == 41) v = 30; if (i == 42) v = 40')"

# With errors of 2% in points 1 to 28, the slope's is 2% * sqrt(sum i^4) / sum i^2 = 0.50%.
check "the standard error, where the scatter grows with the signal" between 0.47 0.54 "$(
	curves 500 'if (i <= 28) v += (v - 1) * 0.02 * sqrt(12) * (rand() - 0.5)' |
		awk '{ sum += $2 ^ 2 } END { print sqrt(sum / NR) }')"

finish
