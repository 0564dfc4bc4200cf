// Random back-pressure, from +stall_seed and +stall. Stretches of 64 cycles have no stalls, +stall percent
// of them, or nothing else. The sequence is the same in every simulator.
`timescale 1ns / 1ps
module rastergold_pacer #(
    parameter logic [31:0] SALT = 1
) (
    input  logic clk,
    input  logic rst,
    output logic go
);
  int stall, percent;
  logic [30:0] seed;
  logic [31:0] dice;
  logic [5:0] cycle;

  initial begin
    if (!$value$plusargs("stall_seed=%d", seed)) seed = 1;
    if (!$value$plusargs("stall=%d", stall)) stall = 30;
  end

  wire [31:0] first = dice ^ (dice << 13);  // xorshift32
  wire [31:0] second = first ^ (first >> 17);

  always @(posedge clk)
    if (rst) begin
      dice <= {seed ^ SALT[30:0], 1'b1};
      {cycle, percent, go} <= '0;
    end else begin
      dice <= second ^ (second << 5);
      cycle <= cycle + 1'b1;
      if (&cycle) percent <= stall == 0 || dice[31:29] < 2 ? 0 : dice[31:29] == 7 ? 100 : stall;
      go <= {16'b0, dice[15:0]} % 100 >= percent;
    end
endmodule
