// One edge's inside test (COVER-4) at a point, and at the same place in the rest of its quad.
module raster_edge #(
    parameter int POS_INT = 16,
    parameter int POS_FRAC = 8,
    localparam int POS_BITS = POS_INT + POS_FRAC,
    localparam int POINT_BITS = POS_INT - 1 + 3
) (
    input  logic signed [POS_BITS:0]     a, b,
    input  logic signed [2*POS_BITS-1:0] c,
    input  logic [POINT_BITS-1:0]        x, y,   // in eighths of a pixel
    output logic [3:0]                   passes  // a bit a pixel, in mask order; bit 0 is at (x, y)
);
  localparam int EDGE_BITS = 2 * POS_BITS + 1;  // WIDTH-1, `edge.tile`

  // TIE-1, `top-left` with y down.
  wire left = a > 0;
  wire top = a == 0 && b > 0;
  wire owned = left || top;

  // On integers, E > 0 is E - 1 >= 0. With that bias, the sign bit is the whole test.
  wire signed [EDGE_BITS-1:0] bias = owned ? '0 : '1;

  // COVER-1. Eighths lie on the grid, so shift is 0 (SAMPLE-4).
  wire signed [EDGE_BITS-1:0] products = a * $signed({1'b0, x}) + b * $signed({1'b0, y});
  wire signed [EDGE_BITS-1:0] step_x = EDGE_BITS'(a) <<< POS_FRAC;
  wire signed [EDGE_BITS-1:0] step_y = EDGE_BITS'(b) <<< POS_FRAC;

  wire signed [EDGE_BITS-1:0] e0 = (products <<< (POS_FRAC - 3)) + EDGE_BITS'(c) + bias;
  wire signed [EDGE_BITS-1:0] e1 = e0 + step_x;
  wire signed [EDGE_BITS-1:0] e2 = e0 + step_y;
  wire signed [EDGE_BITS-1:0] e3 = e1 + step_y;

  assign passes = ~{e3[EDGE_BITS-1], e2[EDGE_BITS-1], e1[EDGE_BITS-1], e0[EDGE_BITS-1]};
endmodule
