// Tile rejection (WALK-6) and a quad's mask (COVER-5), on the same three edge testers.
//
// A quad takes one enabled cycle for each sample index.
module raster_cover #(
    parameter int POS_INT = 16,
    parameter int POS_FRAC = 8,
    parameter int TILE_LOG2 = 3,
    localparam int COEF_BITS = POS_INT + POS_FRAC + 1,
    localparam int CONST_BITS = 2 * (POS_INT + POS_FRAC),
    localparam int PIXEL_BITS = POS_INT - 1,
    localparam int QUAD_BITS = POS_INT - 2
) (
    input  logic                    clk, rst,
    // The triangle.
    input  logic                    four_samples,
    input  logic [3*COEF_BITS-1:0]  a, b,
    input  logic [3*CONST_BITS-1:0] c,
    input  logic [PIXEL_BITS-1:0]   first_x, last_x, first_y, last_y,
    // A quad that overlaps the box.
    input  logic [QUAD_BITS-1:0]    quad_x, quad_y,
    // Either test the tile that holds it,
    input  logic                    testing_tile,
    output logic                    tile_rejected,
    // or test its next sample. The mask is whole in the cycle of `quad_done`.
    input  logic                    test_sample,
    output logic                    quad_done,
    output logic [15:0]             mask
);
  localparam int POINT_BITS = PIXEL_BITS + 3;

  // SAMPLE-1 and SAMPLE-2, in eighths of a pixel from its top left corner; sample 3 comes first.
  localparam logic [2:0] CENTRE = 3'd4;
  localparam logic [11:0] PATTERN_X = {3'd5, 3'd1, 3'd7, 3'd3};
  localparam logic [11:0] PATTERN_Y = {3'd7, 3'd5, 3'd3, 3'd1};

  logic [1:0] sample;
  assign quad_done = test_sample && (!four_samples || sample == 2'd3);

  always_ff @(posedge clk)
    if (rst) sample <= 2'd0;
    else if (test_sample && four_samples) sample <= sample + 2'd1;

  wire [POINT_BITS-1:0] sample_x = {quad_x, 1'b0, four_samples ? PATTERN_X[3*sample+:3] : CENTRE};
  wire [POINT_BITS-1:0] sample_y = {quad_y, 1'b0, four_samples ? PATTERN_Y[3*sample+:3] : CENTRE};

  // WALK-6: the sides of the rectangle that holds a tile's samples, from the tile's corner.
  wire [TILE_LOG2+2:0] near_side = {{TILE_LOG2{1'b0}}, four_samples ? 3'd1 : CENTRE};
  wire [TILE_LOG2+2:0] far_side = {{TILE_LOG2{1'b1}}, four_samples ? 3'd7 : CENTRE};
  wire [PIXEL_BITS-TILE_LOG2-1:0] tile_x = quad_x[QUAD_BITS-1:TILE_LOG2-1];
  wire [PIXEL_BITS-TILE_LOG2-1:0] tile_y = quad_y[QUAD_BITS-1:TILE_LOG2-1];

  wire [11:0] passes;  // four pixels for each edge

  for (genvar k = 0; k < 3; k++) begin : edges
    wire [COEF_BITS-1:0] ak = a[k*COEF_BITS+:COEF_BITS];
    wire [COEF_BITS-1:0] bk = b[k*COEF_BITS+:COEF_BITS];

    // All four corners fail if the one with the greatest edge value does.
    wire [POINT_BITS-1:0] corner_x = {tile_x, ak[COEF_BITS-1] ? near_side : far_side};
    wire [POINT_BITS-1:0] corner_y = {tile_y, bk[COEF_BITS-1] ? near_side : far_side};

    raster_edge #(.POS_INT(POS_INT), .POS_FRAC(POS_FRAC)) tester (
        .a(ak), .b(bk), .c(c[k*CONST_BITS+:CONST_BITS]),
        .x(testing_tile ? corner_x : sample_x), .y(testing_tile ? corner_y : sample_y),
        .passes(passes[4*k+:4])
    );
  end

  wire [3:0] passes_all = passes[3:0] & passes[7:4] & passes[11:8];
  assign tile_rejected = !passes_all[0];

  // A column or row of the quad is outside the box only if the box begins or ends on the other one.
  wire [1:0] column_in_box = {last_x != {quad_x, 1'b0}, first_x != {quad_x, 1'b1}};
  wire [1:0] row_in_box = {last_y != {quad_y, 1'b0}, first_y != {quad_y, 1'b1}};

  wire [3:0] covered;  // COVER-4, for the current sample of each pixel
  wire [15:0] four_sample_mask;

  for (genvar p = 0; p < 4; p++) begin : pixel
    logic [2:0] earlier_samples;
    always_ff @(posedge clk) if (test_sample) earlier_samples <= {covered[p], earlier_samples[2:1]};

    assign covered[p] = passes_all[p] && column_in_box[p%2] && row_in_box[p/2];
    assign four_sample_mask[4*p+:4] = {covered[p], earlier_samples};
  end

  assign mask = four_samples ? four_sample_mask : {12'd0, covered};
endmodule
