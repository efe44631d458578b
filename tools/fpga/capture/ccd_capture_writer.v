// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Decides which beats go into the FIFO, and where each packet ends.
//
// The reader is kept a few beats behind an open packet's end. If the packet must
// be cut, TLAST goes on the oldest of those and the rest are taken back. So a cut
// packet is at least 16 bytes short, even if only its very last beat found no room.

module ccd_capture_writer #(
	parameter BYTES = 4,
	parameter BITS = 11			// of a FIFO address
) (
	input  wire            clk,
	input  wire            clear,
	input  wire            beat_valid,
	input  wire            beat_first,
	input  wire            beat_last,

	output wire            write_beat,
	output wire            write_last,
	output wire            last,
	output wire [BITS-1:0] address,

	// These count beats, and have one bit more than an address.
	output reg  [BITS:0]   released = 0,	// to the reader
	input  wire [BITS:0]   taken		// by the reader
);
	localparam HOLD = (16 + BYTES - 1) / BYTES + 1;

	reg [BITS:0] written = 0;
	reg [BITS:0] settled = 0;		// those that will not be taken back
	reg draining = 0;			// a cut packet is still in the FIFO

	wire [BITS:0] held = written - settled;
	wire open = written != settled;
	wire full = written == {!taken[BITS], taken[BITS-1:0]};

	wire wanted = beat_valid && (open ? !beat_first : beat_first && !draining);
	wire cut = open && (beat_valid ? beat_first || full : beat_last);

	assign write_beat = wanted && !full;
	assign write_last = write_beat || cut;
	assign last = beat_last || cut;
	assign address = cut ? settled[BITS-1:0] : written[BITS-1:0];

	always @(posedge clk or posedge clear)
		if (clear) begin
			{written, settled, released, draining} <= 0;
		end else begin
			if (cut) begin
				written <= settled + 1;
				settled <= settled + 1;
			end else if (write_beat) begin
				written <= written + 1;
				if (beat_last)
					settled <= written + 1;
				else if (held == HOLD[BITS:0])
					settled <= settled + 1;
			end

			draining <= cut || draining && taken != written;

			// One at a time, as Gray code needs
			if (released != settled)
				released <= released + 1;
		end
endmodule
