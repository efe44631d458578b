#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# hd493xx-tool explain on each kind of trace, with words worked out by hand.
# host: yes

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=tools/testing/selftests/hd493xx/lib/tool.sh
. "$SELFTESTS/lib/tool.sh"

# explains WORDS CHIP [OPTION...]: standard input holds these, and nothing is amiss.
explains() {
	hd493xx-tool explain --json --chip "${@:2}" >report.json 2>notes &&
		same "$1" "$(jq -r '[.steps[] | .address[2:] + "=" + .word[2:]] | join(" ")' \
			report.json)"
}

# notes REGEX WORDS CHIP [OPTION...]
notes() {
	explains "${@:2}" && matches "$1" "$(<notes)"
}

# faults REGEX 'WHOLE CUT FAULTY' CHIP
faults() {
	hd493xx-tool explain --json --chip "$3" >report.json 2>notes
	same "1 $2" "$? $(jq -r '"\(.steps | length) \(.cut_frames) \(.faulty_frames)"' report.json)" &&
		matches "$1" "$(<notes)"
}

# Each of these writes its arguments as frames, whose words have commas between them.
logic1() {
	local packet=0 frame words

	echo 'Time [s],Packet ID,MOSI,MISO'
	for frame; do
		IFS=, read -r -a words <<<"$frame"
		printf "0.001,$((packet++)),%s,\n" "${words[@]}"
	done
}

logic2() {
	local frame words

	echo 'name,type,start_time,duration,"mosi","miso"'
	for frame; do
		IFS=, read -r -a words <<<"$frame"
		echo '"SPI","enable",0.1,2e-08,,'
		printf '"SPI","result",0.1,8e-06,%s,\n' "${words[@]}"
		echo '"SPI","disable",0.1,2e-08,,'
	done
}

sigrok() {
	printf 'spi-1: %s\n' "${@//,/ }"
}

pulseview() {
	local frame words

	for frame; do
		IFS=, read -r -a words <<<"$frame"
		printf '8-16 SPI: MOSI bits: 1\n8-72 SPI: MOSI data: %s\n' "${words[@]}"
		printf '0-150 SPI: %s\n' 'MISO transfers: FF FF' "MOSI transfers: ${words[*]}"
	done
}

# One row after another, with more than 64 KiB before the first transfer.
pulseview_by_row() {
	yes '8-16 SPI: MOSI bits: 1' | head -n 4000
	pulseview "$@" | sort -s -k 3,4
}

dsview() {
	echo 'Id,Time[ns],0:SPI: MISO data,0:SPI: MOSI data'
	tr , '\n' <<<"$(IFS=, && echo "$*")" | awk '{ print NR "," NR "000.00,0," $0 }'
}

kernel() {
	local frame bytes

	echo '# tracer: nop'
	for frame; do
		IFS=, read -r -a bytes <<<"$frame"
		printf ' a-1 [000] ..... 1.5: spi_%s\n' 'set_cs: spi0.0 activate' 'set_cs: spi1.0 deactivate'
		printf ' a-1 [000] ..... 1.5: spi_transfer_start:  spi0.0 01 len=1 tx=[%s] rx=[]\n' \
			"${bytes[@]}"
		echo ' a-1 [000] ..... 1.5: spi_set_cs: spi0.0 deactivate'
	done
}

# The address space is too small for a report of all these frames.
streams() {
	same 40000 "$(yes 5209 | head -n 40000 |
		(ulimit -v 50000 && hd493xx-tool explain --chip hd49340 "${@:2}") | grep -c "$1")"
}

check "the tool builds" build_tool || finish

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
a spreadsheet's error for a time|Time,MOSI\n# a\n#REF!,0x5209\n1,0x0240
C rows and colons|{0x52, 0x09},\n02:40
labelled lines|MOSI: 52 09\nMISO: ff ff\nsent: 02 40
xxd's output|00000000: 5209 02  R..\n00000003: 40  @
spidev_test's output|spi mode: 0x0\nTX | 52 09 __  |R.|\nRX | 00 00 __  |..|\nTX | 02 40 __  |.@|
its own output|analogue_gain=18\n02 904a  [52 09]  CLAMP=9\nwait 2 ms\n00 0240  [02 40]  GAIN=18
Logic 2's table without packets|Time [s],Packet ID,MOSI\n0,0,0x52\n1,0,0x09\n2,0,0x02\n3,0,0x40
Logic 1's search results|Time [s], Analyzer Name, Decoded Protocol Result\n0,SPI,MOSI: 0x5209;  MISO: 0x0000\n1,SPI,MOSI: 0x0240
an oscilloscope's table|SPI\n#,Time,MISO,MOSI,\n1,0us,00,h52 h09,\n2,9us,00,h02 h40,
names and types of another program|Name,Type,MOSI\nclamp,write,5209\ngain,write,0240
a dump with a gap and no text|00000000: 52 09  02 40
a label that begins like a wait|wait done: 52 09\nwait for it: 02 40\nwait 0.5 ms
brackets in cells|Time,MOSI\n0,[52 09]\n1,[02 40]
the best of several columns|Time,MOSI,MOSI count\n0,0x5209,10\n1,0x0240,11
PulseView's words alone|0-9 SPI: MOSI data: 5209\n0-9 SPI: MISO data: 00\n9-19 SPI: MOSI data: 240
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
check "refused: od's offsets, which would pass for frames" refused 'line 1: .*offset.*xxd' \
	hd493xx-tool explain --chip hd49335 --file <(printf '\x09\x90\x4f' | od -A x -t x1)

# 0x904A and 0x0240 leave bit 0 first, as the bytes 52 09 and 02 40.
while IFS='|' read -r writer first second options; do
	# shellcheck disable=SC2086
	check "$writer: $first $options" explains '02=904a 00=0240' hd49340 $options \
		< <("$writer" "$first" "$second")
	check "with no remark" same '' "$(<notes)"
done <<'END'
logic1|0x52,0x09|0x02,0x40
logic1|82,9|2,64
logic1|21001|576
logic1|0b  0101  0010,0b  0000  1001|0b  0000  0010,0b  0100  0000
logic1|R,\t|'2',@
logic1|R (0x52),\t (0x09)|'2' (0x02),@ (0x40)
logic1|'21001'|'576'
logic1|0x4A,0x90|0x40,0x02|--lsb-first
logic1|0x904A|0x0240|--lsb-first
logic2|0x52,0x09|0x02,0x40
logic2|82,9|2,64
logic2|0b0101001000001001|0b0000001001000000
logic2|"R\t"|\x02@
sigrok|52,09|02,40
sigrok|5209|240
sigrok|904A|240|--lsb-first
pulseview|52,09|02,40
pulseview_by_row|52,09|02,40
pulseview_by_row|5209|240
dsview|52,09|02,40
dsview|01010010,00001001|00000010,01000000
kernel|52,09|02,40
END
while IFS='|' read -r writer first second options; do
	# shellcheck disable=SC2086
	check "24 bits, $writer: $first $options" explains 'f2=9009 10=8000' hd49335 $options \
		< <("$writer" "$first" "$second")
done <<'END'
logic1|0x09904F|0x010008
logic1|626767|65544
logic2|0x09,0x90,0x4F|0x01,0x00,0x08
sigrok|9904F|10008
sigrok|F20990|100080|--lsb-first
END
for writer in sigrok dsview; do
	check "$writer: a TG's frames, a byte on each line" notes 'taken as bytes' \
		'00=0001 10=8000' hd49335 < <($writer 00 80 00 01 00 08)
done
check "Logic 1's comma and space" explains '04=0434' hd49340 < <(logic1 "COMMA,' '")
check "sigrok-cli's bits, words and transfers together" explains 02=904a hd49340 \
	< <(sigrok 0 1 0 0 1 0 1 0 52 1 0 0 1 0 0 0 0 09 52,09)
check "--word-bits restores leading zeros" explains '00=0100 00=0200' hd49340 --word-bits 16 \
	< <(sigrok 80 40)
check "--radix settles digits" explains 02=984a hd49340 --radix decimal < <(dsview 82,25)
check "an idle MISO shows hexadecimal" explains '01=1e01 02=984a' hd49340 \
	< <(logic1 80,78 52,19 | sed 's/,$/,00/')
check "three digits are decimal" explains '02=904a 00=0d80' hd49340 < <(dsview 82,9 1,176)
check "hexadecimal without its leading zeros" explains '02=904a 00=0240' hd49340 --radix hex \
	< <(dsview 52,9 2,40)
check "Logic's digits that fit both radixes" notes 'taken as decimal' 02=984a hd49340 \
	< <(logic1 82,25)
check "the kernel's words of 16 bits" explains 02=904a hd49340 --word-bits 16 \
	<<<'spi_transfer_start: spi0.0 01 len=2 tx=[09-52] rx=[]'

for writer in logic1 logic2 sigrok pulseview pulseview_by_row; do
	mark=
	[[ $writer != logic? ]] || mark=0x
	whole=${mark}52,${mark}09
	check "$writer: cut frames are passed over" notes '\[09\] .* cut.*\[02\] .* cut' \
		02=904a hd49340 < <($writer "${mark}09" "$whole" "${mark}02")
	check "$writer: a short and a long frame" faults 'too early.*too late.*2 of 5' '3 0 2' hd49340 \
		< <($writer "$whole" "${mark}02" "$whole" "$whole,${mark}00" "$whole")
	check "$writer: the frames of another chip" faults 'frames 2 bytes, not the 3' '0 0 3' hd49335 \
		< <($writer "$whole" "$whole" "$whole")
done
for writer in logic1 logic2; do
	check "$writer: chip select after each byte" faults 'rises after each byte' '0 0 4' hd49340 \
		< <($writer 0x52 0x09 0x02 0x40)
done
check "kernel: chip select after each byte" faults 'rises after each byte' '0 0 2' hd49340 \
	< <(kernel 52 09)
check "sigrok-cli's rows together show chip select after each byte" \
	faults 'rises after each byte' '0 0 2' hd49340 \
	< <(sigrok 0 1 0 0 1 0 1 0 52 52 1 0 0 1 0 0 0 0 09 09)
check "one row alone leaves a doubt" notes 'If the lines are transfers.*without -A' \
	02=904a hd49340 < <(sigrok 52 09)
check "kernel: a short first frame whose start is recorded" faults 'too early' '1 0 1' hd49340 \
	< <(kernel 52 02,40)
check "kernel: and one whose start is not" notes '\[09\] .* cut' 00=0240 hd49340 \
	< <(kernel 52,09 02,40 | sed 2,4d)
check "kernel: lost events part two frames" notes 'lost events' '02=904a 00=0240' hd49340 \
	< <(kernel 52,09 02,40 | sed '6,8c CPU:0 [LOST 3 EVENTS]')
check "kernel: and cut those beside them" notes '\[52\] .* cut.*\[40\] .* cut' 02=904a hd49340 \
	< <(kernel 52,09 02,40 52,09 | sed '5,9c CPU:0 [LOST 5 EVENTS]')
check "kernel: many other events come first" explains 02=904a hd49340 \
	< <(yes ' a-1 [000] ..... 1.5: sched_waking: pid=2' | head -n 2000; kernel 52,09 | sed 1d)
check "Logic 2: an error costs only its frame" notes 'line 5: .*clock polarity' \
	'02=904a 00=0240' hd49340 < <(logic2 0x5209 0x0240 | sed '4a "SPI","error",0.1,2e-08,,')
check "Logic 2: a frame shorter than a word" notes 'line 6: .*no whole word' \
	'02=904a 00=0240' hd49340 < <(logic2 0x5209 0x00 0x0240 | grep -v 0x00)
for writer in sigrok pulseview; do
	check "$writer: a frame shorter than a word" notes 'no whole word' '02=904a 00=0240' \
		hd49340 < <($writer 5209 '' 240)
done
check "Logic 1: one packet of several frames" notes 'may have stayed low' '02=904a 00=0240' \
	hd49340 < <(logic1 0x52,0x09,0x02,0x40)
check "a cut end without chip select" notes 'line 4: \[02\] .* cut' 02=904a hd49340 \
	< <(dsview 52,09 02)
check "a hint at the other bit order" notes 'give --lsb-first' 01=5209 hd49340 < <(logic1 0x904A)
check "a hint at MISO" notes 'may be MISO: give sigrok-cli -A spi=mosi-transfer' \
	'00=4a00 00=9000' hd49340 < <(sigrok 00 52 00 09)

while IFS='|' read -r message text; do
	check "refused: $message" refused "$message" hd493xx-tool explain --chip hd49340 \
		< <(printf '%b' "$text")
done <<'END'
in hex or decimal: give --radix|Id,MOSI\n1,82\n2,25
whether its words are in hex or decimal|Time,Type,MOSI\n0,Data,80\n1,Data,78
words are in hex or decimal|Id,MOSI\n1,52\n2,9
line 1: "data=52" is not|data=52 09\n02 40
line 1: "MOSI" is not|MISO: 00 00 MOSI: 52 09\n02 40
line 1: ".R!" is not|00000000: 0952  .R!
8 bits or 16.*give --word-bits|spi-1: 80\nspi-1: 40
line 3: "z" is not a word|Time,Packet ID,MOSI\n0,0,82\n1,0,z
line 2: "0x152" is not a word|Time,MOSI\n0,0x152
line 3: 1 cells under a header of 2|Time,MOSI\n0,0x5209\n0.1
line 2: 3 cells under a header of 2|Time,MOSI\n0,10,0x5209
line 2: the row has no word on MOSI|Time,Packet ID,MOSI,MISO\n0,0,,0x52
line 2: words of 24 bits do not make|Time,MOSI\n0,0x520902
line 3: this word is from "B"|name,type,mosi\nA,result,0x52\nB,result,0x09
line 2: .*clock polarity|name,type,mosi\nA,error,
line 1: several columns are for MOSI|Id,0:SPI: MOSI data,1:SPI: MOSI data\n1,5209,0240
line 2: this line is from spi-2|spi-1: 52 09\nspi-2: 52 09
line 3: this transfer repeats|spi-1: 52\nspi-1: 09\nspi-1: 52 09
line 1: tx=.* does not hold the transfer's 2|spi_transfer_start: spi0.0 01 len=2 tx=[52] rx=[]
has no whole frame|# tracer: nop
sigrok-cli -i FILE -I vcd -P spi:|$timescale 1 ns $end
sigrok-cli -i FILE -P spi:cs=CS:clk=SCK:mosi=SDATA$|PK\x03\x04\x00
sigrok-cli -i FILE -I csv:|; CSV generated by libsigrok 0.5.2
sigrok-cli -i FILE -I 'csv:|Time [s],CS,SCK,MOSI\n0.0,1,0,0
sigrok-cli -i FILE -I 'csv:|Time [s],Channel 0,Channel 1,Channel 2\n0.0,1,0,0
END
printf 'PK\3\4' >"a b;c.sr"
check "a file's name stays one argument of that command" refused "-i 'a b;c.sr' -P" \
	hd493xx-tool explain --chip hd49340 --file "a b;c.sr"
check "refused: a wider word past the head of the text" refused 'line 9001: .*--word-bits' \
	hd493xx-tool explain --chip hd49340 < <(yes 'spi-1: 52 09' | head -n 9000; sigrok 5209)

check "a long trace needs no more memory" streams CLAMP=9
check "nor does its report as JSON" streams '"CLAMP": 9' --json

finish
