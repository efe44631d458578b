// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Divides the fast clock by seven to make the pixel clock, and sends each pin's
// fourteen steps, two in each fast clock.
//
// Crossing from the pixel clock to the fast clock: "levels" and "patterns". They
// are taken at the very edge that makes the pixel clock rise, so they have had a
// whole pixel clock to settle, and do not change until after it.

module ccd_timing_serializer #(
	parameter LEVELS = 1,
	parameter PATTERNS = 1,
	parameter [PATTERNS+LEVELS-1:0] REST = 0
) (
	input  wire                       clk_fast,
	output reg                        clk_divided = 0,
	input  wire [LEVELS-1:0]          levels,
	input  wire [14*PATTERNS-1:0]     patterns,
	output wire [PATTERNS+LEVELS-1:0] first_half,
	output wire [PATTERNS+LEVELS-1:0] second_half
);
	// A single 1 goes round. Whatever a starting PLL does to it, one is left.
	reg [5:0] ring = 0;
	reg [LEVELS-1:0] kept = REST[LEVELS-1:0];
	reg load = 0;

	always @(posedge clk_fast) begin
		ring <= {ring[4:0], ring == 0};
		load <= ring[5];
		clk_divided <= load || |ring[2:0];
		if (load)
			kept <= levels;
	end

	assign first_half[LEVELS-1:0] = kept;
	assign second_half[LEVELS-1:0] = kept;

	genvar n;

	for (n = 0; n < PATTERNS; n = n + 1) begin : pins
		reg [13:0] steps = {14{REST[LEVELS + n]}};

		always @(posedge clk_fast)
			steps <= load ? patterns[14*n +: 14] : {steps[13:12], steps[13:2]};

		assign {second_half[LEVELS + n], first_half[LEVELS + n]} = steps[1:0];
	end
endmodule
