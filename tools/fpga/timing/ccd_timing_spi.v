// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// The SPI port. It shifts on SCK itself, so SCK may be as fast as the pixel clock.
//
// Crossings from SCK to the pixel clock: "written" and "began" change once for each
// event. The address and value of a write then stand for 32 more bits.
// Crossing from the pixel clock to SCK: "read_value". It does not change while it is
// fetched, as its sources change only on "write" and on "sample". Nor does "awake".

module ccd_timing_spi (
	input  wire        sck,
	input  wire        cs_n,
	input  wire        mosi,
	output wire        miso,

	input  wire        clk,
	input  wire        reset,
	output wire        write,
	output reg  [6:0]  write_address = 0,
	output reg  [31:0] write_value = 0,
	output wire        sample,		// a command byte is arriving
	output reg  [6:0]  address = 0,
	input  wire [31:0] read_value
);
	// The command byte counts as the last eight bits of a value.
	reg [4:0] position = 24;
	reg in_command = 1;

	always @(posedge sck or posedge cs_n)
		if (cs_n) begin
			position <= 24;
			in_command <= 1;
		end else begin
			position <= position + 1;
			if (position == 31)
				in_command <= 0;
		end

	reg [30:0] received = 0;
	reg reading = 0, written = 0, began = 0;

	always @(posedge sck) begin
		received <= {received[29:0], mosi};

		// Late enough for the last write to have acted, and early enough for the answer
		if (in_command && position == 26)
			began <= !began;

		if (position == 31 && in_command) begin
			{reading, address} <= {received[6:0], mosi};
		end else if (position == 31) begin
			address <= address + 1;
			if (!reading) begin
				write_address <= address;
				write_value <= {received, mosi};
				written <= !written;
			end
		end
	end

	reg [31:0] answer = 0;

	always @(negedge sck)
		answer <= position == 0 ? read_value : answer << 1;

	wire [1:0] events;
	reg  [1:0] seen = 0;

	ccd_sync #(.WIDTH(2)) sck_to_clk (
		.clk(clk), .clear(1'b0), .in({written, began}), .out(events)
	);

	always @(posedge clk)
		seen <= events;

	assign {write, sample} = events ^ seen;

	// Without a clock, or in reset, writes are lost. So that software can tell, reads give 0.
	reg awake = 0;

	always @(posedge clk or posedge cs_n)
		if (cs_n)
			awake <= 0;
		else if (sample)
			awake <= !reset;

	assign miso = answer[31] && awake;
endmodule
