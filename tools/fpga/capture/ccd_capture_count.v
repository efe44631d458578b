// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Carries a count from one clock to another, in Gray code. It may rise by at most
// one in each clock of its own.

module ccd_capture_count #(
	parameter WIDTH = 12
) (
	input  wire             in_clk,
	input  wire             in_clear,
	input  wire [WIDTH-1:0] in,
	input  wire             out_clk,
	input  wire             out_clear,
	output reg  [WIDTH-1:0] out = 0
);
	reg  [WIDTH-1:0] gray = 0;
	wire [WIDTH-1:0] arrived;
	integer n;

	always @(posedge in_clk or posedge in_clear)
		if (in_clear)
			gray <= 0;
		else
			gray <= in ^ in >> 1;

	ccd_sync #(.WIDTH(WIDTH)) crossing (
		.clk(out_clk), .clear(out_clear), .in(gray), .out(arrived)
	);

	always @(posedge out_clk or posedge out_clear)
		if (out_clear)
			out <= 0;
		else
			for (n = 0; n < WIDTH; n = n + 1)
				out[n] <= ^(arrived >> n);
endmodule
