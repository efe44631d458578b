// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// The registers: shadows that SPI reads and writes, and the settings in force.

module ccd_timing_registers (
	input  wire             clk,
	input  wire             reset,

	input  wire             write,
	input  wire [6:0]       write_address,
	input  wire [31:0]      write_value,
	input  wire             sample,
	input  wire [6:0]       read_address,
	output reg  [31:0]      read_value,

	output reg  [32*43-1:0] settings = 0,
	output wire             enable,
	output wire             soft_level,
	output wire             soft_trigger,
	output wire             abort_command,

	input  wire             may_commit,	// the settings may change now
	input  wire             frame_ends,
	input  wire             running,
	input  wire             waiting,
	input  wire             exposing,
	input  wire             held,
	input  wire [31:0]      line,
	input  wire             trigger_lost
);
	`include "ccd_timing_map.vh"

	// The bits that a shadow has.
	function [31:0] bits_of(input integer address);
		case (address)
		MODE:			bits_of = 'h3f;
		FRAME_LINES, EXPOSURE,
		STROBE_CLOCKS:		bits_of = 'hffffffff;
		LINE_CLOCKS, READOUT_LINES, OBP_FIRST_LINE,
		AMP_WAKE:		bits_of = 'hffff;
		POLARITY:		bits_of = 'h1fff;
		SYNC_DELAY:		bits_of = 'hf;
		H1, H2:			bits_of = 'h13fff;
		RG, SPBLK, SPSIG,
		ADCLK:			bits_of = 'h3fff;
		default:		bits_of = {32{address >= RASTER_COLUMNS && address <= PBLK}};
		endcase
	endfunction

	reg [32*REGISTERS-1:0] shadows = 0;
	reg [1:0] control = 0;
	reg pending = 0, set_up = 0;
	integer n;

	wire commit = pending && may_commit;
	wire command = write && write_address == COMMAND;

	always @(posedge clk) begin
		if (commit) begin
			settings <= shadows;
			pending <= 0;
			set_up <= 1;
		end

		if (write) begin
			for (n = 0; n < REGISTERS; n = n + 1)
				if (write_address == n[6:0] && bits_of(n) != 0) begin
					shadows[32*n +: 32] <= write_value & bits_of(n);
					pending <= 0;
				end
			if (write_address == CONTROL)
				control <= write_value[1:0];
			if (command && write_value[0])
				pending <= 1;
		end

		if (reset) begin
			shadows <= 0;
			{control, pending, set_up} <= 0;
		end
	end

	assign enable = control[0] && set_up;
	assign soft_level = control[1];
	assign soft_trigger = command && write_value[1];
	assign abort_command = command && write_value[2];

	reg [31:0] frame = 1, commit_frame = 0;
	reg [15:0] lost = 0;

	wire [31:0] next_frame = frame + 1;

	always @(posedge clk)
		if (!running) begin
			frame <= 1;
			commit_frame <= 0;
			lost <= 0;
		end else begin
			if (frame_ends)
				frame <= next_frame;
			if (commit)
				commit_frame <= frame_ends ? next_frame : frame;
			if (trigger_lost)
				lost <= lost + 1;
		end

	// What a read returns stands still while SCK fetches it.
	reg [31:0] read_frame = 0, read_commit_frame = 0, read_line = 0;
	reg [15:0] read_lost = 0;
	reg [4:0]  read_status = 0;

	always @(posedge clk)
		if (sample && running) begin
			read_status <= {held, exposing, waiting, pending, 1'b1};
			{read_frame, read_commit_frame} <= {frame, commit_frame};
			{read_line, read_lost} <= {line, lost};
		end else if (sample) begin
			{read_status, read_frame, read_commit_frame, read_line, read_lost} <= 0;
		end

	integer m;

	always @* begin
		case (read_address)
		ID:		read_value = "CCDT";
		VERSION:	read_value = 'h00010000;
		STATUS:		read_value = {27'b0, read_status};
		FRAME:		read_value = read_frame;
		COMMIT_FRAME:	read_value = read_commit_frame;
		LINE:		read_value = read_line;
		LOST:		read_value = {16'b0, read_lost};
		CONTROL:	read_value = {30'b0, control};
		default:	read_value = 0;
		endcase

		for (m = MODE; m < REGISTERS; m = m + 1)
			if (read_address == m[6:0])
				read_value = read_value | shadows[32*m +: 32];
	end
endmodule
