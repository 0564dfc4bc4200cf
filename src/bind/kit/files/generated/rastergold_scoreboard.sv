// Written by `rastergold kit`: checks a core while it runs. It only watches, so it fits into any bench.
// Call `finish` at the end. Plusargs: +profile=FILE, +ordered, +covered_only, +tolerance=z=1,
// +waivers=FILE, +passed=FILE (written only on a pass), and +no_scoreboard to time the bench without it.
`timescale 1ns / 1ps
module rastergold_scoreboard (
    input logic clk,
    input logic triangle_valid,  // the core takes `triangle` on this edge
    input logic [rastergold_pkg::TRIANGLE_BITS-1:0] triangle,
    input logic row_valid,  // it gives `row` on this edge
    input logic [rastergold_pkg::ROW_BITS-1:0] row
);
  import rastergold_pkg::*;
  import rastergold_dpi::*;
  // verilator lint_off BLKSEQ

  chandle board;
  string text;
  bit checking = 0, differs = 0, passed = 0;
  bit [ROW_BITS-1:0] ones, zeros;  // an x or z bit is in neither
  int status;

  function automatic void must(input int outcome);
    if (outcome == RASTERGOLD_ERROR) $fatal(1, "rastergold: %s", rastergold_message(board));
  endfunction

  initial
    if ($test$plusargs("no_scoreboard")) $display("rastergold: the scoreboard is off, so nothing is checked");
    else begin
      if (!$value$plusargs("profile=%s", text)) text = "generated/profile.toml";
      must(rastergold_open(RASTERGOLD_INTERFACE, text, board));
      must(rastergold_set(board, "values", "@values@"));
      must(rastergold_set(board, "fields", "@fields@"));
      must(rastergold_set(board, "fraction_bits", "@fraction_bits@"));
      must(rastergold_set(board, "unit", "@unit@"));
      must(rastergold_set(board, "columns", "@columns@"));
      must(rastergold_set(board, "after_depth", "@after_depth@"));
      if ($test$plusargs("ordered")) must(rastergold_set(board, "ordered", "true"));
      if ($test$plusargs("covered_only")) must(rastergold_set(board, "covered_only", "true"));
      if ($value$plusargs("tolerance=%s", text)) must(rastergold_set(board, "tolerance", text));
      if ($value$plusargs("waivers=%s", text)) must(rastergold_set(board, "waivers", text));
      checking = 1;
    end

  always @(posedge clk)
    if (checking) begin
      if (triangle_valid) must(rastergold_submit(board, triangle, TRIANGLE_BITS));
      if (row_valid) begin
        {ones, zeros} = {row, ~row};
        status = rastergold_observe(board, ones, ~(ones | zeros), ROW_BITS);
        must(status);
        if (status == RASTERGOLD_MISMATCH && !differs) $display("rastergold: first mismatch at %0d ns", $time);
        differs |= status == RASTERGOLD_MISMATCH;
      end
    end

  // Ends the check and prints the report.
  function automatic void report();
    if (checking) begin
      checking = 0;
      status = rastergold_finish(board);
      must(status);
      passed = status == RASTERGOLD_OK;
      $display("%s", rastergold_message(board));
      rastergold_close(board);
    end
  endfunction

  // As `report`, and fails the simulation unless the core matches.
  function automatic void finish();
    if (checking) begin
      report();
      if (!passed) $fatal(1, "the core differs from the model");
      else if ($value$plusargs("passed=%s", text)) begin
        status = $fopen(text, "w");
        $fclose(status);
      end
    end
  endfunction

  final if (checking) $fatal(1, "the simulation ended before the scoreboard's `finish` was called");
endmodule
