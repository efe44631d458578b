// SPDX-License-Identifier: GPL-2.0-only
//
// The timing generator, and a capture core for each layout in main.c. "layout"
// chooses the one that is connected, so that one build serves every test.

module testbench (
	input  wire        clk_fast,
	input  wire        reset,
	input  wire        sck,
	input  wire        cs_n,
	input  wire        mosi,
	output wire        miso,
	input  wire        trigger,
	output wire [18:0] pins_first,
	output wire [18:0] pins_second,

	input  wire [1:0]  layout,
	input  wire        adclk,
	input  wire [9:0]  data,
	input  wire        aclk,
	input  wire        aresetn,
	output wire [63:0] tdata,
	output wire        tvalid,
	input  wire        tready,
	output wire        tlast,
	output wire        tuser
);
	wire clk, valid, first, line_last, last;

	ccd_timing #(.REST(19'h321fa)) timing (
		.clk_fast(clk_fast), .clk_divided(clk), .clk(clk), .reset(reset),
		.sck(sck), .cs_n(cs_n), .mosi(mosi), .miso(miso), .trigger(trigger),
		.pins_first(pins_first), .pins_second(pins_second),
		.raster_valid(valid), .raster_first(first),
		.raster_line_last(line_last), .raster_last(last)
	);

	wire [63:0] beats [0:3];
	wire [3:0] valids, lasts, users;
	genvar n;

	for (n = 0; n < 4; n = n + 1) begin : layouts
		localparam BYTES = n % 2 == 1 ? 8 : 4;

		wire [8*BYTES-1:0] beat;
		wire [BYTES-1:0] keep;
		wire offered;

		ccd_capture #(
			.BYTES(BYTES), .SHIFT(n == 1 ? 6 : 0), .PACKED(n >= 2),
			.FIFO_SAMPLES(n == 0 ? 4096 : 64)
		) capture (
			.adclk(adclk), .data(data), .raster_valid(valid), .raster_first(first),
			.raster_line_last(line_last), .raster_last(last),
			.aclk(aclk), .aresetn(aresetn),
			.m_axis_tdata(beat), .m_axis_tkeep(keep), .m_axis_tvalid(offered),
			.m_axis_tready(tready), .m_axis_tlast(lasts[n]), .m_axis_tuser(users[n])
		);

		assign beats[n] = 64'(beat);
		assign valids[n] = offered && &keep;
	end

	assign {tdata, tvalid} = {beats[layout], valids[layout]};
	assign {tlast, tuser} = {lasts[layout], users[layout]};
endmodule
