// The bounding box along one axis (SETUP-4, `floor,floor`), cut to screen and scissor (SETUP-5).
//
// Every sample lies inside its own pixel, so this box loses none.
module raster_box #(
    parameter int POS_INT = 16,
    localparam int PIXEL_BITS = POS_INT - 1
) (
    input  logic signed [POS_INT-1:0] pixel0, pixel1, pixel2,  // each vertex, floored
    input  logic [POS_INT-1:0]        screen_end, scissor_first, scissor_end,
    output logic [PIXEL_BITS-1:0]     first, last,             // mean nothing if `empty`
    output logic                      empty
);
  wire ascending = pixel0 < pixel1;
  wire signed [POS_INT-1:0] lesser = ascending ? pixel0 : pixel1;
  wire signed [POS_INT-1:0] greater = ascending ? pixel1 : pixel0;
  wire signed [POS_INT-1:0] lo = pixel2 < lesser ? pixel2 : lesser;
  wire signed [POS_INT-1:0] hi = pixel2 > greater ? pixel2 : greater;

  // One more bit holds both the signed vertices and the unsigned limits.
  wire [POS_INT-1:0] window_end = scissor_end < screen_end ? scissor_end : screen_end;
  wire signed [POS_INT:0] window_first = {1'b0, scissor_first};
  wire signed [POS_INT:0] window_last = {1'b0, window_end} - 1'b1;
  wire signed [POS_INT:0] box_first = {lo[POS_INT-1], lo};
  wire signed [POS_INT:0] box_last = {hi[POS_INT-1], hi};

  wire signed [POS_INT:0] cut_first = box_first > window_first ? box_first : window_first;
  wire signed [POS_INT:0] cut_last = box_last < window_last ? box_last : window_last;

  assign first = cut_first[PIXEL_BITS-1:0];
  assign last  = cut_last[PIXEL_BITS-1:0];
  assign empty = cut_first > cut_last;
endmodule
