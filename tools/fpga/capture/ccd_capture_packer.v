// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Samples the bus, and gathers the samples into beats. Each line starts a new
// beat, and the rest of its last one is padding.

module ccd_capture_packer #(
	parameter BYTES = 4,
	parameter SHIFT = 0,
	parameter PACKED = 0
) (
	input  wire               clk,
	input  wire [9:0]         data,
	input  wire               raster_valid,
	input  wire               raster_first,
	input  wire               raster_line_last,
	input  wire               raster_last,

	output reg  [8*BYTES-1:0] beat = 0,
	output reg                beat_valid = 0,
	output reg                beat_first = 0,
	output reg                beat_last = 0	// without beat_valid: give up the raster
);
	localparam SLOTS = PACKED ? BYTES / 4 * 3 : BYTES / 2;

	reg [9:0] sample = 0;
	reg valid = 0, first = 0, line_last = 0, last = 0;

	always @(posedge clk) begin
		sample <= data;
		{valid, first} <= {raster_valid, raster_first};
		{line_last, last} <= {raster_line_last, raster_last};
	end

	// One bit for each place in the beat
	reg  [SLOTS-1:0] next_slot = 1;
	wire [SLOTS-1:0] slot = first ? 1 : next_slot;
	wire filled = slot[SLOTS-1] || line_last;
	integer n;

	always @(posedge clk) begin
		for (n = 0; n < SLOTS; n = n + 1)
			if (valid && slot[n])
				beat[(PACKED ? n / 3 * 32 + n % 3 * 10 : n * 16 + SHIFT) +: 10] <= sample;

		if (valid)
			next_slot <= filled ? 1 : slot << 1;
		if (valid && slot[0])
			beat_first <= first;
		beat_valid <= valid && filled;
		beat_last <= last;
	end
endmodule
