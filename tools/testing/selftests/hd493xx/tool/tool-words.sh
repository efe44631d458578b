#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool without hardware: dry runs against words worked out from the
# datasheets, and the help.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

export XDG_RUNTIME_DIR=$SCRATCH
hd49340=(--chip hd49340np --clock 20MHz --dry-run)
hd49335=(--chip hd49335np --clock 20MHz --dry-run)
hd49323=(--chip HD49323AF-01 --clock 20MHz --dry-run)

# steps FILTER COMMAND...: what the jq filter makes of each step, on one line.
steps() {
	hd493xx-tool "${@:2}" --json 2>/dev/null | jq -r ".steps[] | $1" | xargs
}

# sends WORDS ARGUMENT...
sends() {
	same "$1" "$(steps '.word[2:]' write "${@:2}")"
}

# exits STATUS ARGUMENT...
exits() {
	hd493xx-tool "${@:2}"
	same "$1" $?
}

# Each option in a command's help has its entry in the manual page.
documented() {
	local option

	hd493xx-tool "$1" --help >help.txt && grep -q "^  .*hd493xx-tool $1" help.txt || return
	for option in "$1" $(grep -o '^  --[a-z0-9-]*' help.txt); do
		grep -q -F -e " ${option//-/\\-}" "$TOP/tools/hd493xx-tool/hd493xx-tool.1" ||
			! echo "the manual page lacks $option" || return
	done
}

installs() {
	make_tool install "DESTDIR=$PWD/root" PREFIX=/usr &&
		same 'bin/hd493xx-tool share/bash-completion/completions/hd493xx-tool share/man/man1/hd493xx-tool.1' \
			"$(find root/usr -type f -printf '%P\n' | sort | xargs)" &&
		make_tool uninstall "DESTDIR=$PWD/root" PREFIX=/usr &&
		same '' "$(find root -type f)"
}

example_applies() {
	dtc -q -@ -o base.dtb <<<'/dts-v1/; / { spi0: spi { }; gpio: gpio { }; };' &&
		dtc -q -@ -o example.dtbo "$TOP/dt-bindings/examples/hd493xx-spidev.dtso" &&
		fdtoverlay -i base.dtb -o merged.dtb example.dtbo &&
		fdtget merged.dtb /spi/camera@0 compatible
}

check "the example overlay applies to a tree with its two labels" example_applies
check "the tool builds" build_tool || finish
check "it installs and uninstalls" installs
check "a missing library is named by its package" refused 'apt install libpng-dev libtiff-dev' \
	make_tool 'PKG_CONFIG=env PKG_CONFIG_LIBDIR=/nonexistent pkg-config'
for command in wire-order start write explain check measure tune decode; do
	check "$command has help with an example, and is in the manual page" documented $command
done

# 12 dB is code 109. Register 2: clamp 9, 8 lines, x 32, LoPwr. Register 1: 42 and 32 or 49 MHz.
check "start: HD49340's words and waits" \
	same '2000 1f4a 2000 9f4a 2000 0d80 1d01 9003 50000 0da0' \
	"$(steps '.wait_us // .word[2:]' start "${hd49340[@]}" --frame-rate 20Hz gain=12dB \
		clamp=32 sha=49MHz)"
check "start: HD49323's words and waits" \
	same '2000 0001 2001 2001 e822 100000 6001 400000 2001 1fd8 100000' \
	"$(steps '.wait_us // .word[2:]' start "${hd49323[@]}" gain=-10 clamp=40)"
check "start: 40,000 clocks at 5.5 MHz" matches ' 7273 ' \
	"$(steps '.wait_us // empty' start "${hd49340[@]}" --clock 5.5MHz)"
check "start: C3 limits the lead-in gain" matches '^0x134a ' \
	"$(steps '.word // empty' start "${hd49340[@]}" --c3 22nF)"

check "a word leaves bit 0 first" same '52 09' "$(steps .bytes write "${hd49340[@]}" 0x904A)"
while read -r order bytes; do
	check "H'F2 = 0x9009, $order" same "$bytes" \
		"$(steps .bytes write "${hd49335[@]}" --wire-order "$order" F2=9009)"
	check "and back" same f2=9009 "$(steps '.address[2:] + "=" + .word[2:]' explain \
		--chip hd49335 --wire-order "$order" "$bytes")"
done <<'END'
high-byte-first 09 90 4f
low-byte-first 90 09 4f
address-lsb-first 4f 90 09
address-msb-first f2 09 90
END

check "a setting sends only its register" sends 1fe0 "${hd49340[@]}" gain=31.3dB
check "two settings share a word" sends 9033 "${hd49340[@]}" code=diff-gray reference-timing=0
check "a test word" sends '1ee1' "${hd49340[@]}" test=0x155 sha=2
check "a field" sends 1d11 "${hd49340[@]}" STBY=1 sha=1
check "millivolts" sends '21a1' "${hd49323[@]}" ccd_offset=-30mV
check "milliamperes, and a name" sends 0019 "${hd49335[@]}" h_drive=6mA mon=adclk
check "a raw word keeps its place" sends '0020 9003 0040' "${hd49340[@]}" gain=1 9003 gain=2
check "--force writes a test register" sends 0004 "${hd49340[@]}" --force 0x0004

# The field serves only to send the register that holds the wiring's bit.
while read -r word arguments; do
	# shellcheck disable=SC2086
	check "wiring: $arguments" sends "$word" "${hd49340[@]}" $arguments
done <<'END'
bf4a --sp-inverted CLAMP=9
df4a --obp-active-high CLAMP=9
9203 --obp-falling-edge GRAY=0
8240 --adc-input GAIN=18
900b --adc-input --center-bias-off GRAY=0
00c0 --chip hd49335 --vd-latch MON=0
0919 --chip hd49335 --dll 0x09 P4_RG=0
END

# What "start" leaves behind, with SHSW = 3 and SHA = 1 in register 1.
echo '{ "chip": "hd49340np", "clock": "20MHz", "registers": [576, 3329, 40778, 36867, 0, 0, 0, 0, 0] }' \
	>hd493xx-tool-node.json
check "after start, a field keeps its neighbours" sends 0d11 --spi node --dry-run STBY=1
check "and a bad option is not taken in" refused 'clock: "fast" is not' \
	hd493xx-tool write --spi node --dry-run --clock fast 0x904A

while IFS='|' read -r message arguments; do
	# shellcheck disable=SC2086
	check "refused: $arguments" refused "$message" hd493xx-tool $arguments --dry-run
done <<'END'
register 4 is a factory test register|write --chip hd49340 0x0004
register 3 is a factory test register|write --chip hd49323 0x0003
register 3 is a factory test register|write --chip hd49351 --cds-only 0x0003
register F3 is a factory test register|write --chip hd49335 0xF3=0
register F9 is a factory test register|write --chip hd49335 F9=0
like F2=9009|write --chip hd49335 0x9009
like 0x904A|write --chip hd49340 0x1904A
dB: write a gain like gain=12dB|write --chip hd49340 --clock 20MHz gain=12 dB
no earlier "start"|write gain=3
20mhz is 0.02 Hz|start --chip hd49340 --clock 20mhz
divides only by 2|start --chip hd49351 --clock 9.53MHz --clock-divider 3
has no field MON|write --chip hd49340 --clock 20MHz MON=1
from 0 to 15|write --chip hd49340 --clock 20MHz SHSW=16
-2.36dB to 31.3dB|start --chip hd49340 --clock 20MHz gain=40dB
14 to 76 in steps of 2|start --chip hd49340 --clock 20MHz clamp=33
1 to 1, which is 49MHz|start --chip hd49340 --clock 20MHz --c4 680pF sha=32MHz
of this board: analogue_gain|start --chip hd49323 --clock 20MHz shsw=3
5.5 to 25 MHz|start --chip hd49340np --clock 36MHz
needs 620 pF|start --chip hd49340 --clock 20MHz --c4 100pF
not one of hd49323|start --chip hd49999 --clock 20MHz
--tg-table or --cds-only is required|start --chip hd49335 --clock 20MHz
28.6 MHz|start --chip hd49335 --clock 20MHz --clock-divider 3
no such function|start --chip hd49323 --clock 20MHz --adc-input
1000 to 3000000 Hz|start --chip hd49323 --clock 20MHz --sck 4MHz
has no reset pin|start --chip hd49340 --clock 20MHz --reset reset
END
check "a wrong command line gives status 2" exits 2 explain --chip hd49999
check "and a failure 1" exits 1 explain --chip hd49340 --file none.txt

finish
