// Area, facing and edge coefficients (SETUP-1 to SETUP-3), one edge a cycle.
//
// The vertices must hold from the cycle after `start`. The results are ready once `busy` falls.
module raster_setup #(
    parameter int POS_BITS = 24,
    // WIDTH-1
    localparam int COEF_BITS = POS_BITS + 1,
    localparam int CONST_BITS = 2 * POS_BITS,
    localparam int AREA_BITS = 2 * POS_BITS + 1
) (
    input  logic                       clk,
    input  logic                       start,
    output logic                       busy,
    input  logic signed [POS_BITS-1:0] x0, y0, x1, y1, x2, y2,
    output logic [3*COEF_BITS-1:0]     a, b,  // edge 0 in the lowest bits
    output logic [3*CONST_BITS-1:0]    c,
    output logic [AREA_BITS-2:0]       area,  // |S|
    output logic                       counter_clockwise
);
  logic [1:0] current;  // the edge being worked on; 3 when all are done
  assign busy = current != 2'd3;

  // SETUP-3: edge k runs from p = vertex k + 1 to q = vertex k + 2.
  wire signed [POS_BITS-1:0] px = current == 2'd0 ? x1 : current == 2'd1 ? x2 : x0;
  wire signed [POS_BITS-1:0] py = current == 2'd0 ? y1 : current == 2'd1 ? y2 : y0;
  wire signed [POS_BITS-1:0] qx = current == 2'd0 ? x2 : current == 2'd1 ? x0 : x1;
  wire signed [POS_BITS-1:0] qy = current == 2'd0 ? y2 : current == 2'd1 ? y0 : y1;
  wire signed [COEF_BITS-1:0] next_a = py - qy;
  wire signed [COEF_BITS-1:0] next_b = qx - px;
  wire signed [CONST_BITS-1:0] next_c = px * qy - qx * py;

  logic [3*COEF_BITS-1:0] unflipped_a, unflipped_b;
  logic [3*CONST_BITS-1:0] unflipped_c;
  logic signed [AREA_BITS-1:0] signed_area;

  always_ff @(posedge clk)
    if (start) begin
      current <= 2'd0;
      signed_area <= '0;
    end else if (busy) begin
      current <= current + 2'd1;
      unflipped_a <= {next_a, unflipped_a[3*COEF_BITS-1:COEF_BITS]};
      unflipped_b <= {next_b, unflipped_b[3*COEF_BITS-1:COEF_BITS]};
      unflipped_c <= {next_c, unflipped_c[3*CONST_BITS-1:CONST_BITS]};
      // SETUP-1, multiplied out, is the sum of the three unflipped constants.
      signed_area <= signed_area + next_c;
    end

  wire flip = signed_area[AREA_BITS-1];
  assign area = flip ? -signed_area[AREA_BITS-2:0] : signed_area[AREA_BITS-2:0];
  assign counter_clockwise = flip;  // SETUP-2, with y down

  for (genvar k = 0; k < 3; k++) begin : flipped
    wire [COEF_BITS-1:0] ak = unflipped_a[k*COEF_BITS+:COEF_BITS];
    wire [COEF_BITS-1:0] bk = unflipped_b[k*COEF_BITS+:COEF_BITS];
    wire [CONST_BITS-1:0] ck = unflipped_c[k*CONST_BITS+:CONST_BITS];
    assign a[k*COEF_BITS+:COEF_BITS] = flip ? -ak : ak;
    assign b[k*COEF_BITS+:COEF_BITS] = flip ? -bk : bk;
    assign c[k*CONST_BITS+:CONST_BITS] = flip ? -ck : ck;
  end
endmodule
