// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Brings signals from another clock into this one, two edges later. Each bit
// crosses on its own, so a value of several bits must be in Gray code. "clear"
// acts at once, and ends in step with the clock.

module ccd_sync #(
	parameter WIDTH = 1
) (
	input  wire             clk,
	input  wire             clear,
	input  wire [WIDTH-1:0] in,
	output wire [WIDTH-1:0] out
);
	(* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] first = 0, second = 0;

	always @(posedge clk or posedge clear)
		if (clear)
			{second, first} <= 0;
		else
			{second, first} <= {first, in};

	assign out = second;
endmodule
