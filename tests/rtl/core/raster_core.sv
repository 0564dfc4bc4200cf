// A raster unit: triangles in, quads with coverage, depth and one attribute out.
//
// It works on one triangle at a time. Comments cite the rules of docs/spec/. The default parameters
// are the profile core.toml; ../README.md gives those of core_small.toml.
module raster_core #(
    parameter int POS_INT = 16,  // position.format
    parameter int POS_FRAC = 8,
    parameter int RAW_INT = POS_INT + 1,  // positions on the ports, signed
    parameter int RAW_FRAC = POS_FRAC + 2,
    parameter int Z_BITS = 24,  // depth.format, unorm
    parameter int Z_GRAD_INT = 8,  // its gradient_format, signed
    parameter int Z_GRAD_FRAC = 32,
    parameter int ATTR_INT = 16,  // interpolation.format, signed
    parameter int ATTR_FRAC = 16,
    parameter int ATTR_GRAD_INT = 20,  // its gradient_format, signed
    parameter int ATTR_GRAD_FRAC = 24,
    parameter int TILE_LOG2 = 3,  // traversal.tile: 3 is 8x8
    parameter int TRI_BITS = 16,
    localparam int RAW_BITS = RAW_INT + RAW_FRAC,
    localparam int ATTR_BITS = ATTR_INT + ATTR_FRAC,
    localparam int PIXEL_BITS = POS_INT - 1
) (
    input  logic clk,
    input  logic rst,   // synchronous
    output logic idle,  // every quad of every triangle taken so far has left

    // A triangle and its state, taken together when both valid and ready are high.
    input  logic                        in_valid,
    output logic                        in_ready,
    input  logic        [ TRI_BITS-1:0] in_tri,
    input  logic signed [ RAW_BITS-1:0] in_x0, in_y0, in_x1, in_y1, in_x2, in_y2,
    input  logic        [   Z_BITS-1:0] in_z0, in_z1, in_z2,
    input  logic signed [ATTR_BITS-1:0] in_a0, in_a1, in_a2,
    input  logic        [  POS_INT-1:0] in_width, in_height,
    input  logic        [  POS_INT-1:0] in_scissor_x0, in_scissor_y0,
    input  logic        [  POS_INT-1:0] in_scissor_x1, in_scissor_y1,  // exclusive
    input  logic                        in_four_samples,
    input  logic        [          1:0] in_cull,  // 0 none, 1 front, 2 back, 3 both
    input  logic                        in_front_ccw,

    // A quad with a covered sample. Pixel 0 is in the lowest bits of mask, z and a.
    output logic                   out_valid,
    input  logic                   out_ready,
    output logic [   TRI_BITS-1:0] out_tri,
    output logic [ PIXEL_BITS-1:0] out_x, out_y,
    output logic [           15:0] out_mask,  // COVER-5; with one sample, bits 3 to 0
    output logic [   4*Z_BITS-1:0] out_z,
    output logic [4*ATTR_BITS-1:0] out_a
);
  localparam int POS_BITS = POS_INT + POS_FRAC;
  localparam int COEF_BITS = POS_BITS + 1;
  localparam int QUAD_BITS = PIXEL_BITS - 1;

  // No elaboration-time $error works in every tool, but each one names a module that is missing.
  if (POS_FRAC < 3) begin : check_grid
    POS_FRAC_must_be_at_least_3 error ();
  end
  if (RAW_INT < POS_INT || RAW_FRAC <= POS_FRAC) begin : check_raw
    RAW_INT_must_reach_POS_INT_and_RAW_FRAC_exceed_POS_FRAC error ();
  end
  if (Z_GRAD_INT < 1 || Z_GRAD_FRAC < Z_BITS) begin : check_z
    Z_GRAD_INT_must_exceed_0_and_Z_GRAD_FRAC_reach_Z_BITS error ();
  end
  if (ATTR_GRAD_INT <= ATTR_INT || ATTR_GRAD_FRAC < ATTR_FRAC) begin : check_attribute
    ATTR_GRAD_INT_must_exceed_ATTR_INT_and_ATTR_GRAD_FRAC_reach_ATTR_FRAC error ();
  end
  if (TILE_LOG2 < 1 || TILE_LOG2 > POS_INT - 2) begin : check_tile
    TILE_LOG2_must_be_from_1_to_POS_INT_less_2 error ();
  end

  // ---- Control: each stage starts when the one before has finished.

  typedef enum logic [1:0] {WAITING, SETUP, PLANES, WALK} phase_t;
  phase_t phase;
  logic setup_busy, z_busy, attribute_busy, walk_busy, dropped;

  wire take = in_valid && in_ready;
  wire setup_done = phase == SETUP && !setup_busy;
  wire start_planes = setup_done && !dropped;
  wire start_walk = phase == PLANES && !z_busy && !attribute_busy;
  wire finished = (setup_done && dropped) || (phase == WALK && !walk_busy);

  always_ff @(posedge clk)
    if (rst || finished) phase <= WAITING;
    else if (take) phase <= SETUP;
    else if (start_planes) phase <= PLANES;
    else if (start_walk) phase <= WALK;

  assign in_ready = phase == WAITING && !rst;
  assign idle = phase == WAITING && !out_valid;

  // ---- The triangle in hand.

  logic [TRI_BITS-1:0] number;
  logic signed [POS_BITS-1:0] x0, y0, x1, y1, x2, y2;
  logic [Z_BITS-1:0] z0, z1, z2;
  logic [ATTR_BITS-1:0] attribute0, attribute1, attribute2;
  logic [POS_INT-1:0] width, height, scissor_x0, scissor_y0, scissor_x1, scissor_y1;
  logic four_samples, cull_front, cull_back, front_ccw;

  always_ff @(posedge clk)
    if (take) begin
      number <= in_tri;
      {z0, z1, z2} <= {in_z0, in_z1, in_z2};  // NUM-4: raw values are codes already
      {attribute0, attribute1, attribute2} <= {in_a0, in_a1, in_a2};
      {width, height} <= {in_width, in_height};
      {scissor_x0, scissor_y0} <= {in_scissor_x0, in_scissor_y0};
      {scissor_x1, scissor_y1} <= {in_scissor_x1, in_scissor_y1};
      four_samples <= in_four_samples;
      {cull_back, cull_front} <= in_cull;
      front_ccw <= in_front_ccw;
    end

  raster_snap #(.RAW_BITS(RAW_BITS), .DROP_BITS(RAW_FRAC - POS_FRAC), .POS_BITS(POS_BITS)) snap_x (
      .clk, .load(take), .raw0(in_x0), .raw1(in_x1), .raw2(in_x2), .v0(x0), .v1(x1), .v2(x2)
  );
  raster_snap #(.RAW_BITS(RAW_BITS), .DROP_BITS(RAW_FRAC - POS_FRAC), .POS_BITS(POS_BITS)) snap_y (
      .clk, .load(take), .raw0(in_y0), .raw1(in_y1), .raw2(in_y2), .v0(y0), .v1(y1), .v2(y2)
  );

  // ---- Setup.

  logic [3*COEF_BITS-1:0] a, b;
  logic [3*2*POS_BITS-1:0] c;
  logic [2*POS_BITS-1:0] area;
  logic counter_clockwise;

  raster_setup #(.POS_BITS(POS_BITS)) setup (
      .clk, .start(take), .busy(setup_busy), .x0, .y0, .x1, .y1, .x2, .y2,
      .a, .b, .c, .area, .counter_clockwise
  );

  logic [PIXEL_BITS-1:0] first_x, last_x, first_y, last_y;
  logic empty_x, empty_y;

  raster_box #(.POS_INT(POS_INT)) box_x (
      .pixel0(x0[POS_FRAC+:POS_INT]), .pixel1(x1[POS_FRAC+:POS_INT]),
      .pixel2(x2[POS_FRAC+:POS_INT]),
      .screen_end(width), .scissor_first(scissor_x0), .scissor_end(scissor_x1),
      .first(first_x), .last(last_x), .empty(empty_x)
  );
  raster_box #(.POS_INT(POS_INT)) box_y (
      .pixel0(y0[POS_FRAC+:POS_INT]), .pixel1(y1[POS_FRAC+:POS_INT]),
      .pixel2(y2[POS_FRAC+:POS_INT]),
      .screen_end(height), .scissor_first(scissor_y0), .scissor_end(scissor_y1),
      .first(first_y), .last(last_y), .empty(empty_y)
  );

  wire front_facing = counter_clockwise == front_ccw;  // SETUP-2
  wire culled = front_facing ? cull_front : cull_back;
  assign dropped = area == '0 || culled || empty_x || empty_y;  // SETUP-6

  // ---- Traversal and coverage. They pause while the output register cannot take a quad.

  logic [QUAD_BITS-1:0] quad_x, quad_y;
  logic testing_tile, tile_rejected, testing_quad, quad_done;
  logic [15:0] mask;
  wire out_free = !out_valid || out_ready;

  raster_walk #(.QUAD_BITS(QUAD_BITS), .TILE_LOG2(TILE_LOG2)) walk (
      .clk, .rst, .start(start_walk), .busy(walk_busy),
      .first_x(first_x[PIXEL_BITS-1:1]), .last_x(last_x[PIXEL_BITS-1:1]),
      .first_y(first_y[PIXEL_BITS-1:1]), .last_y(last_y[PIXEL_BITS-1:1]),
      .quad_x, .quad_y, .testing_tile, .tile_rejected, .testing_quad, .quad_done
  );
  raster_cover #(.POS_INT(POS_INT), .POS_FRAC(POS_FRAC), .TILE_LOG2(TILE_LOG2)) coverage (
      .clk, .rst, .four_samples, .a, .b, .c, .first_x, .last_x, .first_y, .last_y, .quad_x, .quad_y,
      .testing_tile, .tile_rejected, .test_sample(testing_quad && out_free), .quad_done, .mask
  );

  // ---- Interpolation.

  wire [COEF_BITS-1:0] a1 = a[COEF_BITS+:COEF_BITS], a2 = a[2*COEF_BITS+:COEF_BITS];
  wire [COEF_BITS-1:0] b1 = b[COEF_BITS+:COEF_BITS], b2 = b[2*COEF_BITS+:COEF_BITS];
  logic [4*Z_BITS-1:0] quad_z;
  logic [4*ATTR_BITS-1:0] quad_attribute;

  raster_plane #(  // NUM-1: unormN is u0.N here
      .POS_INT(POS_INT), .POS_FRAC(POS_FRAC),
      .VALUE_SIGNED(1'b0), .VALUE_INT(0), .VALUE_FRAC(Z_BITS),
      .GRAD_INT(Z_GRAD_INT), .GRAD_FRAC(Z_GRAD_FRAC)
  ) z_plane (
      .clk, .rst, .start(start_planes), .busy(z_busy),
      .code0(z0), .code1(z1), .code2(z2),
      .x0, .y0, .a1, .a2, .b1, .b2, .area, .quad_x, .quad_y, .codes(quad_z)
  );
  raster_plane #(
      .POS_INT(POS_INT), .POS_FRAC(POS_FRAC),
      .VALUE_SIGNED(1'b1), .VALUE_INT(ATTR_INT), .VALUE_FRAC(ATTR_FRAC),
      .GRAD_INT(ATTR_GRAD_INT), .GRAD_FRAC(ATTR_GRAD_FRAC)
  ) attribute_plane (
      .clk, .rst, .start(start_planes), .busy(attribute_busy),
      .code0(attribute0), .code1(attribute1), .code2(attribute2),
      .x0, .y0, .a1, .a2, .b1, .b2, .area, .quad_x, .quad_y, .codes(quad_attribute)
  );

  // ---- The output register.

  wire emit = quad_done && mask != '0;  // COVER-5

  always_ff @(posedge clk) begin
    if (rst) out_valid <= 1'b0;
    else if (out_free) out_valid <= emit;

    if (emit) begin
      out_tri <= number;
      out_x <= {quad_x, 1'b0};
      out_y <= {quad_y, 1'b0};
      out_mask <= mask;
      out_z <= quad_z;
      out_a <= quad_attribute;
    end
  end
endmodule
