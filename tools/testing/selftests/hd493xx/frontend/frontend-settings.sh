#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The list of settings agrees with the UAPI header, the binding and the manual.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

HEADER=$TOP/drivers/include/uapi/linux/hd493xx.h
BINDING=$TOP/dt-bindings/media/renesas,hd493xx.yaml

# A line for each setting: its ID's macro, its name and its label.
cpp -P '-DHD493XX_SETTING(setting, id, name, label, ...)=id|name|label' \
	"$TOP/drivers/media/spi/hd493xx/chip/hd493xx-setting-list.h" | tr -d '"' >settings

names() {
	cut -d '|' -f 2 settings | sort
}

# v4l2-ctl spells a control in lower case, with underscores.
spelled_labels() {
	cut -d '|' -f 3 settings | tr 'A-Z -' 'a-z__' | sort
}

private_ids() {
	awk -F '|' '$1 == "V4L2_CID_HD493XX_" toupper($2) { print $1 }' settings
	# These are controls, but hold nothing that is sent.
	printf 'V4L2_CID_HD493XX_%s\n' REFERENCE_COLUMN SOFTWARE_TRIGGER
}

header_ids() {
	awk '$1 == "#define" && $2 ~ /^V4L2_CID_HD493XX_/ { print $'"$1"' }' "$HEADER" | sort
}

# The patterns are alternatives in brackets, which the shell can multiply out.
binding_defaults() {
	local pattern

	sed -n -E "s/^  '?\^?renesas,default-([^$:]*).*/\1/p" "$BINDING" | tr '(|)' '{,}' |
		while read -r pattern; do
			eval "printf '%s\n' $pattern"
		done | tr -d '{}' | tr - _ | sort
}

undocumented() {
	local name

	for name in $(names); do
		grep -q -F "\`\`$name\`\`" "$TOP/Documentation/controls.rst" || echo "$name"
	done
}

check "the list has the settings" between 33 64 "$(names | wc -l)"
check "each name is its label, as v4l2-ctl spells it" same "$(spelled_labels)" "$(names)"
check "the header has an ID for each private setting, and no other" \
	same "$(private_ids | sort)" "$(header_ids 2)"
check "no two IDs are the same" same '' "$(header_ids 3 | uniq -d)"
check "the binding has a default for each setting, and no other" \
	same "$(names)" "$(binding_defaults)"
check "the manual describes each setting" same '' "$(undocumented)"

finish
