#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool over spidev: wire-order, start and write, on every chip. The same
# chip then goes to the kernel driver, which must send the same words.
# boards: powered-hd49323 powered-hd49340 powered-hd49335 powered-hd49351

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# give_to DRIVER
give_to() {
	echo "${SPI##*/}" >"$SPI/driver/unbind"
	echo "$1" >"$SPI/driver_override"
	echo "${SPI##*/}" >"/sys/bus/spi/drivers/$1/bind"
}

has() {
	[ -e "$SPI/of_node/$1" ]
}

string() {
	tr -d '\0' <"$SPI/of_node/$1"
}

cells() {
	od -A n -v -t u4 --endian=big -w8 "$SPI/of_node/$1" | sed 's/^ *//'
}

# The frames that the chip has taken.
taken() {
	awk '{ print $4, $5 }' "$VCCD/writes"
}

# Set "board", "frames" and "pins" to the options that say what the device tree does.
read_board() {
	local flag

	chip=$(string compatible | cut -d , -f 2)
	clock=$(($(od -A n -t u4 --endian=big "$SPI/of_node/../../clock-frequency")))
	board=(--spi "/dev/spidev${SPI##*/spi}" --chip "$chip")
	frames=(--chip "$chip")
	! has renesas,cds-only || frames+=(--cds-only)
	pins=(--vd "$name:vd")
	order=

	if has renesas,tg-table; then
		order=high-byte-first
		! has renesas,wire-order || order=$(string renesas,wire-order)
		frames+=(--wire-order "$order")
		divider=2
		! has renesas,clock-divider || divider=3
		clock=$((clock / divider))
		cells renesas,tg-table >table.txt
		board+=(--wire-order "$order" --clock-divider "$divider" --tg-table table.txt
			--tg-base 10)
	fi
	board+=(--clock "$clock" --c3 470nF --frame-rate $((clock / (400 * 500))))

	for flag in cds-only adc-input vd-latch obp-active-high; do
		! has "renesas,$flag" || board+=("--$flag")
	done
	for flag in reset output-enable tg-enable; do
		! has $flag-gpios || pins+=("--$flag" "$name:$flag")
	done

	# The driver wakes a chip that it finds powered and cannot reset.
	has reset-gpios || pins+=(--wake)

	# The picture is from 104 to 152 lines after VD.
	pins+=(--vd-delay "$((110 * 400 * 1000000 / clock))us")
}

# The answers of someone who watches MON, for a chip with this order.
answers() {
	local each

	for each in high-byte-first low-byte-first address-lsb-first address-msb-first; do
		[ $each != "$order" ] || break
		echo n
	done
	printf 'y\nn\n'
}

test_wire_order() {
	local guide=(hd493xx-tool wire-order "${board[@]:0:4}" --reset "$name:0")

	check "$chip: wire-order finds $order with MON on a GPIO" same "$order" \
		"$("${guide[@]}" --mon "$name:mon" --json | jq -r .wire_order)"
	check "$chip: and by asking" matches "renesas,wire-order = \"$order\";" \
		"$(answers | "${guide[@]}" 2>/dev/null)"
	check "$chip: a MON that never follows" refused 'follows in no order' \
		"${guide[@]}" < <(yes n)
	check "$chip: no try reached a test register" grep -x 'test_register 0' "$VCCD/rules"

	# Words in a wrong order cannot help setting reserved bits.
	echo 1 >"$VCCD/clear"
}

# After two changes that cancel, the registers must be as before.
test_write() {
	local write=(hd493xx-tool write "${board[@]:0:2}") before

	before=$(cat "$VCCD/registers")
	"${write[@]}" test=0x0AA >/dev/null
	check "$chip: write puts a test word on the bus" same 0x0aa "$(state bus)"
	"${write[@]}" test=off invert_lsbs=on >/dev/null
	check "$chip: and keeps every other field" same "$before" "$(cat "$VCCD/registers")"

	echo 1 >"$VCCD/clear"
	check "$chip: one bad word holds back all" refused 'factory test' \
		"${write[@]}" gain=1 "$test_register"
	check "$chip: so nothing was sent" same '' "$(taken)"

	"${write[@]}" STBY=1 >/dev/null
	check "$chip: a field" same standby "$(state mode)"
	hd493xx-tool start "${board[@]}" "${pins[@]}" >/dev/null
	check "$chip: start brings it back" same 'active 1' "$(state mode) $(state calibrated)"
}

test_camera() {
	local settings=(analogue_gain=100 invert_lsbs=1) words count

	name=vccd-$1
	use_camera "$1"
	read_board
	has renesas,adc-input || settings+=(clamp_level=48)
	test_register=0x0003
	[[ $chip != hd49340* ]] || test_register=0x0004
	[ -z "$order" ] || test_register=F3=0

	give_to spidev
	[ -z "$order" ] || test_wire_order

	hd493xx-tool start "${board[@]}" "${pins[@]}" "${settings[@]}" >start.txt
	words=$(taken)
	count=$(wc -l <<<"$words")
	check "$chip: start leaves it calibrated and sending" same 'active 1 video' \
		"$(state mode) $(state calibrated) $(state bus)"
	check "$chip: it took the $count words that start printed" \
		same "$(awk '/\[/ { print $1, $2 }' start.txt)" "$words"
	check "$chip: start breaks no rule" no_broken_rule rules vd_rules
	test_write
	check "$chip: nor does write" no_broken_rule rules vd_rules

	give_to hd493xx
	echo 1 >"$VCCD/clear"
	echo >"$TRACING/trace"
	use_camera "$1"
	v4l2-ctl -d "$VIDEO" -c "$(IFS=, && echo "${settings[*]}")" \
		--stream-mmap --stream-count 1 2>/dev/null

	check "$chip: the driver sends the same words" same "$words" "$(taken | head -n "$count")"
	check "$chip: and then only standby, as explain reads the kernel's trace" \
		matches "^$words"$'\n[^\n]*STBY=1[^\n]*$' \
		"$(grep -F "${SPI##*/}" "$TRACING/trace" |
			hd493xx-tool explain "${frames[@]}" |
			awk -v count="$count" '{ print NR <= count ? $1 " " $2 : $0 }')"
}

echo 1 >"$TRACING/events/spi/enable"
test_camera 0
test_camera 1

finish
