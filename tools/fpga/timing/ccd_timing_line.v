// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Counts the clocks of each line, and starts and stops the generator. It stops
// only between lines, so that no vertical transfer is left half done.

module ccd_timing_line (
	input  wire        clk,
	input  wire        enable,
	input  wire [15:0] line_clocks,

	output reg         running = 0,
	output reg         stopping = 0,	// the frame ends with this line, or has ended
	output reg  [15:0] column = 0,
	output reg         line_ends = 0
);
	// The last line must be long enough for a raster's end to reach the capture core.
	localparam SHORTEST_LINE = 32;

	reg last_line = 0;

	always @(posedge clk)
		if (!running) begin
			running <= enable;
			{stopping, last_line, column, line_ends} <= 0;
		end else begin
			column <= line_ends ? 0 : column + 1;
			line_ends <= !line_ends && column >= SHORTEST_LINE - 2 &&
				     column + 17'd2 >= {1'b0, line_clocks};

			if (!enable)
				stopping <= 1;
			if (line_ends) begin
				last_line <= stopping;
				running <= !last_line;
			end
		end
endmodule
