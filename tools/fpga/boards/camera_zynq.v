// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Both cores, as a module for a Zynq-7000's block design. SPI and VD go to the
// processor through EMIO, and the stream goes to an AXI DMA.
// This has never run on hardware, nor through Vivado.

module camera_zynq #(
	// XV2, XV4, XSG and XSUB high, for a CXD1267; OBP, PBLK, VD, SPBLK and SPSIG
	// inactive, for an HD49340; H1 high.
	parameter [18:0] REST = 19'h321fa
) (
	input  wire        clk_fast,		// 140 MHz from an MMCM, for 20 MHz
	input  wire        locked,
	input  wire        sck,
	input  wire        cs_n,
	input  wire        mosi,
	output wire        miso,
	output wire        vd,			// the interrupt

	input  wire        trigger,
	output wire [18:0] pins,		// in the order of ccd_timing.v
	input  wire        adclk,		// wired back from the front end's pin
	input  wire [9:0]  data,

	input  wire        aclk,
	input  wire        aresetn,		// the AXI DMA's s2mm_prmry_reset_out_n
	output wire [31:0] m_axis_tdata,
	output wire [3:0]  m_axis_tkeep,
	output wire        m_axis_tvalid,
	input  wire        m_axis_tready,
	output wire        m_axis_tlast,
	output wire        m_axis_tuser
);
	wire clk_divided, clk, raster_valid, raster_first, raster_line_last, raster_last;
	wire [18:0] first, second;
	genvar n;

	BUFG pixel_clock (.I(clk_divided), .O(clk));

	ccd_timing #(.REST(REST)) timing (
		.clk_fast(clk_fast), .clk_divided(clk_divided), .clk(clk), .reset(!locked),
		.sck(sck), .cs_n(cs_n), .mosi(mosi), .miso(miso), .trigger(trigger),
		.pins_first(first), .pins_second(second),
		.raster_valid(raster_valid), .raster_first(raster_first),
		.raster_line_last(raster_line_last), .raster_last(raster_last)
	);

	assign vd = first[8];

	// If the clock is lost in the midst of a pulse, the pins rest at once.
	for (n = 0; n < 19; n = n + 1) begin : outputs
		ODDR #(.DDR_CLK_EDGE("SAME_EDGE"), .INIT(REST[n]), .SRTYPE("ASYNC")) ddr (
			.C(clk_fast), .CE(1'b1), .R(!locked && !REST[n]), .S(!locked && REST[n]),
			.D1(first[n]), .D2(second[n]), .Q(pins[n])
		);
	end

	ccd_capture capture (
		.adclk(adclk), .data(data),
		.raster_valid(raster_valid), .raster_first(raster_first),
		.raster_line_last(raster_line_last), .raster_last(raster_last),
		.aclk(aclk), .aresetn(aresetn),
		.m_axis_tdata(m_axis_tdata), .m_axis_tkeep(m_axis_tkeep),
		.m_axis_tvalid(m_axis_tvalid), .m_axis_tready(m_axis_tready),
		.m_axis_tlast(m_axis_tlast), .m_axis_tuser(m_axis_tuser)
	);
endmodule
