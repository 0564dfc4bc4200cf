// The gradients of one value's plane (PLANE-2): dx, then dy, through one divider.
//
// The inputs must hold from `start` until `busy` falls.
module raster_gradients #(
    parameter int POS_BITS = 24,
    parameter int VALUE_BITS = 24,
    parameter int GRAD_BITS = 40,
    parameter int SCALE = 16,  // F + g - f
    localparam int COEF_BITS = POS_BITS + 1
) (
    input  logic                        clk, rst,
    input  logic                        start,
    output logic                        busy,
    input  logic signed [VALUE_BITS:0]  d1, d2,  // vertex 1's and vertex 2's codes, less vertex 0's
    input  logic signed [COEF_BITS-1:0] a1, a2, b1, b2,
    input  logic [2*POS_BITS-1:0]       area,
    output logic signed [GRAD_BITS-1:0] dx, dy
);
  // A numerator is itself a doubled area, with the value in place of one axis (compare WIDTH-1).
  localparam int NUMERATOR_BITS = VALUE_BITS + POS_BITS + 1;

  typedef enum logic [1:0] {IDLE, FINDING_DX, FINDING_DY} phase_t;
  phase_t phase;
  assign busy = phase != IDLE;

  logic dividing;
  logic signed [GRAD_BITS-1:0] quotient;
  wire dx_found = phase == FINDING_DX && !dividing;
  wire dy_found = phase == FINDING_DY && !dividing;

  // The numerator of the division that starts next.
  wire signed [COEF_BITS-1:0] weight1 = busy ? b1 : a1;
  wire signed [COEF_BITS-1:0] weight2 = busy ? b2 : a2;
  wire signed [NUMERATOR_BITS-1:0] numerator = d1 * weight1 + d2 * weight2;

  raster_divide #(
      .NUMERATOR_BITS(NUMERATOR_BITS), .SCALE(SCALE),
      .DIVISOR_BITS(2 * POS_BITS), .QUOTIENT_BITS(GRAD_BITS)
  ) divide (
      .clk, .start(start || dx_found), .busy(dividing), .numerator, .divisor(area), .quotient
  );

  always_ff @(posedge clk) begin
    if (rst || dy_found) phase <= IDLE;
    else if (start) phase <= FINDING_DX;
    else if (dx_found) phase <= FINDING_DY;

    if (dx_found) dx <= quotient;
    if (dy_found) dy <= quotient;
  end
endmodule
