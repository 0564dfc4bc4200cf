  // raster_core, as it stands in a kit's tb.sv. SMALL picks the parameters of core_small.toml.
`ifdef SMALL
  localparam int POS_INT = 8;
`else
  localparam int POS_INT = 16;
`endif
  localparam int RAW_BITS = IN_V0_X_BITS + 1;

  // A side of all ones holds every pixel that a triangle can reach.
  function automatic logic [POS_INT-1:0] side(input logic [16:0] pixels);
    side = pixels >> POS_INT != 0 ? '1 : pixels[POS_INT-1:0];
  endfunction

  wire [POS_INT-2:0] x, y;
  assign {out_x, out_y} = {16'(x), 16'(y)};

  raster_core
`ifdef SMALL
`ifndef NETLIST
      #(.POS_INT(8), .POS_FRAC(4), .Z_BITS(8), .Z_GRAD_INT(2), .Z_GRAD_FRAC(11),
        .ATTR_INT(3), .ATTR_FRAC(3), .ATTR_GRAD_INT(5), .ATTR_GRAD_FRAC(6), .TRI_BITS(32))
`endif
`else
      #(.TRI_BITS(32))
`endif
      core (
      .clk, .rst, .idle, .in_valid, .in_ready, .in_tri,
      .in_x0(RAW_BITS'(in_v0_x)), .in_y0(RAW_BITS'(in_v0_y)), .in_z0(in_v0_z), .in_a0(in_v0_a),
      .in_x1(RAW_BITS'(in_v1_x)), .in_y1(RAW_BITS'(in_v1_y)), .in_z1(in_v1_z), .in_a1(in_v1_a),
      .in_x2(RAW_BITS'(in_v2_x)), .in_y2(RAW_BITS'(in_v2_y)), .in_z2(in_v2_z), .in_a2(in_v2_a),
      .in_width(side(in_width)), .in_height(side(in_height)),
      .in_scissor_x0(side(in_scissor_x0)), .in_scissor_y0(side(in_scissor_y0)),
      .in_scissor_x1(side(in_scissor_x1)), .in_scissor_y1(side(in_scissor_y1)),
      .in_four_samples(in_samples == 4), .in_cull, .in_front_ccw(in_front),
      .out_valid, .out_ready, .out_tri, .out_x(x), .out_y(y), .out_mask, .out_z(out_z), .out_a(out_a)
  );
