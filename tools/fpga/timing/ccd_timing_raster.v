// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Marks the raster for a receiver, as late as the front end's pipeline delivers it.
// ccd_capture.v says what the marks mean.

module ccd_timing_raster (
	input  wire        clk,
	input  wire        reading,		// the line is part of a readout
	input  wire [15:0] column,
	input  wire [15:0] line,
	input  wire [31:0] columns,
	input  wire [31:0] lines,
	input  wire [3:0]  delay,

	output wire        vsync,
	output wire        valid,
	output wire        first,
	output wire        line_last,
	output wire        last
);
	wire in_columns, in_lines;

	ccd_timing_window column_window (.count(column), .window(columns), .open(in_columns));
	ccd_timing_window line_window (.count(line), .window(lines), .open(in_lines));

	wire vsync_now = reading && in_lines;
	wire valid_now = vsync_now && in_columns;
	wire first_now = valid_now && column == columns[15:0] && line == lines[15:0];
	wire line_last_now = valid_now && column + 16'd1 == columns[31:16];

	// Outside a readout, "last" gives up a raster that stopping has left unfinished.
	wire last_now = !reading || line_last_now && line + 16'd1 == lines[31:16];

	reg  [5*15-1:0] earlier = 0;
	wire [5*16-1:0] taps = {earlier, vsync_now, valid_now, first_now, line_last_now, last_now};

	always @(posedge clk)
		earlier <= taps[5*15-1:0];

	assign {vsync, valid, first, line_last, last} = taps[5*delay +: 5];
endmodule
