// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Sends each raster on the front end's bus as one AXI4-Stream packet, with TUSER
// on its first beat and TLAST on its last. Documentation/building-a-camera.rst has
// the rules that it keeps. It has no registers, and decodes nothing.
//
// Crossings: "released" to aclk and "taken" to adclk, in Gray code; the beats,
// through the FIFO's memory; and the reset to adclk, which acts without that clock.

module ccd_capture #(
	parameter BYTES = 4,		// in a beat: 4, 8 or 16; line-align-bytes
	parameter SHIFT = 0,		// 0 to 6; sample-shift
	parameter PACKED = 0,		// 1 for packed-samples
	parameter FIFO_SAMPLES = 4096	// at least 64; rounded up to a power of two of beats
) (
	input  wire               adclk,
	input  wire [9:0]         data,
	input  wire               raster_valid,		// the sample belongs to the raster
	input  wire               raster_first,		// it is the raster's first
	input  wire               raster_line_last,	// it is a line's last
	input  wire               raster_last,		// it is the raster's last, or, without
							// raster_valid, the rest will not come
	input  wire               aclk,
	input  wire               aresetn,		// low whenever the DMA engine is reset
	output reg  [8*BYTES-1:0] m_axis_tdata,
	output wire [BYTES-1:0]   m_axis_tkeep,
	output reg                m_axis_tvalid = 0,
	input  wire               m_axis_tready,
	output reg                m_axis_tlast,
	output reg                m_axis_tuser = 1
);
	localparam SLOTS = PACKED ? BYTES / 4 * 3 : BYTES / 2;
	localparam BITS = $clog2((FIFO_SAMPLES + SLOTS - 1) / SLOTS);

	reg clear = 1;
	wire writing;

	always @(posedge aclk)
		clear <= !aresetn;

	ccd_sync reset_to_adclk (.clk(adclk), .clear(clear), .in(1'b1), .out(writing));

	wire [8*BYTES-1:0] beat;
	wire beat_valid, beat_first, beat_last;

	ccd_capture_packer #(.BYTES(BYTES), .SHIFT(SHIFT), .PACKED(PACKED)) packer (
		.clk(adclk), .data(data), .raster_valid(raster_valid), .raster_first(raster_first),
		.raster_line_last(raster_line_last), .raster_last(raster_last),
		.beat(beat), .beat_valid(beat_valid), .beat_first(beat_first), .beat_last(beat_last)
	);

	wire write_beat, write_last, last;
	wire [BITS-1:0] address;
	wire [BITS:0] released, released_seen, taken_seen;
	reg  [BITS:0] taken = 0;

	ccd_capture_writer #(.BYTES(BYTES), .BITS(BITS)) writer (
		.clk(adclk), .clear(!writing),
		.beat_valid(beat_valid), .beat_first(beat_first), .beat_last(beat_last),
		.write_beat(write_beat), .write_last(write_last), .last(last), .address(address),
		.released(released), .taken(taken_seen)
	);

	ccd_capture_count #(.WIDTH(BITS + 1)) released_to_aclk (
		.in_clk(adclk), .in_clear(!writing), .in(released),
		.out_clk(aclk), .out_clear(clear), .out(released_seen)
	);

	ccd_capture_count #(.WIDTH(BITS + 1)) taken_to_adclk (
		.in_clk(aclk), .in_clear(clear), .in(taken),
		.out_clk(adclk), .out_clear(!writing), .out(taken_seen)
	);

	reg [8*BYTES-1:0] beats [0:2**BITS-1];
	reg lasts [0:2**BITS-1];

	always @(posedge adclk) begin
		if (write_beat)
			beats[address] <= beat;
		if (write_last)
			lasts[address] <= last;
	end

	wire room = !m_axis_tvalid || m_axis_tready;
	wire take = room && taken != released_seen;

	always @(posedge aclk)
		if (take) begin
			m_axis_tdata <= beats[taken[BITS-1:0]];
			m_axis_tlast <= lasts[taken[BITS-1:0]];
		end

	always @(posedge aclk or posedge clear)
		if (clear) begin
			taken <= 0;
			m_axis_tvalid <= 0;
			m_axis_tuser <= 1;
		end else begin
			if (take)
				taken <= taken + 1;
			if (room)
				m_axis_tvalid <= take;
			if (m_axis_tvalid && m_axis_tready)
				m_axis_tuser <= m_axis_tlast;
		end

	assign m_axis_tkeep = {BYTES{1'b1}};
endmodule
