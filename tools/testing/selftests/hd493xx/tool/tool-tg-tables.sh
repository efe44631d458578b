#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# TG tables of each kind: those that hd493xx-tool must read, and must refuse.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

# table FILE [OPTION...]: the writes to the timing generator.
table() {
	hd493xx-tool start --chip hd49335np --clock 20MHz --dry-run --tg-table "$@" |
		awk '/timing generator/ { printf "%s=%s ", $1, $2 }'
}

reads_well() {
	same '01=001f 10=8abc ef=0000 ' "$(table "$@")"
}

reads_quietly() {
	reads_well "$@" 2>warnings && same '' "$(<warnings)"
}

# warns REGEX FILE [OPTION...]
warns() {
	reads_well "${@:2}" 2>warnings && matches "$1" "$(<warnings)"
}

check "the tool builds" build_tool || finish

printf '0x01 0x001F\n0x10 0x8ABC\n0xEF 0\n' >plain.txt
check "a TG table" reads_well plain.txt
for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
	check "in $encoding" reads_well <(sed 's/$/\r/' plain.txt | iconv -t $encoding)
done
while IFS='|' read -r form text; do
	check "with $form" reads_quietly <(printf '%b' "$text")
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
colons and equals signs|0x01: 0x1f\n0x10 = 0x8abc\nEF=0
block comments|/* a\n0x2 0x3 */ 0x1 0x1f /* b\n0x4 0x5\n*/\n0x10 /* # */ 0x8abc # /*\n0xef 0
comments that begin like directives|# if in doubt, ask\n#if the CCD is new\n0x1 0x1f\n0x10 0x8abc\n0xef 0
comments about the columns|# Data register\n# address, value\n0x1 0x1f\n0x10 0x8abc\n0xef 0
titles about registers|TG register values\nDefault registers\n0x1 0x1f on\n0x10 0x8abc\n0xef 0
a title with commas|TG table, register addresses, values for it\n0x1,0x1f,on\n0x10,0x8abc\n0xef,0
names after signs|0x1 0x1f - line length\n0x10 0x8abc <- here\n0xef,0,+5V rail
a declaration for a title|u16 tg[] = {\n0x1,0x1f,{mode}\n0x10,0x8abc\n0xef,0
braces around a list|tg = {\n0x1 0x1f\n0x10 0x8abc\n0xef 0 }
comments that touch a word|struct { u16 val/*data*/; u8 reg; } tg[] = {\n{0x1f, 1}, {0x8abc, 16}, {0, 239/*a\nb*/} };
an empty column|0x1,,0x1f\n0x10,,0x8abc\n0xef,,0
that and a header without it|Address,Value\n0x1,,0x1f\n0x10,,0x8abc\n0xef,,0
the numbers of C and Verilog|1U 0b11111\n8'd16 16'h8abc\n0xefUL 1'b0
one line|0x01,0x1f, 0x10,0x8abc, 0xef,0x0
columns anywhere|No.,Value,Name,Default,Address\n1,0x1f,ADC,0x5,0x1\n2,0x8abc,"a, b",,0x10\n3,0,#3,0x7,0xef
blanks between such columns|No Address Name Value\n1 0x1 mode 0x1f\n2 0x10 shutter 0x8abc\n3 0xef end 0
blanks within names too|No Hex value Dec address\n1 1f 1\n2 8abc 16\n3 0 239
a number sign for a name|#;Address;Value\n1;0x1;0x1f\n2;0x10;0x8abc\n3;0xef;0\n4;;
a column of registers' names|Register\tAddress\tData\nA\t0x1\t0x1f\nB\t0x10\t0x8abc\nC\t0xef\t0
a date, a heading and bases|Date,2024-03-01\nName,Addr (hex),Val (dec)\nTiming,,\na,01,31\nb,10,35516\nc,EF,0
bases in a second line|Address,Value\n(dec),(hex)\n1,1f\n16,8abc\n239,0
a field in two bases|Addr (dec),Addr (hex),Value\n1,01,0x1f\n16,10,0x8abc\n239,ef,0
a cell of two lines|Address,Value,Note\n0x1,0x1f,"was\n0x1,0x2"\n0x10,0x8abc,\n0xef,0,
a datasheet's names|D[15:0],A[7:0]\n0x1f,0x01\n0x8abc,0x10\n0,0xef
names that are hexadecimal digits|A,D\n0x1,0x1f\n0x10,0x8abc\n0xef,0
a programmer's names|reg_data,RegAddr\n0x1f,0x01\n0x8abc,0x10\n0,0xef
Japanese names|データ,アドレス\n0x1f,0x01\n0x8abc,0x10\n0,0xef
Markdown|| Value | Address |\n|--:|---|\n| 0x1f | 0x1 |\n| 0x8abc | 0x10 |\n| 0 | 0xef |
a device tree|a@0 {\n#size-cells = <0>;\nrenesas,tg-table =\n<1 31>, /* <2 3> */\n<020 0x8abc 0xef 0>;\nreg = <0 1>;\n};
its cells alone|<0x1 0x1f>,\n<0x10 0x8abc>,\n<0xef 0>,
a C array|#include <a.h>\nstatic const u16 tg[3 * 2] = {\n1, 31, 16, 0x8abc,\n0xef, 0,\n};
a C header file|#ifndef TG_H\n#define TG_H\nu16 tg[][2] = { {1, 0x1f}, {0x10, 0x8abc},\n{0xef, 0}, { } };\n#endif
C rows alone|{0x1, 0x1f},\n{0x10, 0x8abc}, // a\n{0xef, 0},
a structure with the value first|struct { u16 val; u8 reg; } tg[] = {\n{0x1f, 1}, {0x8abc, 16}, {0, 239} };
designators|struct w tg[] = { {.data = 0x1f, .addr = 1},\n{.reg = 16, .val = 0x8abc,}, {239, 0} };
calls|void set_up(void)\n{\n\ttg(1, 0x1f);\n\ttg(0x10, 0x8abc);\n\ttg(0xef, 0);\n}
END
while IFS='|' read -r warning text; do
	check "read whole, with a warning: $warning" warns "$warning" <(printf '%b' "$text")
done <<'END'
line 1: read as a header|Value to write,Register\n0x1f,0x01\n0x8abc,0x10\n0,0xef
line 2: "0x0 0xffff" is not sent|0x1,0x1f\n0x10,0x8abc,range,0x0,0xffff\n0xef,0
line 1: "- mode" is taken for a name|0x1 0x1f - mode\n0x10 0x8abc\n0xef 0
line 1: "- MODE" is taken for a name|0x1 0x1f - MODE\n0x10 0x8abc - SHUT\n0xef 0 - END
line 2: "- MODE" is taken for a name|0x1 0x1f - line length\n0x10 0x8abc - MODE\n0xef 0
line 1: "\* note" is taken.*line 3: "% end" is taken|0x1 0x1f * note\n0x10 0x8abc\n0xef 0 % end
line 1: "- on/off" is.*line 2: "- H-sync" is|0x1 0x1f - on/off\n0x10 0x8abc - H-sync\n0xef 0
line 1: "- \(default\)" is.*line 2: "- 5V" is|0x1 0x1f - (default)\n0x10 0x8abc - 5V\n0xef 0
line 2: "- shutter, fast" is taken|Address,Value\n0x1,0x1f - shutter, fast\n0x10,0x8abc\n0xef,0
line 4: "- END" is taken|A,D\n0x1,0x1f - MODE\n0x10,0x8abc - SHUT\n0xef,0 - END
line 1: "- 4 lines" is taken|0x1 0x1f - 4 lines\n0x10 0x8abc\n0xef 0
line 1: "/\*" is inside a word|0x1 0x1f a/*b c */\n0x10 0x8abc\n0xef 0
line 1: "/\*" is inside a word, so|From tg/*.csv\n0x1 0x1f\n0x10 0x8abc /* shutter */\n0xef 0
line 1: "/\*" has no end|0x1 0x1f /* mode\n0x10 0x8abc\n0xef 0
line 1: this comment runs to line 2|0x1 0x1f /* mode\n0x2 0x3 /* old */\n0x10 0x8abc\n0xef 0
line 2: this row begins like a comment|No,Address,Value\n#1,0x2,0x3\n2,1,0x1f\n3,0x10,0x8abc\n4,0xef,0
line 2: .*column 3 is not used|Address,Value,Old value\n0x1,0x1f,0x2\n0x10,0x8abc,\n0xef,0,
line 1: .*an address, a high byte and a low|0x01001f,\n0x108abc,\n0xef0000,
line 2: .*an address, a high byte and a low|u8 tg[] = {\n0x01, 0x00, 0x1f,\n0x10, 0x8a, 0xbc,\n0xef, 0x00, 0x00 };
line 2: .*before the closing brace|u16 tg[] = { 1, 0x1f,\n0x10, 0x8abc, 0xef, 0
END
check "a header overrules --tg-base" warns 'line 3: the address 10 is read in base 16' \
	<(printf 'Address (hex),Value\n01,31\n10,35516\nEF,0\n') --tg-base 10
check "unknown names get a warning where either order would do" \
	matches 'line 1: these names are not known.*01=0002' \
	"$(table <(printf 'osoite,arvo\n0x1,0x2\n') 2>&1)"
check "and so does a title that mentions the value first" matches 'line 1: .*taken to be first' \
	"$(table <(printf 'Default value Address\n0x1,0x2\n') 2>&1)"
check "from fdtget" reads_quietly <(echo 1 1f 10 8abc ef 0) --tg-base 16
check "0b10 is a hexadecimal word in a dump" same '01=0b10 ' \
	"$(table <(echo 01: 0b10) --tg-base 16)"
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
line 1: "- 1," may be more|0x1, 0x2 - 1,
line 1: ">> 1" may be more|0x1 0x2 >> 1
line 2: "- OFFSET" may be more|0x1 0x2\n0x3 0x4 - OFFSET
line 1: "\* 4" may be more|0x1 0x10 * 4
line 1: "\* SCALE" may be more|0x1 0x2 * SCALE\n0x3 0x4 * SCALE
line 2: ". MODE" may be more|0x1 0x2 - line length\n0x3 0x8000 | MODE
line 1: "\+ offset" may be more|0x1 0x2 + offset
line 1: "- lines-1" may be more|0x1 0x2 - lines-1
line 1: "- width \* height" may be more|0x1 0x2 - width * height
line 1: "- sizeof\(head\)" may be more|0x1 0x2 - sizeof(head)
line 1: "- offset," may be more|0x1, 0x2 - offset,
line 1: ">> 1 shutter" may be more|0x1 0x2 >> 1 shutter
line 1: "- 1.shutter" may be more|0x1\t0x2 - 1\tshutter
line 1: the value "BASE" is not a number|0x1 BASE + 3
line 2: "& ~BIT\(3\)" may be more|Address,Value\n0x1,0x2 & ~BIT(3)
line 2: "#if 0" is not evaluated|0x1 0x2\n#if 0\n0x3 0x4
line 1: "# ifdef A" is not evaluated|# ifdef A\n{1, 2},\n# endif
line 2: "/\*" has no end.*line 2: the address "/\*" is not|0x1 0x2\n/* old\n0x3 0x4
line 1: 0b10 may be binary or hexadecimal|0x1 0b10
line 1: the value "4'h1f" is not a number|0x1 4'h1f
line 2: the empty cells differ|0x1,0x2\n0x3,,0x4
line 3: the value is empty|Address,Value,Default\n0x1,0x2,\n0x3,,0x4
line 2: the value is empty|Address\tValue\tDefault\n0x3\t\t0x4
line 3: the value is empty:|Address,Value\n0x1,0x2\n0x3,,0x4
line 2: "768" may be a third|Address,Value (dec),Name\n1,32,768,mode
line 2: the address is empty|No,Address,Value\n1,,0x4
line 2: the value "TBD" is not a number|No,Address,Name,Value\n1,0x2,mode,TBD
line 2: the value may be 0x2 or 0x3|Address,Old value,New value\n0x1,0x2,0x3
line 2: the cells do not match the header in line 1|Name,Address,Value\na,0x1,0x2,0x3
line 1: no column is called value|Arvo,Address\n0x1,0x2
line 1: this comment names columns in another order|# value, address\n0x1,0x2
line 1: a row above the header|0x1 two\nAddress,Value\n0x1,0x2
line 1: "\(1 << 2\)>;" stands where a number belongs|renesas,tg-table = <1 (1 << 2)>;
line 1: ">;" stands where a number belongs|renesas,tg-table = <1 2 3>;
line 1: the file ends where|renesas,tg-table = <1 2>,
line 2: a second renesas,tg-table|renesas,tg-table = <1 2>;\nrenesas,tg-table = <3 4>;
line 2: "\+ 1 }," stands where|{ 1, 2 },\n{ 3, 4 + 1 },
line 1: "SHUTTER, 2 } };" stands where|u16 tg[][2] = { { SHUTTER, 2 } };
line 1: a row of 3 numbers|{ 1, 2, 3 },
line 2: #include is not followed|u16 tg[] = { 1, 2,\n#include "more.h"\n};
line 2: "msleep\(5\);" stands where tg belongs|tg(1, 2);\nmsleep(5);
line 2: "u16 b.* follows the table|u16 a[] = { 1, 2 };\nu16 b[] = { 3, 4 };
line 1: a row may be two of these bytes or three|u8 tg[] = { 0x01, 0x00, 0x1f, 0x10, 0x8a, 0xbc };
has no row|address,value\n
not plain text|PK\x03\x04\x00\x00
END
check "refused: a table without end" refused 'limit of 1 MiB' table <(yes '# more')
check "refused: too many rows" refused 'line 1025: .*limit' table <(yes '1 2' | head -n 1025)

finish
