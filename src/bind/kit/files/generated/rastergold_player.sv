// Plays the hex file of `rastergold export` that +stimulus names, and refuses one that is cut off.
// It reads as it goes, so the file may have any length.
`timescale 1ns / 1ps
module rastergold_player #(
    parameter int BITS = 32
) (
    input  logic            clk,
    input  logic            rst,
    input  logic            go,     // a new word may be offered
    output logic            valid,
    input  logic            ready,
    output logic [BITS-1:0] word,
    output logic            done    // every word has been taken
);
  // verilator lint_off BLKSEQ
  localparam int DIGITS = (BITS + 3) / 4;

  string path;
  int file, c, number, digits, words = 0;
  logic ended = 0;
  logic [8*6-1:0] heading;
  // verilator lint_off UNUSED
  logic [4*DIGITS-1:0] next;
  // verilator lint_on UNUSED

  initial begin
    if (!$value$plusargs("stimulus=%s", path)) path = "build/stimulus.hex";
    file = $fopen(path, "r");
    if (file == 0) $fatal(1, "cannot read the stimulus %s", path);
  end

  // Two comments matter: `// word N bits` and `// end rows=N`.
  task automatic read_comment;
    {heading, number} = '0;
    for (int place = 0; c != "\n" && c >= 0; place++) begin
      if (place < 6) heading = {heading[8*5-1:0], c[7:0]};
      if (c >= "0" && c <= "9") number = 10 * number + c - "0";
      c = $fgetc(file);
    end
    if (heading == "// wor" && number != BITS)
      $fatal(1, "%s has words of %0d bits, and this bench takes %0d", path, number, BITS);
    ended = heading == "// end";
    if (ended && number != words) $fatal(1, "%s should have %0d words, and has %0d", path, number, words);
  endtask

  task automatic read_word;
    for (digits = 0; (c >= "0" && c <= "9") || (c >= "a" && c <= "f"); digits++) begin
      if (digits < DIGITS) next[4*(DIGITS-1-digits)+:4] = c >= "a" ? c[3:0] + 4'd9 : c[3:0];
      c = $fgetc(file);
    end
    if (digits != DIGITS) $fatal(1, "%s is cut off or damaged after %0d words", path, words);
    words++;
  endtask

  always @(posedge clk)
    if (rst) {valid, word, done} <= '0;
    else if (!valid || ready) begin
      valid <= 1'b0;
      if (go && !ended) begin
        c = "\n";
        while (!ended && (c == "\n" || c == 13)) begin
          c = $fgetc(file);
          if (c == "/") read_comment();
        end
        if (!ended) begin
          read_word();
          {valid, word} <= {1'b1, next[BITS-1:0]};
        end
      end
      done <= ended;
    end
endmodule
