# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
#
# all:  place and route for an iCE40 HX8K, and print the sizes and clock limits
# lint: Verilator's -Wall on the cores, the top levels and the tests' bench

O ?= ../../build/fpga
CELLS ?= /usr/share/yosys

FOLDERS := common timing capture
CORES := $(wildcard $(FOLDERS:=/*.v))
DESIGNS := camera_ice40 ccd_capture

.PHONY: all lint
.DELETE_ON_ERROR:
.SECONDARY:

all: $(DESIGNS:%=$(O)/%.report)
	@awk -f report.awk $^

$(O)/%.json: $(CORES) $(wildcard timing/*.vh boards/*.v)
	@mkdir -p $(O)
	@echo 'Synthesising $*'
	@yosys -q -l $(O)/$*.yosys -w 'limited support for tri-state' \
		-p 'read_verilog -defer $(filter %.v,$^); synth_ice40 -top $* -json $@'

# nextpnr aims for a pixel clock of 36 MHz. report.awk fails only below 20.
$(O)/%.report: $(O)/%.json boards/camera_ice40.pcf
	@echo 'Placing and routing $*'
	@nextpnr-ice40 -q --hx8k --package ct256 --freq 36 --timing-allow-fail --seed 1 \
		$(if $(wildcard boards/$*.pcf),--pcf boards/$*.pcf) \
		--json $< --asc $(O)/$*.asc --log $@ 2>/dev/null || { tail $@; exit 1; }

VERILATOR := verilator --lint-only -Wall --quiet $(addprefix -y ,$(FOLDERS))

lint: $(O)/cells.v
	$(VERILATOR) ../testing/selftests/hd493xx/fpga/sim/testbench.v
	$(VERILATOR) capture/ccd_capture.v -GBYTES=16
	$(VERILATOR) -v $< boards/camera_ice40.v
	$(VERILATOR) -v $< boards/camera_zynq.v

# The vendors' cells, as Yosys declares them. Their style is not ours to judge.
$(O)/cells.v: Makefile
	@mkdir -p $(O)
	{ echo '`define BLACKBOX'; echo '`define ICE40_DEFAULT_ASSIGNMENT_1'; \
	  printf '// verilator lint_off %s\n' DECLFILENAME UNUSED UNDRIVEN; \
	  sed -n -E '/^module (SB_IO|SB_GB|SB_PLL40_CORE|BUFG|ODDR)\>/,/^endmodule/p' \
		$(addprefix $(CELLS)/,ice40/cells_sim.v xilinx/cells_sim.v xilinx/cells_xtra.v) | \
	  sed 's/ODDR (...)/ODDR (Q, C, CE, D1, D2, R, S)/'; } >$@
