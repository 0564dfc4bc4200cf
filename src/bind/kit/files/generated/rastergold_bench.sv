// Written by `rastergold kit`: all of the bench but the core. `make help` explains the plusargs.
`timescale 1ns / 1ps
module rastergold_bench (
    output logic clk,
    output logic rst,
    output logic in_valid,
    input  logic in_ready,
    input  logic out_valid,
    output logic out_ready,
@sv_ports@
    input  logic idle
);
`ifndef RASTERGOLD_COCOTB  // cocotb drives the ports itself
  wire [rastergold_pkg::TRIANGLE_BITS-1:0] triangle;
  wire [rastergold_pkg::ROW_BITS-1:0] row;
@sv_unpack@
@sv_pack@

  int settle, timeout, max_rows, triangles;
  int cycle = 0, taken = 0, rows = 0;
  int quiet = 0;  // cycles since the core seemed to finish
  int silent = 0;  // cycles since it took a triangle or gave a sample

  initial begin
    if (!$value$plusargs("quiet=%d", settle)) settle = 1000;
    if (!$value$plusargs("timeout=%d", timeout)) timeout = 1000000;
    if (!$value$plusargs("max_rows=%d", max_rows)) max_rows = 2000000000;
    // Clipping makes the scene's count differ from that of the words.
    if (!$value$plusargs("triangles=%d", triangles)) triangles = -1;
    clk = 0;
    forever #5 clk = !clk;
  end
  assign rst = cycle < 8;

  wire may_offer, played;
  wire takes = !rst && in_valid && in_ready;
  wire gives = !rst && out_valid && out_ready;
  wire gives_samples = gives && @sv_mask@ !== '0;
  wire seems_done = played && idle && !out_valid;

  rastergold_pacer #(.SALT(32'h243f6a88)) in_pacer (.clk, .rst, .go(may_offer));
  rastergold_pacer #(.SALT(32'h13198a2e)) out_pacer (.clk, .rst, .go(out_ready));
  rastergold_player #(.BITS(rastergold_pkg::TRIANGLE_BITS)) player (
      .clk, .rst, .go(may_offer), .valid(in_valid), .ready(in_ready), .word(triangle), .done(played)
  );
  rastergold_logger logger (.clk, .valid(gives), .row);
`ifdef RASTERGOLD_DPI
  rastergold_scoreboard scoreboard (.clk, .triangle_valid(takes), .triangle, .row_valid(gives), .row);
`endif

  task automatic fail(input string problem);
`ifdef RASTERGOLD_DPI
    scoreboard.report();
`endif
    $fatal(1, "%s after taking %0d triangles and giving %0d rows: in_valid=%b in_ready=%b out_valid=%b idle=%b",
           problem, taken, rows, in_valid, in_ready, out_valid, idle);
  endtask

  always @(posedge clk)
    if (rst) cycle <= cycle + 1;
    else if (^{in_ready, out_valid, idle} === 1'bx) fail("a handshake signal is x or z");
    else if (silent > timeout) fail("the core hangs");
    else if (rows > max_rows) fail("the core's output does not end");
    else begin
      if (takes) taken <= taken + 1;
      if (gives_samples) rows <= rows + 1;
      if (takes || gives_samples) silent <= 0;
      else if (!seems_done) silent <= silent + 1;
      quiet <= seems_done ? quiet + 1 : 0;
      if (seems_done && quiet == settle) begin
        logger.close(triangles < 0 ? taken : triangles);
`ifdef RASTERGOLD_DPI
        scoreboard.finish();
`endif
        $finish;
      end
    end
`endif
endmodule
