// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// A timing generator for a progressive interline CCD and an HD493xx front end.
// Documentation/fpga-registers.rst describes what it does.
//
// The pins are, from bit 0: XV1, XV2, XV3, XV4, XSG, XSUB, OBP, PBLK, VD, HSYNC,
// VSYNC, STROBE, AMP_OFF, H1, H2, RG, SPBLK, SPSIG, ADCLK. Each needs a
// double-data-rate output register, which takes both halves at a rising edge of
// clk_fast and sends the second from the falling edge.
//
// Crossing to the pixel clock: "reset". The other crossings are in the modules.

module ccd_timing #(
	parameter [18:0] REST = 0		// the pins' levels while it does not run
) (
	input  wire        clk_fast,		// seven times the pixel clock
	output wire        clk_divided,		// the pixel clock, for a clock buffer
	input  wire        clk,			// the same, from that buffer
	input  wire        reset,

	input  wire        sck,
	input  wire        cs_n,
	input  wire        mosi,
	output wire        miso,		// always driven
	input  wire        trigger,

	output wire [18:0] pins_first,
	output wire [18:0] pins_second,

	// For ccd_capture. They change one fast clock before the pins' step 0.
	output wire        raster_valid,
	output wire        raster_first,
	output wire        raster_line_last,
	output wire        raster_last
);
	`include "ccd_timing_map.vh"

	wire out_of_reset;

	ccd_sync reset_to_clk (.clk(clk), .clear(reset), .in(1'b1), .out(out_of_reset));

	wire write, sample;
	wire [6:0] write_address, read_address;
	wire [31:0] write_value, read_value;

	ccd_timing_spi spi (
		.sck(sck), .cs_n(cs_n), .mosi(mosi), .miso(miso),
		.clk(clk), .reset(!out_of_reset),
		.write(write), .write_address(write_address), .write_value(write_value),
		.sample(sample), .address(read_address), .read_value(read_value)
	);

	wire [32*REGISTERS-1:0] settings;
	wire enable, soft_level, soft_trigger, abort_command;
	wire running, stopping, line_ends, frame_ends, may_commit, trigger_lost;
	wire readout_line, idle, exposing, amp_unused, held, waiting;
	wire [15:0] column;
	wire [31:0] line;

	ccd_timing_registers registers (
		.clk(clk), .reset(!out_of_reset),
		.write(write), .write_address(write_address), .write_value(write_value),
		.sample(sample), .read_address(read_address), .read_value(read_value),
		.settings(settings), .enable(enable), .soft_level(soft_level),
		.soft_trigger(soft_trigger), .abort_command(abort_command),
		.may_commit(may_commit), .frame_ends(frame_ends), .running(running),
		.waiting(waiting), .exposing(exposing), .held(held), .line(line),
		.trigger_lost(trigger_lost)
	);

	ccd_timing_line line_counter (
		.clk(clk), .enable(enable), .line_clocks(settings[32*LINE_CLOCKS +: 16]),
		.running(running), .stopping(stopping), .column(column), .line_ends(line_ends)
	);

	wire [5:0] mode = settings[32*MODE +: 6];
	wire trigger_active, trigger_rose, trigger_commanded;

	ccd_timing_trigger triggers (
		.clk(clk), .pin(trigger),
		.use_pin(mode[MODE_TRIGGER_PIN]), .active_low(mode[MODE_TRIGGER_LOW]),
		.soft_level(soft_level), .soft_trigger(soft_trigger),
		.line_ends(line_ends || !running),
		.active(trigger_active), .rose(trigger_rose), .commanded(trigger_commanded)
	);

	ccd_timing_sequencer sequencer (
		.clk(clk), .running(running), .stopping(stopping), .line_ends(line_ends),
		.triggered(mode[MODE_EDGE] || mode[MODE_WIDTH]), .width_mode(mode[MODE_WIDTH]),
		.frame_lines(settings[32*FRAME_LINES +: 32]),
		.exposure(settings[32*EXPOSURE +: 32]),
		.readout_lines(settings[32*READOUT_LINES +: 16]),
		.amp_wake(settings[32*AMP_WAKE +: 16]),
		.trigger_active(trigger_active), .trigger_rose(trigger_rose),
		.trigger_commanded(trigger_commanded), .abort_command(abort_command),
		.line(line), .readout_line(readout_line), .idle(idle), .exposing(exposing),
		.amp_unused(amp_unused), .held(held), .waiting(waiting),
		.frame_ends(frame_ends), .may_commit(may_commit), .trigger_lost(trigger_lost)
	);

	wire vsync;
	wire [3:0] marks_now;
	reg  [3:0] marks = 0;

	ccd_timing_raster raster (
		.clk(clk), .reading(running && !idle), .column(column), .line(line[15:0]),
		.columns(settings[32*RASTER_COLUMNS +: 32]),
		.lines(settings[32*RASTER_LINES +: 32]), .delay(settings[32*SYNC_DELAY +: 4]),
		.vsync(vsync), .valid(marks_now[0]), .first(marks_now[1]),
		.line_last(marks_now[2]), .last(marks_now[3])
	);

	always @(posedge clk)
		marks <= marks_now;

	wire [12:0] levels;
	wire [6*14-1:0] patterns;

	ccd_timing_pulses #(.REST(REST)) pulses (
		.clk(clk), .settings(settings), .running(running), .column(column),
		.line(line[15:0]), .readout_line(readout_line), .idle(idle), .exposing(exposing),
		.amp_unused(amp_unused), .hsync(marks_now[0]), .vsync(vsync),
		.levels(levels), .patterns(patterns)
	);

	wire [3:0] unused_marks;

	ccd_timing_serializer #(.LEVELS(4 + 13), .PATTERNS(6), .REST({REST, 4'b0})) serializer (
		.clk_fast(clk_fast), .clk_divided(clk_divided),
		.levels({levels, marks}), .patterns(patterns),
		.first_half({pins_first, raster_last, raster_line_last, raster_first, raster_valid}),
		.second_half({pins_second, unused_marks})
	);
endmodule
