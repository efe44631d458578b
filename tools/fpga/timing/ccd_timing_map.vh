// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// The register map of Documentation/fpga-registers.rst. Each module that
// includes it needs only a part.

// verilator lint_off UNUSEDPARAM
localparam ID = 'h00, VERSION = 'h01, STATUS = 'h02, FRAME = 'h03, COMMIT_FRAME = 'h04,
	   LINE = 'h05, LOST = 'h06, CONTROL = 'h07, COMMAND = 'h0c;

localparam MODE = 'h08, FRAME_LINES = 'h09, EXPOSURE = 'h0a, STROBE_CLOCKS = 'h0b,
	   LINE_CLOCKS = 'h10, READOUT_LINES = 'h11, POLARITY = 'h12, SYNC_DELAY = 'h13,
	   OBP_FIRST_LINE = 'h14, AMP_WAKE = 'h15, RASTER_COLUMNS = 'h16, RASTER_LINES = 'h17,
	   XV1 = 'h18, XV1_READ = 'h1c, XSG = 'h20, XSUB = 'h21, H_STOP = 'h22, OBP = 'h23,
	   PBLK = 'h24, H1 = 'h25, H2 = 'h26, RG = 'h27, SPBLK = 'h28, SPSIG = 'h29,
	   ADCLK = 'h2a;

// The settings travel on one bus, on which register N is bits 32 * N and up.
localparam REGISTERS = ADCLK + 1;

// Bits of MODE
localparam MODE_EDGE = 0, MODE_WIDTH = 1, MODE_TRIGGER_PIN = 2, MODE_TRIGGER_LOW = 3,
	   MODE_STROBE = 4, MODE_AMP_OFF = 5;
// verilator lint_on UNUSEDPARAM
