#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool without hardware: dry runs against words worked out from the
# datasheets, TG tables as people save them, explain, and the help.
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

# table FILE [OPTION...]: the writes to the timing generator.
table() {
	hd493xx-tool start "${hd49335[@]}" --tg-table "$@" |
		awk '/timing generator/ { printf "%s=%s ", $1, $2 }'
}

reads_well() {
	same '01=001f 10=8abc ef=0000 ' "$(table "$@")"
}

# warns REGEX FILE
warns() {
	reads_well "$2" 2>warnings && matches "$1" "$(<warnings)"
}

# explains WORDS CHIP: standard input holds these.
explains() {
	same "$1" "$(steps '.address[2:] + "=" + .word[2:]' explain --chip "${@:2}")"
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
		same 'root/usr/bin/hd493xx-tool root/usr/share/man/man1/hd493xx-tool.1' \
			"$(find root -type f | sort | xargs)" &&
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
	check "and back" explains f2=9009 hd49335 --wire-order "$order" <<<"$bytes"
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

printf '0x01 0x001F\n0x10 0x8ABC\n0xEF 0\n' >plain.txt
check "a TG table" reads_well plain.txt
for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
	check "in $encoding" reads_well <(sed 's/$/\r/' plain.txt | iconv -t $encoding)
done
while IFS='|' read -r form text; do
	check "with $form" reads_well <(printf '%b' "$text")
done <<'END'
a byte-order mark and CRLF|\xef\xbb\xbf0x1,0x1f\r\n0X10,0X8abc\r\n0xef,0x0\r\n
CR alone and no last newline|0x1 0x1f\r0x10 0x8abc\r0xef 0
a title, a header and empty rows|TG set-up\n\nAddress;Value\n;;\nH'01;h'1f\nH'10;H'8ABC\n\nEFh;0
tabs, quotes and names|"reg"\t"data"\t"name"\n"0x1"\t"0x1F"\tshutter\n0x10\t\t0x8abc\n0xef\t0
comments|# top\n; a note for each\n1 1F // a\n0x10 0x8abc # 0x20\n; note\n0xef 0 ; last
the value first|value,address\n0x1f,0x01\n0x8abc,0x10\n0,0xef
a rule under that header|Value (hex) Address\n----- -------\n0x1f 0x01\n0x8abc 0x10\n0 0xef
longer names in it|Register value,Register address\n0x1f,0x01\n0x8abc,0x10\n0,0xef
a title that the header overrules|Data for the registers\nreg,data\n1,0x1f\n0x10,0x8abc\n0xef,0
a comment that begins like a spreadsheet's error|0x1,0x1f\n#N/A on HD49351, 0x5\n0x10,0x8abc\n#N/A\n0xef,0
a spreadsheet's error for a name|0x1,0x1f,#N/A\n0x10,0x8abc\n0xef,0
a word processor's marks|H\xe2\x80\x9901\xc2\xa00x1f\nH\x9210 0x8abc # \xb5s\n0xef 0\n\x1a
END
while IFS='|' read -r warning text; do
	check "read whole, with a warning: $warning" warns "$warning" <(printf '%b' "$text")
done <<'END'
line 1: read as a header|Value to write,Register\n0x1f,0x01\n0x8abc,0x10\n0,0xef
line 2: "0x0 0xffff" is not sent|0x1,0x1f\n0x10,0x8abc,range,0x0,0xffff\n0xef,0
END
check "with --tg-base 10" reads_well <(printf '1,31\n16,35516\n239,0\n') --tg-base 10
check "with --tg-base 16" reads_well <(printf '01,001F\n10,8ABC\nEF,0\n') --tg-base 16

while IFS='|' read -r message text; do
	check "refused: $message" refused "$message" table <(printf '%b' "$text")
done <<'END'
line 2: the address 10 may be decimal or hexadecimal|0x1 0x2\r\n10 0x2\r\n
line 1: the address "Ox10" is not a number|Ox10 0x2\n0x1 0x2
line 3: "0x3" stands alone|0x1 0x2\n\n0x3
line 1: "0x34" may be a third number|0x1,0x12,0x34
line 1: the address 0xF0 is outside|0xF0 0x2
line 1: the value 0x10000 is outside|0x1 0x10000
line 1: the value "-1" is not a number|0x1 -1
line 2: ";" may start a comment|0x1;0x2\n;0x3;0x4
line 2: the address "stop" is not a number|0x1 0x2\nstop here
line 2: read as a header.*line 3: the address 0x8abc|\nData for the registers\n0x1 0x8abc
line 2: the address "#REF!" is not a number|0x1,0x2\n#REF!,0x3
line 1: "\+ 1" may be more of the value|0x1 0x2 + 1
has no row|address,value\n
not plain text|PK\x03\x04\x00\x00
END
check "refused: a table without end" refused 'limit of 1 MiB' table <(yes '# more')
check "refused: too many rows" refused 'line 1025: .*limit' table <(yes '1 2' | head -n 1025)

check "explain names the fields" \
	matches 'CLAMP=9 \(32 LSB\) HGSTOP=0 HGAIN=0 LOPWR=1 SPINV=0 OBPINV=0 RESET=1$' \
	"$(hd493xx-tool explain --chip hd49340 52 09)"
check "a negative gain" matches 'GAIN=-64 \(-2.50 dB\)' \
	"$(hd493xx-tool explain --chip hd49323 00f8)"
check "ADCIN's gain: 0.57 + 0.01784 x 255" matches 'GAIN=255 \(14.18 dB\)' \
	"$(hd493xx-tool explain --chip hd49340 07 f9)"
check "a wrong fixed bit" matches 'FIXED BITS 0x9000' "$(hd493xx-tool explain --chip hd49340 c0 00)"
check "a test register" matches 'FACTORY TEST' "$(hd493xx-tool explain --chip hd49340 20 00)"
while IFS='|' read -r form text; do
	check "explain reads $form" explains '02=904a 00=0240' hd49340 < <(printf '%b' "$text")
done <<'END'
a C array|0x52, 0x09,\n0x02, 0x40
sigrok's output|spi-1: 52\nspi-1: 09\nspi-1: 02\nspi-1: 40\n
a table|Time [s],Packet ID,MOSI,MISO\r\n0.1,0,0x52,0x00\r\n0.2,0,0x09,\r\n0.3,1,0x0240,0x00\r\n
commas in quotes|"Time; s",ID,MOSI\n"0,10",11,"0x52, 0x09"\n"0,20",12,0x0240\n
decimal commas|Time;ID;MOSI\n0,10;11;0x5209\n0,20;12;0x0240\n
END
check "explain reads a long run of digits" explains 'f2=9009 f2=9009' hd49335 <<<09904f09904f
printf 'a-1 [0] 1.5: spi_transfer_%s 01 len=2 tx=[%s] rx=[]\n' 'start: spi0.0' 52-09 \
	'stop: spi0.0' 52-09 'start: spi0.1' 02-40 >kernel.txt
check "and the kernel's trace" explains 02=904a hd49340 < <(head -n 2 kernel.txt)
check "refused: a trace of two devices" refused 'line 3: .*spi0.1, the first for spi0.0' \
	hd493xx-tool explain --chip hd49340 --file kernel.txt
check "refused: a cut frame" refused 'line 2: 3 bytes after 2' \
	hd493xx-tool explain --chip hd49340 --file <(printf '52 09\n52 09 00\n00')
check "refused: a byte left over" refused 'has 1 bytes' hd493xx-tool explain --chip hd49340 52

finish
