// The mutated core behind one row of registers, so that Verilator settles its logic once a cycle.
module bench (
    input  logic        clk,
    input  logic        next_rst, next_valid, next_ready,
    input  logic [15:0] next_mutant,
    input  logic [31:0] next_triangle[22],  // in the order of the core's ports
    output logic        idle, in_ready, out_valid,
    output logic [31:0] quad[12]            // tri, x, y, mask, four of z, four of a
);
  logic rst, in_valid, out_ready;
  logic [15:0] mutant;
  logic [31:0] t[22];

  always_ff @(posedge clk) begin
    {rst, in_valid, out_ready, mutant} <= {next_rst, next_valid, next_ready, next_mutant};
    t <= next_triangle;
  end

  logic [15:0] out_tri, out_mask;
  logic [`POS_INT-2:0] out_x, out_y;
  logic [3:0][`Z_BITS-1:0] out_z;
  logic [3:0][`ATTR_INT+`ATTR_FRAC-1:0] out_a;

  // Each input takes the low bits of its word.
  raster_core core (
      .*,
      .in_tri(t[0]),
      .in_x0(t[1]), .in_y0(t[2]), .in_x1(t[3]), .in_y1(t[4]), .in_x2(t[5]), .in_y2(t[6]),
      .in_z0(t[7]), .in_z1(t[8]), .in_z2(t[9]), .in_a0(t[10]), .in_a1(t[11]), .in_a2(t[12]),
      .in_width(t[13]), .in_height(t[14]),
      .in_scissor_x0(t[15]), .in_scissor_y0(t[16]), .in_scissor_x1(t[17]), .in_scissor_y1(t[18]),
      .in_four_samples(t[19]), .in_cull(t[20]), .in_front_ccw(t[21])
  );

  assign {quad[0], quad[1], quad[2], quad[3]} = {32'(out_tri), 32'(out_x), 32'(out_y), 32'(out_mask)};
  for (genvar p = 0; p < 4; p++) begin : pixel
    assign quad[4+p] = 32'(out_z[p]);
    assign quad[8+p] = 32'($signed(out_a[p]));
  end
endmodule
