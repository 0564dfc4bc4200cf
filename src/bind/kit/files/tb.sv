// Connect your core here. A beat passes on a rising edge of clk with both valid and ready high.
`timescale 1ns / 1ps
module tb;
  import rastergold_pkg::*;

  wire clk, rst;  // rst is high for the first cycles
  wire idle;  // from the core: all its output has left. If it has no such port, assign 1.

  // Triangles, to the core. Positions are @position@.
  wire in_valid, in_ready;
@sv_input_wires@

  // From the core: a beat for each @unit@. If it has no ready port, make with STALL=0.
  wire out_valid, out_ready;
@sv_output_wires@

  rastergold_bench bench (.*);

  // Put your core in the place of the last line, as in
  //   my_core core (.clk(clk), .rst_n(!rst), .start(in_valid), .ax(@first_input@), ...);
  initial $fatal(1, "no core is connected: put yours in the place of this line of tb.sv");
endmodule
