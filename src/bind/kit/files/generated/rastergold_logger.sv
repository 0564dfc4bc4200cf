// Written by `rastergold kit`: logs rows for `rastergold check`, if +log names a file.
// Until `close` is called the log has no end record, and cannot pass.
`timescale 1ns / 1ps
module rastergold_logger (
    input logic clk,
    input logic valid,
    input logic [rastergold_pkg::ROW_BITS-1:0] row
);
  string path;
  int file = 0;
  longint rows = 0, samples = 0;

  initial
    if ($value$plusargs("log=%s", path)) begin
      file = $fopen(path, "w");
      if (file == 0) $fatal(1, "cannot write the log %s", path);
      $fdisplay(file, "# rastergold trace, text version 1");
      $fdisplay(file, "# unit @log_unit@");
      $fdisplay(file, "# columns @log_columns@");
    end

  always @(posedge clk)
    if (valid && file != 0) begin
@sv_print@
      rows <= rows + 1;
      samples <= samples + 64'($countones(@sv_mask@));
    end

  task automatic close(input int triangles);
    if (file != 0) begin
      $fdisplay(file, "# end triangles=%0d rows=%0d samples=%0d", triangles, rows, samples);
      $fflush(file);
    end
  endtask
endmodule
