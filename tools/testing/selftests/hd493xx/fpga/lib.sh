# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of the FPGA logic share: the simulated camera, and scripts for it.

# shellcheck source=tools/testing/selftests/hd493xx/lib/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib/lib.sh"

# The small CCD's line and shortest frame, and the end of its XSG less that of XSUB.
LINE=96 READOUT=20 CONSTANT=54
# When the scripts enable the generator, and the pixel clock's period.
START_NS=400000 CLOCK_NS=50

# Bits of MODE, COMMAND and CONTROL.
export EDGE=1 WIDTH=2 PIN=4 LOW=8 STROBE=16 AMP_OFF=32 COMMIT=1 TRIGGER=2 ABORT=4 ENABLE=1 LEVEL=2

# The addresses, and the ICX204's values, are those of the manual's example.
declare -A ADDRESS=([ID]=0 [STATUS]=2 [FRAME]=3 [CONTROL]=7 [COMMAND]=12)
ICX204=()
while read -r address name value; do
	ADDRESS[$name]=$address
	ICX204+=("$name=$value")
done < <(sed -n -E 's/^(0x..)  \W\W(\w+)\W+(0x\w{8}) .*/\1 \2 \3/p' \
	"$TOP/Documentation/fpga-registers.rst" | tail -n 32)

# A four-phase CCD of 40 by 16 pixels. Its fast pins are the ICX204's.
# shellcheck disable=SC2034
SMALL=("${ICX204[@]}" "LINE_CLOCKS=$LINE" "READOUT_LINES=$READOUT" "FRAME_LINES=$READOUT"
	EXPOSURE=5 RASTER_COLUMNS=0:96 RASTER_LINES=0:20 XV2=1:15 XV1=4:12 XV4=7:21 XV3=9:18
	XV2_READ=0 XSG=60:70 XSUB=8:16 H_STOP=0:24 OBP=74:84 OBP_FIRST_LINE=1)

# The fast pins for the other chips, as in "Building a camera".
export HD49323='H1=0x13e03 H2=0x01fc RG=0x0e00 SPBLK=0x07fe SPSIG=0x3f87 ADCLK=0x3f01'
export HD49335='SPBLK=0x0038 SPSIG=0x0e00'

# build_camera [VARIABLE=VALUE]...: make the simulation. $CAMERA names one to use instead.
build_camera() {
	[ -z "${CAMERA:-}" ] || return 0
	CAMERA=$TOP/build/fpga/sim/camera
	mkdir -p "${CAMERA%/*}"
	flock "${CAMERA%/*}" make -s -C "$SELFTESTS/fpga/sim" >/dev/null
}

camera() {
	timeout 600 "$CAMERA" "$@"
}

# value NUMBER|START:END: a register's value in hex.
value() {
	if [[ $1 == *:* ]]; then
		printf '%04x%04x' $((${1#*:})) $((${1%:*}))
	else
		printf '%08x' $(($1))
	fi
}

# start NAME=VALUE...: begin a script that sets these, commits them and enables.
start() {
	local -A values
	local setting name

	for setting; do
		values[${setting%=*}]=${setting#*=}
	done
	for name in "${!values[@]}"; do
		printf '0 spi %02x %s\n' $((ADDRESS[$name])) "$(value "${values[$name]}")"
	done
	echo "0 spi 0c $(value $COMMIT)"
	echo "$START_NS spi 07 $(value $ENABLE)"
}

# at LINE EVENT...: an event in the middle of a line, counted from the first VD.
at() {
	echo "$((START_NS + (2 * $1 + 1) * LINE * CLOCK_NS / 2)) ${*:2}"
}

# put LINE NAME VALUE...: write a register, and those after it.
put() {
	local number hex=

	for number in "${@:3}"; do
		hex+=" $(value "$number")"
	done
	at "$1" spi "$(printf %02x $((ADDRESS[$2])))$hex"
}

# get LINE NAME COUNT: read registers. They are sampled COUNT * 64 + 10 clocks earlier.
get() {
	at "$1" spi "$(printf '%02x %0*d' $((ADDRESS[$2] | 128)) $((8 * $3)) 0)"
}

# fields KIND NAME...: these values of each such line in the camera's report.
fields() {
	awk -v kind="$1" -v names="${*:2}" '$1 == kind {
		count = split(names, name)
		for (i = 1; i <= count; i++)
			for (j = 1; j < NF; j++)
				if ($j == name[i])
					printf "%s%s", $(j + 1), i < count ? "," : "\n"
	}' report | xargs
}

# frames: "LENGTH:EXPOSURE" in lines for each frame that ended, with the exposure
# that was collected in it. A "!" marks one that no XSUB pulse began.
frames() {
	fields frame length exposure | tr ' ' '\n' | awk -F, -v line=$LINE -v constant=$CONSTANT '
		NR > 1 && $2 % line == 0 { print lines ":" $2 / line "!" }
		NR > 1 && $2 % line != 0 { print lines ":" ($2 - constant) / line }
		{ lines = $1 / line }' | xargs
}

# simulate [OPTION]... <SCRIPT: leave the report in "report". No model may complain.
simulate() {
	camera "$@" - >report
}

# gives FRAMES [OPTION]... <SCRIPT
gives() {
	simulate "${@:2}" && same "$1" "$(frames)"
}
