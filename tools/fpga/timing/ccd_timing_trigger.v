// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Joins the trigger pin and software's two triggers into one.
//
// Crossing to the pixel clock: the pin.

module ccd_timing_trigger (
	input  wire clk,
	input  wire pin,
	input  wire use_pin,
	input  wire active_low,
	input  wire soft_level,
	input  wire soft_trigger,
	input  wire line_ends,

	output reg  active = 0,		// the trigger input's level
	output reg  rose = 0,		// it became active in this line
	output reg  commanded = 0	// the TRIGGER command came in this line
);
	wire pin_now;
	reg pin_before = 0, soft_before = 0;

	ccd_sync pin_to_clk (.clk(clk), .clear(1'b0), .in(pin), .out(pin_now));

	wire pin_active = use_pin && pin_now != active_low;
	wire rises = pin_active && pin_now != pin_before || soft_level && !soft_before;

	always @(posedge clk) begin
		pin_before <= pin_now;
		soft_before <= soft_level;
		active <= pin_active || soft_level;
		rose <= rises || rose && !line_ends;
		commanded <= soft_trigger || commanded && !line_ends;
	end
endmodule
