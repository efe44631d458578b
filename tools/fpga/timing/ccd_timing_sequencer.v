// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Decides at the end of each line what the next one is. The rules and their
// names are in Documentation/fpga-registers.rst, under "Exposure".

module ccd_timing_sequencer (
	input  wire        clk,
	input  wire        running,
	input  wire        stopping,
	input  wire        line_ends,

	input  wire        triggered,		// either triggered mode
	input  wire        width_mode,
	input  wire [31:0] frame_lines,
	input  wire [31:0] exposure,
	input  wire [15:0] readout_lines,
	input  wire [15:0] amp_wake,

	input  wire        trigger_active,
	input  wire        trigger_rose,
	input  wire        trigger_commanded,
	input  wire        abort_command,

	output reg  [31:0] line = 0,
	output reg         readout_line = 1,
	output reg         idle = 0,
	output reg         exposing = 0,
	output reg         amp_unused = 0,
	output reg         held = 0,
	output wire        waiting,
	output wire        frame_ends,
	output wire        may_commit,
	output wire        trigger_lost
);
	reg [31:0] elapsed = 1;		// lines from the shutter line, with this one
	reg [31:0] width = 1;		// of the trigger pulse, so far
	reg by_width = 0;		// the exposure is that width
	reg measuring = 0;		// the pulse has not ended
	reg abort_came = 0;		// in this line
	reg aborting = 0;		// an earlier line's abort has not ended
	reg aborted = 0;		// this frame has had one

	// These depend only on what stands still for a line, so they can take a few clocks.
	reg [31:0] length = 1, left = 0;
	reg [32:0] would_end = 0;
	reg past_readout = 0, past_frame = 0, complete = 0, far_from_end = 0, readout_ends = 0;

	always @(posedge clk) begin
		length <= by_width ? width : {exposure[31:1], exposure[0] || exposure == 0};
		would_end <= {1'b0, line} + {1'b0, length};
		left <= length - elapsed;

		past_readout <= would_end >= {17'b0, readout_lines};
		past_frame <= would_end >= {1'b0, frame_lines};
		complete <= left == 0;
		far_from_end <= left > {16'b0, amp_wake};
		readout_ends <= line[15:0] + 16'd1 >= readout_lines;
	end

	wire dropped = abort_came || stopping;
	wire pulse_goes_on = measuring && trigger_active;
	wire due = triggered ? held : past_frame || aborted;
	wire shutter_line = !exposing && !aborting && past_readout && due;
	wire exposed = (shutter_line || exposing) && !dropped;
	wire last_line = exposed && complete && !pulse_goes_on;
	wire next_idle = (idle || readout_ends || stopping) && !last_line;
	wire trigger = triggered && (trigger_rose || trigger_commanded) && !dropped;
	wire busy = held || exposing;

	assign waiting = idle && triggered && !busy;
	assign frame_ends = line_ends && last_line;
	assign may_commit = !running || frame_ends ||
			    line_ends && !stopping && (waiting || idle && (abort_came || aborting));
	assign trigger_lost = line_ends && trigger && busy;

	always @(posedge clk) begin
		abort_came <= abort_command || abort_came && !line_ends;

		if (line_ends) begin
			if (last_line)
				line <= 0;
			else if (!(&line))
				line <= line + 1;
			readout_line <= last_line;
			idle <= next_idle;
			exposing <= exposed && !last_line;
			elapsed <= exposed && !last_line ? elapsed + 1 : 1;
			amp_unused <= exposed && next_idle && (far_from_end || pulse_goes_on);
			aborting <= (abort_came || aborting) && !idle;
			aborted <= (abort_came || aborted) && !last_line;

			measuring <= pulse_goes_on;
			if (pulse_goes_on)
				width <= width + 1;
			if (shutter_line || dropped)
				held <= 0;
			if (last_line || dropped)
				{by_width, measuring} <= 0;

			if (trigger && !busy) begin
				held <= 1;
				width <= 1;
				by_width <= width_mode && trigger_rose;
				measuring <= width_mode && trigger_rose && trigger_active;
			end
		end

		if (!triggered || !running)
			{held, by_width, measuring} <= 0;
		if (!running) begin
			{line, idle, exposing, amp_unused, abort_came, aborting, aborted} <= 0;
			readout_line <= 1;
			elapsed <= 1;
		end
	end
endmodule
