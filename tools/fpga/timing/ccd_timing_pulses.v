// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Gives each pin its level for one clock, from the settings and the place in the frame.

module ccd_timing_pulses #(
	parameter [18:0] REST = 0
) (
	input  wire             clk,
	input  wire [32*43-1:0] settings,
	input  wire             running,
	input  wire [15:0]      column,
	input  wire [15:0]      line,		// not valid in idle lines
	input  wire             readout_line,
	input  wire             idle,
	input  wire             exposing,
	input  wire             amp_unused,
	input  wire             hsync,
	input  wire             vsync,

	output reg  [12:0]      levels = REST[12:0],
	output wire [6*14-1:0]  patterns
);
	`include "ccd_timing_map.vh"

	wire [PBLK:XV1] open;
	genvar n;

	for (n = XV1; n <= PBLK; n = n + 1) begin : windows
		ccd_timing_window column_window (
			.count(column), .window(settings[32*n +: 32]), .open(open[n])
		);
	end

	reg [31:0] strobe_left = 0;
	reg strobe_over = 0;

	always @(posedge clk)
		if (exposing) begin
			strobe_left <= strobe_left - {31'b0, strobe_left != 0};
			strobe_over <= strobe_over || strobe_left == 1;
		end else begin
			strobe_left <= settings[32*STROBE_CLOCKS +: 32];
			strobe_over <= 0;
		end

	wire [3:0] xv = open[XV1 +: 4] ^ (readout_line ? open[XV1_READ +: 4] : 0);
	wire xsg = open[XSG] && readout_line;
	wire xsub = open[XSUB] && !readout_line && !exposing;
	wire obp = open[OBP] && (idle || line >= settings[32*OBP_FIRST_LINE +: 16]);
	wire strobe = settings[32*MODE + MODE_STROBE] && exposing && !strobe_over;
	wire amp_off = settings[32*MODE + MODE_AMP_OFF] && amp_unused;

	wire [12:0] active = {
		amp_off, strobe, vsync, hsync, readout_line, open[PBLK], obp, xsub, xsg, xv
	};

	always @(posedge clk)
		levels <= running ? active ^ settings[32*POLARITY +: 13] : REST[12:0];

	for (n = H1; n <= ADCLK; n = n + 1) begin : fast_pins
		wire [13:0] rest = {14{REST[13 + n - H1]}};
		reg  [13:0] pattern = {14{REST[13 + n - H1]}};

		always @(posedge clk)
			if (!running)
				pattern <= rest;
			else if (n <= H2 && open[H_STOP])
				pattern <= {14{settings[32*n + 16]}};
			else
				pattern <= settings[32*n +: 14];

		assign patterns[14*(n - H1) +: 14] = pattern;
	end

	wire unused = &settings;
endmodule
