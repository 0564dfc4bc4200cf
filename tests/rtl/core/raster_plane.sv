// One linear value in `plane` mode: its plane through vertex 0, and its codes in a quad (PLANE-4).
//
// The start format has the value's own fraction bits, so the start is vertex 0's code (PLANE-3).
module raster_plane #(
    parameter int POS_INT = 16,
    parameter int POS_FRAC = 8,
    parameter bit VALUE_SIGNED = 0,
    parameter int VALUE_INT = 0,
    parameter int VALUE_FRAC = 24,
    parameter int GRAD_INT = 8,    // more than VALUE_INT
    parameter int GRAD_FRAC = 32,  // at least VALUE_FRAC
    localparam int POS_BITS = POS_INT + POS_FRAC,
    localparam int COEF_BITS = POS_BITS + 1,
    localparam int QUAD_BITS = POS_INT - 2,
    localparam int VALUE_BITS = VALUE_INT + VALUE_FRAC
) (
    input  logic                        clk, rst,
    input  logic                        start,
    output logic                        busy,
    // The triangle, held from `start` until its last quad.
    input  logic [VALUE_BITS-1:0]       code0, code1, code2,
    input  logic signed [POS_BITS-1:0]  x0, y0,
    input  logic signed [COEF_BITS-1:0] a1, a2, b1, b2,
    input  logic [2*POS_BITS-1:0]       area,
    // Once `busy` has fallen: any quad, and its four codes, pixel 0 in the lowest bits.
    input  logic [QUAD_BITS-1:0]        quad_x, quad_y,
    output logic [4*VALUE_BITS-1:0]     codes
);
  localparam int GRAD_BITS = GRAD_INT + GRAD_FRAC;
  localparam int SCALE = POS_FRAC + GRAD_FRAC - VALUE_FRAC;  // the sum's fraction bits below a code
  localparam int SUM_BITS = GRAD_BITS + POS_BITS + 1;
  localparam logic [POS_FRAC-1:0] CENTRE = POS_FRAC'(1) << (POS_FRAC - 1);  // SAMPLE-1

  wire signed [VALUE_BITS:0] value0 = {VALUE_SIGNED && code0[VALUE_BITS-1], code0};
  wire signed [VALUE_BITS:0] value1 = {VALUE_SIGNED && code1[VALUE_BITS-1], code1};
  wire signed [VALUE_BITS:0] value2 = {VALUE_SIGNED && code2[VALUE_BITS-1], code2};
  logic signed [GRAD_BITS-1:0] dx, dy;

  raster_gradients #(
      .POS_BITS(POS_BITS), .VALUE_BITS(VALUE_BITS), .GRAD_BITS(GRAD_BITS), .SCALE(SCALE)
  ) gradients (
      .clk, .rst, .start, .busy, .d1(value1 - value0), .d2(value2 - value0),
      .a1, .a2, .b1, .b2, .area, .dx, .dy
  );

  // From the origin (PLANE-1) to the reference point of the quad's first pixel (INTERP-4).
  wire signed [POS_BITS-1:0] point_x = {1'b0, quad_x, 1'b0, CENTRE};
  wire signed [POS_BITS-1:0] point_y = {1'b0, quad_y, 1'b0, CENTRE};
  wire signed [POS_BITS:0] offset_x = point_x - x0;
  wire signed [POS_BITS:0] offset_y = point_y - y0;

  wire signed [SUM_BITS-1:0] at_origin = SUM_BITS'(value0) <<< SCALE;
  wire signed [SUM_BITS-1:0] step_x = SUM_BITS'(dx) <<< POS_FRAC;
  wire signed [SUM_BITS-1:0] step_y = SUM_BITS'(dy) <<< POS_FRAC;

  // The sums are kept whole, so stepping to a neighbour gives the bits of the closed form.
  wire signed [SUM_BITS-1:0] sum0 = at_origin + dx * offset_x + dy * offset_y;
  wire signed [SUM_BITS-1:0] sum1 = sum0 + step_x;
  wire signed [SUM_BITS-1:0] sum2 = sum0 + step_y;
  wire signed [SUM_BITS-1:0] sum3 = sum1 + step_y;

  for (genvar p = 0; p < 4; p++) begin : pixel
    wire [SUM_BITS-1:0] sum = p == 0 ? sum0 : p == 1 ? sum1 : p == 2 ? sum2 : sum3;
    raster_round #(
        .EXACT_BITS(SUM_BITS), .DROP_BITS(SCALE), .CODE_BITS(VALUE_BITS), .CODE_SIGNED(VALUE_SIGNED)
    ) round (
        .exact(sum), .code(codes[p*VALUE_BITS+:VALUE_BITS])
    );
  end
endmodule
