// Snapping (SNAP-1) along one axis: three raw coordinates become registers on the grid.
module raster_snap #(
    parameter int RAW_BITS  = 27,
    parameter int DROP_BITS = 2,   // fraction bits that a raw position has beyond the grid's
    parameter int POS_BITS  = 24
) (
    input  logic                       clk,
    input  logic                       load,
    input  logic signed [RAW_BITS-1:0] raw0, raw1, raw2,
    output logic signed [POS_BITS-1:0] v0, v1, v2
);
  wire [3*RAW_BITS-1:0] raw = {raw2, raw1, raw0};
  wire [3*POS_BITS-1:0] snapped;

  for (genvar k = 0; k < 3; k++) begin : vertex
    raster_round #(
        .EXACT_BITS(RAW_BITS), .DROP_BITS(DROP_BITS), .CODE_BITS(POS_BITS), .CODE_SIGNED(1'b1)
    ) round (
        .exact(raw[k*RAW_BITS+:RAW_BITS]), .code(snapped[k*POS_BITS+:POS_BITS])
    );
  end

  always_ff @(posedge clk) if (load) {v2, v1, v0} <= snapped;
endmodule
