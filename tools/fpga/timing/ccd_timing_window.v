// SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
//
// Whether a count is inside a window register: from bits 15:0 to before bits 31:16.

module ccd_timing_window (
	input  wire [15:0] count,
	input  wire [31:0] window,
	output wire        open
);
	assign open = count >= window[15:0] && count < window[31:16];
endmodule
