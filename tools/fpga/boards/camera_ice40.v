// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// The timing generator alone, on an iCE40 HX beside an SoC such as an STM32MP1.
// The SoC's own receiver takes the front end's bus, with ADCLK, HSYNC and VSYNC.
// This has never run on hardware.

module camera_ice40 #(
	// XV2, XV4, XSG and XSUB high, for a CXD1267; OBP, PBLK, VD, SPBLK and SPSIG
	// inactive, for an HD49340; H1 high.
	parameter [18:0] REST = 19'h321fa
) (
	input  wire        clk_20mhz,
	input  wire        sck,
	input  wire        cs_n,
	input  wire        mosi,
	output wire        miso,
	input  wire        trigger,
	output wire [18:0] pins		// in the order of ccd_timing.v
);
	wire clk_fast, clk_divided, clk, locked, answer;
	wire [18:0] first, second;
	wire [3:0] unused_raster;

	// verilator lint_off PINMISSING

	// 20 MHz x 28 / 4
	SB_PLL40_CORE #(
		.FEEDBACK_PATH("SIMPLE"), .DIVR(0), .DIVF(27), .DIVQ(2), .FILTER_RANGE(2)
	) pll (
		.REFERENCECLK(clk_20mhz), .PLLOUTGLOBAL(clk_fast), .LOCK(locked),
		.RESETB(1'b1), .BYPASS(1'b0)
	);

	SB_GB pixel_clock (.USER_SIGNAL_TO_GLOBAL_BUFFER(clk_divided), .GLOBAL_BUFFER_OUTPUT(clk));

	ccd_timing #(.REST(REST)) timing (
		.clk_fast(clk_fast), .clk_divided(clk_divided), .clk(clk), .reset(!locked),
		.sck(sck), .cs_n(cs_n), .mosi(mosi), .miso(answer), .trigger(trigger),
		.pins_first(first), .pins_second(second),
		.raster_valid(unused_raster[0]), .raster_first(unused_raster[1]),
		.raster_line_last(unused_raster[2]), .raster_last(unused_raster[3])
	);

	assign miso = cs_n ? 1'bz : answer;

	// One more register gives the way to the pads a clock of its own. SB_IO takes its
	// second half only at the falling edge, so that half has another.
	reg [18:0] first_late = REST, second_late = REST, second_later = REST;
	genvar n;

	always @(posedge clk_fast)
		{first_late, second_late} <= {first, second};

	always @(negedge clk_fast)
		second_later <= second_late;

	// Only the fast pins, from H1 on, need the double data rate. A pad's register starts
	// at 0 and stands still without a clock, so until the PLL locks, resistors hold the pins.
	for (n = 0; n < 19; n = n + 1) begin : outputs
		SB_IO #(.PIN_TYPE(n < 13 ? 6'b100101 : 6'b100001)) pad (
			.PACKAGE_PIN(pins[n]), .OUTPUT_CLK(clk_fast), .OUTPUT_ENABLE(locked),
			.D_OUT_0(first_late[n]), .D_OUT_1(n < 13 ? 1'b0 : second_later[n])
		);
	end

	// verilator lint_on PINMISSING
endmodule
