  // A core of the simplest kind, in a kit's tb.sv: `fpga` conventions, a 16 x 8 screen built in, and no
  // triangle number, mask, out_ready or idle. It tests every pixel, and gives the first vertex's attribute.
  int x0, y0, x1, y1, x2, y2, pixel;
  logic [31:0] colour;
  logic busy;

  wire signed [31:0] x = 16 * (pixel % 16), y = 16 * (pixel / 16);
  wire signed [31:0] e0 = (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1);
  wire signed [31:0] e1 = (x0 - x2) * (y - y2) - (y0 - y2) * (x - x2);
  wire signed [31:0] e2 = (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0);
  wire covered = e0 + e1 + e2 != 0 && (e0 >= 0 && e1 >= 0 && e2 >= 0 || e0 <= 0 && e1 <= 0 && e2 <= 0);

  assign {idle, in_ready, out_valid} = {1'b1, !busy, busy && covered};
  assign {out_x, out_y, out_output} = {16'(x / 16), 16'(y / 16), colour};

  always @(posedge clk)
    if (rst) busy <= 0;
    else if (busy) {busy, pixel} <= {pixel != 127, pixel + 32'd1};
    else if (in_valid) begin
      {x0, y0} <= {32'(in_v0_x), 32'(in_v0_y)};
      {x1, y1} <= {32'(in_v1_x), 32'(in_v1_y)};
      {x2, y2} <= {32'(in_v2_x), 32'(in_v2_y)};
      {busy, pixel, colour} <= {1'b1, 32'd0, in_v0_output};
    end
